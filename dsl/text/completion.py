"""Finds the words that may come next, by asking the parser what it would accept."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..core.i18n import current_language
from ..core.limits import MAX_WORDED_LENGTH
from ..core.problems import Problem
from ..core.spans import TextRow
from ..syntax.automaton import Automaton
from ..syntax.cleaning import clean
from ..syntax.lexer import Lexer
from ..syntax.source import Source
from ..syntax.tokens import COMMENT, SPELT_OUT, WORDING
from ..syntax.vocabulary import KEYWORDS, NAMES, fold_text, spellings
from ..syntax.words import WORD, Accepts, OwnNames
from .highlighting import Colour
from .parsing import parse

_MOST_WORDS_IN_A_KEYWORD = 7
_IN_COMMENT_OR_STRING = re.compile(r'(?:"[^"]*"|«[^»]*»|[^"«#])*+["«#]')


class Completion(NamedTuple):
    """`text` replaces what stands from `column` up to the cursor."""

    text: str
    column: int
    colour: Colour


def completions(source: Source, line: int, column: int) -> list[Completion]:
    """A keyword of several words is offered after any of them."""
    rows = _statement_so_far(source, line, column)
    _, offset, typed = rows[-1]
    if len(typed) > MAX_WORDED_LENGTH or _IN_COMMENT_OR_STRING.match(typed):
        return []
    _, code, columns = clean(typed)
    names = OwnNames(clean(text).code for number, _, text in source.rows if number != line)
    starts = [word.start() for word in re.finditer(rf"\b{WORD}", code)]
    starts += [] if re.search(r"\w$", code) else [len(code)]
    usual, found = _language_of(source), list[Completion]()
    for start in starts[-_MOST_WORDS_IN_A_KEYWORD:]:
        begun, before = code[start:], (line, offset, typed[: columns[start] - 1])
        if not re.fullmatch(r"[\w ]*", begun):
            continue
        language = ("en" if begun.isascii() else "ru") if begun else usual
        accepts = _accepted_after([*rows[:-1], before], names)
        found += [
            Completion(text, offset + columns[start], colour)
            for text, colour in _words(accepts, names, language)
            if fold_text(text).startswith(fold_text(begun))
        ]
    return list(dict.fromkeys(found))


def _statement_so_far(source: Source, line: int, column: int) -> list[TextRow]:
    rows = [row for row in source.rows if (row[0], row[1]) < (line, column)]
    _, offset, text = rows.pop()
    # A name stands in for the cursor, so that an unfinished statement runs on to its line.
    probe = "\n".join([*(above for _, _, above in rows), "x"])
    tokens = parse(Source(source.name, probe)).lines[-1]
    first = tokens[0].span.line - 1 if tokens and tokens[0].word != WORDING else len(rows)
    is_reached = tokens and tokens[-1].span.line == len(rows) + 1
    return [*(rows[first:] if is_reached else ()), (line, offset, text[: column - 1 - offset])]


def _accepted_after(rows: list[TextRow], names: OwnNames) -> Accepts:
    automaton = Automaton()
    lexer = Lexer(rows, [clean(text) for _, _, text in rows], names, [])
    try:
        for token in lexer.statement(0, automaton.may_accept):
            if token.word not in (COMMENT, SPELT_OUT) and not automaton.feed(token.word, token):
                return lambda _: False
    except Problem:
        return lambda _: False
    return automaton.accepts


def _words(accepts: Accepts, names: OwnNames, language: str) -> Iterator[tuple[str, Colour]]:
    for keyword in filter(accepts, KEYWORDS):
        yield from ((text, Colour.KEYWORD) for text in spellings(KEYWORDS, keyword, language)[:3])
    if accepts("BUILTIN"):
        yield from ((spellings(NAMES, name, language)[0], Colour.BUILTIN) for name in NAMES)
        yield from ((name, Colour.NAME) for name in sorted(names.all) if not name.endswith(")"))


def _language_of(source: Source) -> str:
    """That in which most of its statements begin."""
    firsts = re.findall(r"(?m)^[ \t]*([^\W\d])", source.text)
    if not firsts:
        return current_language()
    return "en" if 2 * sum(map(str.isascii, firsts)) > len(firsts) else "ru"

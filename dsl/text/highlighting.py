"""Says what each piece of a file is, for an editor to colour."""

import re
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from ..core.limits import MAX_WORDED_LENGTH, MAX_WORDED_LINES
from ..core.spans import Span
from ..syntax.cleaning import clean
from ..syntax.source import Source
from ..syntax.tokens import COMMENT, SPELT_OUT, WORDING, Token
from ..syntax.vocabulary import KEYWORDS
from ..syntax.words import OwnNames
from ..wording import scanner


class Colour(StrEnum):
    KEYWORD = "keyword"
    NUMBER = "number"
    DATE = "date"
    STRING = "string"
    COMMENT = "comment"
    NAME = "name"
    BUILTIN = "builtin"
    SIGN = "sign"


class Highlight(NamedTuple):
    """Its span is within one line."""

    span: Span
    colour: Colour


_OF_SYMBOL = {
    **dict.fromkeys(KEYWORDS, Colour.KEYWORD),
    **dict.fromkeys(("NUMBER", "PERIOD_N", "DAY_COUNT", "%", SPELT_OUT), Colour.NUMBER),
    **dict.fromkeys(("DATE", "MONTH", "NTH_DAY"), Colour.DATE),
    **dict.fromkeys(("STRING", "CODE"), Colour.STRING),
    **dict.fromkeys(("BUILTIN", "COUPON_N", "ACCRUED_N"), Colour.BUILTIN),
    "NAME": Colour.NAME,
    COMMENT: Colour.COMMENT,
}
_NAMING = ("bond", "isin", "registration")
_QUOTED = re.compile(r'"[^"]*"|«(?![0-9]{1,2}»)[^»]*»|[“„][^“”]*[“”]')


def highlights(source: Source, lines: list[list[Token]]) -> list[Highlight]:
    """Of the parser's `lines`, in order. What follows a fault in a statement has none."""
    names = OwnNames(clean(text).code for _, _, text in source.rows)
    found: dict[tuple[int, int], Highlight] = {}
    worded = 0
    for tokens in lines:
        for token in tokens:
            if token.word != WORDING:
                own = [Highlight(token.span, _OF_SYMBOL.get(token.word, Colour.SIGN))]
            elif (worded := worded + 1) <= MAX_WORDED_LINES:
                own = list(_of_wording(source, token, names))
            else:
                continue
            # A statement that ran on into the next has lexed some of it too.
            found |= {each.span.start: each for each in own}
    return list(_apart(sorted(found.values())))


def _apart(ordered: list[Highlight]) -> Iterator[Highlight]:
    reached = (0, 0)
    for each in ordered:
        if each.span.start >= reached and each.span.column < each.span.end_column:
            reached = each.span.just_after().start
            yield each


def _of_wording(source: Source, token: Token, names: OwnNames) -> Iterator[Highlight]:
    _, code, columns = clean(source.typed(token.span))
    if len(code) > MAX_WORDED_LENGTH:
        return
    pieces = [(*match.span(), Colour.STRING) for match in _QUOTED.finditer(code)]
    unquoted = _QUOTED.sub(lambda match: " " * len(match[0]), code)
    for word in scanner.Scanner(unquoted, names).tokens():
        if colour := _of_unknown(token) if word.has(scanner.UNKNOWN) else _of_word(word):
            pieces.append((*word.place, colour))
    line, before = token.span.line, token.span.column - 1
    for start, end, colour in pieces:
        yield Highlight(Span(line, before + columns[start], line, before + columns[end]), colour)


def _of_unknown(row: Token) -> Colour | None:
    """In a row that is read, a word that the lexicon lacks is of a heading, or of a name."""
    if not row.value:
        return None
    return Colour.STRING if row.value[0][0].word in _NAMING else Colour.KEYWORD


def _of_word(word: scanner.Token) -> Colour:
    if word.has("DATE"):
        return Colour.DATE
    if word.has("NUMBER", "ORDINAL", "DAY_COUNT", "%"):
        return Colour.NUMBER
    return Colour.KEYWORD if word.typed[:1].isalpha() else Colour.SIGN

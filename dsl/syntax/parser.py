"""Parses a file statement by statement, so that one bad line does not hide the next."""

import re
from typing import NamedTuple

from ..core.codes import Code
from ..core.i18n import tr
from ..core.limits import MAX_FORMULA_SIZE, MAX_NESTING, MAX_PROBLEMS
from ..core.problems import Problem, too_deep, too_many_terms
from ..core.spans import Span, TextRow
from .automaton import Automaton
from .cleaning import CleanLine, clean
from .complaints import unexpected
from .lexer import Lexer
from .nodes import Amendment, Definition, Heading, Statement, Unreadable
from .overlong import overlong_formula
from .source import Source
from .tables import END
from .tokens import COMMENT, SPELT_OUT, Token
from .vocabulary import phrases_starting_with
from .words import WORD, OwnNames, definition_at

# The files of a book repeat each other's lines, so a line that parsed alone is remembered.
_parsed_rows: dict[tuple[TextRow, frozenset[str]], tuple[Statement | None, list[Token]]] = {}
_MOST_REMEMBERED = 8192
# One level of nesting holds at most a few symbols for each kind of operator.
_MAX_STACK = 16 * MAX_NESTING


class Parsed(NamedTuple):
    """`lines` has the tokens of each statement or comment, and an empty list for a blank line."""

    statements: list[Statement]
    problems: list[Problem]
    lines: list[list[Token]]


def parse(source: Source) -> Parsed:
    rows = source.rows
    lines = [clean(text) for _, _, text in rows]
    parsed = Parsed([], [], [])
    names = OwnNames([line.code for line in lines])
    lexer = Lexer(rows, lines, names, parsed.problems)
    row = 0
    while row < len(lines) and len(parsed.problems) <= MAX_PROBLEMS:
        key = (rows[row], names.all)
        statement, tokens = _parsed_rows.get(key) or (None, [])
        parsed.lines.append(tokens)
        if tokens or not lines[row].code:
            row += 1
        else:
            problems = len(parsed.problems)
            try:
                statement = _statement(lexer, row, tokens)
                if lexer.row == row < len(lines) - 1 and len(parsed.problems) == problems:
                    _remember(key, statement, tokens)
                row = lexer.row + 1
            except Problem as problem:
                statement = _broken(tokens)
                problem, row = _recover(problem, lexer, lines, row, tokens)
                parsed.problems.append(problem)
        if statement:
            parsed.statements.append(statement)
        if isinstance(statement, Heading):
            source.add_heading(statement.span, statement.label)
        elif isinstance(statement, Amendment):
            source.add_heading(statement.span, None)
    return parsed


def _remember(
    key: tuple[TextRow, frozenset[str]], statement: Statement | None, tokens: list[Token]
) -> None:
    if len(_parsed_rows) >= _MOST_REMEMBERED:
        _parsed_rows.clear()
    (_, _, text), names = key
    # A line with a string, such as the bond's name, is seldom in another file.
    if len(text) < 200 and len(names) < 20 and '"' not in text:
        _parsed_rows[key] = (statement, tokens)


def _statement(lexer: Lexer, row: int, tokens: list[Token]) -> Statement | None:
    automaton = Automaton()
    fed: list[Token] = []
    next_look = 2 * MAX_FORMULA_SIZE
    for token in lexer.statement(row, automaton.may_accept):
        tokens.append(token)
        if token.word != COMMENT and token.word != SPELT_OUT:
            if not automaton.feed(token.word, token):
                raise _unexpected(token, fed)
            fed.append(token)
            if len(automaton.stack) > _MAX_STACK:
                raise too_deep(token.span)
            if len(fed) > next_look:
                next_look *= 2
                if span := overlong_formula(fed):
                    raise too_many_terms(span)
    if lexer.open_brackets:
        raise _unclosed(lexer.open_brackets[-1])
    if not fed:
        return None
    if not automaton.feed(END):
        raise _unexpected(None, fed)
    return automaton.result


def _unexpected(token: Token | None, fed: list[Token]) -> Problem:
    """The refused token may have caused reductions, so go back to where it found the parser."""
    automaton = Automaton()
    for earlier in fed:
        automaton.feed(earlier.word, earlier)
    return unexpected(token, fed, automaton.accepts)


def _unclosed(bracket: Span) -> Problem:
    message = tr("this bracket is never closed")
    return Problem(Code.UNCLOSED, bracket, message, tr("add the closing `)`"))


def _broken(tokens: list[Token]) -> Statement:
    """Keeps what the statement was about, so that its absence is not reported as well."""
    word = tokens[0].word if tokens else ""
    if word == "amendment":
        return Amendment("", None, tokens[0].span)
    defines = word == "series" or (word == "NAME" and any(token.word == "=" for token in tokens))
    name = next((token for token in tokens if token.word == "NAME"), None)
    if defines and name:
        return Definition(name.value, (), None, tokens[0].span.through(name.span), name.span)
    return Unreadable(word)


def _recover(
    problem: Problem, lexer: Lexer, lines: list[CleanLine], first_row: int, tokens: list[Token]
) -> tuple[Problem, int]:
    """The problem to report and the row on which the next statement starts."""
    for row in range(first_row + 1, lexer.row + 1):
        if _starts_statement(lines[row].code):
            # The statement ran on into the next one: the fault is at its own end.
            start = lexer.start_of(row)
            if unclosed := [at for at in lexer.open_brackets if at.start < start]:
                return _unclosed(unclosed[-1]), row
            last = [t for t in tokens if t.span.start < start and t.word != COMMENT][-1]
            message = tr("the statement stops short after `{sign}`", sign=last.text)
            return Problem(Code.SYNTAX, last.span, message), row
    row = lexer.row + 1
    while row < len(lines) and not _starts_statement(lines[row].code):
        previous = lines[row - 1].code.partition("#")[0].rstrip()
        closes = lines[row].code.lstrip().startswith(")")
        if not previous.endswith(tuple("+-*/,;:=(")) and not closes:
            break
        row += 1
    return problem, row


def _starts_statement(code: str) -> bool:
    first = re.match(rf" *({WORD})(?: +[^-+*/;,)<>( ]| *=)", code)
    if not first:
        return False
    opens = Automaton().may_accept
    keywords = (phrase.keyword for phrase in phrases_starting_with(first[1]))
    return bool(definition_at(code) or first[0].endswith("=") or any(map(opens, keywords)))

"""Reads one statement exactly as the grammar has it."""

import re
from itertools import pairwise

from ..core.codes import Code
from ..core.i18n import tr
from ..core.limits import MAX_FORMULA_SIZE, MAX_NESTING
from ..core.problems import Problem, too_deep, too_many_terms
from ..core.spans import Span
from .automaton import Automaton
from .cleaning import clean
from .complaints import unexpected
from .lexer import Lexer
from .nodes import PeriodRules, Statement
from .overlong import overlong_formula
from .tables import END
from .tokens import COMMENT, SPELT_OUT, Token
from .vocabulary import SERIES, UNITS
from .words import OwnNames

# One level of nesting holds at most a few symbols for each kind of operator.
_MAX_STACK = 16 * MAX_NESTING
_TELLING = {"NAME", "BUILTIN", "-", "maturity"}
_LABELS = ("nominal", "placement", "maturity", "quantity")


def read_statement(lexer: Lexer, row: int, tokens: list[Token]) -> Statement | None:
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
        raise unclosed(lexer.open_brackets[-1])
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


def unclosed(bracket: Span) -> Problem:
    message = tr("this bracket is never closed")
    return Problem(Code.UNCLOSED, bracket, message, tr("add the closing `)`"))


def parse_alone(
    text: str, names: OwnNames, line: int = 1, offset: int = 0
) -> tuple[Statement | None, list[Token]]:
    """One line, placed after `offset` characters of that line of the file. Any fault is raised."""
    problems: list[Problem] = []
    tokens: list[Token] = []
    statement = read_statement(
        Lexer([(line, offset, text)], [clean(text)], names, problems), 0, tokens
    )
    if problems:
        raise problems[0]
    return statement, tokens


def fits_by_chance(statement: Statement | None, tokens: list[Token], names: OwnNames) -> bool:
    """Whether a statement fits the grammar only by chance, as `период 4: оферта` does.

    Each of these is an error as it stands, but for the dash of `ставка – 12%`.
    """
    for index, token in enumerate(tokens):
        word = token.word
        if word not in _TELLING:
            continue
        if word == "NAME":
            is_chance = not names.find(token.text)
        elif word == "BUILTIN":
            is_chance = token.value in SERIES and _is_bare(statement, tokens, index)
        elif word == "-":
            is_chance = (index == 1 and tokens[0].word in _LABELS) or _is_dash(tokens, index)
        else:
            shape = [each.word for each in tokens[1:5] if each.word not in (COMMENT, SPELT_OUT)]
            is_chance = len(shape) == 2 and shape[0] == "NUMBER" and shape[1] in UNITS
        if is_chance:
            return True
    return False


def _is_bare(statement: Statement | None, tokens: list[Token], index: int) -> bool:
    """A series with no day, outside any call but `min` and `max`."""
    is_called = index + 1 < len(tokens) and tokens[index + 1].word == "("
    if is_called or not isinstance(statement, PeriodRules):
        return False
    calls = [t.value for t, after in pairwise(tokens[: index + 1]) if after.word == "("]
    return all(call in ("min", "max") for call in calls)


def _is_dash(tokens: list[Token], index: int) -> bool:
    """After «ставка» and before a lone percentage, with the same space on both sides."""
    before, dash, *rest = tokens[index - 1 : index + 8]
    if before.word != "fixed" or before.text.isascii() or not rest:
        return False
    shape = " ".join(token.word for token in rest if token.word not in (COMMENT, SPELT_OUT))
    is_even = (before.span.end_column < dash.span.column) == (
        dash.span.end_column < rest[0].span.column
    )
    return is_even and bool(re.match(r"NUMBER (%|percent)( per annum)?( ,|$)", shape))

"""Days and months in words."""

from typing import Protocol

from ...core.days import show_day, show_month
from ...core.i18n import mark, tr
from ...market.catalogue import title_of
from ...model import builtins as b
from ...model import formula as f
from ...model import kinds as k
from ...model.formula import Formula
from ...model.formula_text import formula_text
from ...syntax.vocabulary import spell_keyword
from .phrases import (
    Phrase,
    counted_day,
    day_of_event,
    declined,
    named_day,
    nth_day,
    say,
    stated_day,
)

_EVENTS = {
    b.PERIOD_START: mark("start of the period"),
    b.PERIOD_END: mark("end of the period"),
    b.PLACEMENT_DAY: mark("start of placement"),
    b.MATURITY_DAY: mark("maturity date"),
}
_NAMED = {b.T: mark("calculation date"), b.FIXING_DAY: mark("fixing date")}
END_OF_PERIOD = mark("end of period {number}")
_OF_PERIOD = {b.START_OF: mark("start of period {number}"), b.END_OF: END_OF_PERIOD}


class Symbols(Protocol):
    def inline(self, node: Formula) -> str:
        """As a part of a formula, with its names noted."""


def has_words(node: Formula) -> bool:
    """If not, it is a choice or one of the file's names, and a symbol stands for it."""
    if isinstance(node, f.Call):
        return node.builtin not in b.ARITHMETIC
    return isinstance(node, f.Constant | f.Variable | f.Shift | f.NthDay | f.MonthOf)


def day_in_words(node: Formula, symbols: Symbols) -> Phrase:
    while isinstance(node, f.Defined) and not node.arguments:
        node = node.meaning
    if not has_words(node):
        return named_day(tr("date {symbol}", symbol=symbols.inline(node)))
    match node:
        case f.Constant():
            return stated_day(show_day(int(node.value)))
        case f.Variable() if node.builtin in _NAMED:
            return named_day(tr(_NAMED[node.builtin]))
        case f.Variable():
            return day_of_event(tr(_EVENTS[node.builtin]))
        case f.NthDay():
            return nth_day(_ordinal(node.parts[0], symbols))
        case f.Call() if node.builtin in _OF_PERIOD:
            return day_of_event(
                tr(_OF_PERIOD[node.builtin], number=_ordinal(node.parts[0], symbols))
            )
        case f.Call(builtin=b.MONTH_END):
            month = month_in_words(node.parts[0], symbols)
            return day_of_event(say(mark("end of {month:of}"), month=month))
        case f.Call():
            month = month_in_words(node.parts[0], symbols)
            return day_of_event(say(mark("start of the year that includes {month}"), month=month))
    if day := _in_whose_month_is_first(node):
        month = _month_of(day, symbols)
        return day_of_event(say(mark("start of {month:of}"), month=month))
    origin = day_in_words(node.parts[0], symbols)
    return counted_day(_shifted(node, format(origin, "until"), symbols))


def _ordinal(node: Formula, symbols: Symbols) -> str:
    """Its digits are not grouped."""
    return str(node.value) if isinstance(node, f.Constant) else symbols.inline(node)


def _in_whose_month_is_first(node: Formula) -> Formula | None:
    """`d - day_of_month(d) + 1 day` is how a file says the first of d's month."""
    match node:
        case f.Shift(
            signs=["+"],
            parts=[
                f.Shift(signs=["-"], parts=[day, f.Call(builtin=b.DAY_OF_MONTH, parts=[same])]),
                f.Constant(value=1) | f.Duration(kind=k.DAYS, parts=[f.Constant(value=1)]),
            ],
        ) if node.by_days and formula_text(day) == formula_text(same):
            return day
    return None


def _shifted(node: Formula, origin: str, symbols: Symbols) -> str:
    span = span_in_words(node.parts[1], symbols)
    if isinstance(node, f.Shift) and node.signs[0] == "-":
        return tr("{span} before {origin}", span=span, origin=origin)
    return tr("{span} after {origin}", span=span, origin=origin)


def span_in_words(node: Formula, symbols: Symbols) -> str:
    """A bare number counts days."""
    node = f.core(node) if isinstance(node, f.Defined) and not node.arguments else node
    count, word = (node.parts[0], node.word) if isinstance(node, f.Duration) else (node, "days")
    if count.kind in k.DURATIONS:
        return symbols.inline(count)
    number = count.value if isinstance(count, f.Constant) else None
    return f"{symbols.inline(count)} {spell_keyword(word, count=number)}"


def month_in_words(node: Formula, symbols: Symbols) -> Phrase:
    if node.kind is k.DATE:
        return _month_of(node, symbols)
    if not has_words(node):
        return declined(mark("month {symbol}"), symbol=symbols.inline(node))
    match node:
        case f.Constant():
            return Phrase(show_month(int(node.value)))
        case f.MonthOf():
            return _month_of(node.parts[0], symbols)
        case f.Call():
            day = format(day_in_words(node.parts[1], symbols), "to")
            message = mark("the last month for which {name} is published by {day}")
            return declined(message, name=series_title(node.parts[0]), day=day)
    origin = format(month_in_words(node.parts[0], symbols), "of")
    return declined(mark("the month {when}"), when=_shifted(node, origin, symbols))


def _month_of(day: Formula, symbols: Symbols) -> Phrase:
    return declined(mark("the month of {day}"), day=format(day_in_words(day, symbols), "is"))


def series_title(node: Formula) -> str:
    series = f.core(node)
    if not isinstance(series, f.Lookup):
        return ""
    name = series.spec.name
    return title_of(name) if series.spec.is_built_in else tr("the series «{name}»", name=name)

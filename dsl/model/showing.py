"""Values and numbers of periods as a reader sees them."""

from fractions import Fraction

from ..core.days import show_day, show_month
from ..core.exact import KOPECK, Number, to_decimal
from ..core.i18n import show, tr
from ..core.values import Unknown, Value, plain
from . import kinds as k
from .day_counts import ACT_365, Basis
from .kinds import Kind

_MILLIONTH = Fraction(1, 10**6)


def is_vast(number: Number) -> bool:
    return not -(10**100) < number < 10**100


def show_value(value: Value, kind: Kind, in_full: bool = False) -> str:
    """A value as a file would write it; `in_full` keeps every digit that a literal can have."""
    value = plain(value)
    if isinstance(value, Unknown):
        return tr("unknown")
    if kind is k.DATE:
        return show_day(int(value))
    if kind is k.MONTH:
        return show_month(int(value))
    if kind is k.TRUTH:
        return tr("yes") if value else tr("no")
    if is_vast(value):
        return "…"
    exact, sign = (value * 100, "%") if kind is k.PERCENT else (value, "")
    number = to_decimal(exact, 2 if kind is k.MONEY else 0, 30 if in_full else 14)
    if number != exact:
        # A long number is cut, not rounded, so the digits shown are true.
        cut = to_decimal(exact - exact % (_MILLIONTH if exact > 0 else -_MILLIONTH), 6, 6)
        return f"{show(cut)}…{sign}"
    return show(number) + sign


def show_kopecks(kopecks: Value) -> str:
    return show_value(kopecks * KOPECK, k.MONEY)


def show_range(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def show_periods(first: int, last: int) -> str:
    if first == last:
        return tr("period {number}", number=first)
    return tr("periods {numbers}", numbers=show_range(first, last))


def factor(text: str) -> str:
    """A value inside a product, where a word would be lost."""
    return "?" if text == tr("unknown") else text


def interest_product(
    kopecks: Value, rate: Value, years: Fraction, basis: Basis, days: range
) -> str:
    factors = factor(show_kopecks(kopecks)), factor(show_value(rate, k.PERCENT))
    text = " × ".join((*factors, basis.written(years, days)))
    return text if basis is ACT_365 else f"{text} ({basis.name})"

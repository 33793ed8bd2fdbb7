"""Exact steps that can fail: division, rounding, moving a date, and numbers that grow too long."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import cast

from ..core.codes import Code
from ..core.days import FIRST_DAY, LAST_DAY, add_months, month_of
from ..core.exact import Number, nearest, to_decimal
from ..core.i18n import tr
from ..core.limits import MAX_AMOUNT_DIGITS, MAX_EXACT_DIGITS
from ..core.problems import Problem
from ..core.spans import Span
from ..core.values import Amount, Projected, Unknown, Value, assuming, assumption_of, plain
from ..model import kinds as k
from ..model.kinds import Kind
from .scope import Context, OutOfDates

_ORDINARY_BITS = 256
_MAX_BITS = MAX_EXACT_DIGITS * 10 // 3
MAX_KOPECKS = 10 ** (MAX_AMOUNT_DIGITS + 2)
_FIRST_MONTH, _LAST_MONTH = month_of(FIRST_DAY), month_of(LAST_DAY)


def applied(function: Callable[[list[Number]], Value], values: Iterable[Value]) -> Value:
    """A function of plain numbers: unknown if any value is, and projected if any is."""
    numbers, assumption = list[Number](), None
    for value in values:
        if isinstance(value, Unknown):
            return value
        if isinstance(value, Projected):
            assumption, value = assumption or value.assumption, value.value
        numbers.append(value)
    return assuming(function(numbers), assumption)


def bounded(value: Value, context: Context, at: Span) -> Value:
    """Long numbers are slow, so they count as more work."""
    number = value.value if isinstance(value, Projected) else value
    if not isinstance(number, Unknown):
        numerator, denominator = number.as_integer_ratio()
        bits = (abs(numerator) | denominator).bit_length()
        if bits > _ORDINARY_BITS:
            if bits > _MAX_BITS:
                message = tr(
                    "a number in a calculation is limited to {limit} digits", limit=MAX_EXACT_DIGITS
                )
                raise Problem(Code.LIMIT, at, message)
            context.spend(bits // 32, at)
    return value


def divide(dividend: Value, divisor: Value, at: Span) -> Value:
    number = plain(divisor)
    if isinstance(number, Unknown):
        return number * dividend
    if not number:
        raise Problem(Code.ARITHMETIC, at, tr("division by zero"))
    return dividend * assuming(Fraction(1, number), assumption_of(divisor))


def rounded_kopecks(numerator: int, denominator: int, at: Span) -> int:
    """The one rounding of an amount."""
    kopecks = nearest(numerator, denominator)
    if not -MAX_KOPECKS < kopecks < MAX_KOPECKS:
        raise amount_too_large(at)
    return kopecks


def amount_too_large(at: Span) -> Problem:
    message = tr("an amount is limited to {limit} digits", limit=MAX_AMOUNT_DIGITS)
    return Problem(Code.LIMIT, at, message)


def rounded(kopecks: Value, at: Span) -> Amount:
    number = plain(kopecks)
    if isinstance(number, Unknown):
        return number
    amount = rounded_kopecks(number.numerator, number.denominator, at)
    return assuming(amount, assumption_of(kopecks))


def whole(number: Number, at: Span) -> int:
    if number.denominator != 1:
        message = tr("expected a whole number, but found {number}", number=to_decimal(number, 0, 6))
        raise Problem(Code.ARITHMETIC, at, message)
    return int(number)


def move_day(day: int, count: Number, unit: Kind, context: Context, at: Span) -> int:
    steps = count if isinstance(count, int) else whole(count, at)
    if unit is k.MONTHS:
        move_month(month_of(day), steps, at)
        return add_months(day, steps)
    moved = day + steps
    if unit is k.BUSINESS_DAYS and FIRST_DAY <= moved <= LAST_DAY:
        context.spend(2 * abs(steps), at)
        moved = context.dates.calendar.shift(day, steps)
    if not FIRST_DAY <= moved <= LAST_DAY:
        raise OutOfDates(at)
    return moved


def move_month(month: int, count: Number, at: Span) -> int:
    moved = month + whole(count, at)
    if not _FIRST_MONTH <= moved <= _LAST_MONTH:
        raise OutOfDates(at)
    return moved


def least(one: Amount, other: Amount) -> Amount:
    return cast(Amount, applied(min, (one, other)))


def greatest(one: Amount, other: Amount) -> Amount:
    return cast(Amount, applied(max, (one, other)))

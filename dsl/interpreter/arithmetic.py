"""Exact steps that can fail: division, moving a date, and numbers that grow too long."""

from fractions import Fraction

from ..compiler import formula as f
from ..core.days import FIRST_DAY, LAST_DAY, add_months, month_of
from ..core.errors import Position, Problem
from ..core.exact import nearest, to_decimal
from ..core.i18n import tr
from ..core.limits import MAX_AMOUNT_DIGITS, MAX_EXACT_DIGITS
from ..core.unknown import Unknown
from ..syntax.literals import outside_dates
from .scope import OutOfDates, Scope, Value

_ORDINARY_BITS = 256
_MAX_BITS = MAX_EXACT_DIGITS * 10 // 3
_MAX_KOPECKS = 10 ** (MAX_AMOUNT_DIGITS + 2)
_FIRST_MONTH, _LAST_MONTH = month_of(FIRST_DAY), month_of(LAST_DAY)


def bounded(value: Value, scope: Scope, at: Position) -> Value:
    """Long numbers are slow, so they count as more work."""
    if value.__class__ is not Unknown:
        numerator, denominator = value.as_integer_ratio()
        bits = (abs(numerator) | denominator).bit_length()
        if bits > _ORDINARY_BITS:
            if bits > _MAX_BITS:
                message = tr("a number in a calculation is limited to {limit} digits", **_DIGITS)
                raise Problem(at, message)
            scope.machine.spend(bits // 32, at)
    return value


_DIGITS = {"limit": MAX_EXACT_DIGITS}


def divide(dividend: Value, divisor: Value, at: Position) -> Value:
    if isinstance(divisor, Unknown):
        return divisor * dividend
    if not divisor:
        raise Problem(at, tr("division by zero"))
    return dividend if isinstance(dividend, Unknown) else Fraction(dividend, divisor)


def rounded_kopecks(numerator: int, denominator: int, at: Position) -> int:
    """The one rounding of an amount."""
    kopecks = nearest(numerator, denominator)
    if not -_MAX_KOPECKS < kopecks < _MAX_KOPECKS:
        raise Problem(at, tr("an amount is limited to {limit} digits", limit=MAX_AMOUNT_DIGITS))
    return kopecks


def whole(number: Value, at: Position) -> int:
    if number.denominator != 1:
        message = tr("expected a whole number, but found {number}", number=to_decimal(number, 0, 6))
        raise Problem(at, message)
    return int(number)


def move_day(day: int, count: Value, unit: str, scope: Scope, at: Position) -> int:
    steps = count if count.__class__ is int else whole(count, at)
    if unit == f.MONTHS:
        move_month(month_of(day), steps, at)
        return add_months(day, steps)
    moved: int = day + steps
    if unit == f.BUSINESS_DAYS and FIRST_DAY <= moved <= LAST_DAY:
        scope.machine.spend(2 * abs(steps), at)
        moved = scope.machine.schedule.calendar.shift(day, steps)
    if not FIRST_DAY <= moved <= LAST_DAY:
        raise OutOfDates(at, outside_dates())
    return moved


def move_month(month: int, count: Value, at: Position) -> int:
    moved = month + whole(count, at)
    if not _FIRST_MONTH <= moved <= _LAST_MONTH:
        raise OutOfDates(at, outside_dates())
    return moved

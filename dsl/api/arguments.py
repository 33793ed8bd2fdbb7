"""Checks what a caller passes to the API."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from ..core.days import FIRST_DAY, LAST_DAY
from ..core.errors import UsageError
from ..core.i18n import tr
from ..core.limits import MAX_DIGITS, MAX_QUANTITY
from ..core.problems import outside_dates

Percent = Decimal | int | str


def day_of(value: date) -> int:
    if not isinstance(value, date):
        raise UsageError(tr("expected a date, but found {found}", found=repr(value)))
    if not FIRST_DAY <= value.toordinal() <= LAST_DAY:
        raise UsageError(outside_dates())
    return value.toordinal()


def optional_day(value: date | None) -> int | None:
    return None if value is None else day_of(value)


def share_of(percent: Percent) -> Fraction:
    """101.5, "101,5" or "101.5%" as the ratio 1.015."""
    from ..market.cells import CellError, read_number

    plain = isinstance(percent, Decimal) and percent.is_finite()
    text = f"{percent:f}" if plain and abs(Decimal(percent).adjusted()) < 99 else str(percent)
    try:
        number = read_number(text.strip())
    except CellError as error:
        raise UsageError(error.args[0]) from None
    if abs(number) >= 10**MAX_DIGITS:
        raise UsageError(tr("a number is limited to {limit} digits", limit=MAX_DIGITS))
    return number / 100


def check_quantity(quantity: int) -> int:
    if not isinstance(quantity, int) or not 1 <= quantity <= MAX_QUANTITY:
        raise UsageError(tr("the quantity is a whole number from 1 to {limit}", limit=MAX_QUANTITY))
    return quantity

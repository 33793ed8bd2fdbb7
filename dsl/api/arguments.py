"""Checks what a caller passes to the API."""

import re
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ..core.days import FIRST_DAY, LAST_DAY, to_date
from ..core.errors import UsageError
from ..core.i18n import tr
from ..core.limits import MAX_DIGITS, MAX_QUANTITY
from ..core.plain_text import shorten
from ..core.problems import outside_dates
from ..figures.misread import Misread
from ..figures.numbers import may_be_thousands, read_number, thousands_or_decimals

Percent = Decimal | int | str
Money = Decimal | int | str
Day = date | str


def unexpected(wanted: str, value: object) -> UsageError:
    is_plain = isinstance(value, str | float | date | None)
    found = shorten(repr(value)) if is_plain else type(value).__name__
    return UsageError(tr("expected {wanted}, but found {found}", wanted=wanted, found=found))


def day_or_month_of(value: object) -> tuple[int, bool]:
    """A date, a moment of a day, or the text of a date. Those of numpy and pandas print as text."""
    if isinstance(value, date) and value == value:  # NaT is a date that is not even itself.
        if not FIRST_DAY <= value.toordinal() <= LAST_DAY:
            raise UsageError(outside_dates())
        return value.toordinal(), False
    if not (isinstance(value, str) or hasattr(value, "dtype") or hasattr(value, "freq")):
        raise unexpected(tr("a date"), value)
    from ..tables.dates import read_date

    try:
        return read_date(" ".join(str(value).split()))
    except Misread as error:
        raise UsageError("; ".join(error.args)) from None


def day_of(value: object) -> int:
    day, is_month = day_or_month_of(value)
    if is_month:
        raise UsageError(tr("write dates as 30.04.2019 or 2019-04-30"))
    return day


def date_in(value: object) -> date:
    return to_date(day_of(value))


def optional_day(value: Day | None) -> int | None:
    return None if value is None else day_of(value)


def days_of(first: Day, last: Day) -> tuple[int, int]:
    if day_of(last) < day_of(first):
        raise UsageError(tr("this range runs backwards"))
    return day_of(first), day_of(last)


def share_of(percent: Percent) -> Fraction:
    """101.5, "101,5" or "101.5%" as the ratio 1.015."""
    return number_of(percent) / 100


def annual_rate_of(percent: Percent) -> Fraction:
    if (rate := share_of(percent)) <= -1:
        raise UsageError(tr("the rate must be above -100%"))
    return rate


def kopecks_of(amount: Money) -> int:
    """An amount above zero: 1000, "1 000,00" or "1,000.00"."""
    if isinstance(amount, str) and may_be_thousands(amount.strip()):
        raise UsageError("; ".join(thousands_or_decimals(amount).args))
    kopecks = number_of(amount) * 100
    if kopecks <= 0 or kopecks.denominator != 1 or "%" in str(amount):
        raise UsageError(tr("the carrying amount is money: whole kopecks above zero"))
    return int(kopecks)


def number_of(given: object) -> Fraction:
    from ..tables.grids import tidy

    if isinstance(given, int) and not isinstance(given, bool):
        given = Decimal(given)  # A vast int cannot be printed.
    is_plain = isinstance(given, Decimal) and given.is_finite() and abs(given.adjusted()) < 99
    text = f"{given:f}" if is_plain else str(given)
    try:
        number = read_number(tidy(text))
    except Misread as error:
        raise UsageError(error.args[0]) from None
    if abs(number) >= 10**MAX_DIGITS:
        raise UsageError(tr("a number is limited to {limit} digits", limit=MAX_DIGITS))
    return number


def quantity_in(text: str) -> int:
    """Digits, which spaces may group. `1,200` may be a decimal, so it is refused."""
    is_whole = re.fullmatch(r"[0-9]{1,30}|[0-9]{1,3}(?:\s[0-9]{3}){1,9}", text.strip())
    return check_quantity(int("".join(text.split())) if is_whole else 0)


def check_quantity(quantity: int) -> int:
    if not isinstance(quantity, int) or not 1 <= quantity <= MAX_QUANTITY:
        raise UsageError(tr("the quantity is a whole number from 1 to {limit}", limit=MAX_QUANTITY))
    return quantity

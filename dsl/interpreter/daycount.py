"""The share of a year that a span of days counts for."""

from datetime import date
from fractions import Fraction

from ..core.days import add_months, new_year, to_date
from .schedule import Schedule

DEFAULT = "ACT/365"
# In these, every day weighs the same.
DAYS_A_YEAR = {"ACT/365": 365, "ACT/360": 360}


def day_count_of(schedule: Schedule, number: int) -> str:
    provision = schedule.rules[number].get("day_count")
    provision = provision or schedule.edition.statements.get("day_count")
    return provision.label if provision else DEFAULT


def years_between(name: str, schedule: Schedule, number: int, first: int, last: int) -> Fraction:
    """From one day to another, under the day count and the reference periods of a period."""
    if name in DAYS_A_YEAR:
        return Fraction(last - first, DAYS_A_YEAR[name])
    if name == "ACT/ACT ISDA":
        return _calendar_years(last) - _calendar_years(first)
    if name == "ACT/ACT ICMA":
        return _icma(schedule, number, first, last)
    return Fraction(_thirty_days(to_date(first), to_date(last), name == "30E/360"), 360)


def _thirty_days(first: date, last: date, european: bool) -> int:
    first_day = min(first.day, 30)
    last_day = min(last.day, 30) if european or first_day == 30 else last.day
    return 360 * (last.year - first.year) + 30 * (last.month - first.month) + last_day - first_day


def _calendar_years(day: int) -> Fraction:
    year = to_date(day).year
    return year + Fraction(day - new_year(year), new_year(year + 1) - new_year(year))


def _icma(schedule: Schedule, number: int, first: int, last: int) -> Fraction:
    """Each regular period counts the same; an odd one is measured against notional ones."""
    earlier = [n for n in (number, number - 1) if n in schedule.months]
    model = earlier[0] if earlier else min(schedule.months, key=lambda n: abs(n - number))
    anchor, elapsed, months = schedule.months[model]
    while add_months(anchor, elapsed) > first:
        elapsed -= months
    total = Fraction(0)
    while (start := add_months(anchor, elapsed)) < last:
        elapsed += months
        end = add_months(anchor, elapsed)
        total += Fraction(months * max(min(end, last) - max(start, first), 0), 12 * (end - start))
    return total

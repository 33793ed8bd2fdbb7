"""The share of a year that a span of days counts for."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..core.days import add_months, days_in_year, month_of, new_year, to_date


class MonthRun(NamedTuple):
    """A period measured in months: the day they count from, the count so far, and its own share."""

    anchor: int
    elapsed: int
    months: int


# By period, for those that are measured in months.
MonthRuns = Mapping[int, MonthRun]


class Basis:
    """A day count. If it is `even`, every day weighs the same, one over `days_a_year`."""

    even = False
    needs_months = False

    def __init__(self, name: str, days_a_year: int = 0) -> None:
        self.name = name
        self.days_a_year = days_a_year

    def years(self, first: int, last: int, runs: MonthRuns, number: int) -> Fraction:
        """From one day to another, for the period `number`."""
        raise NotImplementedError

    def written(self, years: Fraction, days: range) -> str:
        """The share of a year as an auditor would set it down."""
        year = self.days_a_year or years.denominator
        return f"{years * year} / {year}"


class _Actual(Basis):
    even = True

    def years(self, first: int, last: int, runs: MonthRuns, number: int) -> Fraction:
        return Fraction(last - first, self.days_a_year)


class _Thirty(Basis):
    def __init__(self, name: str, european: bool) -> None:
        super().__init__(name, 360)
        self._european = european

    def years(self, first: int, last: int, runs: MonthRuns, number: int) -> Fraction:
        start, end = to_date(first), to_date(last)
        first_day = min(start.day, 30)
        last_day = min(end.day, 30) if self._european or first_day == 30 else end.day
        return Fraction(30 * (month_of(last) - month_of(first)) + last_day - first_day, 360)


class _CalendarYears(Basis):
    def years(self, first: int, last: int, runs: MonthRuns, number: int) -> Fraction:
        return _in_years(last) - _in_years(first)

    def written(self, years: Fraction, days: range) -> str:
        if not days:
            return super().written(years, days)
        starts = [new_year(y) for y in range(to_date(days[0]).year, to_date(days[-1]).year + 2)]
        shares = [
            f"{min(stop, days.stop) - max(start, days.start)} / {stop - start}"
            for start, stop in pairwise(starts)
        ]
        return f"({' + '.join(shares)})" if len(shares) > 1 else shares[0]


def _in_years(day: int) -> Fraction:
    year = to_date(day).year
    return year + Fraction(day - new_year(year), days_in_year(day))


class _RegularPeriods(Basis):
    """Each regular period counts the same; an odd one is measured against notional ones."""

    needs_months = True

    def years(self, first: int, last: int, runs: MonthRuns, number: int) -> Fraction:
        earlier = [n for n in (number, number - 1) if n in runs]
        model = earlier[0] if earlier else min(runs, key=lambda n: abs(n - number))
        anchor, elapsed, months = runs[model]
        while add_months(anchor, elapsed) > first:
            elapsed -= months
        total = Fraction(0)
        while (start := add_months(anchor, elapsed)) < last:
            elapsed += months
            end = add_months(anchor, elapsed)
            days = max(min(end, last) - max(start, first), 0)
            total += Fraction(months * days, 12 * (end - start))
        return total


ACT_365 = _Actual("ACT/365", 365)
BASES = {
    basis.name: basis
    for basis in (
        ACT_365,
        _Actual("ACT/360", 360),
        _Thirty("30/360", european=False),
        _Thirty("30E/360", european=True),
        _CalendarYears("ACT/ACT ISDA"),
        _RegularPeriods("ACT/ACT ICMA"),
    )
}

"""On which days a daily series gets a new value, and so where one is missing."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from ..core.days import to_date
from .calendar import Calendar
from .catalogue import BUILT_IN, CURRENCY_CODES, SeriesSpec

# From this year on, RUONIA has not been fixed on a year's last business day.
_FIRST_YEAR_END_WITHOUT_RUONIA = 2011


class Rhythm(NamedTuple):
    """If it `starts_next_day`, a value is set on a day that is due, but dated the day after."""

    is_due: Callable[[int], bool]
    starts_next_day: bool = False

    def held_through(self, day: int) -> int:
        """The last day that a value of this date is known to cover."""
        return next(filter(self.is_due, count(day))) if self.starts_next_day else day

    def missed(self, day: int, next_day: int) -> Iterator[int]:
        """The days between two values that should have one of their own."""
        return filter(self.is_due, range(self.held_through(day) + 1, next_day))

    def first_unsure(self, day: int) -> int:
        """The first day on which a later value may have replaced this day's."""
        held = self.held_through(day)
        return held + 1 if self.starts_next_day else next(filter(self.is_due, count(held + 1)))


def rhythm_of(spec: SeriesSpec, calendar: Calendar) -> Rhythm:
    def is_ruonia_fixed(day: int) -> bool:
        year = to_date(day).year
        return calendar.is_business(day) and (
            year < _FIRST_YEAR_END_WITHOUT_RUONIA
            or to_date(calendar.on_or_after[day + 1]).year == year
        )

    if BUILT_IN.get(spec.name) is not spec:
        return Rhythm(calendar.is_business)
    if spec.name in CURRENCY_CODES:
        return Rhythm(calendar.is_business, starts_next_day=True)
    special = {"ruonia": is_ruonia_fixed, "ruonia_index": lambda day: True}
    return Rhythm(special.get(spec.name, calendar.is_business))

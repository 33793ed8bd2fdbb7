"""Finds where a table of daily values skips days, so that no value is stretched over them."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..core.days import first_day_of, month_of, to_date
from ..tables.observations import Observation, Observations
from .calendar import YEARS_OF_DECREES, Calendar
from .catalogue import SeriesSpec
from .rhythm import Rhythm

# In days that are due. RUONIA has gone unfixed for a week; and a table that is not daily to
# begin with may mean its rows as steps.
_MOST_HELD, _MOST_HELD_IF_SPARSE = 5, 10
# The Bank meets about every six weeks, so equal key rates closer than this had none between.
_MOST_HELD_UNCHANGED = 25


class Hole(NamedTuple):
    """No value from `first` through `last`, which the row on `line` ends."""

    first: int
    last: int
    line: int
    # If not, the value before it is carried over.
    is_unknown: bool


def holes_in(
    observations: Observations, spec: SeriesSpec, rhythm: Rhythm, is_scenario: bool
) -> Iterator[Hole]:
    """A scenario, given for one run, may list steps, or only the day that its last value ends."""
    steps = [
        (row, later, sum(1 for _ in rhythm.missed(row.day, later.day)))
        for row, later in pairwise(_by_day(observations))
        if row.value is not None
    ]
    adjacent = sum(not missed for _, _, missed in steps)
    lists_decisions = spec.name == "key_rate"
    is_daily = adjacent >= max(len(steps) / 2, 10 if lists_decisions else 1)
    if not is_daily and (is_scenario or lists_decisions):
        return
    for row, later, missed in steps:
        is_unchanged = row.value == later.value
        if not missed or (is_unchanged and is_scenario and later is steps[-1][1]):
            continue
        if lists_decisions:
            most = _MOST_HELD_UNCHANGED if is_unchanged else 0
        elif is_daily:
            most = 0 if spec.name == "ruonia_index" else _MOST_HELD
        else:
            most = _MOST_HELD_IF_SPARSE
        if missed <= _MOST_HELD and to_date(row.day).year in YEARS_OF_DECREES and most:
            continue  # The Bank set nothing on some of the non-working days.
        if missed > most or not lists_decisions:
            yield Hole(rhythm.first_unsure(row.day), later.day - 1, later.line, missed > most)


def with_gaps(observations: Observations, holes: list[Hole]) -> Observations:
    gaps = [Observation(hole.line, hole.first, False, None) for hole in holes if hole.is_unknown]
    return observations._replace(rows=[*observations.rows, *gaps])


def is_monthly_sample(observations: Observations, calendar: Calendar) -> bool:
    """One row a month, each on its first day, on its last, or on one number. The latest row may be
    that of the day when the table was made.
    """
    days = [row.day for row in _by_day(observations)]

    def is_edge(day: int, month_after: int) -> bool:
        edge = first_day_of(month_of(day) + month_after)
        if month_after:
            return day in (edge - 1, calendar.before[edge])
        return day in (edge, calendar.on_or_after[edge])

    def is_regular(sample: list[int]) -> bool:
        if len(sample) < 3 or any(month_of(b) - month_of(a) != 1 for a, b in pairwise(sample)):
            return False
        on_edges = any(all(is_edge(day, side) for day in sample) for side in (0, 1))
        return on_edges or len({to_date(day).day for day in sample}) == 1

    return is_regular(days) or is_regular(days[:-1])


def _by_day(observations: Observations) -> list[Observation]:
    rows = {row.day: row for row in observations.rows}
    return [rows[day] for day in sorted(rows)]

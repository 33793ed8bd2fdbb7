"""Resolves the dated clauses of a subject to days, amendment over amendment."""

from bisect import bisect_left
from itertools import pairwise
from operator import itemgetter
from typing import cast

from ..clauses.facts import Occasion
from ..clauses.roles import Dated
from ..core.days import show_day
from ..core.problems import set_twice
from ..model.edition import Layer
from ..runtime.scope import NoSuchPeriod
from .schedule import Schedule

# A day, its clause, and the period that the clause is a rule for or 0.
_Due = tuple[int, Dated, int]


def dated_occasions(schedule: Schedule, layers: list[Layer]) -> list[Occasion]:
    """An amendment's own replace the earlier ones from its effective date or its first day."""
    undated = [index for index, layer in enumerate(layers) if layer.effective is None]
    found: list[_Due] = []
    for layer in layers[max(undated, default=0) :]:
        own: list[_Due] = []
        for clause, periods in layer.clauses:
            try:
                own += _days_of(schedule, cast(Dated, clause), periods)
            except NoSuchPeriod:
                # A later amendment removed the period and replaced what fell due in it.
                if layer is layers[-1]:
                    raise
        own.sort(key=itemgetter(0))
        if found and layer.effective:
            since = min([schedule.date(layer.effective), *(new[0] for new in own[:1])])
            del found[bisect_left(found, since, key=itemgetter(0)) :]
        found += own
    for (day, earlier, _), (next_day, later, _) in pairwise(found):
        if day == next_day:
            raise set_twice(show_day(day), earlier.span, later.span)
    occasions = [clause.on_day(schedule, day, number) for day, clause, number in found]
    return [occasion for occasion in occasions if occasion]


def _days_of(schedule: Schedule, clause: Dated, periods: range | None) -> list[_Due]:
    if periods is not None:
        schedule.spend(len(periods), clause.span)
    numbers = [0] if periods is None else [n for n in periods if n <= schedule.life.count]
    return [(day, clause, number) for number in numbers for day in clause.days(schedule, number)]

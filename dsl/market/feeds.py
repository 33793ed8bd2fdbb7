"""A series as the interpreter reads it: published, projected or unknown at each point."""

from bisect import bisect_right
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from ..core.days import (
    FOREVER,
    days_in_year,
    first_day_of,
    month_of,
    show_month,
    to_date,
)
from ..core.exact import Number, round_to, to_decimal
from ..core.i18n import tr, tr_as, with_advice
from ..core.values import Unknown, plain
from .catalogue import TENORS, SeriesSpec, title_of
from .series import Series


class Reading(NamedTuple):
    """`value` was published for the point `dated`, and holds through the point `last`."""

    value: Number | Unknown
    last: int
    dated: int | None = None
    assumption: str | None = None


Projection = Callable[[int], Reading]


class Feed:
    """`through` is the last point with a value, which may outlast the series' own.

    Nothing after the point `knowable` can have been published yet.
    """

    def __init__(
        self,
        spec: SeriesSpec,
        series: Series,
        projection: Projection | None,
        through: int,
        knowable: int,
    ) -> None:
        self._through, self._knowable = through, knowable
        self.spec = spec
        self.series = series
        self._projection = projection
        self._published: dict[int, Reading] = {}

    @property
    def _title(self) -> str:
        return title_of(self.spec.name)

    def read(self, point: int) -> Reading:
        reading = self._published.get(point)
        if reading is None:
            reading = self._read_month(point) if self.spec.monthly else self._read_day(point)
            if reading.dated is not None:
                reading = self._published[point] = self._if_published(point, reading)
        return reading

    def _if_published(self, point: int, reading: Reading) -> Reading:
        if point <= self._knowable:
            return reading._replace(last=min(reading.last, self._knowable))
        scenario = tr("takes {name} for days that have not come from the data", name=self._title)
        return reading._replace(dated=None, assumption=scenario)

    def _read_day(self, day: int) -> Reading:
        (points, values, _, _), through = self.series, self._through
        if day > through or not points:
            if self._projection:
                return self._projection(day)
            return Reading(self.beyond(), FOREVER)
        index = bisect_right(points, day)
        last = points[index] - 1 if index < len(points) else through
        if not index:
            reason = tr("{name} starts on {day}", name=self._title, day=to_date(points[0]))
            return Reading(Unknown(reason), last)
        value = values[index - 1]
        if self.spec.sparse:
            if value is not None and points[index - 1] == day:
                return Reading(value, day, day)
            reason = tr("{name} has no value for {day}", name=self._title, day=to_date(day))
            return Reading(Unknown(reason), day)
        if value is None:
            first, until = to_date(points[index - 1]), to_date(last)
            reason = tr(
                "{name} has a gap from {first} to {last}", name=self._title, first=first, last=until
            )
            return Reading(Unknown(reason), last)
        return Reading(value, last, points[index - 1])

    def _read_month(self, month: int) -> Reading:
        points, values, through, _ = self.series
        index = bisect_right(points, month) - 1
        if index >= 0 and points[index] == month and (value := values[index]) is not None:
            return Reading(value, month, month)
        if self._projection and (index >= 0 or not points):
            return self._projection(month)
        if month > through or not points:
            return Reading(self.beyond(), month)
        reason = tr("{name} has no value for {month}", name=self._title, month=show_month(month))
        return Reading(Unknown(reason, self._flag() if index >= 0 else None), month)

    def beyond(self) -> Unknown:
        """What a day past the end of the data gives, unless it is projected."""
        name = self.spec.name
        if not self.series.points:
            is_tenor = self.spec.is_built_in and name in TENORS
            command = "kupon data import g_curve" if is_tenor else "kupon data"
            reason = with_advice(
                tr("there is no data for {name}", name=self._title),
                tr("see `{command}`", command=command),
            )
        else:
            last = self.spec.show(self._through)
            reason = tr_as("{name} is known only through {last}", name, name=self._title, last=last)
        return Unknown(reason, self._flag())

    def _flag(self) -> str:
        name, percent = self.spec.name, self.spec.percent
        if name in ("cpi", "cpi_2000"):
            return "--assume inflation=4%"
        if name == "ruonia_index":
            return "--assume ruonia=N%" if self.series.points else f"--series {name}=FILE"
        last = self.series.values[-1] if self.series.points else None
        number = "N" if last is None else f"{to_decimal(last * 100 if percent else last):f}"
        return f"--assume {name}={number}{'%' if percent else ''}"

    def latest(self, day: int) -> int:
        """The last month that was out by the day, or should have been."""
        month = month_of(day)
        while publication_day(self.series, month) > day:
            month -= 1
        return month


def publication_day(series: Series, month: int) -> int:
    return series.published.get(month) or first_day_of(month + 1) + 14


def constant(value: Number, assumption: str) -> Projection:
    return lambda _: Reading(value, FOREVER, None, assumption)


def chained_prices(levels: Series, monthly: Feed, assumption: str) -> Projection:
    """A price level goes on by the monthly indices, rounded to one decimal as Rosstat does."""
    known: dict[int, Number | Unknown] = {m: v for m, v in levels.by_point().items() if v}

    def project(month: int) -> Reading:
        first = month
        while first not in known:
            first -= 1
        for step in range(first + 1, month + 1):
            level = plain(known[step - 1] * monthly.read(step).value * Fraction(1, 100))
            known[step] = level if isinstance(level, Unknown) else round_to(level, Fraction(1, 10))
        return Reading(known[month], month, None, assumption)

    return project


def compounded_index(
    index: Series, rates: Feed, is_fixed: Callable[[int], bool], assumption: str
) -> Projection:
    """The RUONIA index goes on by RUONIA: simple interest, compounded whenever that is fixed."""
    levels: list[Number | Unknown] = [index.values[-1] or 0]
    base_day = index.through
    while not is_fixed(base_day) and index.on_day(base_day - 1):
        base_day -= 1
    base: Number | Unknown = index.on_day(base_day) or 0

    def project(day: int) -> Reading:
        nonlocal base
        for previous in range(index.through + len(levels) - 1, day):
            if is_fixed(previous):
                base = levels[-1]
            one_day = Fraction(1, days_in_year(previous))
            level = plain(levels[-1] + base * rates.read(previous).value * one_day)
            levels.append(level if isinstance(level, Unknown) else round_to(level, _INDEX_STEP))
        return Reading(levels[day - index.through], day, None, assumption)

    return project


_INDEX_STEP = Fraction(1, 10**14)

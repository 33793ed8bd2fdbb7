"""The market that a calculation sees: stored data, the user's files, and assumptions."""

from collections.abc import Iterable, Mapping
from copy import copy
from datetime import date
from functools import partial
from typing import TYPE_CHECKING, Any

from ..core.caching import cached_property
from ..core.days import month_of
from ..core.errors import UsageError
from ..core.i18n import tr
from ..syntax.vocabulary import skeleton
from ..system.files import PathLike
from ..tables.observations import Observations
from . import store
from .assumptions import Assumptions, monthly_index, names_curve, read_assumptions, series_name
from .calendar import Calendar
from .catalogue import BUILT_IN, CURRENCY_CODES, SeriesSpec, title_of
from .feeds import Feed, Projection, chained_prices, compounded_index, constant, publication_day
from .observations import to_series
from .rhythm import rhythm_of
from .series import Series, merge_days, merge_points

if TYPE_CHECKING:
    from ..core.diagnostics import Diagnostic


class MarketData:
    """Series are read from the data folder when first asked for, and then kept."""

    def __init__(
        self,
        as_of: date | None = None,
        series: Mapping[str, PathLike | Observations] | None = None,
        assume: Iterable[str] = (),
        *,
        stored: bool = True,
    ) -> None:
        self.as_of = as_of.toordinal() if as_of else None
        self.assumptions = read_assumptions(assume)
        self._stored = stored
        self._given: dict[str, Observations] = {}
        self._feeds: dict[str, Feed] = {}
        self._loaded: dict[str, Series] = {}
        self._seen: dict[tuple[str, int | None], Series] = {}
        self.warnings: list[Diagnostic] = []
        for word, path in (series or {}).items():
            for name, observations in _read(series_name(word), path).items():
                if skeleton(name) in self._given:
                    raise UsageError(tr("{name} is given twice", name=name))
                self._given[skeleton(name)] = observations
        # A file's own series may share a tenor's name, and takes its table as it stands.
        self._unvetted = dict(self._given)
        given = [spec for spec in BUILT_IN.values() if skeleton(spec.name) in self._given]
        for spec in given:
            self._vet(spec)
        # Only after all are vetted, since one series may be projected from another.
        for spec in given:
            self.feed(spec)

    def _vet(self, spec: SeriesSpec) -> None:
        from .vetting import vet_for_run

        key, known = skeleton(spec.name), partial(store.load, spec, self.calendar)
        self._given[key], warnings = vet_for_run(self._given[key], spec, self.calendar, known)
        self.warnings += [warning for warning in warnings if warning not in self.warnings]

    def __getstate__(self) -> dict[str, Any]:
        """Another process rebuilds what was derived."""
        kept = {key: value for key, value in vars(self).items() if key != "calendar"}
        return {**kept, "_feeds": {}, "_loaded": {}, "_seen": {}}

    def seen_on(self, day: int, assumptions: Assumptions) -> "MarketData":
        """The same data, without what was published after the day."""
        other = copy(self)
        other.calendar, other._loaded, other._seen = self.calendar, self._loaded, self._seen
        other.as_of, other.assumptions = min(day, self.as_of or day), assumptions
        return other

    @cached_property
    def calendar(self) -> Calendar:
        return store.load_calendar()

    def given_files(self, name: str) -> list[str]:
        return [self._given[skeleton(name)].file] if skeleton(name) in self._given else []

    def feed(self, spec: SeriesSpec) -> Feed:
        if spec.name not in self._feeds:
            if self._stored and spec.name not in self._loaded:
                self._loaded[spec.name] = store.load(spec, self.calendar)
            if (key := (spec.name, self.as_of)) not in self._seen:
                stored = self._loaded.get(spec.name, Series.of({}))
                self._seen[key] = self._as_seen(spec, stored, built_in=True)
            self._feeds[spec.name] = self._projected(spec, self._seen[key], built_in=True)
        return self._feeds[spec.name]

    def feed_from(self, spec: SeriesSpec, series: Series) -> Feed:
        """A feed of these values, with the user's file, the as-of date and assumptions applied."""
        return self._projected(spec, self._as_seen(spec, series, built_in=False), built_in=False)

    def _projected(self, spec: SeriesSpec, series: Series, built_in: bool) -> Feed:
        through = series.sure_through(rhythm_of(spec, self.calendar))
        projection = self._projection(spec, series, built_in)
        return Feed(spec, series, projection, through, self._knowable(spec, built_in))

    def _knowable(self, spec: SeriesSpec, built_in: bool) -> int:
        """The key rate and exchange rates are announced for the next business day."""
        today = date.today().toordinal()
        if spec.monthly:
            return month_of(today) - built_in  # A price index is for a month that is over.
        is_ahead = built_in and (spec.name == "key_rate" or spec.name in CURRENCY_CODES)
        return self.calendar.on_or_after[today + 1] if is_ahead else today

    def _as_seen(self, spec: SeriesSpec, series: Series, built_in: bool) -> Series:
        if observations := (self._given if built_in else self._unvetted).get(skeleton(spec.name)):
            given = to_series(observations, spec)
            # The user's file rules from its first row on, so it also says where the data ends.
            # The days of a sparse series stand each for itself.
            series = series if spec.sparse else series.until(given.points[0] - 1)
            if spec.monthly or spec.sparse:
                series = merge_points(series, given)
            else:
                series = merge_days(series, given, rhythm_of(spec, self.calendar))
        if built_in and spec.name == "key_rate":
            series = series.changes_only()
        return series if self.as_of is None else self._published_by(self.as_of, spec, series)

    def _published_by(self, day: int, spec: SeriesSpec, series: Series) -> Series:
        if spec.monthly:
            out = {m: v for m, v in series.by_point().items() if publication_day(series, m) <= day}
            return Series.of(out, series.published)
        if spec.name == "ruonia":
            # A day's RUONIA comes out on the next business day.
            return series.until(self.calendar.before[day + 1] - 1)
        return Series.of(series.until(day).by_point()) if spec.sparse else series.until(day)

    def _projection(self, spec: SeriesSpec, series: Series, built_in: bool) -> Projection | None:
        name, values = spec.name, self.assumptions.values
        if name == self.assumptions.withheld:
            return None
        if assumed := self.assumptions.of(name, built_in):
            assumed.check(spec)
            return constant(assumed.value, assumed.describe(name))
        last = series.values[-1] if series.points else None
        if built_in and spec.monthly:
            if not (inflation := values.get("inflation")):
                return None
            assumption = inflation.describe("inflation")
            if name == "cpi":
                return constant(monthly_index(inflation.value), assumption)
            return chained_prices(series, self.feed(BUILT_IN["cpi"]), assumption) if last else None
        if built_in and name == "ruonia_index":
            if not last or not (self.assumptions.last or "ruonia" in values):
                return None
            assumption = tr("assumes that ruonia_index grows at ruonia, published or assumed")
            rates = self.feed(BUILT_IN["ruonia"])
            is_fixed = rhythm_of(rates.spec, self.calendar).is_due
            return compounded_index(series, rates, is_fixed, assumption)
        if self.assumptions.last and last is not None:
            return constant(
                last, tr("assumes that the last known {name} goes on", name=title_of(name))
            )
        return None


def _read(name: str, path: PathLike | Observations) -> dict[str, Observations]:
    if isinstance(path, Observations):
        return {name: path}
    from .readers import read_curve, read_observations

    return (names_curve(name) and read_curve(path)) or {name: read_observations(path, name)}

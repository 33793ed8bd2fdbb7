"""The user's data folder of plain CSV files, laid over the tables in the package."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime
from functools import cache
from importlib.resources import files
from itertools import count

from ..core.codes import Code
from ..core.days import iso_month, to_date
from ..core.errors import file_error
from ..core.exact import to_decimal
from ..core.i18n import tr
from ..core.limits import MAX_DATA_BYTES
from ..system.files import cannot_write, clear_drafts, read_bytes, replacing
from .calendar import Calendar
from .catalogue import BUILT_IN, CURVE, PACKAGED_SOURCES, TENORS, SeriesSpec
from .observations import to_series
from .rhythm import rhythm_of
from .series import Series, merge_days, merge_points

CALENDAR = "calendar"
LOCK_SECONDS = 60.0


def folder() -> str:
    if chosen := os.environ.get("KUPON_DATA"):
        return chosen
    from platformdirs import user_data_dir

    return user_data_dir("kupon", appauthor=False)


def path_of(name: str) -> str:
    return os.path.join(folder(), f"{CURVE if name in TENORS else name}.csv")


@cache
def packaged(spec: SeriesSpec) -> Series:
    if spec.name not in PACKAGED_SOURCES:
        return Series.of({})
    from ..tables.grids import text_grid
    from ..tables.series import read_series
    from .headings import wanted

    text = files(__package__).joinpath(f"tables/{spec.name}.csv").read_text("utf-8")
    return to_series(read_series(text_grid(text, spec.name), spec.name, wanted(spec.name)), spec)


def saved(spec: SeriesSpec) -> Series:
    if not os.path.exists(path_of(spec.name)):
        return Series.of({})
    if spec.name in TENORS:
        return _saved_tenor(spec)
    from .readers import read_observations

    return to_series(read_observations(path_of(spec.name), spec.name), spec)


def _saved_tenor(spec: SeriesSpec) -> Series:
    from .curve_table import curve_in, not_a_curve

    table = curve_in(read_bytes(path_of(CURVE), MAX_DATA_BYTES), path_of(CURVE))
    if table is None:
        raise not_a_curve(path_of(CURVE))
    observations = table.observations(spec.name)
    return to_series(observations, spec) if observations.rows else Series.of({})


def merge(spec: SeriesSpec, base: Series, top: Series, calendar: Calendar) -> Series:
    if spec.monthly:
        return merge_points(base, top)
    rhythm = rhythm_of(spec, calendar)
    return merge_days(base, top, rhythm).without_idle_gaps(rhythm)


def load(spec: SeriesSpec, calendar: Calendar) -> Series:
    return merge(spec, packaged(spec), saved(spec), calendar)


def save(changed: Mapping[SeriesSpec, Series]) -> None:
    """One series, or any tenors of the curve, which share a file."""
    spec, series = next(iter(changed.items()))
    if spec.name in TENORS:
        _save_curve(changed)
        return
    lines = ["month,value,published" if spec.monthly else "date,value"]
    for point, text in _cells(spec, series).items():
        if spec.monthly:
            published = series.published.get(point)
            lines.append(f"{iso_month(point)},{text},{to_date(published) if published else ''}")
        else:
            lines.append(f"{to_date(point)},{text}")
    _write(spec.name, lines)


def _save_curve(changed: Mapping[SeriesSpec, Series]) -> None:
    tenors = {spec: changed.get(spec) or saved(spec) for spec in map(BUILT_IN.__getitem__, TENORS)}
    columns = {spec.name: _cells(spec, series) for spec, series in tenors.items() if series.points}
    days = sorted({day for column in columns.values() for day in column})
    rows = ([str(to_date(day)), *(each.get(day, "") for each in columns.values())] for day in days)
    _write(CURVE, map(",".join, [["date", *columns], *rows]))


def _cells(spec: SeriesSpec, series: Series) -> dict[int, str]:
    values = series.by_point()
    values.setdefault(series.through, series.values[-1])
    scale = 100 if spec.percent else 1
    return {
        point: "unknown" if value is None else f"{to_decimal(value * scale, 2, 30):f}"
        for point, value in values.items()
    }


def saved_calendar() -> dict[date, str]:
    if not os.path.exists(path_of(CALENDAR)):
        return {}
    from .calendar_files import read_calendar

    return read_calendar(path_of(CALENDAR))


def calendar_of(days: dict[date, str]) -> Calendar:
    """Days that a presidential decree made non-working stay business days: payments ran."""
    exceptions: dict[int, set[int]] = {}
    for day, kind in days.items():
        year = exceptions.setdefault(day.year, set())
        if kind == ("holiday" if day.weekday() < 5 else "working"):
            year.add(day.toordinal())
    return Calendar({year: frozenset(ordinals) for year, ordinals in exceptions.items()})


def load_calendar() -> Calendar:
    return calendar_of(saved_calendar())


def save_calendar(days: dict[date, str]) -> None:
    _write(CALENDAR, ["date,kind", *(f"{day},{kind}" for day, kind in sorted(days.items()))])


@contextmanager
def locked() -> Iterator[None]:
    """Whoever changes the folder holds this from reading the old data to writing the new."""
    from filelock import FileLock, Timeout

    lock = FileLock(os.path.join(folder(), ".lock"), timeout=LOCK_SECONDS)
    try:
        os.makedirs(folder(), exist_ok=True)
        lock.acquire()
    except Timeout:
        message = tr("another kupon is still changing the stored data; try again later")
        raise file_error(Code.CANNOT_WRITE, folder(), message) from None
    except OSError as error:
        raise cannot_write(folder(), error) from None
    try:
        # No other writer is at work, so any draft here was left by one that was killed.
        clear_drafts(folder(), older_than=0)
        yield
    finally:
        lock.release()


def retire(name: str) -> str | None:
    """Moves a stored file, unread, among the backups, and gives its new path."""
    if not os.path.exists(path_of(name)):
        return None
    stem = os.path.join(folder(), "backups", f"{name}-{datetime.now():%Y%m%d-%H%M%S}")
    paths = (f"{stem}{f'-{number}' if number else ''}.csv" for number in count())
    copy = next(path for path in paths if not os.path.exists(path))
    try:
        os.makedirs(os.path.dirname(copy), exist_ok=True)
        os.rename(path_of(name), copy)
    except OSError as error:
        raise cannot_write(copy, error) from None
    return copy


def _write(name: str, lines: Iterable[str]) -> None:
    with replacing(path_of(name)) as stream:
        stream.write("".join(f"{line}\n" for line in lines).encode())

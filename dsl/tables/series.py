"""Reads a series from a table with a column of dates and a column of values."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ..core.errors import KuponError, data_error
from ..core.exact import distance
from ..core.i18n import tr
from ..core.plain_text import shorten
from ..figures.misread import Misread
from ..figures.numbers import read_number
from .columns import (
    BASIS_POINTS,
    NOT_A_YEAR,
    SAMPLE,
    Cast,
    Column,
    Role,
    columns_of,
    key_of,
    numbers,
)
from .dates import DateColumn, is_date_like, is_day_number, is_whole_date
from .grids import Grid, Row
from .observations import Observation, Observations
from .rows import cell_at, is_remark, is_total, refuse_extra_cells, refuse_thousands

_DATES = [
    Role(name, named=name)
    for name in ("date", "month", "дата", "месяц", "dt", "data", "дата ставки", "период")
]
_PUBLISHED = Role("published", named="published|опубликовано|дата публикации")
_UNITS = Role("units", named="nominal|единиц|номинал")
_CURRENCY = Role("currency", named=r"cdx|валюта|currency|букв(?:\.|енный) код|charcode")
_OTHER_UNITS = rf"{BASIS_POINTS}|\bдол[ияех]+\b|\b(?:за|per) 10|\bкоп|\bтыс"


class Wanted(NamedTuple):
    """A series. The first of its `headings` that a table has holds its values.

    `objection` is given that heading and the title, and says if they are another series'.
    A currency's rate has `is_own_currency`, to ask of a cell.
    """

    name: str
    headings: Sequence[str]
    objection: Callable[[str, str], str | None]
    has_set_unit: bool
    is_annual_rate: bool
    is_own_currency: Callable[[str], bool] | None


class Layout(NamedTuple):
    date: int
    value: int
    width: int
    published: Column | None = None
    # The Bank quotes some currencies for 10 or 100 units.
    units: Column | None = None
    currency: Column | None = None


def read_series(grid: Grid, file: str, wanted: Wanted) -> Observations:
    header, rows = _split(grid.rows)
    first = next(filter(_looks_like_data, rows[:3]), rows[0] if rows else None)
    if first is None:
        hint = tr("it needs a column of dates, like 30.04.2019, and a column of values")
        raise data_error(file, tr("no dates with values were found"), hint)
    layout = _layout(header, first, rows, grid, file, wanted)
    rows = _without_trimmings(rows, layout, file)
    above = grid.rows[: grid.rows.index(first)]
    _refuse_another_series(grid, above, header, layout, file, wanted)
    columns = [layout.date] if layout.published is None else [layout.date, layout.published.index]
    dates = DateColumn([cell_at(row, column) for row in rows for column in columns])
    values = [cell_at(row, layout.value) for row in rows]
    observations = []
    for row, value in zip(rows, values, strict=True):
        if header and row.cells == header.cells:
            continue
        refuse_extra_cells(grid, row, layout.width, file)
        try:
            if "," in value:
                refuse_thousands(value, values[:1000], grid.delimiter)
            observations.append(_observation(row, layout, dates, wanted))
        except Misread as error:
            raise data_error(file, *error.args, line=row.line) from None
    return Observations(file, observations)


def _split(rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows below it. Whatever is above them is a title."""
    start = next((i for i, row in enumerate(rows) if _looks_like_data(row)), len(rows))
    for index, row in [*enumerate(rows[:start])][-SAMPLE:]:
        if len(row.cells) > 1 and Cast(columns_of([row], []), _DATES).found:
            return row, _data_in(rows[index + 1 :])
    if start == len(rows):
        return None, []
    above = rows[start - 1] if start else None
    if above and _has_number(above) and len(above.cells) == len(rows[start].cells):
        return None, _data_in(rows[start - 1 :])
    if above and start > 1 and len(rows[start - 2].cells) >= len(above.cells) > 1:
        is_of_units = not above.cells[0] or any(cell.startswith("%") for cell in above.cells)
        start -= is_of_units
        above = rows[start - 1]
    return above if above and len(above.cells) > 1 else None, _data_in(rows[start:])


def _data_in(rows: list[Row]) -> list[Row]:
    return [row for row in rows if not is_remark(row) and not is_total(row)]


def _without_trimmings(rows: list[Row], layout: Layout, file: str) -> list[Row]:
    """Drops a row of units or of column numbers from the top, and a bare total from the bottom."""
    for row in rows[:2]:
        day, value = cell_at(row, layout.date), cell_at(row, layout.value)
        numbers_columns = row.cells == [str(n + 1) for n in range(len(row.cells))]
        if not numbers_columns and (
            day.startswith("#") or re.search("[0-9]", day) or _has_number(Row(0, [value]))
        ):
            break
        if re.search(f"{_OTHER_UNITS}|^% (?:в|за|per) (?:мес|month)", value.lower()):
            raise _in_other_units(value, file, row.line)
        rows = rows[1:]
    if len(rows) > 2 and not cell_at(rows[-1], layout.date):
        with suppress(Misread):
            *values, last = (read_number(cell_at(row, layout.value)) for row in rows)
            gaps = (distance(last, Fraction(sum(values), n)) for n in (1, len(values)))
            if min(gaps) < Fraction(1, 100):
                return rows[:-1]
    return rows


def _refuse_another_series(
    grid: Grid, above: list[Row], header: Row | None, layout: Layout, file: str, wanted: Wanted
) -> None:
    line = header.line if header else 1
    titles = [" ".join(row.cells) for row in above if not header or row.line < line]
    heading = cell_at(header, layout.value) if header else ""
    if message := wanted.objection(heading, "\n".join([grid.caption, *titles])):
        hint = tr(
            "check the name; if the file is right, head its values `{name}`", name=wanted.name
        )
        raise data_error(file, message, hint, line=line)


def _looks_like_data(row: Row) -> bool:
    has_date = any(is_date_like(cell) or is_day_number(cell) for cell in row.cells[:2])
    return len(row.cells) > 1 and has_date and _has_number(row)


def _has_number(row: Row) -> bool:
    return any(re.fullmatch(r"[-+−]?[0-9][0-9 .,]*%?", cell) for cell in row.cells)


def _layout(
    header: Row | None, first: Row, rows: list[Row], grid: Grid, file: str, wanted: Wanted
) -> Layout:
    model = header or first
    values = [Role(name, numbers, re.escape(key_of(name))) for name in wanted.headings]
    columns = columns_of([header] if header else [], rows)
    cast = Cast(columns, [*_DATES, _PUBLISHED, *values, _UNITS, _CURRENCY])
    filled = [column for column in columns if column(model)]
    tests = (is_whole_date, is_day_number, is_date_like)
    dated = (column for test in tests for column in filled if test(column(first)))
    date = cast.first(*(role.name for role in _DATES)) or next(dated, filled[0])
    published = cast.first(_PUBLISHED.name)
    others = [column for column in filled if column not in (date, published)]
    named = cast.best(*wanted.headings) or others
    named = [each for each in named if not _is_in_other_units(each.heading, wanted)] or named
    if len(named) != 1 and (named == others or len({tuple(each.cells) for each in named}) > 1):
        hint = tr("keep two columns, or head them `date` and `value`")
        if not header and grid.delimiter == ",":
            hint = tr("with decimal commas, separate the cells with `;`")
        message = tr("cannot tell which column holds {name}", name=wanted.name)
        raise data_error(file, cast.misfit(*wanted.headings) or message, hint, line=model.line)
    if _is_in_other_units(named[0].heading, wanted) and not cast.has(_UNITS.name):
        raise _in_other_units(named[0].heading, file, model.line)
    layout = Layout(date.index, named[0].index, len(model.cells), published)
    if wanted.is_own_currency:
        return layout._replace(units=cast.first(_UNITS.name), currency=cast.first(_CURRENCY.name))
    return layout


def _is_in_other_units(heading: str, wanted: Wanted) -> bool:
    key = key_of(heading)
    is_not_annual = wanted.is_annual_rate and re.search(NOT_A_YEAR, re.sub("^[^%]*", "", key))
    return wanted.has_set_unit and bool(re.search(_OTHER_UNITS, key) or is_not_annual)


def _in_other_units(unit: str, file: str, line: int) -> KuponError:
    message = tr("the values are in «{unit}»", unit=shorten(unit))
    hint = tr("give a rate in percent, and a currency's in roubles for one unit")
    return data_error(file, message, hint, line=line)


def _observation(row: Row, layout: Layout, dates: DateColumn, wanted: Wanted) -> Observation:
    day, is_month = dates.read(cell_at(row, layout.date))
    text = cell_at(row, layout.value)
    if not text:
        raise Misread(tr("this row has no value"), tr("delete the row, or write `unknown`"))
    value = None if text.lower() in ("unknown", "неизвестно") else read_number(text)
    currency = layout.currency(row) if layout.currency else ""
    if wanted.is_own_currency and not wanted.is_own_currency(currency):
        raise Misread(
            tr("these are rates of «{other}», not {name}", other=currency, name=wanted.name)
        )
    if layout.units is not None and value is not None:
        units = read_number(layout.units(row))
        if units <= 0:
            raise Misread(tr("the number of units must be above zero"))
        value /= units
    published = None
    if layout.published is not None and (text := layout.published(row)):
        published = dates.read(text)[0]
    return Observation(row.line, day, is_month, value, published)

"""Reads a series from a table with a column of dates and a column of values."""

import re
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ..core.errors import data_error
from ..core.exact import distance
from ..core.i18n import tr
from ..core.plain_text import shorten
from .catalogue import CURRENCY_CODES
from .cells import CellError, read_number, refuse_thousands
from .columns import cell_at, find_column, heading_key, is_remark, is_total, refuse_extra_cells
from .date_columns import DateColumn, is_date_like, is_day_number
from .grids import Grid, Row, text_grid
from .headings import mislabelled, names_another
from .observations import Observation, Observations

_DATE_HEADINGS = ("date", "month", "дата", "месяц", "dt", "data", "дата ставки", "период")
_VALUE_HEADINGS = ("value", "значение")
_PUBLISHED_HEADINGS = ("published", "опубликовано", "дата публикации")
_RATE_HEADINGS = ("курс", "curs", "rate")
_HEADINGS = {
    "key_rate": ("ключевая ставка", "ставка", "rate"),
    "ruonia": ("ruo", "ставка ruonia", "ставка", "rate"),
    "ruonia_index": ("индекс", "индекс ruonia", "index"),
    "cpi": ("ипц", "индекс", "index"),
    "cpi_2000": ("ипц", "индекс", "index"),
}
_CURRENCY_HEADINGS = ("cdx", "валюта", "currency", "букв. код", "буквенный код", "charcode")
_CURRENCY_WORDS = {"usd_rub": "сша", "eur_rub": "евро", "cny_rub": "юан", "chf_rub": "швейцар"}
_OTHER_UNITS = r"(?i)\bб\.? ?п\b|\bbps?\b|базисн|basis|\bдол[ияех]+\b|\b(?:за|per) 10|\bкоп|\bтыс"


class Layout(NamedTuple):
    date: int
    value: int
    width: int
    published: int | None = None
    # The Bank quotes some currencies for 10 or 100 units.
    units: int | None = None
    currency: int | None = None


def read_text_table(text: str, file: str, name: str) -> Observations:
    return read_table(text_grid(text, file), file, name)


def read_table(grid: Grid, file: str, name: str) -> Observations:
    header, rows = _split(grid.rows)
    first = next(filter(_looks_like_data, rows[:3]), rows[0] if rows else None)
    if first is None:
        hint = tr("it needs a column of dates, like 30.04.2019, and a column of values")
        raise data_error(file, tr("no dates with values were found"), hint)
    layout = _layout(header, first, file, name, grid.delimiter)
    rows = _without_trimmings(rows, layout, file)
    above = grid.rows[: grid.rows.index(first)]
    _refuse_another_series(grid, above, header, layout, file, name)
    columns = [layout.date] if layout.published is None else [layout.date, layout.published]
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
            observations.append(_observation(row, layout, dates, name))
        except CellError as error:
            raise data_error(file, *error.args, line=row.line) from None
    return Observations(file, observations)


def _split(rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows below it. Whatever is above them is a title."""
    start = next((i for i, row in enumerate(rows) if _looks_like_data(row)), len(rows))
    for index, row in enumerate(rows[:start]):
        if len(row.cells) > 1 and find_column(row, _DATE_HEADINGS) is not None:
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
        if re.search(_OTHER_UNITS, value):
            message = tr("the values are in «{unit}»", unit=shorten(value))
            hint = tr("give a rate in percent, and a currency's in roubles for one unit")
            raise data_error(file, message, hint, line=row.line)
        rows = rows[1:]
    if len(rows) > 2 and not cell_at(rows[-1], layout.date):
        with suppress(CellError):
            *values, last = (read_number(cell_at(row, layout.value)) for row in rows)
            if min(distance(last, Fraction(sum(values), n)) for n in (1, len(values))) < Fraction(
                1, 100
            ):
                return rows[:-1]
    return rows


def _refuse_another_series(
    grid: Grid, above: list[Row], header: Row | None, layout: Layout, file: str, name: str
) -> None:
    line = header.line if header else 1
    titles = [" ".join(row.cells) for row in above if not header or row.line < line]
    heading = cell_at(header, layout.value) if header else ""
    if message := mislabelled(name, heading, "\n".join([grid.caption, *titles])):
        hint = tr("check the name; if the file is right, head its values `{name}`", name=name)
        raise data_error(file, message, hint, line=line)


def _looks_like_data(row: Row) -> bool:
    has_date = any(is_date_like(cell) or is_day_number(cell) for cell in row.cells[:2])
    return len(row.cells) > 1 and has_date and _has_number(row)


def _is_whole_date(cell: str) -> bool:
    """12.5 looks like the start of a date, but is sooner a value."""
    return is_date_like(cell) and not re.fullmatch(r"[0-9]+\.[0-9]+", cell)


def _has_number(row: Row) -> bool:
    return any(re.fullmatch(r"[-+−]?[0-9][0-9 .,]*%?", cell) for cell in row.cells)


def _layout(header: Row | None, first: Row, file: str, name: str, delimiter: str) -> Layout:
    model = header or first
    filled = [index for index, cell in enumerate(model.cells) if cell]
    date = find_column(header, _DATE_HEADINGS)
    if date is None:
        tests = (_is_whole_date, is_day_number, is_date_like)
        dated = (i for test in tests for i in filled if test(cell_at(first, i)))
        date = next(dated, filled[0])
    published = find_column(header, _PUBLISHED_HEADINGS)
    own = (heading_key(name), *_HEADINGS.get(name, _RATE_HEADINGS), *_VALUE_HEADINGS)
    value = find_column(header, own)
    others = [index for index in filled if index not in (date, published)]
    if value is None and len(others) != 1:
        hint = tr("keep two columns, or head them `date` and `value`")
        if not header and delimiter == ",":
            hint = tr("with decimal commas, separate the cells with `;`")
        message = tr("cannot tell which column holds {name}", name=name)
        raise data_error(file, message, hint, line=model.line)
    layout = Layout(date, others[0] if value is None else value, len(model.cells), published)
    if name in CURRENCY_CODES:
        units = find_column(header, ("nominal", "единиц", "номинал"))
        return layout._replace(units=units, currency=find_column(header, _CURRENCY_HEADINGS))
    return layout


def _observation(row: Row, layout: Layout, dates: DateColumn, name: str) -> Observation:
    day, is_month = dates.read(cell_at(row, layout.date))
    text = cell_at(row, layout.value)
    if not text:
        raise CellError(tr("this row has no value"), tr("delete the row, or write `unknown`"))
    value = None if text.lower() in ("unknown", "неизвестно") else read_number(text)
    if layout.currency is not None:
        currency = cell_at(row, layout.currency)
        is_named = currency.isascii() or _CURRENCY_WORDS[name] in currency.lower()
        if names_another(currency, name) or not (is_named or currency.lower().startswith("руб")):
            raise CellError(
                tr("these are rates of «{other}», not {name}", other=currency, name=name)
            )
    if layout.units is not None and value is not None:
        units = read_number(cell_at(row, layout.units))
        if units <= 0:
            raise CellError(tr("the number of units must be above zero"))
        value /= units
    published = None
    if layout.published is not None and (text := cell_at(row, layout.published)):
        published = dates.read(text)[0]
    return Observation(row.line, day, is_month, value, published)

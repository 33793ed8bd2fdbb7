"""Reads a series from a table with a column of dates and a column of values."""

import re
from typing import NamedTuple

from ..core.errors import data_error
from ..core.i18n import tr
from .cells import (
    CellError,
    day_comes_first,
    looks_like_date,
    read_date,
    read_number,
    refuse_thousands,
)
from .columns import cell_at, find_column, heading_key, is_remark, refuse_extra_cells
from .grids import Grid, Row, text_grid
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
_CURRENCY_NAMES = {"usd_rub": "сша", "eur_rub": "евро", "cny_rub": "юан", "chf_rub": "швейцар"}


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
    if not rows:
        hint = tr("it needs a column of dates, like 30.04.2019, and a column of values")
        raise data_error(file, tr("no dates with values were found"), hint)
    layout = _layout(header, rows[0], file, name, grid.delimiter)
    day_first = day_comes_first(cell_at(row, layout.date) for row in rows)
    values = [cell_at(row, layout.value) for row in rows]
    observations = []
    for row, value in zip(rows, values, strict=True):
        if header and row.cells == header.cells:
            continue
        refuse_extra_cells(grid, row, layout.width, file)
        try:
            if "," in value:
                refuse_thousands(value, values[:1000], grid.delimiter)
            observations.append(_observation(row, layout, day_first, name))
        except CellError as error:
            raise data_error(file, *error.args, line=row.line) from None
    return Observations(file, observations)


def _split(rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows of data. Whatever is above them is a title."""
    for index, row in enumerate(rows):
        if _looks_like_data(row):
            break
        if len(row.cells) > 1 and find_column(row, _DATE_HEADINGS) is not None:
            return row, [later for later in rows[index + 1 :] if not is_remark(later)]
    for index, row in enumerate(rows):
        if _looks_like_data(row):
            above = rows[index - 1] if index else None
            if above and _has_number(above) and len(above.cells) == len(row.cells):
                index, above = index - 1, None
            header = above if above and len(above.cells) > 1 else None
            return header, [later for later in rows[index:] if not is_remark(later)]
    return None, []


def _looks_like_data(row: Row) -> bool:
    return len(row.cells) > 1 and any(map(looks_like_date, row.cells[:2])) and _has_number(row)


def _has_number(row: Row) -> bool:
    return any(re.fullmatch(r"[-+−]?[0-9][0-9 .,]*%?", cell) for cell in row.cells)


def _layout(header: Row | None, first: Row, file: str, name: str, delimiter: str) -> Layout:
    model = header or first
    filled = [index for index, cell in enumerate(model.cells) if cell]
    date = find_column(header, _DATE_HEADINGS)
    if date is None:
        date = next((i for i in filled if looks_like_date(cell_at(first, i))), filled[0])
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
    if name in _CURRENCY_NAMES:
        units = find_column(header, ("nominal", "единиц", "номинал"))
        return layout._replace(units=units, currency=find_column(header, ("cdx",)))
    return layout


def _observation(row: Row, layout: Layout, day_first: bool | None, name: str) -> Observation:
    day, is_month = read_date(cell_at(row, layout.date), day_first)
    text = cell_at(row, layout.value)
    if not text:
        raise CellError(tr("this row has no value"), tr("delete the row, or write `unknown`"))
    value = None if text.lower() in ("unknown", "неизвестно") else read_number(text)
    if layout.currency is not None:
        currency = cell_at(row, layout.currency)
        if not currency.isascii() and _CURRENCY_NAMES[name] not in currency.lower():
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
        published = read_date(text, day_first)[0]
    return Observation(row.line, day, is_month, value, published)

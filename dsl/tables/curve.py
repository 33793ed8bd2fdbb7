"""Finds the OFZ curve in a file: its yields by tenor, or the exchange's parameters."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..core.errors import data_error
from ..core.i18n import tr
from ..figures.misread import Misread
from .columns import Cast, Column, Role, columns_of, numbers
from .dates import DateColumn, is_date_like, is_day_number
from .grids import Grid, Row, is_workbook, read_grids
from .iss import json_blocks, reply_text
from .rows import is_remark, is_total, refuse_extra_cells

PARAMETERS = ("b1", "b2", "b3", "t1", *(f"g{number}" for number in range(1, 10)))
_TENOR = re.compile(
    r"(?:g curve |кбд |period |y)?([0-9]{1,2}(?:[.,][0-9]{1,2})?) *"
    r"(?:(m|months?|м|мес\w*\.?)|y|years?|г\.?|года?|л|лет)?(?:,? *%.*)?"
)
_DATE, _TIME, _TERM, _VALUE = "date", "time", "term", "value"
_ROLES = (
    Role(_DATE, named="date|tradedate|дата|дата торгов"),
    Role(_TIME, named="time|tradetime|время"),
    Role(_TERM, numbers, "period"),
    Role(_VALUE, numbers, "value"),
    *(Role(name, named=name) for name in PARAMETERS),
)
# The parameters give every tenor, so they come first.
_BLOCKS = ("params", "zcyc", "yearyields")
_MOST_TITLE_ROWS = 30


class CurveDay(NamedTuple):
    """The cells of the yields, by tenor in months; or else of the parameters, in their order."""

    line: int
    day: int
    yields: dict[int, str]
    parameters: list[str]


class CurveRows(NamedTuple):
    """`tenors` is empty for a table of parameters."""

    tenors: list[int]
    days: list[CurveDay]


def curve_rows(data: bytes, file: str, name: str) -> CurveRows | None:
    """None if no sheet has the headings of a curve."""
    for grid in _grids(data, file):
        for index, row in enumerate(grid.rows[: min(_MOST_TITLE_ROWS, len(grid.rows) - 1)]):
            if is_date_like(row.cells[0]) and not _months_in(row.cells[0]):
                break
            rows = [
                each
                for each in grid.rows[index + 1 :]
                if each.cells != row.cells and not is_remark(each) and not is_total(each)
            ]
            if found := _under(row, grid.rows[index + 1], rows, grid, file, name):
                return found
    return None


def _grids(data: bytes, file: str) -> Iterator[Grid]:
    text = "" if is_workbook(data) else reply_text(data, file)
    if not text.startswith(("{", "[")):
        yield from read_grids(data, file)
        return
    for records in filter(None, json_blocks(text, file, _BLOCKS).values()):
        rows = ([record.get(key, "") for key in records[0]] for record in records)
        yield Grid([Row(1, cells) for cells in (list(records[0]), *rows) if any(cells)], exact=True)


def _months_in(heading: str) -> int | None:
    match = _TENOR.fullmatch(heading.lower().replace("_", " "))
    months = match and Fraction(match[1].replace(",", ".")) * (1 if match[2] else 12)
    is_tenor = months and (months in (3, 6, 9) or (months % 12 == 0 and months <= 360))
    return int(months) if months and is_tenor else None


def _under(
    header: Row, below: Row, rows: list[Row], grid: Grid, file: str, name: str
) -> CurveRows | None:
    cast = Cast(columns := columns_of([header], rows), _ROLES)
    if not cast.has(_DATE):
        if not (is_date_like(below.cells[0]) or is_day_number(below.cells[0])):
            return None
        # On the Bank of Russia's page, the heading of the dates is in the row above.
        header = Row(header.line, [""] * bool(_months_in(header.cells[0])) + header.cells)
        cast = Cast(columns := columns_of([header], rows), _ROLES)
    term, value = cast.first(_TERM), cast.first(_VALUE)
    parameters, tenors = _parameters(cast, header, file), dict[int, Column]()
    for column in () if parameters else columns:
        if (months := _months_in(column.heading)) and tenors.setdefault(months, column) != column:
            raise data_error(file, tr("{name} is given twice", name=column), line=header.line)
    if not (parameters or tenors or (term and value)):
        return None
    for row in rows:
        refuse_extra_cells(grid, row, len(header.cells), file)
    days = []
    for day, row in _last_of_each_day(rows, cast.first(_DATE) or columns[0], cast, file, name):
        yields = {months: column(row) for months, column in tenors.items()}
        if term and value and (months := _months_in(term(row))):
            yields[months] = value(row)
        days.append(CurveDay(row.line, day, yields, [column(row) for column in parameters]))
    listed = list(dict.fromkeys([*tenors, *(months for day in days for months in day.yields)]))
    return CurveRows(listed, days) if listed or parameters else None


def _parameters(cast: Cast, header: Row, file: str) -> list[Column]:
    if not all(map(cast.has, PARAMETERS[:4])):
        return []
    if missing := [name for name in PARAMETERS if not cast.has(name)]:
        message = tr("the column `{name}` is missing or empty", name=missing[0].upper())
        raise data_error(file, message, line=header.line)
    return [cast[name][0] for name in PARAMETERS]


def _last_of_each_day(
    rows: list[Row], date: Column, cast: Cast, file: str, name: str
) -> list[tuple[int, Row]]:
    """The exchange refits the curve all day, and the day's value is the last."""
    dates, time, found = DateColumn(list(map(date, rows))), cast.first(_TIME), []
    for row in rows:
        try:
            day, is_month = dates.read(date(row))
        except Misread as error:
            raise data_error(file, *error.args, line=row.line) from None
        if is_month:
            message = tr("{name} needs the day of each value, and this is a month", name=name)
            raise data_error(file, message, line=row.line)
        parts = re.findall("[0-9]+", time(row)) if time else []
        found.append((day, [int(part[:9]) for part in parts], row))
    latest = {day: moment for day, moment, _ in sorted(found)}
    return [(day, row) for day, moment, row in found if moment == latest[day]]

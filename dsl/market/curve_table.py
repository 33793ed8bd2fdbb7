"""Reads the OFZ curve from a table of its yields by tenor, or of the exchange's parameters."""

import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..core.caching import cached_property
from ..core.errors import KuponError, data_error
from ..core.exact import to_decimal
from ..core.i18n import tr
from .catalogue import CURVE, TENORS
from .cells import CellError, read_number
from .columns import cell_at, find_column, is_remark, is_total, refuse_extra_cells
from .curve_formula import PARAMETERS, curve_yield
from .date_columns import DateColumn, is_date_like, is_day_number
from .grids import Grid, Row, read_grids
from .observations import Observation, Observations

_DATE_HEADINGS = ("date", "tradedate", "дата", "дата торгов")
_TIME_HEADINGS = ("time", "tradetime", "время")
_TENOR = re.compile(
    rf"(?:{CURVE}_|кбд_|period[_ ]|y)?([0-9]{{1,2}}(?:[.,][0-9]{{1,2}})?) *"
    r"(?:(m|months?|м|мес\w*\.?)|y|years?|г\.?|года?|л|лет)?(?:,? *%.*)?"
)
_NAMES = {months: name for name, months in TENORS.items()}
_NO_VALUE = ("", "-", "–", "—")
# In percent. Anything beyond is another unit, or another column.
_LOWEST, _HIGHEST = -10, 200
_MOST_TITLE_ROWS = 30

_number = lru_cache(maxsize=8192)(read_number)


class _Layout(NamedTuple):
    """The columns of the tenors, by name; or else of the parameters, in their order."""

    date: int
    time: int | None
    tenors: dict[str, int]
    parameters: list[int]
    width: int


class CurveTable:
    def __init__(self, grid: Grid, header: Row, layout: _Layout, file: str) -> None:
        self._grid, self._header, self._layout, self.file = grid, header, layout, file
        self.names = list(layout.tenors or TENORS)

    @cached_property
    def _days(self) -> list[tuple[int, Row]]:
        """The exchange refits the curve all day, and the day's value is the last."""
        layout, header = self._layout, self._header
        rows = [
            row
            for row in self._grid.rows
            if row.line > header.line and row.cells != header.cells
            if not is_remark(row) and not is_total(row)
        ]
        dates = DateColumn([cell_at(row, layout.date) for row in rows])
        found = []
        for row in rows:
            refuse_extra_cells(self._grid, row, layout.width, self.file)
            try:
                day, is_month = dates.read(cell_at(row, layout.date))
            except CellError as error:
                raise data_error(self.file, *error.args, line=row.line) from None
            if is_month:
                message = tr("{name} needs the day of each value, and this is a month", name=CURVE)
                raise data_error(self.file, message, line=row.line)
            time = "" if layout.time is None else cell_at(row, layout.time)
            found.append((day, [int(part[:9]) for part in re.findall("[0-9]+", time)], row))
        latest = {day: time for day, time, _ in sorted(found)}
        return [(day, row) for day, time, row in found if time == latest[day]]

    @cached_property
    def _parameters(self) -> list[list[Decimal]]:
        columns = self._layout.parameters
        return [[to_decimal(self._read(row, c)) for c in columns] for _, row in self._days]

    def observations(self, name: str) -> Observations:
        """A tenor that the table lacks has none: nothing is interpolated."""
        column, rows = self._layout.tenors.get(name), []
        for index, (day, row) in enumerate(self._days if name in self.names else ()):
            if column is None:
                value = self._plausible(self._computed(index, row, name), row, name)
            elif cell_at(row, column) in _NO_VALUE:
                continue
            elif row.cells[column].lower() in ("unknown", "неизвестно"):
                value = None
            else:
                value = self._plausible(self._read(row, column), row, name)
            rows.append(Observation(row.line, day, False, value))
        return Observations(self.file, rows)

    def _computed(self, index: int, row: Row, name: str) -> Fraction:
        try:
            return curve_yield(self._parameters[index], TENORS[name])
        except ArithmeticError:
            message = tr("these parameters give no curve")
            raise data_error(self.file, message, line=row.line) from None

    def _read(self, row: Row, column: int) -> Fraction:
        try:
            return _number(cell_at(row, column))
        except CellError as error:
            raise data_error(self.file, *error.args, line=row.line) from None

    def _plausible(self, value: Fraction, row: Row, name: str) -> Fraction | None:
        if not _LOWEST * value.denominator < value.numerator < _HIGHEST * value.denominator:
            message = tr("{value} cannot be a value of {name}", value=to_decimal(value), name=name)
            raise data_error(self.file, message, tr("write 14% as 14"), line=row.line)
        return value


@lru_cache(maxsize=2)
def curve_in(data: bytes, file: str) -> CurveTable | None:
    """None if no sheet has the headings of a curve."""
    for grid in read_grids(data, file):
        for row, below in zip(grid.rows[:_MOST_TITLE_ROWS], grid.rows[1:], strict=False):
            if is_date_like(row.cells[0]) and not _tenor_of(row.cells[0]):
                break
            if layout := _layout(row, below, file):
                return CurveTable(grid, row, layout, file)
    return None


def not_a_curve(file: str) -> KuponError:
    hint = tr("it needs a date, and a column for each tenor or the parameters B1 to G9")
    return data_error(file, tr("this is not a table of the OFZ curve"), hint)


def _tenor_of(heading: str) -> str | None:
    match = _TENOR.fullmatch(heading.lower())
    months = match and Fraction(match[1].replace(",", ".")) * (1 if match[2] else 12)
    return _NAMES.get(int(months)) if months and months.denominator == 1 else None


def _layout(header: Row, below: Row, file: str) -> _Layout | None:
    date = find_column(header, _DATE_HEADINGS)
    if date is None:
        if not (is_date_like(below.cells[0]) or is_day_number(below.cells[0])):
            return None
        # On the Bank of Russia's page, the heading of the dates is in the row above.
        date, header = 0, Row(header.line, [""] * bool(_tenor_of(header.cells[0])) + header.cells)
    keys = [cell.lower() for cell in header.cells]
    layout = _Layout(date, find_column(header, _TIME_HEADINGS), {}, [], len(keys))
    if set(PARAMETERS[:4]) <= set(keys):
        if missing := [name for name in PARAMETERS if name not in keys]:
            message = tr("the column `{name}` is missing or empty", name=missing[0].upper())
            raise data_error(file, message, line=header.line)
        return layout._replace(parameters=list(map(keys.index, PARAMETERS)))
    for column, key in enumerate(keys):
        if (name := _tenor_of(key)) and layout.tenors.setdefault(name, column) != column:
            raise data_error(file, tr("{name} is given twice", name=name), line=header.line)
    return layout if layout.tenors else None

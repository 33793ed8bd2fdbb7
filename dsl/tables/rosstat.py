"""Rosstat's price workbook: years across, months down."""

import re
from datetime import date

from ..core.errors import data_error
from ..figures.dates import month_number
from ..figures.misread import Misread
from ..figures.numbers import read_number
from .grids import Grid, Row
from .observations import Observation, Observations


def read_price_sheet(grid: Grid, file: str) -> Observations | None:
    """The monthly indices, or None if the sheet has another layout."""
    start = next((i for i, row in enumerate(grid.rows) if len(_years(row)) > 1), None)
    if start is None:
        return None
    years = _years(grid.rows[start])
    observations, seen = [], set()
    for row in grid.rows[start + 1 :]:
        month = month_number(row.cells[0])
        # A second December follows the twelve months: December on December, another series.
        if month is None or month in seen:
            continue
        seen.add(month)
        for column, cell in enumerate(row.cells):
            if cell and column in years:
                day = date(years[column], month, 1).toordinal()
                try:
                    value = read_number(_without_footnote(cell))
                except Misread as error:
                    raise data_error(file, *error.args, line=row.line, column=column + 1) from None
                observations.append(Observation(row.line, day, True, value))
    return Observations(file, observations) if len(seen) == 12 else None


def _without_footnote(cell: str) -> str:
    """`102,362)` is 102,36 with the footnote mark `2)`."""
    return re.sub(r"[0-9*]\)$", "", cell)


def _years(row: Row) -> dict[int, int]:
    cells = map(_without_footnote, row.cells)
    return {i: int(cell) for i, cell in enumerate(cells) if re.fullmatch("(19|20)[0-9]{2}", cell)}

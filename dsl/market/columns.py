"""Finds a table's header and columns, under a title and beside other columns."""

import re
from collections.abc import Iterable

from ..core.errors import data_error
from ..core.i18n import tr
from .grids import Grid, Row


def heading_key(cell: str) -> str:
    """`Ставка, % годовых` and `ставка` are one heading."""
    return re.split(r"[,(%]", cell.lower().replace("ё", "е").replace("_", " "))[0].strip(" *:.")


def find_column(header: Row | None, names: Iterable[str]) -> int | None:
    """The column with the first of these headings that the table has."""
    keys = [heading_key(cell) for cell in header.cells] if header else []
    return next((keys.index(name) for name in names if name in keys), None)


def cell_at(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def refuse_extra_cells(grid: Grid, row: Row, width: int, file: str) -> None:
    """A decimal comma in a comma-separated file cuts a number in two."""
    if len(row.cells) > width and grid.delimiter:
        message = tr("this row has {found} cells, not {width}", found=len(row.cells), width=width)
        hint = tr("with decimal commas, separate the cells with `;`")
        raise data_error(file, message, hint if grid.delimiter == "," else None, line=row.line)


def is_remark(row: Row) -> bool:
    """A comment or a footnote: words, in the first cell, that do not start like data."""
    first = row.cells[0]
    return first.startswith(("#", "*")) or (len(row.cells) == 1 and first[:1].isalpha())

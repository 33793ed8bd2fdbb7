"""Finds a table's header and columns, under a title and beside other columns."""

import re
from collections.abc import Callable, Iterable
from typing import TypeVar

from ..core.errors import KuponError, data_error
from ..core.i18n import tr
from .cells import CellError
from .grids import Grid, Row

T = TypeVar("T")

IN_MONEY = r"(?i)руб|₽|\brub\b|\busd\b|\$"
# What a spreadsheet shows for a failed formula, or in a column that is too narrow.
_CELL_ERROR = r"#[A-ZА-ЯЁ/0]+[!?]|#N/A|#Н/Д|#{4,}"
_TOTALS = (
    r"(?i)(?:общий |grand |sub)?(?:итого?|всего|сумма|средн(?:ее|яя|ий)|в среднем|минимум|максимум"
    r"|количество|totals?|sum|average|avg|mean|min|max|minimum|maximum|count)\b"
)


def heading_key(cell: str) -> str:
    """`Ставка, % годовых` and `ставка` are one heading."""
    return re.split(r"[,(%]", cell.lower().replace("ё", "е").replace("_", " "))[0].strip(" *:.")


def find_column(header: Row | None, names: Iterable[str]) -> int | None:
    """The column with the first of these headings that the table has."""
    keys = [heading_key(cell) for cell in header.cells] if header else []
    return next((keys.index(name) for name in names if name in keys), None)


def headed(header: Row, pattern: str) -> list[int]:
    return [i for i, cell in enumerate(header.cells) if re.fullmatch(pattern, heading_key(cell))]


def cell_at(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def refuse_extra_cells(grid: Grid, row: Row, width: int, file: str) -> None:
    """A decimal comma in a comma-separated file cuts a number in two."""
    if len(row.cells) > width and grid.delimiter:
        message = tr("this row has {found} cells, not {width}", found=len(row.cells), width=width)
        hint = tr("with decimal commas, separate the cells with `;`")
        raise data_error(file, message, hint if grid.delimiter == "," else None, line=row.line)


def value_or_fault(
    read: Callable[[], T], grid: Grid, row: Row, width: int, file: str
) -> T | KuponError:
    try:
        refuse_extra_cells(grid, row, width, file)
        return read()
    except CellError as error:
        return data_error(file, *error.args, line=row.line)
    except KuponError as error:
        return error


def is_remark(row: Row) -> bool:
    """A comment or a footnote: words, in the first cell, that do not start like data."""
    first = row.cells[0]
    if len(row.cells) > 1 and re.fullmatch(_CELL_ERROR, first):
        return False
    return first.startswith(("#", "*", "```")) or (len(row.cells) == 1 and first[:1].isalpha())


def is_total(row: Row) -> bool:
    """A row that sums up the others, by its label."""
    return bool(re.match(_TOTALS, next(filter(None, row.cells))))

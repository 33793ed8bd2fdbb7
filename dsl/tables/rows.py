"""What any table's rows may be besides data: remarks, totals, and rows that are cut wrongly."""

import re
from collections.abc import Callable, Iterable
from typing import TypeVar

from ..core.errors import KuponError, data_error
from ..core.i18n import tr
from ..figures.misread import Misread
from ..figures.numbers import may_be_thousands, thousands_or_decimals
from .grids import Grid, Row

T = TypeVar("T")

# What a cell has in place of a value.
NOTHING = (
    r"(?i)[-‐-―−?xх*.… ]*|н/?д|n/?a|tb[ad]|нет(?: данных)?|unknown|not set|неизвест\w+"
    r"|не (?:определ|установл|извест)\w+"
)
# What a spreadsheet shows for a failed formula, or in a column that is too narrow.
_CELL_ERROR = r"#[A-ZА-ЯЁ/0]+[!?]|#N/A|#Н/Д|#{4,}"
_TOTALS = (
    r"(?i)(?:общий |grand |sub)?(?:итого?|всего|сумма|средн(?:ее|яя|ий)|в среднем|минимум|максимум"
    r"|количество|totals?|sum|average|avg|mean|min|max|minimum|maximum|count)\b"
)


def cell_at(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def refuse_extra_cells(grid: Grid, row: Row, width: int, file: str) -> None:
    """A decimal comma in a comma-separated file cuts a number in two."""
    if len(row.cells) > width and grid.delimiter:
        message = tr("this row has {found} cells, not {width}", found=len(row.cells), width=width)
        hint = tr("with decimal commas, separate the cells with `;`")
        raise data_error(file, message, hint if grid.delimiter == "," else None, line=row.line)


def refuse_thousands(cell: str, column: Iterable[str], delimiter: str) -> None:
    """Where commas separate the cells, `1,025` may be a thousand, unless its column says no."""
    if delimiter != "," or "," not in cell or not may_be_thousands(cell):
        return
    if not any(re.fullmatch(r"[0-9]+,(?:[0-9]{1,2}|[0-9]{4,}) *%?", other) for other in column):
        raise thousands_or_decimals(cell)


def value_or_fault(
    read: Callable[[], T], grid: Grid, row: Row, width: int, file: str
) -> T | KuponError:
    try:
        refuse_extra_cells(grid, row, width, file)
        return read()
    except Misread as error:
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

"""Reads a table of how many of each bond are held."""

import re
from collections.abc import Sequence
from functools import partial
from hashlib import sha256
from typing import NamedTuple

from ..core.errors import KuponError, data_error
from ..core.i18n import tr
from ..core.limits import MAX_DATA_BYTES, MAX_QUANTITY
from ..core.plain_text import shorten
from ..system.files import PathLike, read_bytes
from .bond_rows import BondRows, bond_columns, isin_in
from .cells import CellError, read_number
from .columns import IN_MONEY, cell_at, headed, value_or_fault
from .grids import Grid, Row, read_grids

_COUNT = r"(?:количество|кол-? ?во|кол\.?|число)(?: (?:ценных )?бумаг| облигаций| цб)?"
# The first of these that the table has is its quantity.
_QUANTITY_HEADINGS = (
    rf"(?:{_COUNT}|остаток|позиция) на конец.*|исходящий остаток.*|closing (?:quantity|position)",
    rf"{_COUNT}(?: в портфеле| (?:в )?шт\w*)?|шт|штук|quantity(?: held)?|qty|units|number of bonds",
    "позиция|остаток|position|holding|balance|count",
)
_OTHER_UNITS = IN_MONEY + r"|\bлот|\blots?\b|тыс|млн|%"
_TOTAL = "(?:общий |grand |sub|под)?(?:итого?|всего|totals?)"
# Stricter than for a series: a bond may be named «Максимум» or "Total Capital".
_TOTALS = (
    rf"(?i)(?:{_TOTAL}|sum|сумма):?|{_TOTAL}:? (?:по|в|for|of|бумаг|облигаций)\b.*|.+ {_TOTAL}"
)
_PIECES = r"(?i) *(?:шт\.?|штук[аи]?|pcs\.?)$"
_NO_FIGURE = r"(?i)[-–—(\[]*(?:шт\.?|штук|pcs\.?|units)?[)\]]?"
_GROUPED = r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*"
# A header is looked for in this many rows, and its columns' contents in as many below it.
_SAMPLE = 200


class Holdings(BondRows[int]):
    """`remarks` are the rows that may be a section's title, unless a bond has that name."""

    def __init__(self, file: str, sha256: str) -> None:
        super().__init__(file)
        self.sha256 = sha256
        self.remarks: set[int] = set()


class _Layout(NamedTuple):
    header: Row | None
    bonds: list[int]
    quantity: int
    rows: list[Row]


def read_holdings(path: PathLike) -> Holdings:
    return holdings_in(read_bytes(path, MAX_DATA_BYTES), str(path))


def holdings_in(data: bytes, file: str) -> Holdings:
    grids = read_grids(data, file)
    found = [(grid, layout) for grid in grids if (layout := _headed_layout(grid, file))]
    found = found or [(grid, layout) for grid in grids if (layout := _bare_layout(grid))]
    if not found:
        message = tr("the table needs a column with an ISIN or a name, and one with a quantity")
        raise data_error(file, message, tr("head them `ISIN` and `Quantity`"))
    if len(found) > 1:
        message = tr("several sheets hold quantities, so it is not clear which to take")
        raise data_error(file, message, tr("put all the holdings on one sheet"))
    holdings = Holdings(file, sha256(data).hexdigest())
    _read(holdings, *found[0])
    if len(holdings.rows) == len(holdings.remarks):
        raise data_error(file, tr("the table has no holdings"))
    return holdings


def _headed_layout(grid: Grid, file: str) -> _Layout | None:
    for index, header in enumerate(grid.rows[:_SAMPLE]):
        if len(header.cells) < 2 or not _quantity_columns(header):
            continue
        below = grid.rows[index + 1 : index + 1 + _SAMPLE]
        if any(map(_is_count, header.cells)) or not (
            bonds := bond_columns(header) + _with_isins(below)
        ):
            continue
        return _Layout(
            header, sorted(set(bonds)), _quantity_column(header, file), grid.rows[index + 1 :]
        )
    return None


def _with_isins(rows: Sequence[Row]) -> list[int]:
    return [i for row in rows for i, cell in enumerate(row.cells) if isin_in(cell) == cell]


def _quantity_columns(header: Row) -> list[list[int]]:
    return [found for pattern in _QUANTITY_HEADINGS if (found := headed(header, pattern))]


def _quantity_column(header: Row, file: str) -> int:
    for columns in _quantity_columns(header):
        in_pieces = [i for i in columns if not re.search(_OTHER_UNITS, header.cells[i])]
        if len(in_pieces) > 1:
            names = "; ".join(shorten(header.cells[i]) for i in in_pieces)
            message = tr("more than one column could be the quantity: {names}", names=names)
            raise data_error(file, message, tr("keep one, or rename the others"), line=header.line)
        if in_pieces:
            return in_pieces[0]
    message = tr("the quantity must be a number of bonds, not of lots, thousands or roubles")
    raise data_error(file, message, line=header.line)


def _bare_layout(grid: Grid) -> _Layout | None:
    """With no header, only a table of two columns leaves no doubt."""
    rows = [row for row in grid.rows if len(row.cells) > 1]
    columns = sorted({i for row in rows for i, cell in enumerate(row.cells) if cell})
    counts = [i for i in columns if _is_count(cell_at(rows[0], i))]
    if len(columns) != 2 or len(counts) != 1:
        return None
    return _Layout(None, [i for i in columns if i not in counts], counts[0], grid.rows)


def _is_count(cell: str) -> bool:
    return bool(re.fullmatch(r"[0-9][0-9 '’.,]*", re.sub(_PIECES, "", cell)))


def _read(holdings: Holdings, grid: Grid, layout: _Layout) -> None:
    header, bonds, quantity, rows = layout
    file, width = holdings.file, len(header.cells) if header else max(*bonds, quantity) + 1
    signs = _grouping_signs([cell_at(row, quantity) for row in rows])
    so_far = 0
    for row in rows:
        text, names = cell_at(row, quantity), [x for i in bonds if (x := cell_at(row, i))]
        is_comment = len(row.cells) == 1 and row.cells[0].startswith("#")
        if is_comment or (header and row.cells == header.cells):
            continue
        if any(re.fullmatch(_TOTALS, cell) for cell in {*names, next(filter(None, row.cells))}):
            continue
        if not _is_count(text) and _quantity_columns(row) and bond_columns(row):
            message = tr("a second table starts here, with other columns")
            raise data_error(file, message, tr("keep only the table of holdings"), line=row.line)
        value = value_or_fault(partial(_quantity, text, signs, grid.exact), grid, row, width, file)
        if names:
            if sum(map(bool, row.cells)) == 1 and not isin_in(names[0]):
                holdings.remarks.add(len(holdings.rows))
            holdings.add(row.line, names, value)
            so_far += 0 if isinstance(value, KuponError) else value
        elif not re.fullmatch(_NO_FIGURE, text) and value != so_far:
            # It may be a second line of the header, or a bond whose cell is merged with another.
            message = tr("this row has `{text}` as its quantity, but no bond", text=shorten(text))
            raise data_error(file, message, tr("name the bond, or delete the row"), line=row.line)


def _grouping_signs(column: list[str]) -> set[str]:
    """A quantity is whole, so the comma of `1,200` separates thousands. `1,000` cannot tell."""
    cells = (re.sub(_PIECES, "", cell) for cell in column)
    found = filter(None, (re.fullmatch(_GROUPED, cell) for cell in cells))
    return {match[1] for match in found if not re.fullmatch("[0-9]+.000", match[0])}


def _quantity(cell: str, signs: set[str], is_exact: bool) -> int:
    text = re.sub(_PIECES, "", cell)
    if not text:
        raise CellError(tr("the quantity is missing"))
    # A workbook's own numbers come with a decimal point.
    if (grouped := re.fullmatch(_GROUPED, text)) and not (is_exact and text.count(".") == 1):
        if grouped[1] not in signs:
            message = tr("`{text}` is ambiguous: it may be thousands or decimals", text=text)
            raise CellError(message, tr("write the quantity in digits alone"))
        text = text.replace(grouped[1], "")
    number = read_number(text)
    if number.denominator != 1 or not 0 <= number <= MAX_QUANTITY or "%" in text:
        message = tr(
            "`{text}` is not a whole number of bonds from 0 to {limit}",
            text=shorten(cell),
            limit=MAX_QUANTITY,
        )
        raise CellError(message)
    return int(number)

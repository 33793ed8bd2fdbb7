"""Reads a table of clean prices, in percent, by ISIN or name."""

from decimal import Decimal

from ..core.errors import data_error
from ..core.exact import to_decimal
from ..core.i18n import tr
from ..core.limits import MAX_DATA_BYTES
from ..syntax.vocabulary import fold
from ..system.files import PathLike, read_bytes
from .cells import CellError, read_number, refuse_thousands
from .columns import cell_at, find_column, refuse_extra_cells
from .grids import Grid, read_grids, tidy

_BOND_HEADINGS = ("bond", "isin", "облигация", "бумага", "выпуск", "name", "название", "secid")
_PRICE_HEADINGS = ("price", "clean price", "цена", "чистая цена")


def price_key(bond: str) -> str:
    """Equal for spellings that differ in case, spaces, dashes, quotes or look-alike letters."""
    plain = tidy(bond).translate(str.maketrans("‐‑–—−«»“”„", '-----"""""'))
    return fold(" ".join(plain.split()))


def read_prices(path: PathLike) -> dict[str, Decimal]:
    return prices_in(read_bytes(path, MAX_DATA_BYTES), str(path))


def prices_in(data: bytes, file: str) -> dict[str, Decimal]:
    for grid in read_grids(data, file):
        for index, header in enumerate(grid.rows):
            bond, price = find_column(header, _BOND_HEADINGS), find_column(header, _PRICE_HEADINGS)
            if bond is not None and price is not None:
                return _read(grid, index, bond, price, file)
    raise data_error(file, tr("the table needs a header with the columns `bond` and `price`"))


def _read(grid: Grid, header_index: int, bond: int, price: int, file: str) -> dict[str, Decimal]:
    header, *rows = grid.rows[header_index:]
    column = [cell_at(row, price) for row in rows]
    prices: dict[str, Decimal] = {}
    lines: dict[str, int] = {}
    for row, text in zip(rows, column, strict=True):
        if not text or row.cells == header.cells or row.cells[0].startswith("#"):
            continue
        refuse_extra_cells(grid, row, len(header.cells), file)
        key = price_key(cell_at(row, bond))
        try:
            if not key:
                raise CellError(tr("the column `{name}` is missing or empty", name="bond"))
            refuse_thousands(text, column[:1000], grid.delimiter)
            value = to_decimal(read_number(text))
            if value <= 0:
                raise CellError(tr("a price must be above zero"))
            if prices.setdefault(key, value) != value:
                when, line = cell_at(row, bond), lines[key]
                raise CellError(tr("{when} has another value on line {line}", when=when, line=line))
        except CellError as error:
            raise data_error(file, *error.args, line=row.line) from None
        lines[key] = row.line
    return prices

"""Reads a table of clean prices, in percent, by ISIN, SECID or name."""

import re
from decimal import Decimal
from functools import partial

from ..core.errors import KuponError, data_error
from ..core.exact import to_decimal
from ..core.i18n import tr
from ..core.limits import MAX_DATA_BYTES
from ..system.files import PathLike, read_bytes
from .bond_rows import BondRows, bond_columns
from .cells import CellError, read_number, refuse_thousands
from .columns import IN_MONEY, cell_at, headed, value_or_fault
from .grids import Grid, Row, read_grids

# The first of these that the table has is its price.
_PRICE_HEADINGS = (
    "clean price|чистая цена",
    "price|цена|котировка",
    r"last(?: price)?|цена посл\w*\.?(?: сделки)?|посл\w*\.? цена|текущая цена|рыночная цена",
    "close|closing price|цена закрытия",
)


class Prices(BondRows[Decimal]):
    """A row's fault matters only to the bond of that row."""

    def of(self, isin: str | None, name: str, registration: str = "") -> Decimal | None:
        price, line = None, 0
        for index in self.indices_of([isin] if isin else [], [registration, name]):
            row = self.rows[index]
            if isinstance(row.value, KuponError):
                raise row.value
            if price not in (None, row.value):
                message = tr("{when} has another value on line {line}", when=name, line=line)
                raise data_error(self.file, message, line=row.line)
            price, line = row.value, row.line
        return price


def read_prices(path: PathLike) -> Prices:
    return prices_in(read_bytes(path, MAX_DATA_BYTES), str(path))


def prices_in(data: bytes, file: str) -> Prices:
    for grid in read_grids(data, file):
        for index, header in enumerate(grid.rows):
            bonds = bond_columns(header)
            if bonds and (price := _price_column(header, file)) is not None:
                return _read(grid, index, bonds, price, file)
    raise data_error(file, tr("the table needs a header with the columns `bond` and `price`"))


def _price_column(header: Row, file: str) -> int | None:
    columns = [index for pattern in _PRICE_HEADINGS for index in headed(header, pattern)]
    in_percent = [index for index in columns if not re.search(IN_MONEY, header.cells[index])]
    if columns and not in_percent:
        message = tr("the prices are amounts, but they must be in percent of the nominal")
        raise data_error(file, message, line=header.line)
    return in_percent[0] if in_percent else None


def _read(grid: Grid, header_index: int, bonds: list[int], price: int, file: str) -> Prices:
    header, *rows = grid.rows[header_index:]
    column = [cell_at(row, price) for row in rows]
    prices = Prices(file)
    for row, text in zip(rows, column, strict=True):
        if text and row.cells != header.cells and not row.cells[0].startswith("#"):
            names = [name for index in bonds if (name := cell_at(row, index))]
            read = partial(_price, text, column, grid.delimiter)
            prices.add(row.line, names, value_or_fault(read, grid, row, len(header.cells), file))
    return prices


def _price(text: str, column: list[str], delimiter: str) -> Decimal:
    refuse_thousands(text, column[:1000], delimiter)
    value = to_decimal(read_number(text))
    if value <= 0:
        raise CellError(tr("a price must be above zero"))
    return value

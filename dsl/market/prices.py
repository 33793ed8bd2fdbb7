"""Reads a table of clean prices, in percent, by ISIN, SECID or name."""

import re
from decimal import Decimal
from typing import NamedTuple

from ..core.errors import KuponError, data_error
from ..core.exact import to_decimal
from ..core.i18n import tr
from ..core.limits import MAX_DATA_BYTES
from ..syntax.vocabulary import fold
from ..system.files import PathLike, read_bytes
from .cells import CellError, read_number, refuse_thousands
from .columns import cell_at, heading_key, refuse_extra_cells
from .grids import Grid, Row, read_grids, tidy
from .ofz import ofz_number

_BOND_HEADING = (
    r"bond|isin(?:.?(?:код|code))?|secid|ticker|security|instrument|(?:short|sec|full|bond)? ?name"
    r"|облигация|(?:ценная )?бумага|выпуск|инструмент|имя|тикер"
    r"|код(?: isin| ценной бумаги| бумаги| инструмента)?"
    r"|(?:полное |краткое |кратк\. )?(?:название|наименование)(?: (?:бумаги|облигации|выпуска))?"
)
# The first of these that the table has is its price.
_PRICE_HEADINGS = (
    "clean price|чистая цена",
    "price|цена|котировка",
    r"last(?: price)?|цена посл\w*\.?(?: сделки)?|посл\w*\.? цена|текущая цена|рыночная цена",
    "close|closing price|цена закрытия",
)
_IN_MONEY = r"(?i)руб|₽|\brub\b|\busd\b|\$"
# SU26232RMFS7 has the shape of one, but is the exchange's own code.
_ISIN = "(?!SU)[A-Z]{2}[A-Z0-9]{9}[0-9]"
_SECID = "(?i)SU[0-9]{5}RMFS[0-9]"


class Quote(NamedTuple):
    """`price` is the row's fault if it has one, which matters only to the bond of that row."""

    line: int
    isin: str | None
    price: Decimal | KuponError


class Prices(NamedTuple):
    file: str
    quotes: dict[str, list[Quote]]

    def of(self, isin: str | None, name: str, registration: str = "") -> Decimal | None:
        by_isin = self.quotes.get(price_key(isin), []) if isin else []
        # Two issues may share a short name.
        named = self.quotes.get(price_key(name), [])
        if number := ofz_number(registration, name):
            named = named + self.quotes.get(_secid_key(number), [])
        by_name = [quote for quote in named if not isin or quote.isin in (None, isin)]
        price, line = None, 0
        for quote in sorted(by_isin + by_name, key=lambda quote: quote.line):
            if isinstance(quote.price, KuponError):
                raise quote.price
            if price not in (None, quote.price):
                message = tr("{when} has another value on line {line}", when=name, line=line)
                raise data_error(self.file, message, line=quote.line)
            price, line = quote.price, quote.line
        return price


def price_key(bond: str) -> str:
    """Equal for spellings that differ in case, spaces, dashes, quotes or look-alike letters."""
    plain = tidy(bond).translate(str.maketrans("‐‑–—−«»“”„", '-----"""""'))
    return fold(" ".join(plain.split()))


def _secid_key(number: str) -> str:
    """Only an OFZ has a SECID that is not its ISIN."""
    return price_key(f"SU{number}RMFS")


def read_prices(path: PathLike) -> Prices:
    return prices_in(read_bytes(path, MAX_DATA_BYTES), str(path))


def prices_in(data: bytes, file: str) -> Prices:
    for grid in read_grids(data, file):
        for index, header in enumerate(grid.rows):
            bonds = _headed(header, _BOND_HEADING)
            if bonds and (price := _price_column(header, file)) is not None:
                return _read(grid, index, bonds, price, file)
    raise data_error(file, tr("the table needs a header with the columns `bond` and `price`"))


def _headed(header: Row, pattern: str) -> list[int]:
    return [i for i, cell in enumerate(header.cells) if re.fullmatch(pattern, heading_key(cell))]


def _price_column(header: Row, file: str) -> int | None:
    columns = [index for pattern in _PRICE_HEADINGS for index in _headed(header, pattern)]
    in_percent = [index for index in columns if not re.search(_IN_MONEY, header.cells[index])]
    if columns and not in_percent:
        message = tr("the prices are amounts, but they must be in percent of the nominal")
        raise data_error(file, message, line=header.line)
    return in_percent[0] if in_percent else None


def _read(grid: Grid, header_index: int, bonds: list[int], price: int, file: str) -> Prices:
    header, *rows = grid.rows[header_index:]
    column = [cell_at(row, price) for row in rows]
    quotes: dict[str, list[Quote]] = {}
    for row, text in zip(rows, column, strict=True):
        if not text or row.cells == header.cells or row.cells[0].startswith("#"):
            continue
        names = [name for index in bonds if (name := cell_at(row, index))]
        value: Decimal | KuponError
        try:
            refuse_extra_cells(grid, row, len(header.cells), file)
            value = _price(text, column, grid.delimiter)
        except CellError as error:
            value = data_error(file, *error.args, line=row.line)
        except KuponError as error:
            value = error
        isin = next((name for name in names if re.fullmatch(_ISIN, name)), None)
        secids = (_secid_key(ofz_number(name)) for name in names if re.fullmatch(_SECID, name))
        for key in {*map(price_key, names), *secids}:
            quotes.setdefault(key, []).append(Quote(row.line, isin, value))
    return Prices(file, quotes)


def _price(text: str, column: list[str], delimiter: str) -> Decimal:
    refuse_thousands(text, column[:1000], delimiter)
    value = to_decimal(read_number(text))
    if value <= 0:
        raise CellError(tr("a price must be above zero"))
    return value

"""Reads a table of clean prices, in percent, by ISIN, SECID or name."""

from decimal import Decimal
from functools import partial

from ..core.errors import KuponError, data_error
from ..core.exact import to_decimal
from ..core.i18n import tr
from ..core.limits import MAX_DATA_BYTES
from ..figures.misread import Misread
from ..figures.numbers import read_number
from ..system.files import PathLike, read_bytes
from .bond_rows import BOND, BOND_ROLES, BondRows
from .columns import BASIS_POINTS, IN_MONEY, Cast, Column, Role, numbers
from .grids import read_grids
from .rows import refuse_thousands, value_or_fault
from .sections import Section, tables_in

# The first of these that the table has is its price.
_PRICES = (
    "clean price|чистая цена",
    "price|цена|котировка",
    r"last(?: price)?|цена посл\w*\.?(?: сделки)?|посл\w*\.? цена|текущая цена|рыночная цена",
    "close|closing price|цена закрытия",
)
_AMOUNT, _DIRTY, _DEAL = "amount", "dirty", "deal"
_ROLES = (
    *BOND_ROLES,
    Role(_DEAL, says=r"(?:дата|номер|вид) (?:сделки|заключения)|начало периода|на начало"),
    Role(_AMOUNT, numbers, "|".join(_PRICES), f"{IN_MONEY}|{BASIS_POINTS}|\\bдол[ияех]+\\b"),
    Role(
        _DIRTY, numbers, "|".join(_PRICES), r"\bс нкд|грязн|полн|dirty|\bfull|(?:with|incl)\S* acc"
    ),
    *(Role(names, numbers, names) for names in _PRICES),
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
    tables = tables_in(read_grids(data, file), _ROLES, _has_prices)
    priced = [(section, cast) for section, cast in tables if _has_prices(cast)]
    if not priced:
        misfits = (cast.misfit(*_PRICES) for _, cast in tables if cast.has(BOND))
        needs = tr("the table needs a header with the columns `bond` and `price`")
        raise data_error(file, next(filter(None, misfits), needs))
    # In a broker's report, the trades have prices too.
    first = min(priced, key=lambda each: any(c.says("сделки|заключ") for c in each[1][_DEAL]))[0]
    prices = Prices(file)
    for section, cast in priced:
        if section.grid is first.grid and section.headings == first.headings:
            _read(prices, section, cast[BOND], _price_column(section, cast, file))
    return prices


def _has_prices(cast: Cast) -> bool:
    return cast.has(BOND) and cast.has(*_PRICES, _AMOUNT, _DIRTY)


def _price_column(section: Section, cast: Cast, file: str) -> Column:
    columns = cast.best(*_PRICES)
    columns = [column for column in columns if column.says("%")] or columns
    if len({tuple(column.cells) for column in columns}) == 1:
        return columns[0]
    if columns:
        names = "; ".join(map(str, columns))
        message = tr("more than one column could be the price: {names}", names=names)
    elif cast.has(_AMOUNT):
        message = tr("the prices are amounts, but they must be in percent of the nominal")
    else:
        message = tr("the prices include accrued interest, but they must be clean")
    raise data_error(file, message, line=section.line)


def _read(prices: Prices, section: Section, bonds: list[Column], price: Column) -> None:
    grid, column = section.grid, list(map(price, section.rows))
    for row, text in zip(section.rows, column, strict=True):
        if text and not row.cells[0].startswith("#"):
            names = [name for each in bonds if (name := each(row))]
            read = partial(_price, text, column, grid.delimiter)
            prices.add(row.line, names, value_or_fault(read, grid, row, section.width, prices.file))


def _price(text: str, column: list[str], delimiter: str) -> Decimal:
    refuse_thousands(text, column[:1000], delimiter)
    value = to_decimal(read_number(text))
    if value <= 0:
        raise Misread(tr("a price must be above zero"))
    return value

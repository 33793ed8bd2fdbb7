"""A bond's schedule as the exchange publishes it. Amounts are kopecks or cents."""

import os
import re
from fractions import Fraction
from typing import NamedTuple

from ..clauses.identity import ISIN_PATTERN
from ..core.codes import Code
from ..core.errors import file_error
from ..core.exact import to_kopecks
from ..core.i18n import tr
from ..core.limits import MAX_DATA_BYTES
from ..market.cells import CellError, day_comes_first, read_date, read_number
from ..syntax.vocabulary import skeleton
from ..system.files import PathLike, read_bytes
from .blocks import Blocks, Row, read_blocks

DEFAULT_URL = "https://iss.moex.com"
# ISS returns 20 rows of a block unless asked for more, and 100 is its usual page.
PAGE_SIZES = (20, 100)


class Coupon(NamedTuple):
    end: int
    start: int | None
    amount: int | None
    rate: Fraction | None


class Amortization(NamedTuple):
    day: int
    amount: int | None
    is_final: bool


class Offer(NamedTuple):
    day: int | None
    first: int | None
    last: int | None
    price: Fraction | None
    kind: str


class Published(NamedTuple):
    """`is_excerpt` is set when the rows come from a table of many bonds, or a block is missing."""

    file: str
    name: str
    isin: str
    currency: str
    nominal: int
    quantity: int | None
    coupons: list[Coupon]
    amortizations: list[Amortization]
    offers: list[Offer]
    is_excerpt: bool

    @property
    def repaid(self) -> int:
        return sum(row.amount or 0 for row in self.amortizations)

    @property
    def lacks_amortizations(self) -> bool:
        rows = self.amortizations
        if not rows:
            return self.is_excerpt or len(self.coupons) in PAGE_SIZES
        return len(rows) in PAGE_SIZES and not rows[-1].is_final and self.repaid != self.nominal

    @property
    def lacks_coupons(self) -> bool:
        if self.is_excerpt or (self.lacks_amortizations and len(self.coupons) in PAGE_SIZES):
            return True
        last_due = self.amortizations[-1].day if self.amortizations else 0
        return bool(self.coupons) and self.coupons[-1].end < last_due


def load_published(source: PathLike, base_url: str | None, wanted: str | None = None) -> Published:
    """From a file, or from the exchange if `source` is an ISIN and not a file's name."""
    name = str(source)
    code = skeleton(name.strip().upper())
    if not (isinstance(source, str) and re.fullmatch(ISIN_PATTERN, code)) or os.path.exists(source):
        return read_published(read_bytes(source, MAX_DATA_BYTES), name, wanted)
    from ..system.network import fetch

    base_url = base_url or os.environ.get("KUPON_MOEX_URL") or DEFAULT_URL
    url = f"{base_url.rstrip('/')}/iss/securities/{code}/bondization.json?limit=unlimited"
    return read_published(fetch(url), code, wanted)


def read_published(data: bytes, file: str, wanted: str | None = None) -> Published:
    blocks = read_blocks(data, file)
    bonds = {row.get("isin", "") for rows in blocks.values() for row in rows}
    if len(bonds) > 1:
        if wanted not in bonds:
            hint = tr("save the exchange's bondization.json or bondization.csv for the bond")
            raise file_error(
                Code.BAD_SCHEDULE,
                file,
                tr("these rows are of {count} different bonds", count=len(bonds)),
                hint,
            )
        blocks = {
            name: [r for r in rows if r.get("isin") == wanted] for name, rows in blocks.items()
        }
    try:
        return _Reader(blocks).read(file, len(bonds) > 1)
    except CellError as error:
        raise file_error(Code.BAD_SCHEDULE, file, *error.args) from None


class _Reader:
    def __init__(self, blocks: Blocks) -> None:
        self._blocks = blocks
        cells = (cell for rows in blocks.values() for row in rows for cell in row.values())
        self._day_first = day_comes_first(cells)

    def read(self, file: str, is_excerpt: bool) -> Published:
        coupons, repayments = self._blocks.get("coupons", []), self._blocks.get("amortizations", [])
        if not coupons and not repayments:
            raise CellError(tr("the schedule is empty: the exchange may not know this bond"))
        first = (coupons + repayments)[0]
        nominal = self._amount(first, "initialfacevalue")
        if not nominal or nominal < 0:
            raise CellError(tr("the column `{name}` is missing or empty", name="initialfacevalue"))
        quantity, odd = divmod(self._amount(first, "issuevalue") or 0, nominal)
        currency = first.get("faceunit", "").upper()
        if not currency:
            raise CellError(tr("the column `{name}` is missing or empty", name="faceunit"))
        return Published(
            file=file,
            name=first.get("name") or first.get("isin", ""),
            isin=first.get("isin", ""),
            currency="RUB" if currency in ("SUR", "RUR") else currency,
            nominal=nominal,
            quantity=quantity if 0 < quantity < 10**12 and not odd else None,
            coupons=sorted(map(self._coupon, coupons), key=lambda row: row.end),
            amortizations=sorted(map(self._amortization, repayments), key=lambda row: row.day),
            offers=[self._offer(row) for row in self._blocks.get("offers", [])],
            is_excerpt=is_excerpt or not {"coupons", "amortizations"} <= self._blocks.keys(),
        )

    def _coupon(self, row: Row) -> Coupon:
        if "value" not in row:
            raise CellError(tr("the column `{name}` is missing or empty", name="value"))
        end, start = self._required_day(row, "coupondate"), self._day(row, "startdate")
        return Coupon(end, start, self._amount(row, "value"), self._share(row, "valueprc"))

    def _amortization(self, row: Row) -> Amortization:
        is_final = row.get("data_source", "").lower() == "maturity"
        return Amortization(
            self._required_day(row, "amortdate"), self._amount(row, "value"), is_final
        )

    def _offer(self, row: Row) -> Offer:
        day, first, last = (self._day(row, f"offerdate{end}") for end in ("", "start", "end"))
        return Offer(day, first, last, self._share(row, "price"), row.get("offertype", ""))

    def _day(self, row: Row, column: str) -> int | None:
        text = row.get(column, "")
        if text in ("", "0000-00-00"):
            return None
        day, is_month = read_date(text, self._day_first)
        if is_month:
            raise CellError(tr("cannot read `{text}` as a date", text=text))
        return day

    def _required_day(self, row: Row, column: str) -> int:
        day = self._day(row, column)
        if day is None:
            raise CellError(tr("the column `{name}` is missing or empty", name=column))
        return day

    def _amount(self, row: Row, column: str) -> int | None:
        """To the cent: the exchange gives 19.319712 for a coupon of 19.32 dollars."""
        return to_kopecks(read_number(row[column])) if row.get(column) else None

    def _share(self, row: Row, column: str) -> Fraction | None:
        return read_number(row[column]) / 100 if row.get(column) else None

"""Reads a bond's schedule from the blocks of an ISS reply."""

from collections import defaultdict
from fractions import Fraction

from ..core.codes import Code
from ..core.errors import file_error
from ..core.exact import to_kopecks
from ..core.i18n import tr
from ..figures.misread import Misread
from ..figures.numbers import read_number
from ..tables.dates import day_comes_first, read_date
from .blocks import SCHEDULE_BLOCKS, Blocks, Row
from .schedule import Amortization, Coupon, Description, Offer, Published


def published_in(blocks: Blocks, file: str, wanted: str | None = None) -> Published:
    """`wanted` is the ISIN to take from a table of many bonds."""
    bonds = _by_isin(blocks)
    if len(bonds) <= 1:
        return _read(blocks, file, False)
    if wanted not in bonds:
        hint = tr("save the exchange's bondization.json or bondization.csv for the bond")
        message = tr("these rows are of {count} different bonds", count=len(bonds))
        raise file_error(Code.BAD_SCHEDULE, file, message, hint)
    return _read(bonds[wanted], file, True)


def each_published(blocks: Blocks, file: str) -> list[Published]:
    bonds = _by_isin(blocks)
    if len(bonds) <= 1:
        return [_read(blocks, file, False)]
    return [_read(own, file, True) for own in bonds.values()]


def _by_isin(blocks: Blocks) -> dict[str | None, Blocks]:
    names = [name for name in SCHEDULE_BLOCKS if name in blocks]
    bonds: dict[str | None, Blocks] = defaultdict(lambda: {name: [] for name in names})
    for name in names:
        for row in blocks[name]:
            bonds[row.get("isin", "")][name].append(row)
    return bonds


def _read(blocks: Blocks, file: str, is_excerpt: bool) -> Published:
    try:
        return _Reader(blocks).read(file, is_excerpt)
    except Misread as error:
        raise file_error(Code.BAD_SCHEDULE, file, *error.args) from None


def _lacking(column: str) -> Misread:
    return Misread(tr("the column `{name}` is missing or empty", name=column))


class _Reader:
    def __init__(self, blocks: Blocks) -> None:
        self._blocks = blocks
        cells = (cell for rows in blocks.values() for row in rows for cell in row.values())
        self._day_first = day_comes_first(cells)

    def read(self, file: str, is_excerpt: bool) -> Published:
        coupons, repayments = self._blocks.get("coupons", []), self._blocks.get("amortizations", [])
        absent = tuple(name for name in ("coupons", "amortizations") if name not in self._blocks)
        if len(absent) == 2:
            raise missing_block(absent)
        if not coupons and not repayments:
            raise Misread(tr("the schedule is empty: the exchange may not know this bond"))
        first = (coupons + repayments)[0]
        nominal = self._amount(first, "initialfacevalue")
        if not nominal or nominal < 0:
            raise _lacking("initialfacevalue")
        quantity, odd = divmod(self._amount(first, "issuevalue") or 0, nominal)
        currency = first.get("faceunit", "").upper()
        if not currency:
            raise _lacking("faceunit")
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
            secid=first.get("secid", ""),
            description=self._description(first.get("isin", "")),
            is_excerpt=is_excerpt,
            absent=absent,
            lists_offers="offers" in self._blocks and not is_excerpt,
        )

    def _description(self, isin: str) -> Description:
        rows = self._blocks.get("description", [])
        said = {row.get("name", "").lower(): row.get("value", "") for row in rows}
        if isin and (said.get("isin") or isin) != isin:
            raise Misread(
                tr(
                    "the description is of {other}, and the schedule is of {own}",
                    other=said["isin"],
                    own=isin,
                )
            )
        return Description(
            kind=said.get("bond_type", "").lower(),
            subtype=said.get("bond_subtype", "").lower(),
            registration=said.get("regnumber", ""),
            maturity=self._day(said, "matdate"),
            buyback=self._day(said, "buybackdate"),
            next_coupon=self._day(said, "coupondate"),
        )

    def _coupon(self, row: Row) -> Coupon:
        if "value" not in row:
            raise _lacking("value")
        end, start = self._required_day(row, "coupondate"), self._day(row, "startdate")
        amount, rate = self._amount(row, "value"), self._share(row, "valueprc")
        return Coupon(end, start, amount, rate, self._day(row, "recorddate"))

    def _amortization(self, row: Row) -> Amortization:
        is_final = row.get("data_source", "").lower() == "maturity"
        return Amortization(
            self._required_day(row, "amortdate"), self._amount(row, "value"), is_final
        )

    def _offer(self, row: Row) -> Offer:
        day, first, last = (self._day(row, f"offerdate{end}") for end in ("", "start", "end"))
        price, value = self._share(row, "price"), self._amount(row, "value")
        return Offer(day, first, last, price, row.get("offertype", ""), value)

    def _day(self, row: Row, column: str) -> int | None:
        text = row.get(column, "")
        if text in ("", "0000-00-00"):
            return None
        day, is_month = read_date(text, self._day_first)
        if is_month:
            raise Misread(tr("cannot read `{text}` as a date", text=text))
        return day

    def _required_day(self, row: Row, column: str) -> int:
        day = self._day(row, column)
        if day is None:
            raise _lacking(column)
        return day

    def _amount(self, row: Row, column: str) -> int | None:
        """To the cent: the exchange gives 19.319712 for a coupon of 19.32 dollars."""
        return to_kopecks(read_number(row[column])) if row.get(column) else None

    def _share(self, row: Row, column: str) -> Fraction | None:
        return read_number(row[column]) / 100 if row.get(column) else None


def missing_block(names: tuple[str, ...]) -> Misread:
    return Misread(
        tr("the block `{name}` is missing from the reply", name=names[0]),
        tr("save the whole of the exchange's bondization.json, or give the ISIN"),
    )

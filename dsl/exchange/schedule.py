"""A bond's schedule, from the exchange or from a user's table. Amounts are kopecks or cents."""

from fractions import Fraction
from typing import NamedTuple

from ..tables.ofz import ofz_number

# ISS returns 20 rows of a block unless asked for more, and 100 is its usual page.
PAGE_SIZES = (20, 100)
# Days off put a payment back by no more than this.
LONGEST_HOLIDAY = 12


class Coupon(NamedTuple):
    """`line` is its row in a user's table, and `paid` the day that it gives besides the end."""

    end: int
    start: int | None
    amount: int | None
    rate: Fraction | None
    record: int | None = None
    line: int = 0
    paid: int | None = None


class Amortization(NamedTuple):
    day: int
    amount: int | None
    is_final: bool


class Offer(NamedTuple):
    """`first` and `last` are the days of notice, and `value` is the price as an amount."""

    day: int | None
    first: int | None
    last: int | None
    price: Fraction | None
    kind: str
    value: int | None = None


class Description(NamedTuple):
    """What the exchange's page for the bond says. The words are in lower case, or empty."""

    kind: str = ""
    subtype: str = ""
    registration: str = ""
    maturity: int | None = None
    buyback: int | None = None
    next_coupon: int | None = None

    @property
    def floats(self) -> bool:
        return "флоатер" in self.kind

    @property
    def is_fixed(self) -> bool:
        return self.kind.startswith("фикс")

    @property
    def is_indexed(self) -> bool:
        return "линкер" in self.kind

    @property
    def is_perpetual(self) -> bool:
        return "бессрочн" in self.subtype

    @property
    def is_callable(self) -> bool:
        return "call" in self.subtype


class Published(NamedTuple):
    """`is_excerpt` is set when the rows come from a table of many bonds, and `is_whole` when they
    are sure to be all that there are. `absent` names the blocks that the reply lacks, and
    `undescribed` is set if asking for the description failed.
    """

    file: str
    name: str
    isin: str
    currency: str
    nominal: int
    quantity: int | None
    coupons: list[Coupon]
    amortizations: list[Amortization]
    offers: list[Offer]
    secid: str = ""
    description: Description = Description()
    is_excerpt: bool = False
    is_whole: bool = False
    absent: tuple[str, ...] = ()
    lists_offers: bool = False
    is_table: bool = False
    undescribed: bool = False

    @property
    def ends(self) -> list[int]:
        """The placement, then each period's end."""
        rows = self.coupons
        return [rows[0].start or 0, *(row.end for row in rows)] if rows else []

    @property
    def repaid(self) -> int:
        return sum(row.amount or 0 for row in self.amortizations)

    def outstanding(self, day: int) -> int:
        """Before that day's repayment."""
        return self.nominal - sum(row.amount or 0 for row in self.amortizations if row.day < day)

    @property
    def is_indexed(self) -> bool:
        """The exchange gives an indexed bond's redemption at the nominal of the day."""
        amounts = [row.amount for row in self.amortizations]
        differs = bool(amounts) and None not in amounts and self.repaid != self.nominal
        return differs or self.description.is_indexed

    @property
    def ofz_number(self) -> str:
        return ofz_number(self.secid, self.name)

    def fills_a_page(self, rows: list[Coupon] | list[Amortization] | list[Offer]) -> bool:
        return len(rows) in PAGE_SIZES and not self.is_whole

    @property
    def lacks_amortizations(self) -> bool:
        rows = self.amortizations
        if rows:
            return self.fills_a_page(rows) and not rows[-1].is_final and self.repaid != self.nominal
        if self.description.is_perpetual:
            return False
        return self.is_excerpt or "amortizations" in self.absent or self.fills_a_page(self.coupons)

    @property
    def lacks_coupons(self) -> bool:
        if self.is_excerpt or self.absent:
            return True
        if self.lacks_amortizations and self.fills_a_page(self.coupons):
            return True
        last_due = self.amortizations[-1].day if self.amortizations else 0
        return bool(self.coupons) and self.coupons[-1].end < last_due

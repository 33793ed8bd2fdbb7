"""What a portfolio receives. Field names are the JSON keys."""

import datetime
from decimal import Decimal

from attrs import field, frozen

from ..core.diagnostics import Diagnostic
from .bond import Roubles
from .origin import Origin


# Without slots, thousands of these pass between processes faster.
@frozen(kw_only=True, slots=False)
class Receipt:
    """A payment on the `date` that it is paid, a put, or a put's window from `date` to `until`.

    `amount` is the holding's. A put has none, as it is paid only on demand; `per_bond` is then its
    price. `uid` stays the same when the row's day or amount changes.
    """

    date: datetime.date
    kind: str
    name: str
    isin: str | None
    file: str
    quantity: int
    period: int | None
    due: datetime.date
    record: datetime.date | None
    until: datetime.date | None
    per_bond: Decimal | None
    amount: Decimal | None
    currency: str
    status: str
    reason: str | None
    flag: str | None
    provisional: bool
    roubles: Roubles | None
    uid: str
    _is_last: bool = field(default=False, eq=False, repr=False)


def is_final(row: Receipt) -> bool:
    """Whether the bond's life ends with it."""
    return row._is_last


@frozen(kw_only=True)
class Month:
    """`known` and `projected` are sums, and `unknown` is a count of payments."""

    month: str
    currency: str
    known: Decimal
    projected: Decimal
    unknown: int


@frozen(kw_only=True)
class PaymentCalendar:
    """`left_out` names the holdings that are not counted; `diagnostics` say why."""

    first: datetime.date
    last: datetime.date
    rows: tuple[Receipt, ...]
    months: tuple[Month, ...]
    left_out: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...]
    _origins: tuple[Origin, ...] = field(default=(), eq=False, repr=False)


def origins_of_calendar(calendar: PaymentCalendar) -> list[Origin]:
    """The table of holdings, and then each bond."""
    return list(calendar._origins)

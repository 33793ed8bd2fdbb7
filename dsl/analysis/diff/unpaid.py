"""What an edition takes from holders without paying it: capitalised, forgiven or written down."""

from collections.abc import Iterable
from decimal import Decimal

from ...clauses.coupons import COUPON
from ...clauses.payment import COUPON_CAPITALISED
from ...clauses.principal import WRITTEN_DOWN
from ...core.exact import total
from ...engine.valuation import Valuation
from ...records.bond import CashFlows
from ...records.diff import Pair
from ...runtime.entry import Role
from ..calculation import Calculation

FORGIVEN = "forgiven"


class Unpaid:
    """`fates` says by period what becomes of a coupon that is not paid."""

    def __init__(self, calculation: Calculation, amounts: Valuation, flows: CashFlows) -> None:
        self._flows, count = flows, len(flows.periods)
        entries = amounts.entries(range(count + 1), [Role.ADJUSTMENT])
        self.capitalised, self.written_down = (
            [calculation.money(entry.amount) for entry in entries if entry.kind is kind]
            for kind in (COUPON_CAPITALISED, WRITTEN_DOWN)
        )
        self.fates = {e.period: e.kind.code for e in entries if e.kind is COUPON_CAPITALISED}
        for first, last, rules in calculation.edition.groups:
            if (coupon := rules.of(COUPON)) and not coupon.earns:
                self.fates |= dict.fromkeys(range(first, min(last, count) + 1), FORGIVEN)

    def forgiven_of(self, other: "Unpaid") -> list[Decimal | None]:
        """The other edition's coupons that this one forgives."""
        coupons = {period.number: period.coupon for period in other._flows.periods}
        return [
            coupons[number]
            for number, fate in self.fates.items()
            if fate == FORGIVEN != other.fates.get(number) and number in coupons
        ]


def sums(old: Iterable[Decimal | None], new: Iterable[Decimal | None]) -> Pair[Decimal] | None:
    """None if neither side has any."""
    was, now = list(old), list(new)
    return Pair(old=total(was), new=total(now)) if was or now else None

"""What a holder receives when the bond ends early: by redemption, a put or a call."""

from typing import NamedTuple

from ..clauses.coupons import ACCRUED, AccruedFormula
from ..clauses.options import Option
from ..clauses.payment import INTEREST
from ..core.values import Amount, Unknown
from ..runtime.trace import Key, Question
from .entries import instalments_of
from .valuation import Valuation


class Settlement(NamedTuple):
    principal: Amount
    accrued: Amount
    unpaid_coupons: Amount

    @property
    def total(self) -> Amount:
        return self.principal + self.accrued + self.unpaid_coupons


def settle(amounts: Valuation, day: int, option: Option | None = None) -> Settlement:
    """At the period's redemption price, or else at an option's."""
    life = amounts.life
    number = life.period_ending(day)
    if option:
        principal = option.clause.principal(amounts, option.number or number, day)
    else:
        principal = amounts.redemption_price(number, day)
    accrued = amounts.accrued(day)
    owed, interest = _unpaid(amounts, day)
    unpaid: Amount = 0
    for amount in (interest, *owed.values()):
        unpaid += amount
    if owed and isinstance(amounts.schedule.rules[life.period_on(day)].of(ACCRUED), AccruedFormula):
        unpaid -= _share_of_accrued(amounts, day, owed)
    return Settlement(principal, accrued, unpaid)


def _unpaid(amounts: Valuation, day: int) -> tuple[dict[int, Amount], Amount]:
    """By ended period, what is due on or after the day; and the interest on it so far."""
    plan, life = amounts.plan, amounts.life
    owed: dict[int, Amount] = {}
    interest: Amount = 0
    for number in range(1, life.period_ending(day) + 1):
        end, own = life.ends[number], plan.instalments.get(number)
        if end > day or (own[-1].due if own else end) < day:
            continue
        coupon, deferral = amounts.coupon(number), plan.schedule.rules[number].of(INTEREST)
        if own == []:
            # It would join the nominal today, and the price does not include it yet.
            owed[number] = coupon
        for due, amount in instalments_of(plan, number, coupon):
            if due >= day:
                owed[number] = owed.get(number, 0) + amount
                interest += deferral.amount(amounts, number, amount, day) if deferral else 0
    return owed, interest


def _share_of_accrued(amounts: Valuation, day: int, owed: dict[int, Amount]) -> Amount:
    """By how much the accrued formula would fall if the unpaid coupons were not there."""
    without = Valuation(amounts.plan, amounts.market)
    for number, unpaid in owed.items():
        if isinstance(unpaid, Unknown):
            return unpaid
        without.runner.memo.preset(Key(Question.COUPON, number), amounts.coupon(number) - unpaid)
    return amounts.accrued(day) - without.accrued(day)

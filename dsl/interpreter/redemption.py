"""What a holder receives when the bond ends early: by redemption, a put or a call."""

from typing import NamedTuple

from ..core.unknown import Unknown
from .dated import Option
from .evaluator import Amount, Evaluator, accrual_method
from .payments import deferred_interest, instalments


class Settlement(NamedTuple):
    principal: Amount
    accrued: Amount
    unpaid_coupons: Amount

    @property
    def total(self) -> Amount:
        return self.principal + self.accrued + self.unpaid_coupons


def settle(amounts: Evaluator, day: int, option: Option | None = None) -> Settlement:
    """At the option's price, or else at the redemption price of the period."""
    schedule = amounts.schedule
    number = schedule.period_ending(day)
    if option:
        principal = amounts.price(option.provision, option.number or number, day)
    else:
        principal = amounts.price(schedule.rules[number].get("redeem"), number, day)
    accrued = amounts.accrued(day)
    owed, interest = _unpaid(amounts, day)
    unpaid: Amount = sum(owed.values(), interest)
    if owed and accrual_method(schedule.rules[schedule.period_on(day)]) == "formula":
        unpaid -= _share_of_accrued(amounts, day, owed)
    return Settlement(principal, accrued, unpaid)


def _unpaid(amounts: Evaluator, day: int) -> tuple[dict[int, Amount], Amount]:
    """By ended period, what is due on or after the day; and the interest on it so far."""
    schedule, plan = amounts.schedule, amounts.plan
    owed: dict[int, Amount] = {}
    interest: Amount = 0
    for number in range(1, schedule.period_ending(day) + 1):
        end, own = schedule.ends[number], plan.instalments.get(number)
        if end > day or (own[-1].due if own else end) < day:
            continue
        if own == []:
            # It would join the nominal today, and the price does not include it yet.
            owed[number] = amounts.coupon(number)
        for due, amount, assumption in instalments(amounts, number):
            if due >= day:
                owed[number] = owed.get(number, 0) + amount
                amounts.machine.assumption = amounts.machine.assumption or assumption
                if "interest" in schedule.rules[number]:
                    interest += deferred_interest(amounts, number, amount, day)
    return owed, interest


def _share_of_accrued(amounts: Evaluator, day: int, owed: dict[int, Amount]) -> Amount:
    """By how much the accrued formula would fall if the unpaid coupons were not there."""
    without = Evaluator(amounts.plan, amounts.market)
    for number, unpaid in owed.items():
        if isinstance(unpaid, Unknown):
            return unpaid
        without.memory.results["coupon", number] = (amounts.coupon(number) - unpaid, None, None)
    return amounts.accrued(day) - without.accrued(day)

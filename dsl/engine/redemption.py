"""What a holder receives when the bond ends early: by redemption, a put or a call."""

from typing import NamedTuple

from ..clauses.coupons import ACCRUED, AccruedFormula
from ..clauses.options import Option
from ..clauses.payment import INTEREST
from ..clauses.structured import ADDITIONAL_DUE, Observation
from ..core.values import Amount
from ..runtime.arithmetic import greatest, least
from .already_paid import less_paid
from .carried import held_in_accrued
from .entries import instalments_of
from .valuation import Valuation


class Settlement(NamedTuple):
    principal: Amount
    accrued: Amount
    unpaid_coupons: Amount

    @property
    def total(self) -> Amount:
        return self.principal + self.accrued + self.unpaid_coupons


class Dues(NamedTuple):
    """What falls due with the price. `owed` and `interest` are by ended period.

    `accrued` already holds `held` of what is owed, and has lost the instalment `due_inside`.
    """

    accrued: Amount
    owed: dict[int, Amount]
    interest: dict[int, Amount]
    held: Amount
    due_inside: Amount


def settle(
    amounts: Valuation, day: int, occasion: Option | Observation | None = None
) -> Settlement:
    """At the period's redemption price, or else at the occasion's."""
    number = amounts.life.period_ending(day)
    if occasion:
        principal = occasion.clause.principal(amounts, occasion.number or number, day)
    else:
        principal = amounts.redemption_price(number, day)
    accrued, owed, interest, held, due_inside = dues_on(amounts, day)
    incomes = [
        each.amount(amounts)
        for each in amounts.plan.occasions
        if each.kind is ADDITIONAL_DUE and each.day == day
    ]
    unpaid = sum([*owed.values(), *interest.values(), *incomes], due_inside) - held
    return Settlement(principal, accrued, unpaid)


def dues_on(amounts: Valuation, day: int) -> Dues:
    life, (owed, interest) = amounts.life, _unpaid(amounts, day)
    running = life.period_on(day)
    rule = amounts.schedule.rules[running].of(ACCRUED)
    held: Amount = 0
    if isinstance(rule, AccruedFormula) and day != life.maturity:
        earned = rule.on_redemption(amounts, running, day)
        accrued = less_paid(amounts, running, day, amounts.sure_so_far(running, day, earned))
        if owed:
            unpaid = sum([*owed.values(), *interest.values()], 0)
            held = least(held_in_accrued(amounts, rule, day, owed), greatest(unpaid, 0))
    else:
        accrued = amounts.accrued(day)
    return Dues(accrued, owed, interest, held, _due_inside_period(amounts, day))


def _unpaid(amounts: Valuation, day: int) -> tuple[dict[int, Amount], dict[int, Amount]]:
    """By ended period, what is due on or after the day; and the interest on it so far."""
    plan, life = amounts.plan, amounts.life
    owed: dict[int, Amount] = {}
    interest: dict[int, Amount] = {}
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
                if deferral and day > end:
                    earned = deferral.amount(amounts, number, amount, day)
                    interest[number] = interest.get(number, 0) + earned
    return owed, interest


def _due_inside_period(amounts: Valuation, day: int) -> Amount:
    """An instalment due that very day has left accrued interest, as a coupon does at its end."""
    number = amounts.life.period_on(day)
    own = amounts.plan.instalments.get(number, [])
    is_inside = own and amounts.life.ends[number - 1] < day < amounts.life.ends[number]
    if not is_inside or all(instalment.due != day for instalment in own):
        return 0
    return dict(instalments_of(amounts.plan, number, amounts.coupon(number)))[day]

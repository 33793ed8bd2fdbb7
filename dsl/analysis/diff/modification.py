"""What a holder books when terms change, by IFRS 9 5.4.3.

The schedule is in decimals of 60 digits: a large holding has more kopecks than a float can count.
"""

from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from fractions import Fraction
from itertools import pairwise
from typing import cast

from ...core.days import to_date
from ...core.exact import to_decimal, to_roubles
from ...core.i18n import tr
from ...core.values import KNOWN, PROJECTED, plain
from ...records.diff import Booking, Modification
from ...runtime.entry import Entry
from ..yields import NoAnswer, rate_for, worth
from .as_known import AsKnown

# Kopecks by the days until they are due.
Dues = dict[int, int]

# Each of Newton's steps doubles the digits that the float has right.
_REFINEMENTS = 2


def modification(known: AsKnown, carrying: int) -> Modification:
    """`carrying` is the whole holding's, in kopecks."""
    weighing = known.weighing
    on, quantity = weighing.on, weighing.sides[0].quantity
    old, new = (_dues(flows, on, quantity) for flows in weighing.flows)
    if old and not any(old):
        raise NoAnswer(tr("all the old payments are due already, so no rate can be found"))
    if carrying <= old.get(0, 0):
        raise NoAnswer(tr("the carrying amount is no more than what is due already"))
    rough = rate_for(weighing.cash[0], Fraction(carrying, quantity), perpetual=False)
    weighing.require_negligible_tails(rough)
    worth(weighing.cash[1], rough)  # Refuses an amount that is too large.
    with localcontext(Context(prec=60)):
        rate = _refined(Decimal(rough), old, carrying)
        opening, *closings = _balances(new, rate)
        annual = Fraction(rate.exp() - 1)
    rows, balance = [], opening
    for (days, payment), closing in zip(new.items(), closings, strict=True):
        rows.append(
            Booking(
                date=to_date(on + days),
                opening=to_roubles(balance),
                interest=to_roubles(closing + payment - balance),
                payment=to_roubles(payment),
                closing=to_roubles(closing),
            )
        )
        balance = closing
    assumptions = known.assumptions_of_payments()
    return Modification(
        on=to_date(on),
        carrying_amount=to_roubles(carrying),
        rate=to_decimal(annual * 100, 4, 4),
        new_carrying_amount=to_roubles(opening),
        change=to_roubles(opening - carrying),
        status=PROJECTED if assumptions else KNOWN,
        assumptions=assumptions,
        note=tr("This is arithmetic before fees and credit losses, not an accounting opinion."),
        schedule=tuple(rows),
    )


def _dues(flows: list[Entry], on: int, quantity: int) -> Dues:
    found: Dues = {}
    for flow in sorted(flows, key=lambda flow: flow.due):
        if kopecks := cast(int, plain(flow.amount)):
            days = max(flow.due - on, 0)
            found[days] = found.get(days, 0) + kopecks * quantity
    return found


def _discounted(kopecks: Decimal | int, days: int, rate: Decimal) -> Decimal:
    return kopecks * (-rate * days / 365).exp()


def _refined(rate: Decimal, dues: Dues, carrying: int) -> Decimal:
    for _ in range(_REFINEMENTS):
        values = {days: _discounted(kopecks, days, rate) for days, kopecks in dues.items()}
        slope = sum(days * value for days, value in values.items()) / Decimal(365)
        rate += (sum(values.values()) - carrying) / slope
    return rate


def _balances(dues: Dues, rate: Decimal) -> list[int]:
    """What is left to come, today and after each payment. Each is rounded on its own, so no
    error builds up, and the last is zero.
    """
    days, left = [0, *dues], [Decimal(0)]
    for earlier, due in reversed(list(pairwise(days))):
        left.append(_discounted(left[-1] + dues[due], due - earlier, rate))
    return [int(value.to_integral_value(ROUND_HALF_UP)) for value in reversed(left)]

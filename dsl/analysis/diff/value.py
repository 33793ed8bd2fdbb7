"""What two editions are worth: totals, average life and present value."""

import math
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ...clauses.principal import PRINCIPAL_DUE
from ...core.days import to_date
from ...core.exact import to_decimal, to_roubles, total
from ...core.i18n import tr
from ...core.limits import MAX_AMOUNT_DIGITS
from ...core.problems import Problem
from ...core.values import KNOWN, PROJECTED, assumption_of
from ...records.bond import CashFlows
from ...records.diff import Pair, PresentValue, Summary
from ..calculation import Calculation
from ..discounting import present_value
from ..yields import (
    NoAnswer,
    cash_of,
    dirty_price,
    first_assumption,
    rate_for,
    require_known,
    require_negligible_tail,
)

# IFRS 9, B3.3.6: terms are substantially different when present values differ by this much.
THRESHOLD = 0.10


def summary(old: CashFlows, new: CashFlows, maturity: Pair[date], since: date | None) -> Summary:
    def totals(of_principal: bool) -> Pair[Decimal]:
        sums = [
            None
            if side.listed_through
            else total(
                f.amount for f in side.flows if (f.kind == PRINCIPAL_DUE.code) == of_principal
            )
            for side in (old, new)
        ]
        return Pair(old=sums[0], new=sums[1])

    projected = [flow for flow in (*old.flows, *new.flows) if flow.status == PROJECTED]
    return Summary(
        maturity=maturity,
        coupons=totals(of_principal=False),
        principal=totals(of_principal=True),
        average_life=Pair(old=_average_life(old, since), new=_average_life(new, since)),
        average_life_from=since,
        assumptions=tuple(dict.fromkeys(flow.reason or "" for flow in projected)),
    )


def _average_life(side: CashFlows, since: date | None) -> Decimal | None:
    """The years to each repayment, weighted by its amount."""
    if since is None or side.listed_through:
        return None
    due = [flow for flow in side.flows if flow.kind == PRINCIPAL_DUE.code and flow.due > since]
    # A single repayment has all the weight, whatever its amount.
    weights = [Decimal(1)] if len(due) == 1 else [flow.amount for flow in due]
    if not (whole := total(weights)):
        return None
    days = sum(
        Fraction(w or 0) * (flow.due - since).days for w, flow in zip(weights, due, strict=True)
    )
    return to_decimal(days / Fraction(whole) / 365, 2, 2)


def value_on(
    old: Calculation, new: Calculation, on: int | None, rate: Fraction | None
) -> PresentValue:
    """Raises NoAnswer with the reason if there is none."""
    if on is None:
        raise NoAnswer(tr("the new edition has no effective date; give the day with --on"))
    if old.edition.currency != new.edition.currency:
        raise NoAnswer(tr("the two sides are in different currencies"))
    flows = []
    for side in (old, new):
        with side.evaluating() as amounts:
            flows.append([p for p in amounts.payments() if p.due > on])
    assumption = first_assumption(flows[0] + flows[1])
    require_known(flows[0] + flows[1])
    cash = [cash_of(side, on) for side in flows]
    if rate is None:
        with old.evaluating() as amounts:
            try:
                old.require_alive(on)
            except Problem as problem:
                raise NoAnswer(
                    tr("{cause}; give the rate with --rate", cause=problem.message)
                ) from None
            dirty = dirty_price(amounts, Fraction(1), on)
        assumption = assumption or assumption_of(dirty)
        log_rate = rate_for(cash[0], dirty, old.edition.perpetual)
    else:
        log_rate = math.log(1 + rate)
    for side, own in zip((old, new), cash, strict=True):
        if side.edition.perpetual:
            require_negligible_tail(own, log_rate)
    try:
        before, after = (present_value(side, log_rate) for side in cash)
    except OverflowError:
        before = after = math.inf
    if max(abs(before), abs(after)) >= 10**MAX_AMOUNT_DIGITS:
        raise NoAnswer(tr("an amount is limited to {limit} digits", limit=MAX_AMOUNT_DIGITS))
    if before < 0.5:
        raise NoAnswer(tr("nothing is left to pay after that day"))
    change = after / before - 1
    return PresentValue(
        on=to_date(on),
        rate=to_decimal(Fraction(math.expm1(log_rate)) * 100 if rate is None else rate * 100, 4, 4),
        old=to_roubles(math.floor(before + 0.5) * old.quantity),
        new=to_roubles(math.floor(after + 0.5) * new.quantity),
        change_percent=to_decimal(Fraction(change) * 100, 2, 2),
        # The margin keeps a change of exactly 10% from missing the threshold by a float's error.
        reaches_threshold=abs(change) >= THRESHOLD - 1e-12,
        status=PROJECTED if assumption else KNOWN,
        reason=assumption,
    )

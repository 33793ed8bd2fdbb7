"""Effective yield and duration, as the Moscow Exchange defines them."""

import math
from fractions import Fraction
from typing import NamedTuple

from attrs import evolve

from ..core.days import to_date
from ..core.errors import Problem, UsageError
from ..core.exact import nearest, to_percent
from ..core.i18n import tr
from ..core.unknown import Unknown
from ..interpreter.dated import Option
from ..interpreter.evaluator import Evaluator
from ..interpreter.payments import Payment, payments
from ..interpreter.redemption import settle
from ..interpreter.scope import Value
from ..records.yields import Yield
from .calculation import Calculation
from .discounting import Cash, macaulay_days, solve_rate

TARGETS = ("maturity", "put", "call")
# A perpetual's coupons beyond the last supported year may weigh no more than this in its price.
_NEGLIGIBLE = 1e-3


class NoAnswer(Exception):
    pass


class Exit(NamedTuple):
    """The payments up to the way out, which is an option or else the bond's own end."""

    flows: list[Payment]
    option: Option | None = None
    note: str | None = None


def yield_at(calculation: Calculation, price: Fraction, on: int, to: str | int | None) -> Yield:
    if price <= 0:
        raise UsageError(tr("a price must be above zero"))
    if isinstance(to, str) and to not in TARGETS:
        raise UsageError(tr("use one of: {choices}", choices=", ".join(TARGETS)))
    result = Yield(
        file=calculation.source.name, name=calculation.name, on=to_date(on), price=to_percent(price)
    )
    with calculation.evaluating() as amounts:
        try:
            _require_outstanding(calculation, on)
            dirty, assumption = amounts.apart(dirty_price, amounts, price, on)
            result = evolve(result, accrued=calculation.money(amounts.accrued(on)))
            if not isinstance(dirty, Unknown):
                kopecks = nearest(dirty.numerator, dirty.denominator)
                result = evolve(result, dirty_price=calculation.money(kopecks))
            flows, option, note = _way_out(amounts, on, to)
            end = option.day if option else calculation.schedule.maturity
            kind = option.kind if option else "maturity"
            result = evolve(result, to=kind, to_date=to_date(end) if end else None, note=note)
            cash = cash_of(flows, on)
            rate = rate_for(cash, dirty, perpetual=end is None)
        except NoAnswer as no_answer:
            return evolve(result, reason=str(no_answer))
    assumption = assumption or next((flow.assumption for flow in flows if flow.assumption), None)
    duration = macaulay_days(cash, rate)
    return evolve(
        result,
        effective_yield=math.expm1(rate) * 100,
        duration_days=duration,
        modified_duration=duration / 365 * math.exp(-rate) if rate > -690 else None,
        status="projected" if assumption else "known",
        reason=assumption,
    )


def _require_outstanding(calculation: Calculation, on: int) -> None:
    try:
        calculation.require_alive(on)
    except Problem as problem:
        raise NoAnswer(problem.message) from None


def dirty_price(amounts: Evaluator, price: Fraction, on: int) -> Fraction | Unknown:
    """In kopecks, unrounded."""
    nominal: Value = amounts.ledger.on(on)
    dirty: Fraction | Unknown = nominal * price + amounts.accrued(on)
    return dirty


def _with_flags(reason: str, unknowns: list[Unknown]) -> str:
    flags = " ".join(dict.fromkeys(unknown.flag for unknown in unknowns if unknown.flag))
    return reason + "; " + tr("`{flag}` would project it", flag=flags) if flags else reason


def require_known(flows: list[Payment]) -> None:
    """Names the first unknown payment, and the flags that would project them all."""
    unknown = [(flow.due, flow.amount) for flow in flows if isinstance(flow.amount, Unknown)]
    if unknown:
        due, first = min(unknown, key=lambda pair: pair[0])
        reason = _with_flags(first.reason, [amount for _, amount in unknown])
        message = tr(
            "the payment due on {day} is unknown: {reason}", day=to_date(due), reason=reason
        )
        raise NoAnswer(message)


def cash_of(flows: list[Payment], on: int) -> Cash:
    require_known(flows)
    return [(f.due - on, float(f.amount)) for f in flows if isinstance(f.amount, int) and f.amount]


def rate_for(cash: Cash, dirty: Fraction | Unknown, perpetual: bool) -> float:
    if isinstance(dirty, Unknown):
        raise NoAnswer(_with_flags(dirty.reason, [dirty]))
    if not cash or dirty <= 0:
        raise NoAnswer(tr("nothing is left to pay after that day"))
    if any(amount < 0 for _, amount in cash):
        raise NoAnswer(tr("a payment is negative, so there may be no single yield"))
    rate = solve_rate(cash, float(dirty))
    if rate is None:
        raise NoAnswer(tr("at this price the yield is too large to be a number"))
    if perpetual:
        require_negligible_tail(cash, rate)
    return rate


def require_negligible_tail(cash: Cash, rate: float) -> None:
    if cash and -rate * cash[-1][0] / 365 > math.log(_NEGLIGIBLE):
        raise NoAnswer(tr("at so low a rate, a perpetual's coupons after 2198 still matter"))


def _way_out(amounts: Evaluator, on: int, to: str | int | None) -> Exit:
    flows = [flow for flow in payments(amounts, amounts.schedule.count) if flow.due > on]
    ahead = [o for o in amounts.plan.options if o.day > on and (not o.window or o.window[1] >= on)]
    if to == "maturity":
        return Exit(flows)
    if to is not None:
        option = next((o for o in ahead if to in (o.kind, o.day)), None)
        if option is None:
            raise NoAnswer(tr("the terms have no such put or call after {day}", day=to_date(on)))
        return _exercise(amounts, flows, option, on, None)
    put = next((option for option in ahead if option.kind == "put"), None)
    if put and any(flow.due > put.day and isinstance(flow.amount, Unknown) for flow in flows):
        note = tr("coupons after the next put are unknown, so the yield is to that put")
        return _exercise(amounts, flows, put, on, note)
    return Exit(flows)


def _exercise(
    amounts: Evaluator, flows: list[Payment], option: Option, on: int, note: str | None
) -> Exit:
    schedule = amounts.schedule
    start = schedule.ends[schedule.period_on(option.day) - 1] if schedule.count else 0
    notice_came_before = option.window[1] <= start if option.window else option.day - start <= 14
    if start > on and notice_came_before and isinstance(amounts.accrued(option.day), Unknown):
        # The purchase is a few days into a period whose rate the issuer sets only then.
        option = option._replace(day=start)
        early = tr(
            "interest up to the purchase is unknown, so the put counts from the period's end"
        )
        note = f"{note}; {early}" if note else early
    settlement, assumption = amounts.apart(settle, amounts, option.day, option)
    last = Payment(option.day, "principal", 0, 0, settlement.total, assumption)
    return Exit([*(flow for flow in flows if flow.due < option.day), last], option, note)

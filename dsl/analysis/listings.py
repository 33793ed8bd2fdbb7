"""Turns the interpreter's kopecks and ordinals into the public records."""

from collections.abc import Iterator

from ..analysis.calculation import Calculation
from ..core.days import to_date
from ..core.exact import to_decimal, to_percent
from ..core.i18n import tr
from ..core.unknown import Unknown, status_of
from ..interpreter.coupons import coupons
from ..interpreter.daily_accrued import daily_accrued
from ..interpreter.evaluator import Amount, Evaluator
from ..interpreter.payments import Payment, in_roubles, payments, size_of_change
from ..interpreter.redemption import settle
from ..records.bond import Accrued, CashFlows, Flow, Period, Redemption, Roubles


def cash_flows(calculation: Calculation, horizon: int | None) -> CashFlows:
    edition, schedule = calculation.edition, calculation.schedule
    count = schedule.listed_count(horizon)
    with calculation.evaluating() as amounts:
        return CashFlows(
            file=calculation.source.name,
            name=calculation.name,
            edition=edition.number,
            edition_name=edition.name,
            currency=edition.currency,
            quantity=calculation.quantity,
            listed_through=to_date(schedule.ends[count]) if edition.perpetual else None,
            periods=tuple(_periods(calculation, amounts, count)),
            flows=tuple(flow(calculation, amounts, paid) for paid in payments(amounts, count)),
            notes=tuple(_unpaid_changes(calculation, amounts, count)),
        )


def _periods(calculation: Calculation, amounts: Evaluator, count: int) -> Iterator[Period]:
    ends = calculation.schedule.ends
    for number, (coupon, assumption) in enumerate(coupons(amounts, count), 1):
        start, end = ends[number - 1], ends[number]
        rate, assumed_rate = amounts.apart(amounts.single_rate, number)
        nominal, assumed_nominal = amounts.apart(amounts.ledger.outstanding, end, end)
        status, reason = status_of(coupon, assumption)
        yield Period(
            number=number,
            start=to_date(start),
            end=to_date(end),
            days=end - start,
            nominal=calculation.money(nominal),
            rate=None if rate is None or isinstance(rate, Unknown) else to_percent(rate),
            coupon=calculation.money(coupon),
            status=status,
            reason=reason or status_of(nominal, assumed_nominal or assumed_rate)[1],
        )


def flow(calculation: Calculation, amounts: Evaluator, payment: Payment) -> Flow:
    due, kind, period, record, amount, assumption = payment
    paid = calculation.schedule.calendar.on_or_after[due]
    status, reason = status_of(amount, assumption)
    return Flow(
        kind=kind,
        period=period or None,
        due=to_date(due),
        paid=to_date(paid),
        record=to_date(record),
        amount=calculation.money(amount),
        status=status,
        reason=reason,
        flag=amount.flag if isinstance(amount, Unknown) else None,
        provisional=calculation.schedule.calendar.is_provisional(paid),
        roubles=_roubles(calculation, amounts, due, amount, assumption),
    )


def _roubles(
    calculation: Calculation, amounts: Evaluator, day: int, amount: Amount, assumption: str | None
) -> Roubles | None:
    conversion = in_roubles(amounts, day, amount)
    if conversion is None:
        return None
    status, reason = status_of(conversion.amount, assumption or conversion.assumption)
    return Roubles(
        rate_date=to_date(conversion.day),
        rate=None if isinstance(conversion.rate, Unknown) else to_decimal(conversion.rate, 4),
        amount=calculation.money(conversion.amount),
        status=status,
        reason=reason,
    )


def _unpaid_changes(calculation: Calculation, amounts: Evaluator, count: int) -> Iterator[str]:
    """What changes the nominal or a coupon without a payment to show for it."""
    for index, change in enumerate(calculation.plan.changes):
        if change.kind != "repay" and change.number <= count:
            size = calculation.money(amounts.apart(size_of_change, amounts, index)[0])
            values = {"day": to_date(change.day), "amount": tr("unknown") if size is None else size}
            if change.kind == "write_down":
                yield tr("On {day}, {amount} of the nominal is written down.", **values)
            else:
                yield tr("On {day}, a coupon of {amount} is added to the nominal.", **values)
    for number in range(1, count + 1):
        coupon = calculation.schedule.rules[number].get("coupon")
        if coupon and coupon.kind == "forgiven":
            yield tr("Coupon {number} is forgiven.", number=number)


def accrued_days(calculation: Calculation, first: int, last: int) -> list[Accrued]:
    found = []
    with calculation.evaluating() as amounts:
        for start, length, period, nominal, values, assumption in daily_accrued(
            amounts, first, last
        ):
            status, reason = status_of(values, assumption)
            reason = reason or status_of(nominal, None)[1]
            held = calculation.money(nominal)
            for offset in range(length):
                amount = values if isinstance(values, Unknown) else values[offset]
                found.append(
                    Accrued(
                        date=to_date(start + offset),
                        period=period or None,
                        nominal=held,
                        amount=calculation.money(amount),
                        status=status,
                        reason=reason,
                        roubles=_roubles(calculation, amounts, start + offset, amount, assumption),
                    )
                )
    return found


def redemption(calculation: Calculation, day: int) -> Redemption:
    with calculation.evaluating() as amounts:
        calculation.require_alive(day)
        settlement, assumption = amounts.apart(settle, amounts, day)
        status, reason = status_of(settlement.total, assumption)
        return Redemption(
            date=to_date(day),
            principal=calculation.money(settlement.principal),
            accrued=calculation.money(settlement.accrued),
            unpaid_coupons=calculation.money(settlement.unpaid_coupons),
            total=calculation.money(settlement.total),
            status=status,
            reason=reason,
            roubles=_roubles(calculation, amounts, day, settlement.total, assumption),
        )

"""Who is paid what and when: coupons, their instalments and interest, and the principal."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import repeat
from operator import itemgetter
from typing import Any, NamedTuple

from ..core.errors import Problem
from ..core.exact import nearest
from ..core.i18n import tr
from ..core.unknown import Unknown
from ..market.catalogue import BUILT_IN
from .coupons import Outcome, coupons
from .daycount import day_count_of, years_between
from .evaluator import Amount, Evaluator
from .functions import observe
from .scope import Scope, Value


class Payment(NamedTuple):
    """`kind` is "coupon", "interest" (on a deferred coupon) or "principal"."""

    due: int
    kind: str
    period: int
    record: int
    amount: Amount
    assumption: str | None


# Payment._make without a Python call for each of a book's rows.
_payment_from: Callable[[tuple[Any, ...]], Payment] = partial(tuple.__new__, Payment)


class Conversion(NamedTuple):
    """An amount in roubles at the Bank of Russia's rate of a day."""

    day: int
    rate: Value
    amount: Amount
    assumption: str | None


def payments(amounts: Evaluator, count: int) -> list[Payment]:
    """The payments of the first `count` periods, by due date; on one day, the principal last."""
    plan, schedule = amounts.plan, amounts.schedule
    numbers = range(1, count + 1)
    if plan.instalments or plan.records:
        found = [payment for number in numbers for payment in coupon_payments(amounts, number)]
    else:
        dues = schedule.ends[1 : count + 1]
        records = map(schedule.calendar.before.__getitem__, dues)
        outcomes = zip(*coupons(amounts, count), strict=True)
        found = list(map(_payment_from, zip(dues, repeat("coupon"), numbers, records, *outcomes)))
    found += principal_payments(amounts, count)
    if plan.instalments or plan.changes:
        found.sort(key=itemgetter(0))
    return found


def due_on(amounts: Evaluator, day: int) -> Amount:
    """Everything that falls due on one day. Other days' amounts are not evaluated."""
    plan, schedule, machine = amounts.plan, amounts.schedule, amounts.machine
    found: list[Payment] = []
    for number in range(1, schedule.count + 1):
        own = plan.instalments.get(number)
        if day in ([schedule.ends[number]] if own is None else [part.due for part in own]):
            found += coupon_payments(amounts, number)
    if day == schedule.maturity or day in amounts.ledger.days:
        found += principal_payments(amounts, schedule.count, day)
    due = [payment for payment in found if payment.due == day]
    machine.assumption = machine.assumption or next(filter(None, (p.assumption for p in due)), None)
    return sum((payment.amount for payment in due), 0)


def coupon_payments(amounts: Evaluator, number: int) -> list[Payment]:
    """A coupon's instalments, each followed by the interest on it if there is any."""
    plan, schedule = amounts.plan, amounts.schedule
    found: list[Payment] = []
    for due, amount, assumption in instalments(amounts, number):
        record = (not found and plan.records.get(number)) or schedule.calendar.before[due]
        found.append(Payment(due, "coupon", number, record, amount, assumption))
        if "interest" in schedule.rules[number] and due > schedule.ends[number]:
            interest, assumed = amounts.apart(deferred_interest, amounts, number, amount, due)
            found.append(Payment(due, "interest", number, record, interest, assumption or assumed))
    return found


def instalments(amounts: Evaluator, number: int) -> list[tuple[int, Amount, str | None]]:
    """Shares are rounded as a running total, so they add up to the coupon exactly."""
    coupon, assumption = amounts.apart(amounts.coupon, number)
    if number not in amounts.plan.instalments:
        return [(amounts.schedule.ends[number], coupon, assumption)]
    found: list[tuple[int, Amount, str | None]] = []
    shares, in_shares, in_amounts = Fraction(0), 0, 0
    for due, (share, kopecks) in amounts.plan.instalments[number]:
        if kopecks:
            in_amounts += kopecks
            found.append((due, kopecks, None))
        elif isinstance(coupon, Unknown):
            found.append((due, coupon, None))
        elif share:
            shares += share
            so_far = nearest(coupon * shares.numerator, shares.denominator)
            found.append((due, so_far - in_shares, assumption))
            in_shares = so_far
        elif in_amounts and in_shares + in_amounts > coupon:
            at = amounts.schedule.rules[number]["payment"].position
            raise Problem(at, tr("the instalments are more than coupon {number}", number=number))
        else:
            found.append((due, coupon - in_shares - in_amounts, assumption))
    return found


def deferred_interest(amounts: Evaluator, number: int, deferred: Amount, until: int) -> Amount:
    """Simple interest on a part of a coupon, from its period's end."""
    schedule, trace = amounts.schedule, amounts.machine.trace
    provision, end = schedule.rules[number]["interest"], schedule.ends[number]
    if trace:
        trace.open("interest", (number, until))
        trace.note("rule", provision)
    rate = amounts.in_period(provision.formulas[0], number)
    day_count = day_count_of(schedule, number)
    years = years_between(day_count, schedule, number, end, until)
    if trace:
        trace.note("deferral", (deferred, rate, range(end, until), day_count, years))
    amount = amounts.round_roubles(rate * years * deferred * Fraction(1, 100), number)
    if trace:
        trace.close(amount, amounts.machine.assumption)
    return amount


def principal_payments(amounts: Evaluator, count: int, only: int | None = None) -> list[Payment]:
    schedule, found = amounts.schedule, []
    for index, change in enumerate(amounts.plan.changes):
        if change.kind == "repay" and change.number <= count and only in (None, change.day):
            outcome = amounts.apart(size_of_change, amounts, index)
            found.append(_principal(amounts, change.day, change.number, outcome))
    if schedule.maturity is not None and only in (None, schedule.maturity):
        outcome = amounts.apart(final_principal, amounts)
        if outcome[0] or not amounts.ledger.emptied_by():
            found.append(_principal(amounts, schedule.maturity, schedule.count, outcome))
    return found


def _principal(amounts: Evaluator, due: int, number: int, outcome: Outcome) -> Payment:
    plan, schedule = amounts.plan, amounts.schedule
    with_coupon = due == schedule.ends[number] and number not in plan.instalments
    record = (with_coupon and plan.records.get(number)) or schedule.calendar.before[due]
    return Payment(due, "principal", number, record, *outcome)


def size_of_change(amounts: Evaluator, index: int) -> Amount:
    """The difference that a change makes to the outstanding nominal, so the parts add up."""
    change = amounts.plan.changes[index]
    if change.kind == "capitalised":
        return amounts.coupon(change.number)
    if change.portion.kopecks:
        amounts.apart(amounts.ledger.after, index + 1, change.day)
        return change.portion.kopecks
    return amounts.ledger.after(index, change.day) - amounts.ledger.after(index + 1, change.day)


def final_principal(amounts: Evaluator) -> Amount:
    schedule = amounts.schedule
    number = schedule.count
    price = amounts.price(schedule.rules[number].get("redeem"), number, schedule.last_day)
    return price + amounts.coupon(number) if amounts.plan.instalments.get(number) == [] else price


def in_roubles(amounts: Evaluator, day: int, amount: Amount) -> Conversion | None:
    """An amount due on a day, if the terms have it paid in roubles."""
    edition, machine = amounts.plan.edition, amounts.machine
    provision = edition.statements.get("settlement")
    if provision is None:
        return None
    rate_day = machine.evaluate(provision.formulas[0], Scope(machine, day=day))
    feed = amounts.market.feed(BUILT_IN[f"{edition.currency.lower()}_rub"])
    reading, assumption = amounts.apart(observe, feed, rate_day, machine)
    kopecks = amounts.round_roubles(reading.value * amount * Fraction(1, 100), 0)
    return Conversion(rate_day, reading.value, kopecks, assumption if amount else None)

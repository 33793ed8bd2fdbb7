"""A bond's calendar: fixings, deadlines, record dates, options and payments."""

from collections.abc import Iterator

from attrs import evolve

from ..analysis.calculation import Calculation
from ..compiler.model import Provision
from ..core.days import FOREVER, to_date
from ..core.unknown import status_of
from ..interpreter.evaluator import Amount, Evaluator
from ..interpreter.payments import payments, size_of_change
from ..records.bond import Event


def events(calculation: Calculation, horizon: int | None) -> list[Event]:
    schedule = calculation.schedule
    count = schedule.listed_count(horizon)
    last = to_date(schedule.ends[count]) if calculation.edition.perpetual else None
    with calculation.evaluating() as amounts:
        found = [
            *_deadlines(calculation),
            *_options(calculation, amounts, last.toordinal() if last else FOREVER),
            *_payments(calculation, amounts, count),
        ]
    if last:
        found = [e for e in found if (e.period <= count if e.period else e.date <= last)]
    return sorted(found, key=lambda event: event.date)


def _event(
    calculation: Calculation, day: int, kind: str, period: int, provision: Provision | None = None
) -> Event:
    return Event(
        date=to_date(day),
        kind=kind,
        period=period or None,
        name=provision.label or None if provision else None,
        provisional=calculation.schedule.calendar.is_provisional(day),
        clause=calculation.source.clause_at(provision.position) if provision else None,
    )


def _priced(
    calculation: Calculation, event: Event, amount: Amount, assumption: str | None
) -> Event:
    status, reason = status_of(amount, assumption)
    return evolve(event, amount=calculation.money(amount), status=status, reason=reason)


def _deadlines(calculation: Calculation) -> Iterator[Event]:
    for (number, part), day in sorted(calculation.schedule.fixings.items()):
        rules, suffix = calculation.schedule.rules[number], f".{part}" if part else ""
        rate = rules.get(f"rate{suffix}") or rules.get("rate")
        kind = "rate_deadline" if rate and rate.kind == "set_by_issuer" else "fixing"
        yield _event(calculation, day, kind, number, rules[f"fixing{suffix}"])
    for day, provision, number in calculation.plan.deadlines:
        yield _event(calculation, day, "event", number, provision)


def _options(calculation: Calculation, amounts: Evaluator, last: int) -> Iterator[Event]:
    for day, kind, provision, number, window in calculation.plan.options:
        if day > last + 366:
            break
        if window:
            notice = _event(calculation, window[0], "put_window", number, provision)
            yield evolve(notice, until=to_date(window[1]))
        outcome = amounts.apart(amounts.price, provision, number, day)
        paid = calculation.schedule.calendar.on_or_after[day]
        event = evolve(_event(calculation, paid, kind, number, provision), due=to_date(day))
        yield _priced(calculation, event, *outcome)


def _payments(calculation: Calculation, amounts: Evaluator, count: int) -> Iterator[Event]:
    recorded = set()
    for due, kind, number, record, amount, assumption in payments(amounts, count):
        if (record, number) not in recorded:
            recorded.add((record, number))
            yield _event(calculation, record, "record", number)
        event = _event(calculation, calculation.schedule.calendar.on_or_after[due], kind, number)
        yield _priced(calculation, evolve(event, due=to_date(due)), amount, assumption)
    for index, change in enumerate(calculation.plan.changes):
        if change.kind != "repay" and change.number <= count:
            event = _event(calculation, change.day, change.kind, change.number, change.provision)
            yield _priced(calculation, event, *amounts.apart(size_of_change, amounts, index))

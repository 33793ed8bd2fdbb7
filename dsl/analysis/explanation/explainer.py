"""Explains an amount by running the evaluator with a trace."""

from collections.abc import Callable, Iterator
from datetime import date
from fractions import Fraction
from typing import TYPE_CHECKING

from attrs import evolve

from ...compiler import formula as f
from ...core.days import to_date
from ...core.errors import START
from ...core.exact import to_roubles
from ...core.i18n import tr, trn
from ...interpreter.evaluator import Amount, Evaluator
from ...interpreter.expectations import show_value
from ...interpreter.payments import (
    deferred_interest,
    final_principal,
    in_roubles,
    instalments,
    size_of_change,
)
from ...interpreter.trace import Record, Trace
from ...records.steps import Step
from ..calculation import Calculation
from .narration import Narrator, show_kopecks

if TYPE_CHECKING:
    from ...records.diff import Diff


class Explainer:
    def __init__(self, calculation: Calculation) -> None:
        self._calculation = calculation
        self._schedule = calculation.schedule
        self._trace = Trace()
        self._narrator = Narrator(calculation)

    def period(self, number: int) -> Step:
        """The coupon, then how it is paid and what else falls in its period."""
        with self._calculation.evaluating(self._trace) as amounts:
            self._schedule.existing(number, START)
            start, end = self._schedule.ends[number - 1 : number + 1]
            text = trn(
                "period {number}: {start} to {end}, {count} day",
                "period {number}: {start} to {end}, {count} days",
                end - start,
                number=number,
                start=to_date(start),
                end=to_date(end),
            )
            lead = [Step(kind="period", text=text, days=end - start, steps=self._rules(number))]
            coupon = self._result(amounts, amounts.coupon, number)
            tail = [*self._payments(amounts, number), *self._principal(amounts, number)]
            tail += self._options(amounts, number)
            tail += self._holding(amounts.coupon(number))
        return evolve(coupon, steps=(*lead, *coupon.steps, *tail))

    def accrued(self, day: int) -> Step:
        schedule = self._schedule
        with self._calculation.evaluating(self._trace) as amounts:
            self._calculation.require_alive(day)
            number = schedule.period_on(day)
            if not number:
                text = tr("the bond has no periods, so nothing accrues")
            elif day == schedule.maturity:
                text = tr("nothing accrues on the maturity date")
            else:
                text = trn(
                    "period {number} started on {start}, {count} day earlier",
                    "period {number} started on {start}, {count} days earlier",
                    day - schedule.ends[number - 1],
                    number=number,
                    start=to_date(schedule.ends[number - 1]),
                )
            accrued = self._result(amounts, amounts.accrued, day)
            tail = [*self._roubles(amounts, day, amounts.accrued(day))]
            if day == schedule.maturity:
                tail += self._principal(amounts, number)
            tail += self._holding(amounts.accrued(day))
        return evolve(accrued, steps=(Step(kind="period", text=text), *accrued.steps, *tail))

    def principal(self, day: int) -> list[Step]:
        with self._calculation.evaluating(self._trace) as amounts:
            steps = self._principal(amounts, self._schedule.period_ending(day))
            return [step for step in steps if step.date == to_date(day)]

    def _traced(
        self, amounts: Evaluator, compute: Callable[..., object], *arguments: object
    ) -> Record:
        self._trace.open("root", None)
        return self._trace.close(*amounts.apart(compute, *arguments))

    def _result(
        self, amounts: Evaluator, compute: Callable[..., object], *arguments: object
    ) -> Step:
        self._narrator = Narrator(self._calculation)
        return self._narrator.steps(self._traced(amounts, compute, *arguments).children)[-1]

    def _rules(self, number: int) -> tuple[Step, ...]:
        rules = self._calculation.edition.statements | self._schedule.rules[number]
        aspects = [aspect for aspect in ("length", "split", "day_count") if aspect in rules]
        return tuple(self._narrator.rule(rules[aspect]) for aspect in aspects)

    def _payments(self, amounts: Evaluator, number: int) -> Iterator[Step]:
        rules, narrator = self._schedule.rules[number], self._narrator
        if "payment" in rules:
            yield narrator.rule(rules["payment"])
        for due, amount, assumption in instalments(amounts, number):
            inner = [*self._roubles(amounts, due, amount)]
            if "interest" in rules and due > self._schedule.ends[number]:
                record = self._traced(amounts, deferred_interest, amounts, number, amount, due)
                inner += narrator.steps(record.children)
                inner += self._roubles(amounts, due, record.value)
            text = tr(
                "due on {due}, paid on {paid}: {amount}",
                amount=show_kopecks(amount),
                due=to_date(due),
                paid=to_date(self._schedule.calendar.on_or_after[due]),
            )
            more = {"date": to_date(due), "steps": tuple(inner)}
            yield narrator.step(
                "payment", text, amount * Fraction(1, 100), f.MONEY, assumption, **more
            )

    def _principal(self, amounts: Evaluator, number: int) -> Iterator[Step]:
        narrator = self._narrator
        for index, change in enumerate(self._calculation.plan.changes):
            if change.number == number and change.kind != "capitalised":
                record = self._traced(amounts, size_of_change, amounts, index)
                day, steps = to_date(change.day), [narrator.rule(change.provision)]
                if change.kind == "write_down":
                    label = tr("written down on {day}", day=day)
                else:
                    label = tr("principal due on {day}", day=day)
                    steps += self._roubles(amounts, change.day, record.value)
                yield evolve(narrator.amount("principal", label, record, steps), date=day)
        if number == self._schedule.count and (maturity := self._schedule.maturity):
            record = self._traced(amounts, final_principal, amounts)
            label = tr("principal due on {day}", day=to_date(maturity))
            steps = [
                Step(kind="rule", text=tr("what is left of the nominal is repaid at maturity"))
            ]
            steps += self._roubles(amounts, maturity, record.value)
            yield evolve(narrator.amount("principal", label, record, steps), date=to_date(maturity))

    def _options(self, amounts: Evaluator, number: int) -> Iterator[Step]:
        for day, kind, provision, own, _ in self._calculation.plan.options:
            if (own or self._schedule.period_ending(day)) == number:
                record = self._traced(amounts, amounts.price, provision, own, day)
                if kind == "put":
                    label = tr("put price on {day}, before accrued interest", day=to_date(day))
                else:
                    label = tr("call price on {day}, before accrued interest", day=to_date(day))
                yield evolve(self._narrator.amount(kind, label, record), date=to_date(day))

    def _roubles(self, amounts: Evaluator, day: int, amount: Amount) -> Iterator[Step]:
        record = self._traced(amounts, in_roubles, amounts, day, amount)
        if conversion := record.value:
            label = tr(
                "in roubles: {amount} × {rate}",
                amount=show_kopecks(amount),
                rate=show_value(conversion.rate, f.PLAIN),
            )
            record.value, record.assumption = conversion.amount, conversion.assumption
            rule = self._narrator.rule(self._calculation.edition.statements["settlement"])
            step = self._narrator.amount("roubles", label, record)
            yield evolve(step, steps=(rule, *step.steps))

    def _holding(self, amount: Amount) -> Iterator[Step]:
        quantity, total = self._calculation.quantity, self._calculation.money(amount)
        if quantity > 1 and isinstance(amount, int):
            text = tr(
                "for the holding: {amount} × {quantity} = {total}",
                amount=to_roubles(amount),
                quantity=quantity,
                total=total,
            )
            yield Step(kind="holding", text=text, value=total)


Explanations = dict[tuple[date, str], list[Step]]


def explain_changed_flows(calculation: Calculation, diff: "Diff") -> Explanations:
    """For each changed payment that this edition makes, its explanations."""
    plan, explainer = calculation.plan, Explainer(calculation)
    periods_due: dict[date, list[int]] = {}
    for number in range(1, plan.schedule.count + 1):
        own = plan.instalments.get(number)
        for due in [plan.schedule.ends[number]] if own is None else [part.due for part in own]:
            periods_due.setdefault(to_date(due), []).append(number)
    return {
        (change.due, change.kind): explainer.principal(change.due.toordinal())
        if change.kind == "principal"
        else [explainer.period(number) for number in periods_due.get(change.due, [])]
        for change in diff.flows
    }

"""Turns the evaluator's trace into steps. The only arithmetic here is to merge rows."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any

from attrs import evolve

from ...compiler import formula as f
from ...compiler.formula import Formula
from ...compiler.model import Provision
from ...core.days import first_day_of, iso_month, new_year, show_day, show_month, to_date
from ...core.errors import Position
from ...core.exact import to_decimal, to_percent, to_roubles
from ...core.i18n import tr, trn
from ...core.unknown import Unknown, status_of
from ...interpreter.daycount import DAYS_A_YEAR
from ...interpreter.expectations import show_value
from ...interpreter.trace import Record
from ...records.steps import Step
from ...syntax.vocabulary import spell_name
from ..calculation import Calculation
from ..wording import Values, formula_text, provision_text

# A coupon that another refers to is opened this many levels down, unless it is in doubt.
_LEVELS_OF_REFERENCE = 2
_LEVELS_OF_DOUBT = 12


def show_kopecks(kopecks: Any) -> str:
    return show_value(kopecks * Fraction(1, 100), f.MONEY)


def _factor(text: str) -> str:
    return "?" if text == tr("unknown") else text


def _public(value: Any, kind: str) -> Decimal | date | str | None:
    if isinstance(value, Unknown) or (kind in f.NUMBERS and abs(value) >= 10**100):
        return None
    if kind == f.DATE:
        return to_date(value)
    if kind == f.MONTH:
        return iso_month(value)
    if kind == f.TRUTH:
        return str(value).lower()
    return to_percent(value) if kind == f.PERCENT else to_decimal(value, 2 * (kind == f.MONEY))


def _interest_product(kopecks: Any, rate: Any, years: Any, day_count: str, days: range) -> str:
    year = DAYS_A_YEAR.get(day_count) or (360 if "360" in day_count else years.denominator)
    share = f"{years * year} / {year}"
    if day_count == "ACT/ACT ISDA" and days:
        starts = [new_year(y) for y in range(to_date(days[0]).year, to_date(days[-1]).year + 2)]
        shares = [
            f"{min(b, days.stop) - max(a, days.start)} / {b - a}" for a, b in pairwise(starts)
        ]
        share = f"({' + '.join(shares)})" if len(shares) > 1 else shares[0]
    text = f"{_factor(show_kopecks(kopecks))} × {_factor(show_value(rate, f.PERCENT))} × {share}"
    return text if day_count == "ACT/365" else f"{text} ({day_count})"


def _distinct(steps: Iterable[Step]) -> tuple[Step, ...]:
    return tuple({step.text: step for step in steps}.values())


class Narrator:
    def __init__(self, calculation: Calculation) -> None:
        self._calculation = calculation
        self._opened: set[int] = set()
        self._level = 0
        self._number = 0

    def step(
        self,
        kind: str,
        text: str,
        value: Any,
        unit: str = f.MONEY,
        assumption: str | None = None,
        **more: Any,
    ) -> Step:
        status, reason = status_of(value, assumption)
        return Step(
            kind=kind, text=text, value=_public(value, unit), status=status, reason=reason, **more
        )

    def amount(self, kind: str, label: str, record: Record, steps: Iterable[Step] = ()) -> Step:
        """`label = amount`, resting on the record's own steps and these."""
        text, roubles = f"{label} = {show_kopecks(record.value)}", record.value * Fraction(1, 100)
        inner = (*self.steps(record.children), *steps)
        return self.step(kind, text, roubles, f.MONEY, record.assumption, steps=inner)

    def cite(self, position: Position) -> dict[str, Any]:
        return {"line": position.line, "clause": self._calculation.source.clause_at(position)}

    def rule(self, provision: Provision) -> Step:
        text = tr("rule: {rule}", rule=provision_text(provision, with_definitions=False))
        return Step(kind="rule", text=text, **self.cite(provision.position))

    def steps(self, records: list[Record]) -> tuple[Step, ...]:
        """Whatever precedes a stretch is what it rests on."""
        stretches: list[tuple[Record, list[Record]]] = []
        loose: list[Record] = []
        for record in records:
            if record.what == "stretch":
                stretches.append((record, loose))
                loose = []
            else:
                loose.append(record)
        found = self._stretches(stretches)
        for record in loose:
            found += getattr(self, "_" + record.what.replace(" ", "_"))(record)
        return _distinct(found)

    def _stretches(self, stretches: list[tuple[Record, list[Record]]]) -> list[Step]:
        def sameness(pair: tuple[Record, list[Record]]) -> object:
            working = pair[0].subject[0]
            figures = (working.rate, working.nominal)
            doubts = [x.reason if isinstance(x, Unknown) else x for x in figures]
            return working.part, doubts, pair[0].assumption

        rows, rule = [], None
        for _, group in groupby(stretches, sameness):
            (first, support), *others = group
            working = first.subject[0]
            if working.part.rate.kind.startswith("daily") and working.part.rate is not rule:
                rule = working.part.rate
                rows.append(self.rule(rule))
            later = [r for _, records in others for parent in records for r in parent.children]
            readings = self.steps([record for record in later if record.what == "reading"])
            inner = self.steps(support)
            known = {(s.date, s.value) for step in inner for s in (step, *step.steps)}
            fresh = {
                (s.date, s.value): s for s in reversed(readings) if (s.date, s.value) not in known
            }
            records = [first, *(record for record, _ in others)]
            rows.append(self._row(records, (*inner, *reversed(fresh.values()))))
        return rows

    def _row(self, records: list[Record], steps: tuple[Step, ...]) -> Step:
        _, rate, nominal, day_count = records[0].subject[0]
        after, last = records[0].value.after, records[-1].value.last
        kopecks = sum(r.value.numerator * Fraction(1, r.value.denominator) for r in records)
        if nominal is None:
            product = f"{_factor(show_value(rate, f.MONEY))} × {last - after}"
        else:
            years = sum(Fraction(*record.subject[1]) for record in records)
            product = _interest_product(nominal, rate, years, day_count, range(after, last))
        text = trn(
            "{first} to {last}, {count} day: {product} = {amount}",
            "{first} to {last}, {count} days: {product} = {amount}",
            last - after,
            first=to_date(after + 1),
            last=to_date(last),
            product=product,
            amount=show_kopecks(kopecks),
        )
        roubles, assumption = kopecks * Fraction(1, 100), records[0].assumption
        more = {"date": to_date(after + 1), "days": last - after, "steps": steps}
        return self.step("days", text, roubles, f.MONEY, assumption, **more)

    def _rule(self, record: Record) -> list[Step]:
        return [self.rule(record.subject)]

    def _rounding(self, record: Record) -> list[Step]:
        exact, rounded = show_value(record.subject, f.MONEY), to_roubles(record.value)
        before = self.step("unrounded", tr("before rounding: {exact}", exact=exact), record.subject)
        text = tr("rounded once, half up: {rounded}", rounded=rounded)
        return [before, Step(kind="rounding", text=text, value=rounded)]

    def _pro_rata(self, record: Record) -> list[Step]:
        coupon, elapsed, days = record.subject
        product = f"{_factor(show_kopecks(coupon))} × {elapsed} / {days}"
        return [
            Step(kind="pro_rata", text=tr("pro rata: {product}", product=product), days=elapsed)
        ]

    def _deferral(self, record: Record) -> list[Step]:
        deferred, rate, days, day_count, years = record.subject
        text = _interest_product(deferred, rate, years, day_count, days)
        return [Step(kind="days", text=text, days=len(days))]

    def _interest(self, record: Record) -> list[Step]:
        label = tr("deferred interest to {day}", day=to_date(record.subject[1]))
        return [self.amount("interest", label, record)]

    def _rate(self, record: Record) -> list[Step]:
        outer, self._number = self._number, record.subject[0]
        steps = self.steps(record.children)
        self._number = outer
        if len(steps) == 1 and not isinstance(record.value, Unknown) and not record.assumption:
            return [evolve(steps[0], value=_public(record.value, f.PERCENT))]
        text = f"{tr('rate')} = {show_value(record.value, f.PERCENT)}"
        return [self.step("rate", text, record.value, f.PERCENT, record.assumption, steps=steps)]

    def _coupon(self, record: Record) -> list[Step]:
        number = record.subject[0]
        return [self._referred("coupon", tr("coupon {number}", number=number), record, number)]

    def _accrued(self, record: Record) -> list[Step]:
        day = record.subject[0]
        label = tr("accrued interest on {day}", day=to_date(day))
        return [self._referred("accrued", label, record, self._calculation.schedule.period_on(day))]

    def _referred(self, kind: str, label: str, record: Record, number: int) -> Step:
        in_doubt = isinstance(record.value, Unknown) or record.assumption
        levels = _LEVELS_OF_DOUBT if in_doubt else _LEVELS_OF_REFERENCE
        if id(record) in self._opened or self._level > levels:
            closed = Record(record.what, record.subject, record.value)
            closed.assumption = record.assumption
            return self.amount(kind, label, closed)
        self._opened.add(id(record))
        outer, self._number, self._level = self._number, number, self._level + 1
        step = self.amount(kind, label, record)
        self._number, self._level = outer, self._level - 1
        return step

    def _index(self, record: Record) -> list[Step]:
        label = tr("whole nominal on {day}", day=to_date(record.subject[0]))
        step = self.amount("indexation", label, record)
        rule = self.rule(self._calculation.edition.statements["indexation"])
        return [evolve(step, steps=(rule, *step.steps))]

    def _balance(self, record: Record) -> list[Step]:
        whole, share = record.subject
        if share == 1:
            return []
        text = tr(
            "outstanding: {share} of {whole}",
            share=show_value(share, f.PERCENT),
            whole=show_kopecks(whole),
        )
        return [Step(kind="share", text=text)]

    def _nominal(self, record: Record) -> list[Step]:
        changes = record.subject[1]
        if not changes and len(record.children) == 1:
            return []
        rules = _distinct(self.rule(change.provision) for change in changes[-12:])
        return [self.amount("nominal", tr("nominal"), record, rules)]

    def _reading(self, record: Record) -> list[Step]:
        (spec, point, last), reading = record.subject, record.value
        show, unit = (
            show_month if spec.monthly else show_day,
            f.PERCENT if spec.percent else f.PLAIN,
        )
        when = show(point) if last == point else f"{show(point)} … {show(last)}"
        text = f"{spell_name(spec.name)}({when}) = {show_value(reading.value, unit)}"
        if reading.dated is not None:
            since = tr("published for {when}", when=show(reading.dated))
            text += ", " + (tr("published") if reading.dated == point else since)
            if spec.name == "cpi_2000":
                text += " " + tr("(the packaged series is reconstructed)")
        elif reading.assumption:
            text += ", " + tr("assumed")
        elif reading.value.flag:
            text += "; " + tr("`{flag}` would project it", flag=reading.value.flag)
        dated = point if reading.dated is None else reading.dated
        day = to_date(first_day_of(dated) if spec.monthly else dated)
        return [self.step("market", text, reading.value, unit, reading.assumption, date=day)]

    def _formula(self, record: Record) -> list[Step]:
        formula = record.subject
        if formula.op == "constant":
            return []
        readings = [child for child in record.children if child.what == "reading"]
        if not isinstance(record.value, Unknown):
            # Zero times a missing value is zero, so the reader need not go looking for it.
            readings = [r for r in readings if not isinstance(r.value.value, Unknown)]
        readings.sort(key=lambda reading: (reading.subject[0].name, reading.subject[1]))
        others = [child for child in record.children if child.what != "reading"]
        inner = _distinct(
            [*self._parts(formula, record.values, True), *self.steps(readings + others)]
        )
        if formula.op in ("variable", "definition", "series"):
            return list(inner)
        step = self._equation(formula_text(formula), formula, record.values, inner)
        return [
            evolve(step, status="projected", reason=record.assumption)
            if record.assumption and step.status == "known"
            else step
        ]

    def _equation(self, head: str, node: Formula, values: Values, steps: tuple[Step, ...]) -> Step:
        value = values[id(node)]
        sides = [head, formula_text(node), formula_text(node, values)]
        if node.op == "function" and node.value in ("min", "max", "round"):
            arguments = [_factor(show_value(values[id(a)], a.kind)) for a in node.args]
            sides.append(f"{spell_name(node.value)}({'; '.join(arguments)})")
        if node.kind not in f.SPANS:
            sides.append(show_value(value, node.kind))
        return self.step("formula", " = ".join(dict.fromkeys(sides)), value, node.kind, steps=steps)

    def _parts(self, node: Formula, values: Values, top: bool = False) -> list[Step]:
        """A step for each definition, look-up and fixing that the formula was evaluated with."""
        if id(node) not in values or node.kind == f.SERIES:
            return []
        if node.op == "definition":
            body = node.args[0]
            inner = _distinct(self._parts(body, values, True))
            step = self._equation(formula_text(node), body, values, inner)
            return [evolve(step, **self.cite(body.position))]
        inner = _distinct(step for part in node.args for step in self._parts(part, values))
        if node.op == "variable" and node.value == "fixing":
            rule = self._calculation.schedule.rules[self._number].get("fixing")
            text = f"{spell_name('fixing')} = {show_day(values[id(node)])}"
            steps = (self.rule(rule),) if rule and not self._has_parts() else ()
            return [self.step("fixing", text, values[id(node)], f.DATE, steps=steps)]
        shown = ("average", "growth", "latest", "min", "max", "round")
        if node.op == "function" and node.value in shown and not top:
            return [self._equation(formula_text(node), node, values, inner)]
        return list(inner)

    def _has_parts(self) -> bool:
        return any(a.startswith("fixing.") for a in self._calculation.schedule.rules[self._number])

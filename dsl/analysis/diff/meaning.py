"""What an edition's rules mean, in a form that two editions can be compared by.

Each rule has two meanings: as written, and with its period's dates put in. Two rules are the
same if either agrees. So `fixing start - 5 days` is unchanged when its period moves, and
`until placement + 30 * j` is `30 days`.
"""

from collections.abc import Hashable
from fractions import Fraction
from typing import NamedTuple

from ...compiler import formula as f
from ...compiler.consistency import has_one_rate
from ...compiler.formula import Formula
from ...compiler.model import Provision
from ...core.errors import Problem
from ...interpreter.daycount import DEFAULT, day_count_of
from ...interpreter.evaluator import Evaluator, accrual_method
from ...interpreter.machine import OutOfSteps
from ...interpreter.scope import Scope
from .canonical import Polynomial, add, atom, constant, multiply, negate, normal_form

_DATES = f.USES_PERIOD_DATES | f.USES_SCHEDULE
_NOM, _END = atom("variable", "Nom"), atom("variable", "end")
_PRICES = ("redeem", "put", "call")


class Meaning(NamedTuple):
    written: Hashable
    resolved: Hashable

    def agrees(self, other: "Meaning") -> bool:
        return self.written == other.written or self.resolved == other.resolved


class Meanings:
    def __init__(self, amounts: Evaluator) -> None:
        self._machine = amounts.machine
        self._plan = amounts.plan
        self._schedule = amounts.schedule
        self._written: dict[int, Polynomial] = {}
        self._options = {(o.kind, o.number): o for o in self._plan.options}

    def form(self, formula: Formula, number: int | None) -> Polynomial:
        """With the dates of period `number` put in (0 for a statement); with None, as written."""
        if number is None and id(formula) in self._written:
            return self._written[id(formula)]
        workable = 0 if number is None else _DATES

        def known(node: Formula) -> Polynomial | None:
            rules = self._schedule.rules[number or 0]
            if node.op == "variable" and node.value == "rate" and number:
                return self._rate_form(rules["rate"], number)
            if node.uses & ~workable:
                return None
            try:
                return constant(self._machine.evaluate(node, Scope(self._machine, number or 0)))
            except OutOfSteps:
                raise
            except (Problem, KeyError):
                return None  # A branch that is never taken, or a part's own fixing.

        self._machine.spend(formula.size, formula.position)
        form = normal_form(formula, known)
        if number is None:
            self._written[id(formula)] = form
        return form

    def _rate_form(self, rate: Provision, number: int) -> Polynomial:
        if not rate.formulas or rate.formulas[0].uses & f.USES_RATE:
            return atom("variable", "rate")
        return self.form(rate.formulas[0], number)

    def key(self, provision: Provision | None, number: int | None) -> Hashable:
        if provision is None:
            return None
        kind, forms = provision.kind, [self.form(part, number) for part in provision.formulas]
        if kind in _PRICES and provision.formulas[0].kind == f.PERCENT:
            forms[0] = multiply(forms[0], _NOM)
        if kind in ("fixed", "floating", "daily"):
            kind = "rate"
        details = frozenset(self.key(detail, number) for detail in provision.details)
        return kind, provision.label, tuple(forms), details

    def price(self, provision: Provision, number: int) -> Polynomial:
        form = self.form(provision.formulas[0], number)
        return multiply(form, _NOM) if provision.formulas[0].kind == f.PERCENT else form

    def of_statement(self, aspect: str) -> Meaning:
        provision = self._plan.edition.statements.get(aspect)
        if aspect.startswith("event:"):
            days = [due.day for due in self._plan.deadlines if due.provision is provision]
            return Meaning(self.key(provision, None), tuple(days))
        return Meaning(self.key(provision, None), self.key(provision, 0))

    def of_rule(self, aspect: str, number: int) -> Meaning:
        schedule = self._schedule
        rules, end = schedule.rules[number], schedule.ends[number]
        provision = self.in_effect(aspect, number)
        written = self.key(provision, None)
        resolved: Hashable
        if aspect == "day_count":
            written = resolved = day_count_of(schedule, number)
        elif aspect == "length":
            resolved = end - schedule.ends[number - 1]
        elif aspect == "payment":
            resolved = self._instalments(number)
        elif aspect == "record" and not provision:
            own = self._plan.instalments.get(number)
            due = own[0].due if own else end
            resolved = ("record", "", (constant(schedule.calendar.before[due]),), frozenset())
        elif aspect in ("put", "call") and provision:
            option = self._options[aspect, number]
            resolved = (self.price(provision, number), option.day, option.window)
        elif aspect == "accrued" and not (provision and provision.formulas):
            implied = {a: rule for a, rule in rules.items() if a != "accrued" or provision}
            resolved = accrual_method(implied)
        else:
            resolved = self.key(provision, number)
        return Meaning(written, resolved)

    def _instalments(self, number: int) -> Hashable:
        own = self._plan.instalments.get(number)
        if own is None:
            return ((self._schedule.ends[number], 1),)
        if any(portion.kopecks for _, portion in own):
            return tuple(own)
        rest = 1 - sum(portion.share or 0 for _, portion in own)
        return tuple((due, portion.share or rest) for due, portion in own)

    def in_effect(self, aspect: str, number: int) -> Provision | None:
        """The period's rule, or None if it has none or only spells out the default."""
        rules = self._schedule.rules[number]
        provision = rules.get(aspect)
        if aspect.startswith("rate.") and not provision and "split" in rules:
            return rules.get("rate")
        if provision is None or not provision.formulas:
            return provision
        if aspect == "redeem":
            is_default = self.price(provision, number) == _NOM
        elif provision.kind == "paid":
            is_default = self.form(provision.formulas[0], None) == _END
        elif aspect == "record":
            usual = atom("shift", f.BUSINESS_DAYS, _END, constant(-1))
            is_default = "payment" not in rules and self.form(provision.formulas[0], None) == usual
        elif aspect in ("coupon", "accrued"):
            is_default = self.form(provision.formulas[0], number) == self._by_rate(aspect, number)
        else:
            is_default = False
        return None if is_default else provision

    def _by_rate(self, aspect: str, number: int) -> Polynomial | None:
        """rate × Nom × days / 365, in the periods where that is all that the default does."""
        rules = self._schedule.rules[number]
        start, end = self._schedule.ends[number - 1 : number + 1]
        if not has_one_rate(rules) or day_count_of(self._schedule, number) != DEFAULT:
            return None
        if any(start < change.day < end for change in self._plan.changes):
            return None
        until = constant(end) if aspect == "coupon" else atom("variable", "T")
        years = multiply(add(until, negate(constant(start))), constant(Fraction(1, 365)))
        return multiply(multiply(self._rate_form(rules["rate"], number), _NOM), years)

"""Checks that each formula of a statement or rule has the kind and the names its place allows."""

import re
from itertools import cycle
from typing import NamedTuple

from ..core.errors import Problem
from ..core.i18n import mark, tr
from ..syntax.nodes import Expression, Literal, Name, Rule
from ..syntax.vocabulary import spell_name
from . import formula as f
from .findings import Findings
from .formula import Formula
from .kinds import common_kind, require
from .model import Provision
from .resolver import Resolver

DAY_COUNTS = ("ACT/365", "ACT/360", "30/360", "30E/360", "ACT/ACT ISDA", "ACT/ACT ICMA")
_DAY_COUNT_ALIASES = {"ACT/365F": "ACT/365", "ACT/ACT ISMA": "ACT/ACT ICMA"}


class Slot(NamedTuple):
    kinds: tuple[str, ...]
    may_use: int


_DATES = f.USES_PERIOD_DATES | f.USES_SCHEDULE
_VALUES = f.USES_PERIOD | f.USES_SCHEDULE | f.USES_MARKET | f.USES_AMOUNTS
_DATE = Slot((f.DATE,), _DATES)
_DATE_FROM_T = Slot((f.DATE,), _DATES | f.USES_T)
_SHARE = Slot((f.MONEY, f.PERCENT), _DATES)
_PRICE = Slot((f.MONEY, f.PERCENT), _VALUES | f.USES_T)
_SPAN = Slot(f.SPANS, _DATES)

# The slots of each form, repeated if it has more formulas. A form not listed has only dates.
_SLOTS = {
    "nominal": (Slot((f.MONEY,), 0),),
    "quantity": (Slot((f.PLAIN,), 0),),
    "indexation": (Slot((f.PLAIN, f.PERCENT), f.USES_T | f.USES_SCHEDULE | f.USES_MARKET), _DATE),
    "settlement": (_DATE_FROM_T,),
    "repay": (_SHARE, _DATE),
    "write_down": (_SHARE, _DATE),
    "instalments": (_SHARE, _DATE),
    "expect": (Slot((), _VALUES),),
    "recurring": (_DATE_FROM_T, _SPAN, _DATE, _DATE),
    "length": (_SPAN,),
    "fixed": (Slot((f.PERCENT,), _DATES),),
    "floating": (Slot((f.PERCENT,), _VALUES),),
    "daily": (Slot((f.PERCENT,), _VALUES | f.USES_T),),
    "daily_income": (Slot((f.MONEY,), _VALUES | f.USES_T),),
    "coupon": (Slot((f.MONEY,), _VALUES),),
    "accrued": (Slot((f.MONEY,), _VALUES | f.USES_T),),
    "interest": (Slot((f.PERCENT,), _VALUES),),
    "redeem": (_PRICE,),
    "put": (_PRICE,),
    "call": (_PRICE,),
    "notice_span": (_SPAN,),
}
_THOUSANDS_OR_DECIMALS = r"[1-9][0-9]{0,2}[.,][0-9]{3}"


class Checker:
    """Turns the rules of one edition into provisions, each rule once."""

    def __init__(self, resolver: Resolver, definitions: dict[str, Rule], findings: Findings):
        self._resolver = resolver
        self._definitions = definitions
        self._findings = findings
        self._done: dict[int, Provision] = {}

    def provision(self, rule: Rule, in_period: bool) -> Provision:
        provision = self._done.get(id(rule))
        if provision is None:
            provision = self._done[id(rule)] = self._check(rule, in_period)
        return provision

    def _check(self, rule: Rule, in_period: bool) -> Provision:
        kind = "recurring" if rule.kind == "event" and len(rule.operands) > 1 else rule.kind
        if not rule.operands and kind != "day_count":
            return Provision(kind, (), rule.label, rule.position)
        formulas: list[Formula] = []
        for operand, slot in zip(rule.operands, _slots(kind, len(rule.operands)), strict=False):
            formula = self._resolver.resolve(operand)
            try:
                if slot.kinds:
                    require(formula, *slot.kinds)
                if f.MONEY in slot.kinds:
                    self._refuse_ambiguous(operand, formula, kind)
                allowed = slot.may_use if in_period else slot.may_use & ~f.USES_PERIOD
                allowed |= f.USES_NOM if slot is _PRICE else 0
                if formula.uses & ~allowed:
                    raise _out_of_place(formula, ~allowed, kind, in_period)
                if kind == "expect" and formulas:
                    common_kind([*formulas, formula])
            except Problem as problem:
                self._findings.add(problem)
                formula = f.invalid(operand.position)
            formulas.append(formula)
        label = self._day_count(rule) if kind == "day_count" else rule.label
        details = tuple([self._check(detail, in_period) for detail in rule.details])
        return Provision(kind, tuple(formulas), label, rule.position, details)

    def _refuse_ambiguous(self, operand: Expression, formula: Formula, kind: str) -> None:
        if formula.core.op != "constant" or formula.kind == f.PERCENT:
            return
        while isinstance(operand, Name) and operand.name in self._definitions:
            operand = self._definitions[operand.name].operands[0]
        if not isinstance(operand, Literal) or not re.fullmatch(
            _THOUSANDS_OR_DECIMALS, operand.text
        ):
            return
        if "," in operand.text or kind in ("nominal", "repay", "write_down"):
            whole = re.sub("[.,]", "", operand.text)
            raise Problem(
                operand.position,
                tr("`{text}` is ambiguous: it may be thousands or decimals", text=operand.text),
                tr("write `{whole}`, or give two decimal places", whole=whole),
            )

    def _day_count(self, rule: Rule) -> str:
        name = rule.label.replace("ACTUAL", "ACT")
        name = _DAY_COUNT_ALIASES.get(name, name)
        if name in DAY_COUNTS:
            return name
        message = tr("unknown day count `{name}`", name=rule.label)
        self._findings.error(rule.position, message, tr("use one of: {choices}", choices=_LISTED))
        return DAY_COUNTS[0]


_LISTED = ", ".join(DAY_COUNTS)


def _slots(kind: str, count: int) -> list[Slot]:
    slots = _SLOTS.get(kind, (_DATE,))
    if count <= len(slots) and kind != "instalments":
        return list(slots)
    if kind in ("put", "call"):
        return [_PRICE] + [_DATE] * (count - 1)
    repeated = [slot for slot, _ in zip(cycle(slots), range(count), strict=False)]
    # An odd last formula of instalments is the date of the rest.
    return [*repeated[:-1], _DATE] if kind == "instalments" else repeated


def first_use(formula: Formula, uses: int) -> Formula:
    """The innermost part of a formula that has one of these dependencies."""
    while True:
        parts = formula.args[:1] if formula.op == "definition" else formula.args
        inner = next((part for part in parts if part.uses & uses), None)
        if inner is None:
            return formula
        formula = inner


def misuse(formula: Formula, uses: int, message: str, hint: str | None = None) -> Problem:
    """A problem at the name that may not be used here, even if a definition hides it."""
    part = first_use(formula, uses)
    name = part.value.name if part.op == "series" else part.value
    text = tr(message, name=spell_name(name) if part.op != "shift" and name else part.op)
    if part.position.line == formula.position.line:
        return Problem(part.position, text, hint)
    return Problem(formula.position, text, hint, related=(part.position, tr("it is used here")))


def _out_of_place(formula: Formula, forbidden: int, kind: str, in_period: bool) -> Problem:
    uses = formula.uses & forbidden
    if uses & f.USES_T:
        message = mark("`{name}` exists only in daily, accrued, redeem, put, call and indexation")
        hint = tr("for a rate that changes each day, write `daily`")
        return misuse(formula, f.USES_T, message, hint if kind in ("fixed", "floating") else None)
    if uses & f.USES_PERIOD and not in_period:
        message = mark("`{name}` exists only in a rule for a period")
        return misuse(formula, f.USES_PERIOD, message, tr("name the period, as in `end(3)`"))
    if kind == "fixed":
        message = mark("a fixed rate is a constant, so it cannot use `{name}`")
        return misuse(formula, uses, message, tr("write `floating` instead of `fixed`"))
    return misuse(formula, uses, mark("this must be known in advance, so it cannot use `{name}`"))

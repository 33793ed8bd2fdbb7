"""Finds what the rules of a period lack, and where they contradict each other."""

from collections.abc import Callable
from itertools import groupby

from ..core.errors import Position, Problem
from ..core.i18n import mark, tr
from . import formula as f
from .aspects import show_periods
from .findings import Findings
from .model import PeriodGroup, Provision, Rules
from .overlay import part_of
from .provisions import misuse


def report_gaps(groups: list[PeriodGroup], findings: Findings) -> None:
    _report(
        groups,
        lambda rules: "length" not in rules,
        mark("no length is given for {periods}"),
        mark("add a rule such as `30 days`, or correct the numbers of the periods"),
        findings,
    )
    _report(
        groups,
        lambda rules: "length" in rules and not has_income(rules),
        mark("no rate or coupon is given for {periods}"),
        mark("add a rule such as `fixed 12%`, or `set by issuer` if it is not known"),
        findings,
    )


def _report(
    groups: list[PeriodGroup],
    lacks: Callable[[Rules], bool],
    message: str,
    hint: str,
    findings: Findings,
) -> None:
    for lacking, run in groupby(enumerate(groups), key=lambda pair: lacks(pair[1].rules)):
        if lacking:
            indices = [index for index, _ in run]
            periods = show_periods(groups[indices[0]].first, groups[indices[-1]].last)
            findings.error(_place(groups[indices[0] :]), tr(message, periods=periods), tr(hint))


def _place(groups: list[PeriodGroup]) -> Position:
    """The line nearest to a gap: one of its own, or else of the next period."""
    rules = next((group.rules for group in groups if group.rules), None)
    return min(rule.position for rule in rules.values()) if rules else Position(1, 1)


def has_income(rules: Rules) -> bool:
    if "rate" in rules or "coupon" in rules:
        return True
    if "split" not in rules:
        return False
    return all(f"rate.{part}" in rules for part in range(1, len(rules["split"].formulas) + 2))


def report_contradictions(group: PeriodGroup, indexed: bool, findings: Findings) -> None:
    rules = group.rules
    split = rules.get("split")
    parts = len(split.formulas) + 1 if split else 0
    for aspect, provision in rules.items():
        part = part_of(aspect)
        if part > parts:
            findings.error(
                provision.position,
                tr("period {number} has no part {part}", number=group.first, part=part),
                tr("cut it first: `КД{number} = split at DATE`", number=group.first),
            )
        check_names(provision, group, part, findings)
    if split and "coupon" in rules and rules["coupon"].kind == "coupon":
        findings.set_twice(tr("coupon"), split.position, rules["coupon"].position)
    payment = rules.get("payment")
    capitalised = payment is not None and payment.kind == "capitalised"
    if payment and capitalised and indexed:
        findings.error(payment.position, tr("a coupon cannot be added to an indexed nominal"))
    if "interest" in rules and (capitalised or not payment):
        findings.error(
            rules["interest"].position,
            tr("deferred interest needs a deferred coupon"),
            tr("add `paid at DATE`, or `remove deferred interest`"),
        )


def check_names(provision: Provision, group: PeriodGroup, part: int, findings: Findings) -> None:
    """`rate` and `fixing` exist only in periods that have them."""
    rules = group.rules
    for formula in provision.formulas:
        if not formula.uses & (f.USES_RATE | f.USES_FIXING):
            continue
        problem: Problem | None = None
        if formula.uses & f.USES_RATE and not has_one_rate(rules):
            message = mark(
                "`{name}` does not exist in a period that is daily, split or has no rate"
            )
            problem = misuse(formula, f.USES_RATE, message)
        elif formula.uses & f.USES_FIXING and not {"fixing", f"fixing.{part}"} & rules.keys():
            hint = tr("add a rule such as `fixing start - 5 business days`")
            problem = misuse(formula, f.USES_FIXING, mark("the period has no `{name}` date"), hint)
        if problem:
            findings.add(problem)
            findings.unsound = True
    for detail in provision.details:
        check_names(detail, group, part, findings)


def has_one_rate(rules: Rules) -> bool:
    return "rate" in rules and "split" not in rules and not rules["rate"].kind.startswith("daily")

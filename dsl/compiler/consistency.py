"""Finds where the clauses of an edition contradict each other."""

from collections.abc import Iterable

from ..clauses.fixing import FIXING
from ..clauses.rates import SPLIT, has_one_rate
from ..clauses.roles import Checked, Site
from ..core.codes import Code
from ..core.i18n import mark, tr
from ..model import builtins as b
from ..model.clause import Clause, Rules
from ..model.edition import Edition, PeriodGroup
from ..model.slots import Advice
from .binder import misuse
from .findings import Findings

_NO_ONE_RATE = Advice(
    b.USES_RATE, mark("`{name}` does not exist in a period that is daily, split or has no rate")
)
_NO_FIXING = Advice(
    b.USES_FIXING,
    mark("the period has no `{name}` date"),
    mark("add a rule such as `fixing start - 5 business days`"),
)


def report_contradictions(edition: Edition, findings: Findings) -> None:
    for group in edition.groups:
        _check_group(group, findings)
        _check_each(edition, group.rules, group.rules.values(), findings)
    for layers in edition.layers.values():
        for layer in layers:
            for clause, periods in layer.clauses:
                if periods and clause.uses(b.USES_FIXING | b.USES_RATE):
                    findings.spend(len(edition.groups), clause.span)
                    for group in edition.groups:
                        if group.first < periods.stop and periods.start <= group.last:
                            _check_names(clause, group.rules, 0, findings)
            _check_each(edition, edition.statements, (c for c, _ in layer.clauses), findings)
    _check_each(edition, edition.statements, edition.statements.values(), findings)


def _check_each(
    edition: Edition, rules: Rules, clauses: Iterable[Clause], findings: Findings
) -> None:
    for clause in clauses:
        if isinstance(clause, Checked):
            for problem in clause.check(Site(edition, rules)):
                findings.add(problem)


def _check_group(group: PeriodGroup, findings: Findings) -> None:
    split = group.rules.of(SPLIT)
    for (_, part, _), clause in group.rules.items():
        if part > (split.part_count if split else 0):
            findings.error(
                Code.NO_SUCH_PERIOD,
                clause.span,
                tr("period {number} has no part {part}", number=group.first, part=part),
                tr("cut it first: `КД{number} = split at DATE`", number=group.first),
            )
        if clause.uses(b.USES_RATE | b.USES_FIXING):
            _check_names(clause, group.rules, part, findings)


def _check_names(clause: Clause, rules: Rules, part: int, findings: Findings) -> None:
    """`rate` and `fixing` exist only in periods that have them."""
    lacking = [_NO_ONE_RATE] * (not has_one_rate(rules))
    lacking += [_NO_FIXING] * (not rules.has(FIXING) and not rules.of(FIXING, part))
    for formula in clause.formulas:
        if advice := next((advice for advice in lacking if advice.uses & formula.uses), None):
            findings.add(misuse(formula, advice))
            findings.unsound = True

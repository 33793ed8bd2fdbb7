"""Reads a section's rules for periods as settings: one aspect, for one range of periods."""

from typing import NamedTuple

from ..clauses.periods import LENGTH
from ..clauses.registry import CLAUSES, FORMS, REMOVED_BY
from ..clauses.roles import Dated
from ..core.codes import Code
from ..core.i18n import tr
from ..core.limits import MAX_PERIODS
from ..core.problems import runs_backwards
from ..model.clause import Aspect, fields_of
from ..syntax.nodes import PeriodRules, Range, Removal, Rule
from .findings import Findings


class Setting(NamedTuple):
    first: int
    last: int
    aspect: Aspect
    rule: Rule | Removal


_DATED = {form for form, cls in CLAUSES.items() if issubclass(cls, Dated)}


def aspect_of(rule: Rule | Removal, part: int = 0) -> Aspect:
    subject = REMOVED_BY[rule.word] if isinstance(rule, Removal) else CLAUSES[rule.form].subject
    return subject.aspect(rule.label, part)


def is_dated(rule: Rule | Removal) -> bool:
    return isinstance(rule, Rule) and rule.form in _DATED


def settings_of(statements: list[PeriodRules], inherited: int, findings: Findings) -> list[Setting]:
    """Each rule with each of its ranges. `from 5` reaches the last period that has a length."""
    pairs: list[tuple[list[Rule | Removal], Range]] = []
    count = inherited
    for statement in statements:
        rules = _with_details(statement.rules, findings)
        ranges = [span for span in statement.ranges if _is_sound(span, findings)]
        pairs += [(rules, span) for span in ranges]
        if LENGTH.whole in map(aspect_of, rules):
            count = max([count, *(span.last or MAX_PERIODS for span in ranges)])
    settings = []
    for rules, span in pairs:
        findings.spend(len(rules), span.span)
        for rule in rules:
            aspect = aspect_of(rule, span.part or 0)
            if aspect.part and not aspect.subject.of_parts:
                message = tr("a part of a period takes only a rate and a fixing")
                findings.error(Code.CONFLICT, rule.span, message)
            else:
                last = span.last or max(count, span.first)
                settings.append(Setting(span.first, last, aspect, rule))
    return settings


def _with_details(written: tuple[Rule | Removal, ...], findings: Findings) -> list[Rule | Removal]:
    """A detail that is written as a rule of its own joins the clause before it."""
    rules: list[Rule | Removal] = []
    for rule in written:
        misplaced = FORMS[rule.form].misplaced if isinstance(rule, Rule) else None
        if not misplaced or not isinstance(rule, Rule):
            rules.append(rule)
        elif rules and isinstance(owner := rules[-1], Rule) and _has_room(owner, rule):
            span = owner.span.through(rule.span)
            rules[-1] = owner._replace(details=(*owner.details, rule), span=span)
        else:
            findings.error(Code.SYNTAX, rule.span, *map(tr, misplaced))
    return rules


def _has_room(owner: Rule, detail: Rule) -> bool:
    """A clause takes one detail of each class that it declares."""
    return any(
        issubclass(FORMS[detail.form], cls)
        and not any(issubclass(FORMS[taken.form], cls) for taken in owner.details)
        for field in fields_of(FORMS[owner.form])
        if isinstance(field.holds, list)
        for cls in field.holds
    )


def _is_sound(span: Range, findings: Findings) -> bool:
    last = span.first if span.last is None else span.last
    if span.first < 1 or span.part == 0:
        message = tr("periods and their parts are numbered from 1")
        findings.error(Code.BAD_RANGE, span.span, message)
    elif last < span.first:
        findings.add(runs_backwards(span.span))
    elif last > MAX_PERIODS:
        message = tr("a bond is limited to {limit} periods", limit=MAX_PERIODS)
        findings.error(Code.LIMIT, span.span, message)
    else:
        return True
    return False

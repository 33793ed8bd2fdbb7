"""A term that one edition states in two ways is a term and a check of it."""

from ..clauses.periods import LENGTH, Lasts, Maturity, Until
from ..model import builtins as b
from ..syntax.nodes import Expect, Literal, Name, Rule
from .findings import Findings
from .settings import Setting


def maturity_as_check(first: Rule, second: Rule) -> Expect | None:
    """One is a date, and the other counts to it."""
    are_dates = [isinstance(each.operands[0], Literal) for each in (first, second) if each.operands]
    if first.form != Maturity.form or sorted(are_dates) != [False, True]:
        return None
    return Expect((first.operands[0], second.operands[0]), second.span)


def with_ends_as_checks(
    settings: list[Setting], findings: Findings
) -> tuple[list[Setting], list[Expect]]:
    """Where periods have both a length and a last day, the length is the term."""
    if not (ends := [each for each in settings if _is(each, Until.form)]):
        return settings, []
    spans = [each for each in settings if _is(each, Lasts.form)]
    findings.spend(sum(each.last - each.first for each in spans) // 10, ends[0].rule.span)
    measured = {number for each in spans for number in range(each.first, each.last + 1)}
    kept, checks = list[Setting](), list[Expect]()
    for setting in settings:
        first, last, _, rule = setting
        if not _is(setting, Until.form) or measured.isdisjoint(range(first, last + 1)):
            kept.append(setting)
            continue
        assert isinstance(rule, Rule)
        findings.spend(last - first, rule.span)
        own_end = Name(b.PERIOD_END.name, True, (), rule.span, rule.span)
        for number in range(first, last + 1):
            if number in measured:
                checks.append(Expect((own_end, rule.operands[0]), rule.span, number))
            else:
                kept.append(setting._replace(first=number, last=number))
    return kept, checks


def _is(setting: Setting, form: str) -> bool:
    rule = setting.rule
    return setting.aspect == LENGTH.whole and isinstance(rule, Rule) and rule.form == form

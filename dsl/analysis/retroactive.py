"""Warns when an amendment changes a known payment that was due before it took effect."""

from collections.abc import Iterator

from ..core.codes import WARNING, Code
from ..core.days import to_date
from ..core.exact import to_roubles
from ..core.i18n import tr, trn
from ..core.problems import Problem
from ..core.values import Amount
from ..engine.plan import Plan
from ..runtime.entry import Entry


def _by_day(flows: list[Entry], before: int) -> dict[tuple[int, str], Amount]:
    totals: dict[tuple[int, str], Amount] = {}
    for flow in flows:
        if flow.due < before:
            key = flow.due, flow.kind.code
            totals[key] = totals.get(key, 0) + flow.amount
    return totals


def retroactive_change(old: list[Entry], new: list[Entry], plan: Plan) -> Iterator[Problem]:
    if plan.effective is None:
        return
    was, now = _by_day(old, plan.effective), _by_day(new, plan.effective)
    changed = [
        (key[0], amount, now.get(key, 0))
        for key in sorted(was.keys() | now.keys())
        if isinstance(amount := was.get(key, 0), int) and amount != now.get(key, 0)
    ]
    if changed:
        day, before, after = changed[0]
        message = trn(
            "this amendment changes {count} payment due before its effective date, {effective}: "
            "on {day}, {old} becomes {new}",
            "this amendment changes {count} payments due before its effective date, {effective}: "
            "on {day}, {old} becomes {new}",
            len(changed),
            effective=to_date(plan.effective),
            day=to_date(day),
            old=to_roubles(before),
            new=to_roubles(after) if isinstance(after, int) else tr("unknown"),
        )
        hint = tr("a new value of a definition applies to all periods, past ones too")
        yield Problem(Code.CHANGES_THE_PAST, plan.edition.span, message, hint, severity=WARNING)

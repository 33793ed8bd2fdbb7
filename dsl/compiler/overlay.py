"""Lays one edition's rules for periods over the inherited ones, aspect by aspect.

Periods are handled as ranges, so the work does not grow with their number.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from ..core.errors import Position, Problem
from ..core.i18n import tr
from ..core.limits import MAX_PERIODS
from ..syntax.nodes import PeriodRules, Range, Rule
from .aspects import aspect_of, show_periods, title
from .findings import Findings

Written = dict[str, Rule]


class Run(NamedTuple):
    first: int
    last: int
    rules: Written


class Entry(NamedTuple):
    first: int
    last: int
    aspect: str
    rule: Rule


def drop_periods(runs: list[Run], removals: list[PeriodRules], findings: Findings) -> list[Run]:
    """`remove periods`, which may take only the last ones."""
    count = runs[-1].last if runs else 0
    ranges = [span for removal in removals for span in removal.ranges]
    for span in sorted(ranges, key=lambda span: -span.first):
        last = count if span.last is None else span.last
        if span.part is not None or not 1 <= span.first <= last or last != count:
            findings.error(
                span.position,
                tr("only the last periods can be removed, and the last is {last}", last=count),
            )
        else:
            count = span.first - 1
    return [run._replace(last=min(run.last, count)) for run in runs if run.first <= count]


def entries_of(statements: list[PeriodRules], inherited: int, findings: Findings) -> list[Entry]:
    """Each rule with each of its ranges. `from 5` reaches the last period that has a length."""
    pairs = [(s, span) for s in statements for span in s.ranges if _is_sound(span, findings)]
    count = inherited
    if any(span.last is None for _, span in pairs):
        for statement, span in pairs:
            if any(aspect_of(rule) == "length" for rule in statement.rules):
                count = max(count, span.last or MAX_PERIODS)
    entries = []
    for statement, span in pairs:
        findings.spend(len(statement.rules), span.position)
        for rule in statement.rules:
            aspect = aspect_of(rule)
            if span.part is not None and aspect not in ("rate", "fixing"):
                findings.error(
                    rule.position, tr("a part of a period takes only a rate and a fixing")
                )
                continue
            aspect += "" if span.part is None else f".{span.part}"
            entries.append(Entry(span.first, span.last or max(count, span.first), aspect, rule))
    return entries


def _is_sound(span: Range, findings: Findings) -> bool:
    last = span.first if span.last is None else span.last
    if span.first < 1 or span.part == 0:
        findings.error(span.position, tr("periods and their parts are numbered from 1"))
    elif last < span.first:
        findings.error(span.position, tr("this range runs backwards"))
    elif last > MAX_PERIODS:
        findings.error(span.position, tr("a bond is limited to {limit} periods", limit=MAX_PERIODS))
    else:
        return True
    return False


def lay_over(
    inherited: list[Run],
    entries: list[Entry],
    uses_rate: Callable[[Rule], bool],
    findings: Findings,
) -> list[Run]:
    """Runs that cover periods 1 to the last without holes; a run may lack rules."""
    edges = {1}
    for spans in (inherited, entries):
        for span in spans:
            edges.update((span.first, span.last + 1))
    bounds = sorted(edges)
    index = {edge: position for position, edge in enumerate(bounds)}
    old: list[Written] = [{}] * (len(bounds) - 1)
    for run in inherited:
        first, stop = index[run.first], index[run.last + 1]
        old[first:stop] = [run.rules] * (stop - first)
    new: list[Written] = [{} for _ in old]
    for entry in entries:
        covered = range(index[entry.first], index[entry.last + 1])
        findings.spend(len(covered), entry.rule.position)
        _place(entry, covered, bounds, new, findings)
        if entry.rule.kind.startswith("remove_") and all(
            entry.aspect not in old[i] for i in covered
        ):
            findings.add(nothing_to_remove(entry.rule.position, entry.aspect))
    return [
        Run(first, stop - 1, _merge(before, after, uses_rate, findings))
        for (first, stop), before, after in zip(pairwise(bounds), old, new, strict=True)
    ]


def nothing_to_remove(at: Position, aspect: str) -> Problem:
    message = tr("nothing to remove: no earlier edition sets this ({what})", what=title(aspect))
    return Problem(at, message)


def _place(
    entry: Entry, covered: range, bounds: list[int], new: list[Written], findings: Findings
) -> None:
    reported: set[Position] = set()
    for i in covered:
        earlier = new[i].get(entry.aspect)
        if earlier is None:
            new[i][entry.aspect] = entry.rule
        elif earlier.position not in reported:
            reported.add(earlier.position)
            last = i
            while last + 1 in covered and new[last + 1].get(entry.aspect) is earlier:
                last += 1
            what = f"{title(entry.aspect)}, {show_periods(bounds[i], bounds[last + 1] - 1)}"
            findings.set_twice(what, earlier.position, entry.rule.position)


def _merge(
    old: Written, new: Written, uses_rate: Callable[[Rule], bool], findings: Findings
) -> Written:
    if not new:
        return old
    kept = dict(old)
    findings.spend(len(old), next(iter(new.values())).position)
    if old and ("rate" in new or "coupon" in new):
        kept = {aspect: rule for aspect, rule in kept.items() if not _is_of_split(aspect)}
    if old and any(aspect.startswith("rate") or aspect == "split" for aspect in new):
        kept.pop("coupon", None)
    if old and "split" in new:
        parts = len(new["split"].operands) + 1
        kept = {aspect: rule for aspect, rule in kept.items() if part_of(aspect) <= parts}
    if old and "coupon" in new:
        if "accrued" in kept and kept["accrued"].kind == "accrued":
            del kept["accrued"]
        if not uses_rate(new["coupon"]):
            kept.pop("rate", None)
    for aspect, rule in new.items():
        if rule.kind.startswith("remove_"):
            kept.pop(aspect, None)
        elif aspect != "repay":
            kept[aspect] = rule
    return kept


def part_of(aspect: str) -> int:
    """The part of a split period that an aspect belongs to, or 0."""
    return int(aspect.partition(".")[2]) if aspect.startswith(("rate.", "fixing.")) else 0


def _is_of_split(aspect: str) -> bool:
    return aspect == "split" or part_of(aspect) > 0

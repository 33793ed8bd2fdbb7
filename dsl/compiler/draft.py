"""The statements in force, still as written, while amendments are laid over them."""

from collections.abc import Callable

from ..core.errors import Position
from ..core.i18n import tr
from ..syntax.nodes import PeriodRules, Rule, Statement
from ..syntax.vocabulary import is_reserved
from .aspects import aspect_of, title
from .findings import Findings
from .model import Removal
from .overlay import Run, drop_periods, entries_of, lay_over, nothing_to_remove

_DATED = ("repay", "write_down", "call", "put")
_DATED_REMOVALS = {
    "remove_repayments": "repay",
    "remove_write_downs": "write_down",
    "remove_calls": "call",
    "remove_puts": "put",
}

WrittenDated = tuple[Rule, range | None]


class Draft:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self.names: dict[str, Rule] = {}
        self.statements: dict[str, Rule] = {}
        self.runs: list[Run] = []
        # For each kind of dated statement: the editions that have any, with their headings.
        self.dated: dict[str, list[tuple[Rule | None, list[WrittenDated]]]] = {}
        self.expectations: list[Rule] = []
        self.removals: list[Removal] = []
        self.unreadable: set[str] = set()
        self._period_rules: list[PeriodRules] = []
        self._new_dated: dict[str, list[WrittenDated]] = {}

    def amend_statements(self, statements: list[Statement]) -> None:
        self.expectations, self._period_rules, self._new_dated = [], [], {}
        seen: dict[str, Position] = {}
        for rule in statements:
            if isinstance(rule, PeriodRules):
                self._period_rules.append(rule)
            elif rule.kind == "expect":
                self.expectations.append(rule)
            elif rule.kind in _DATED:
                self._new_dated.setdefault(rule.kind, []).append((rule, None))
            elif rule.kind == "broken" and not rule.label:
                self.unreadable.add(rule.words[0])
            elif rule.kind != "clause":
                self._set(rule, seen)

    def _set(self, rule: Rule, seen: dict[str, Position]) -> None:
        names = rule.kind in ("definition", "series", "broken")
        aspect = f"definition:{rule.label}" if names else aspect_of(rule)
        aspect = _DATED_REMOVALS.get(rule.kind, aspect)
        if aspect in seen:
            self._findings.set_twice(title(aspect), seen[aspect], rule.position)
            return
        seen[aspect] = rule.position
        if names:
            self._define(rule)
        elif not rule.kind.startswith("remove_"):
            self.statements[aspect] = rule
        elif self.statements.pop(aspect, None) or self._remove_dated(aspect):
            self.removals.append(Removal(aspect, None, rule.position))
        else:
            self._findings.add(nothing_to_remove(rule.position, aspect))

    def _remove_dated(self, kind: str) -> bool:
        """`remove puts` and `remove calls` also take those that are rules for periods."""
        in_periods = kind in _DATED and any(kind in run.rules for run in self.runs)
        if in_periods:
            self.runs = [
                run._replace(rules={a: rule for a, rule in run.rules.items() if a != kind})
                for run in self.runs
            ]
        return bool(self.dated.pop(kind, None)) or in_periods

    def _define(self, rule: Rule) -> None:
        parameters = rule.words if rule.kind == "definition" else ()
        reserved = [name for name in (rule.label, *parameters) if is_reserved(name)]
        if reserved:
            self._findings.error(
                rule.position,
                tr("`{name}` is a word of the language and cannot be redefined", name=reserved[0]),
                tr("choose another name; a statement such as `nominal 1000` has no `=`"),
            )
        if len(set(parameters)) < len(parameters):
            self._findings.error(rule.position, tr("two parameters have the same name"))
        if rule.label not in reserved:
            self.names[rule.label] = rule

    def amend_periods(self, heading: Rule | None, uses_rate: Callable[[Rule], bool]) -> None:
        removals = [statement for statement in self._period_rules if not statement.rules]
        if removals:
            self.runs = drop_periods(self.runs, removals, self._findings)
            self._clip_repayments()
            self.removals.append(Removal("period", None, removals[0].position))
        entries = entries_of(self._period_rules, self.period_count, self._findings)
        self.runs = lay_over(self.runs, entries, uses_rate, self._findings)
        for entry in entries:
            periods = range(entry.first, entry.last + 1)
            if entry.rule.kind.startswith("remove_"):
                self.removals.append(Removal(entry.aspect, periods, entry.rule.position))
            elif entry.aspect == "repay":
                self._new_dated.setdefault("repay", []).append((entry.rule, periods))
        for kind, written in self._new_dated.items():
            self.dated.setdefault(kind, []).append((heading, written))

    @property
    def period_count(self) -> int:
        return self.runs[-1].last if self.runs else 0

    def _clip_repayments(self) -> None:
        """A removed period takes its `repay` rule with it."""
        for _, written in self.dated.get("repay", []):
            written[:] = [
                (rule, periods and range(periods.start, min(periods.stop, self.period_count + 1)))
                for rule, periods in written
            ]

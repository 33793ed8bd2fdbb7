"""What the rest of the original terms say, for a line that does not number its periods."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from ..core.days import add_months
from ..core.limits import MAX_PERIODS
from ..syntax.nodes import (
    DATE,
    Amendment,
    Expression,
    Literal,
    Name,
    Operation,
    PeriodRules,
    Rule,
    Statement,
)
from ..syntax.vocabulary import UNITS
from .values import Quantity

_LENGTHS = ("length", "until")
_RATES = ("fixed", "floating", "daily", "daily_income", "set_by_issuer", "coupon")


class NeedsOutline(Exception):
    """The line must wait for the rest of the file. `length` is what it gives every period."""

    def __init__(self, length: Quantity | None = None) -> None:
        super().__init__()
        self.length = length


class Run(NamedTuple):
    """Periods with one length, which is None if it is no plain span; or with one last day."""

    first: int
    last: int
    length: Quantity | None
    until: Expression | None


class Outline:
    """`count` is the number of periods if a line states it, and `usual` their length in days."""

    def __init__(self, statements: Iterable[Statement], count: int, usual: Quantity | None) -> None:
        self.count, self.usual = count, usual
        self.runs: list[Run] = []
        self.last_rated = self.last_named = 0
        self.has_rates = False
        self._whole: dict[str, Rule] = {}
        for statement in takewhile(lambda each: not isinstance(each, Amendment), statements):
            if isinstance(statement, Rule):
                self._whole[statement.form] = statement
            elif isinstance(statement, PeriodRules):
                self._take_in(statement)
        self.runs.sort(key=lambda run: run.first)
        self.has_placement = "placement" in self._whole
        self.is_perpetual = "perpetual" in self._whole
        self.last_measured = max((run.last for run in self.runs), default=0)

    def _take_in(self, statement: PeriodRules) -> None:
        for first, last, _, _ in statement.ranges:
            self.last_named = max(self.last_named, last or first)
            for rule in (each for each in statement.rules if isinstance(each, Rule)):
                if rule.form in _LENGTHS:
                    until = rule.operands[0] if rule.form == "until" else None
                    self.runs.append(
                        Run(first, last or MAX_PERIODS, _length(rule.operands[0]), until)
                    )
                elif rule.form in _RATES:
                    self.has_rates = True
                    self.last_rated = max(self.last_rated, last or 0)

    def lengths_of(self, first: int, last: int | None) -> list[Quantity | None]:
        return [
            run.length
            for run in self.runs
            if run.last >= first and run.first <= (last or run.first)
        ]

    def count_to_maturity(self, first: int, length: Quantity) -> int | None:
        """The period that reaches maturity, if from `first` on all have this length."""
        day, maturity = self._start_of(first), self._stated("maturity")
        for count in range(1, MAX_PERIODS if day and maturity else 0):
            end = day and _later(day, length, count)
            if not end or not maturity or end >= maturity:
                return first + count - 1 if end else None
        return None

    def placement(self) -> int | None:
        return self._stated("placement")

    def last_day(self) -> int | None:
        return self._stated("maturity") or (
            self._start_of(self.last_measured + 1) if self.runs else None
        )

    def _start_of(self, number: int) -> int | None:
        day = self._stated("placement")
        for run in (run for run in self.runs if run.first < number):
            count = min(run.last, number - 1) - run.first + 1
            day = self._day(run.until) if run.until else day and _later(day, run.length, count)
        return day

    def _stated(self, form: str) -> int | None:
        return (
            self._day(self._whole[form].operands[0], form != "placement")
            if form in self._whole
            else None
        )

    def _day(self, node: Expression, may_count: bool = True) -> int | None:
        """A date, `day N` or `placement + SPAN`."""
        if isinstance(node, Literal):
            return int(node.value) if node.unit == DATE and node.value else None
        placement = self._stated("placement") if may_count else None
        if not placement or not isinstance(node, Operation):
            return None
        first, last = node.operands[0], node.operands[-1]
        if node.operators == ("day",) and isinstance(first, Literal) and first.value:
            return placement + int(first.value)
        is_sum = node.operators == ("+",) and isinstance(first, Name) and first.name == "placement"
        return _later(placement, _length(last), 1) if is_sum else None


def _length(node: Expression) -> Quantity | None:
    if isinstance(node, Operation) and node.operators[0] in UNITS:
        count = node.operands[0]
        if isinstance(count, Literal) and count.value:
            return Quantity(Fraction(count.value), node.operators[0])
    return None


def _later(day: int, length: Quantity | None, times: int) -> int | None:
    if not length or length.unit == "business days":
        return None
    count = int(length.number * times) * (12 if length.unit == "years" else 1)
    try:
        return day + count if length.unit == "days" else add_months(day, count)
    except (ValueError, OverflowError):
        return None

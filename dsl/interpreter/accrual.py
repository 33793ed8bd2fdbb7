"""Interest as a sum over stretches: runs of days with one rate and one nominal."""

from collections.abc import Iterator
from math import gcd
from typing import TYPE_CHECKING, NamedTuple

from ..core.unknown import Unknown
from .arithmetic import bounded
from .daycount import DAYS_A_YEAR, day_count_of, years_between
from .scope import Part, Scope, Value

if TYPE_CHECKING:
    from .evaluator import Evaluator


class Stretch(NamedTuple):
    """The days `after` + 1 through `last` earn `numerator` / `denominator` kopecks, unrounded."""

    after: int
    last: int
    numerator: int | Unknown
    denominator: int


class Working(NamedTuple):
    """How a stretch was priced. For a daily income there is no nominal or share of a year."""

    part: Part
    rate: Value
    nominal: int | Unknown | None
    day_count: str


class Accrual:
    def __init__(self, amounts: "Evaluator") -> None:
        self._amounts = amounts
        self._machine = amounts.machine
        self._schedule = amounts.schedule
        self._ledger = amounts.ledger

    def earned(self, number: int, through: int) -> tuple[int | Unknown, int]:
        """The unrounded kopecks from the period's start through a day, as a ratio."""
        total, common = 0, 1
        for _, _, numerator, denominator in self.stretches(number, through, through):
            if isinstance(numerator, Unknown):
                return numerator, 1
            total, common = self.add(total, common, numerator, denominator, number)
        return total, common

    def add(
        self, total: int, common: int, numerator: int, denominator: int, number: int
    ) -> tuple[int, int]:
        """The sum of two ratios, over a denominator that the second one's divides."""
        if common % denominator:
            scale = denominator // gcd(common, denominator)
            total, common = total * scale, common * scale
            if common >> 256:
                bounded(common, Scope(self._machine), self._amounts.place_of(number))
        return total + numerator * (common // denominator), common

    def stretches(self, number: int, through: int, index_day: int) -> Iterator[Stretch]:
        amounts, ledger, trace = self._amounts, self._ledger, self._machine.trace
        day_count = day_count_of(self._schedule, number)
        days_a_year = DAYS_A_YEAR.get(day_count)
        for part in self._schedule.parts(number):
            after, stop, kind = part.start, min(part.end, through), part.rate.kind
            while after < stop:
                last = stop if amounts.shortcuts else after + 1
                if ledger.days:
                    last = min(last, ledger.next_change(after + 1))
                if kind in ("daily", "daily_income"):
                    rate, holds_through = self.daily(number, part, after + 1, index_day)
                    last = min(last, holds_through)
                else:
                    rate = amounts.rate(number, part)
                base: Value
                nominal = None
                if kind == "daily_income":
                    base, weight, year = 100, last - after, 1
                else:
                    base = nominal = ledger.outstanding(index_day, last)
                    weight, year = last - after, days_a_year or 0
                    if not year:
                        weight, year = self._years(day_count, number, after, last)
                if rate.__class__ is Unknown or base.__class__ is Unknown:
                    stretch = Stretch(after, last, rate * base * weight, 1)
                else:
                    numerator, denominator = rate.as_integer_ratio()
                    stretch = Stretch(after, last, numerator * base * weight, denominator * year)
                if trace:
                    working = (Working(part, rate, nominal, day_count), (weight, year))
                    trace.note("stretch", working, stretch, self._machine.assumption)
                yield stretch
                after = last

    def _years(self, day_count: str, number: int, after: int, last: int) -> tuple[int, int]:
        """Both ends count from the period's start, so that the stretches add up to the period."""
        schedule, start = self._schedule, self._schedule.ends[number - 1]
        before = years_between(day_count, schedule, number, start, after)
        return (years_between(day_count, schedule, number, start, last) - before).as_integer_ratio()

    def daily(self, number: int, part: Part, day: int, index_day: int) -> tuple[Value, int]:
        """A daily rule's value on a day, and the last day that is sure to have the same."""
        value, last, assumption = self.evaluate_daily(number, part, day, index_day)
        self._machine.assumption = self._machine.assumption or assumption
        return value, last

    def evaluate_daily(
        self, number: int, part: Part, day: int, index_day: int
    ) -> tuple[Value, int, str | None]:
        """The same, with the assumption that this value alone rests on."""
        machine = self._machine
        scope = Scope(machine, number, day, index_day, day, part)
        outer, machine.assumption = machine.assumption, None
        value = machine.evaluate(part.rate.formulas[0], scope)
        assumption, machine.assumption = machine.assumption, outer
        return value, day + scope.hold, assumption

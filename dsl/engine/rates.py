"""The rate of each period, part and day."""

from collections.abc import Callable
from functools import partial
from typing import cast

from ..clauses.contexts import Valuer
from ..clauses.rates import DailyRate, PeriodRate, rate_of
from ..core.values import Value
from ..runtime.runner import Runner
from ..runtime.scope import Part, Scope
from ..runtime.trace import Key, Question
from .schedule import Schedule


class Rates:
    def __init__(self, amounts: Valuer, schedule: Schedule, runner: Runner) -> None:
        self._amounts = amounts
        self._schedule = schedule
        self._runner = runner
        # For each period so far, the last part up to its end whose rate can be carried on.
        self._latest: list[tuple[int, Part] | None] = [None]

    def of_period(self, number: int, part: Part | None) -> Value:
        """The rate of a period, or of a part of one, that is not daily."""
        own = part.own if part else 0
        constant = self._rule(number, own).constant()
        if constant is not None and not self._runner.trace:
            return constant
        return self._runner.memo.ask(Key(Question.RATE, number, own), self._find)

    def _rule(self, number: int, own: int) -> PeriodRate:
        return cast(PeriodRate, rate_of(self._schedule.rules[number], own))

    def _find(self, key: Key) -> Value:
        _, number, own = key
        rule = self._rule(number, own)
        if self._runner.trace:
            self._runner.trace.note(rule)
        return rule.value(self._amounts, number, self._schedule.own_part(number, own))

    def of_day(
        self, rule: DailyRate, number: int, part: Part | None, day: int, index_day: int
    ) -> tuple[Value, int]:
        """A daily rule's value on a day, and the last day that is sure to have the same."""
        scope = Scope(self._runner, number, day, index_day, day, part)
        return self._runner.evaluate(rule.formulas[0], scope), day + scope.hold

    def earlier(self, number: int, part: Part | None) -> Callable[[], Value] | None:
        while len(self._latest) < number:
            self._latest.append(self._last_in(len(self._latest), None) or self._latest[-1])
        found = self._last_in(number, part.own - 1 if part else 0) or self._latest[number - 1]
        return partial(self._closing, *found) if found else None

    def _last_in(self, number: int, count: int | None) -> tuple[int, Part] | None:
        """Among the period's first so many parts, or all."""
        for part in reversed(self._schedule.parts(number)[:count]):
            rule = rate_of(self._schedule.rules[number], part.own)
            if rule and rule.carries_on:
                return number, part
        return None

    def _closing(self, number: int, part: Part) -> Value:
        rule = rate_of(self._schedule.rules[number], part.own)
        if isinstance(rule, DailyRate):
            return self.of_day(rule, number, part, part.end, part.end)[0]
        return self.of_period(number, part)

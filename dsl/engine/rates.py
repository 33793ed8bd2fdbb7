"""The rate of each period, part and day."""

from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import Protocol, cast

from ..clauses.contexts import Valuer
from ..clauses.coupons import COUPON
from ..clauses.rates import DailyRate, PeriodRate, Rate, SetByIssuer, rate_of
from ..core.values import Amount, Value, plain
from ..model import builtins as b
from ..runtime.runner import Runner
from ..runtime.scope import Part, Scope
from ..runtime.trace import Key, Question, untraced
from .schedule import Schedule

# A period, and one of its parts.
_Place = tuple[int, Part]


class _Earner(Valuer, Protocol):
    def coupon_by_rate(self, number: int) -> Amount: ...


class Rates:
    def __init__(self, amounts: _Earner, schedule: Schedule, runner: Runner) -> None:
        self._amounts = amounts
        self._schedule = schedule
        self._runner = runner
        # For each period so far, the last part up to its end that does not wait for the issuer.
        self._latest: list[_Place | None] = [None]

    def of_period(self, number: int, part: Part | None) -> Value:
        """The rate of a period, or of a part of one, that is not daily."""
        index = part.own if part else 0
        rule = self._rule(number, index)
        constant = rule.constant()
        if constant is not None and not self._runner.trace:
            return constant
        if part and isinstance(rule, SetByIssuer) and number in self._schedule.splits:
            # Parts that share the period's rule follow different rates.
            index = self._count_before(number, part) + 1
        return self._runner.memo.ask(Key(Question.RATE, number, index), self._find)

    def _rule(self, number: int, index: int) -> PeriodRate:
        return cast(PeriodRate, rate_of(self._schedule.rules[number], index))

    def _find(self, key: Key) -> Value:
        _, number, index = key
        rule = self._rule(number, index)
        if self._runner.trace:
            self._runner.trace.note(rule)
        return rule.value(self._amounts, number, self._schedule.own_part(number, index))

    def of_day(
        self, rule: DailyRate, number: int, part: Part | None, day: int, index_day: int
    ) -> tuple[Value, int]:
        """A daily rule's value on a day, and the last day that is sure to have the same."""
        scope = Scope(self._runner, number, day, index_day, day, part)
        return self._runner.evaluate(rule.formulas[0], scope), day + scope.hold

    def earlier(self, number: int, part: Part | None) -> Callable[[], Value] | None:
        """Nothing, if the latest that the terms set is an amount: an older rate would mislead."""
        while len(self._latest) < number:
            self._latest.append(self._last_set(len(self._latest), None) or self._latest[-1])
        before = self._count_before(number, part) if part else 0
        found = self._last_set(number, before) or self._latest[number - 1]
        if found is None:
            return None
        rule = rate_of(self._schedule.rules[found[0]], found[1].own)
        if rule and rule.carries_on and self._gives_coupon(rule, found[0]):
            return partial(self._closing, rule, *found)
        return None

    def _count_before(self, number: int, part: Part) -> int:
        return bisect_left(self._schedule.parts(number), part)

    def _last_set(self, number: int, count: int | None) -> _Place | None:
        """Among the period's first so many parts, or all."""
        rules, parts = self._schedule.rules[number], self._schedule.parts(number)
        coupon = rules.of(COUPON)
        is_stated = coupon and coupon.earns and not coupon.uses(b.USES_RATE)
        for index in reversed(range(len(parts) if count is None else count)):
            if is_stated or not isinstance(rate_of(rules, parts[index].own), SetByIssuer):
                return number, parts[index]
        return None

    def _gives_coupon(self, rule: Rate, number: int) -> bool:
        """A rate beside a coupon formula counts if the two agree, to a kopeck."""
        coupon = self._schedule.rules[number].of(COUPON)
        if not coupon or not coupon.earns or coupon.uses(b.USES_RATE):
            return True
        if coupon.uses(b.USES_AMOUNTS) or rule.uses(b.USES_AMOUNTS):
            return False  # To evaluate them here might make a cycle.
        with untraced(self._runner.trace):
            gap = plain(self._amounts.coupon(number) - self._amounts.coupon_by_rate(number))
        return isinstance(gap, int) and abs(gap) <= 1

    def _closing(self, rule: Rate, number: int, part: Part) -> Value:
        if isinstance(rule, DailyRate):
            return self.of_day(rule, number, part, part.end, part.end)[0]
        return self.of_period(number, part)

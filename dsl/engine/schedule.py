"""The dates of an edition's periods. They need the calendar, but no market data."""

import weakref
from operator import lt
from typing import cast

from ..clauses.fixing import FIXING
from ..clauses.periods import LENGTH, MATURITY, PLACEMENT, Maturity
from ..core.codes import Code
from ..core.days import LAST_DAY, to_date
from ..core.exact import Number
from ..core.i18n import tr
from ..core.problems import Problem
from ..core.spans import START, Span
from ..market.calendar import Calendar
from ..model import formula as f
from ..model.clause import Rules
from ..model.day_counts import MonthRun
from ..model.edition import Edition, PeriodGroup, no_such_statement
from ..model.formula import Formula
from ..model.kinds import Kind
from ..runtime.arithmetic import move_day
from ..runtime.life import Life
from ..runtime.memo import AlreadyReported
from ..runtime.runner import Runner
from ..runtime.scope import NoSuchPeriod, OutOfDates, Part, Scope
from ..runtime.trace import Key, Question

# A perpetual's periods stop short of the last supported day, so that dates near them still fit.
_PERPETUAL_END = LAST_DAY - 730


class Schedule:
    """Lists are indexed by period number; `ends[0]` is the placement, and 0 is not yet found."""

    # The longest that the bond can live; a valuation says how long it does.
    life: Life

    def __init__(self, edition: Edition, calendar: Calendar) -> None:
        self.edition = edition
        self.calendar = calendar
        # Through a proxy, so that a book's schedules are freed without the cycle collector.
        self.runner = Runner(weakref.proxy(self), None, lambda key: START)
        self.rules = [Rules()]
        for group in edition.groups:
            self.rules += [group.rules] * (group.last - group.first + 1)
        self.ends = [0] * len(self.rules)
        self.months: dict[int, MonthRun] = {}
        self.splits: dict[int, list[Part]] = {}
        self._maturity: int | None = None

    def lay_out(self) -> None:
        edition, ends = self.edition, self.ends
        if placement := edition.statements.of(PLACEMENT):
            self.placement_for(placement.span)
        if all(map(self._lay_out_group, edition.groups)):
            self._maturity = ends[-1] if edition.groups else self.maturity_for(self._end_blamed())
        # `ends` has them all now, and a file may hold hundreds of editions.
        self.runner.memo.forget_results()
        regular_from = edition.groups[-1].first if edition.groups else 0
        self.life = Life(ends, ends[0] or None, self._maturity, regular_from)
        self._check_order()

    def _lay_out_group(self, group: PeriodGroup) -> bool:
        """False when a perpetual's periods reach the end of time."""
        first, last, rules = group
        length, perpetual = rules.required(LENGTH), self.edition.perpetual
        days, start = length.constant_days(), self.ends[first - 1]
        stop = start + days * (last - first + 1)
        if days > 0 and stop <= _PERPETUAL_END:
            self.ends[first : last + 1] = range(start + days, stop + 1, days)
            return True
        for number in range(first, last + 1):
            try:
                beyond = self.end(number, length.span) > _PERPETUAL_END
            except OutOfDates:
                if not perpetual or number == 1:
                    raise
                beyond = True
            if perpetual and (beyond or number == len(self.ends) - 1) and number > 1:
                del self.ends[number:], self.rules[number:]
                return False
        return True

    def _check_order(self) -> None:
        ends, life = self.ends, self.life
        if not all(map(lt, ends, ends[1:])):
            number = next(n for n in range(1, len(ends)) if ends[n] <= ends[n - 1])
            message = tr(
                "period {number} ends on {end}, which is not after its start, {start}",
                number=number,
                start=to_date(ends[number - 1]),
                end=to_date(ends[number]),
            )
            raise Problem(
                Code.DATES_OUT_OF_ORDER, self.rules[number].required(LENGTH).span, message
            )
        if not life.count and life.last_day <= life.first_day:
            message = tr("the maturity must be after the placement")
            raise Problem(Code.DATES_OUT_OF_ORDER, self._end_blamed(), message)

    def _end_blamed(self) -> Span:
        return self.edition.statements.required(MATURITY).span

    def constant(
        self, formula: Formula, number: int = 0, day: int = 0, part: Part | None = None
    ) -> Number:
        """The compiler keeps the market out of these formulas, so the value is known."""
        return cast(
            Number, self.runner.evaluate(formula, Scope(self.runner, number, day, part=part))
        )

    def date(
        self, formula: Formula, number: int = 0, day: int = 0, part: Part | None = None
    ) -> int:
        return int(self.constant(formula, number, day, part))

    def move(self, day: int, count: Number, unit: Kind, at: Span) -> int:
        return move_day(day, count, unit, self.runner, at)

    def spend(self, steps: int, at: Span) -> None:
        self.runner.spend(steps, at)

    def placement_for(self, at: Span) -> int:
        if not self.ends[0]:
            placement = self.edition.statements.of(PLACEMENT)
            if placement is None:
                raise no_such_statement(PLACEMENT, at)
            day, key = placement.day, Key(Question.PLACEMENT)
            if isinstance(day, f.Constant):
                self.ends[0] = int(day.value)
            else:
                self.ends[0] = self.runner.memo.ask(key, lambda _: self.date(day), at)
        return self.ends[0]

    def maturity_for(self, at: Span) -> int:
        if self.edition.perpetual:
            raise Problem(Code.MISPLACED_NAME, at, tr("a perpetual bond has no maturity"))
        stated = self.edition.statements.of(MATURITY)

        def find(key: Key) -> int:
            if isinstance(stated, Maturity):
                return self.date(stated.day)
            return self.end(len(self.ends) - 1, at)

        return self._maturity or self.runner.memo.ask(Key(Question.MATURITY), find, at)

    def existing(self, number: int, at: Span) -> int:
        if not 1 <= number < len(self.ends):
            raise NoSuchPeriod(at, number, len(self.ends) - 1)
        return number

    def end(self, number: int, at: Span) -> int:
        if self.ends[number]:
            return self.ends[number]
        if not number:
            return self.placement_for(at)
        self.ends[number] = self.runner.memo.ask(Key(Question.END, number), self._find_end, at)
        return self.ends[number]

    def _find_end(self, key: Key) -> int:
        length = self.rules[key.which].required(LENGTH)
        self.spend(10, length.span)
        return length.end(self, key.which)

    def fixing(self, number: int, part: Part | None, at: Span) -> int:
        own = part.own if part and self.rules[number].of(FIXING, part.own) else 0
        return self.runner.memo.ask(Key(Question.FIXING, number, own), self._find_fixing, at)

    def _find_fixing(self, key: Key) -> int:
        _, number, own = key
        fixing = self.rules[number].of(FIXING, own)
        if fixing is None:
            raise AlreadyReported
        return self.date(fixing.day, number, part=self.own_part(number, own))

    def own_part(self, number: int, own: int) -> Part | None:
        return self.splits[number][own - 1] if own else None

    def parts(self, number: int) -> list[Part]:
        return self.splits.get(number) or [Part(self.ends[number - 1], self.ends[number])]

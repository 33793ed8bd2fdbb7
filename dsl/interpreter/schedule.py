"""The dates of an edition's periods. They need the calendar, but no market data."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager

from ..compiler import formula as f
from ..compiler.findings import cycle
from ..compiler.formula import Formula
from ..compiler.model import Edition, PeriodGroup, Provision, Rules
from ..core.days import FIRST_DAY, LAST_DAY, add_months, to_date
from ..core.errors import Position, Problem
from ..core.i18n import tr
from ..market.calendar import Calendar
from ..syntax.vocabulary import spell_name
from .arithmetic import move_day, whole
from .machine import Machine
from .scope import NoSuchPeriod, OutOfDates, Part, Scope

# A perpetual's periods stop short of the last supported day, so that dates near them still fit.
_PERPETUAL_END = LAST_DAY - 730
_DEFAULT_HORIZON_MONTHS = 360


class Schedule:
    """Lists are indexed by period number; `ends[0]` is the placement, and 0 is not yet found."""

    def __init__(self, edition: Edition, calendar: Calendar) -> None:
        self.edition = edition
        self.calendar = calendar
        self.machine = Machine(self)
        self.rules: list[Rules] = [{}]
        for group in edition.groups:
            self.rules += [group.rules] * (group.last - group.first + 1)
        self.count = len(self.rules) - 1
        self.ends = [0] * len(self.rules)
        self.placement: int | None = None
        self.maturity: int | None = None
        # For a period measured in months: the day they count from, the count, and its own share.
        self.months: dict[int, tuple[int, int, int]] = {}
        self.splits: dict[int, list[Part]] = {}
        self.fixings: dict[tuple[int, int], int] = {}
        self._pending: list[str] = []

    def lay_out(self) -> None:
        if "placement" in self.edition.statements:
            self.placement_for(self.edition.statements["placement"].position)
        for group in self.edition.groups:
            if not self._lay_out_group(group):
                return
        if self.count:
            self.maturity = self.ends[-1]
        else:
            self.maturity = self.maturity_for(self.edition.statements["maturity"].position)

    def _lay_out_group(self, group: PeriodGroup) -> bool:
        """False when a perpetual's periods reach the end of time."""
        first, last, rules = group
        length, perpetual = rules["length"], self.edition.perpetual
        span = length.formulas[0]
        if span.kind == f.DAYS and span.op == "span" and span.args[0].op == "constant":
            days, start = span.args[0].value, self.ends[first - 1]
            stop = start + days * (last - first + 1)
            if isinstance(days, int) and days > 0 and stop <= _PERPETUAL_END:
                self.ends[first : last + 1] = range(start + days, stop + 1, days)
                return True
        for number in range(first, last + 1):
            try:
                beyond = self.end(number, length.position) > _PERPETUAL_END
            except OutOfDates:
                if not perpetual or number == 1:
                    raise
                beyond = True
            if perpetual and (beyond or number == self.count) and number > 1:
                self.count = number - 1
                del self.ends[number:], self.rules[number:]
                return False
        return True

    def date(
        self, formula: Formula, number: int = 0, day: int = 0, part: Part | None = None
    ) -> int:
        result: int = self.machine.evaluate(formula, Scope(self.machine, number, day, part=part))
        return result

    @contextmanager
    def _finding(self, name: str, at: Position) -> Iterator[None]:
        if name in self._pending:
            raise cycle([*self._pending[self._pending.index(name) :], name], at)
        self._pending.append(name)
        try:
            yield
        finally:
            self._pending.pop()

    def placement_for(self, at: Position) -> int:
        if self.placement is None:
            if "placement" not in self.edition.statements:
                raise Problem(
                    at, tr("the file has no `{statement}` statement", statement="placement")
                )
            formula = self.edition.statements["placement"].formulas[0]
            if formula.op == "constant":
                self.placement = self.ends[0] = formula.value
            else:
                with self._finding(spell_name("placement"), at):
                    self.placement = self.ends[0] = self.date(formula)
        return self.ends[0]

    def maturity_for(self, at: Position) -> int:
        if self.edition.perpetual:
            raise Problem(at, tr("a perpetual bond has no maturity"))
        if self.maturity is not None:
            return self.maturity
        stated = self.edition.statements.get("maturity")
        with self._finding(spell_name("maturity"), at):
            return self.date(stated.formulas[0]) if stated else self.end(self.count, at)

    def existing(self, number: int, at: Position) -> int:
        if not 1 <= number <= self.count:
            message = tr("there is no period {number}: the bond has {count}", **self._of(number))
            raise NoSuchPeriod(at, message)
        return number

    def _of(self, number: int) -> dict[str, object]:
        return {"number": number if abs(number) < 10**9 else "…", "count": self.count}

    def end(self, number: int, at: Position) -> int:
        if self.ends[number]:
            return self.ends[number]
        if not number:
            return self.placement_for(at)
        with self._finding(f"{spell_name('end')}({number})", at):
            self.ends[number] = self._find_end(number, self.rules[number]["length"])
        return self.ends[number]

    def _find_end(self, number: int, length: Provision) -> int:
        formula, at = length.formulas[0], length.position
        self.machine.spend(10, at)
        value = self.date(formula, number)
        if length.kind == "until":
            return value
        start, scope = self.end(number - 1, at), Scope(self.machine)
        if formula.kind != f.MONTHS:
            return move_day(start, value, formula.kind, scope, at)
        anchor, before, _ = self.months.get(number - 1, (start, 0, 0))
        months = whole(value, at)
        self.months[number] = (anchor, before + months, months)
        return move_day(anchor, before + months, f.MONTHS, scope, at)

    def fixing(self, number: int, part: Part | None, at: Position) -> int:
        own = part.own if part and f"fixing.{part.own}" in self.rules[number] else 0
        if (number, own) not in self.fixings:
            provision = self.rules[number][f"fixing.{own}" if own else "fixing"]
            with self._finding(f"{spell_name('fixing')}({number})", at):
                day = self.date(provision.formulas[0], number, part=part if own else None)
            self.fixings[number, own] = day
        return self.fixings[number, own]

    def parts(self, number: int) -> list[Part]:
        return self.splits.get(number) or [
            Part(self.ends[number - 1], self.ends[number], self.rules[number]["rate"])
        ]

    def period_on(self, day: int) -> int:
        """The period that accrues on a day: on a period's end date, the next one."""
        return min(bisect_right(self.ends, day), self.count)

    def period_ending(self, day: int) -> int:
        """The period that a day belongs to for redemption: on an end date, the ending one."""
        return min(max(bisect_left(self.ends, day), 1), self.count)

    @property
    def first_day(self) -> int:
        return self.placement or FIRST_DAY

    @property
    def last_day(self) -> int:
        return self.maturity or self.ends[-1] - 1

    def require_alive(self, day: int, at: Position) -> None:
        if day < self.first_day:
            message = tr("{day} is before the placement, {limit}", **_days(day, self.first_day))
            raise Problem(at, message)
        if day > self.last_day:
            message = tr("{day} is after the bond's last day, {limit}", **_days(day, self.last_day))
            raise Problem(at, message)

    def listed_count(self, horizon: int | None) -> int:
        """How many periods to list: all, or a perpetual's up to the horizon."""
        if self.maturity is not None:
            return self.count
        if horizon is not None:
            return max(bisect_right(self.ends, horizon) - 1, 0)
        usual = bisect_right(self.ends, add_months(self.ends[0], _DEFAULT_HORIZON_MONTHS)) - 1
        return min(max(usual, self.edition.groups[-1].first), self.count)


def _days(day: int, limit: int) -> dict[str, object]:
    return {"day": to_date(day), "limit": to_date(limit)}

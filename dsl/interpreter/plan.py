"""Everything about an edition that has a date, resolved and checked before anything is priced."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from operator import lt
from typing import NamedTuple

from ..compiler.model import Edition, Provision
from ..core.days import to_date
from ..core.errors import START, Problem
from ..core.exact import to_decimal
from ..core.i18n import tr
from ..market.calendar import Calendar
from ..syntax.lexer import too_deep
from . import dated
from .arithmetic import move_day
from .dated import Change, Occurrence, Option, Portion
from .machine import OutOfSteps
from .schedule import Schedule
from .scope import AlreadyReported, Part, Scope


class Instalment(NamedTuple):
    due: int
    portion: Portion


class Plan:
    """`sound` is false if some date could not be resolved; `problems` then says why.

    If the periods themselves are `laid_out`, the coupons outside `faulty` can still be checked.
    """

    def __init__(self, edition: Edition, calendar: Calendar) -> None:
        self.edition = edition
        self.schedule = Schedule(edition, calendar)
        self.problems: list[Problem] = []
        self.sound = True
        self.laid_out = False
        self.faulty: set[int] = set()
        self.effective: int | None = None
        self.frozen_after: int | None = None
        # Only periods with a rule of their own are here; a capitalised coupon has no instalments.
        self.instalments: dict[int, list[Instalment]] = {}
        self.records: dict[int, int] = {}
        self.changes: list[Change] = []
        self.options: list[Option] = []
        self.deadlines: list[Occurrence] = []
        self._capitalised: list[Occurrence] = []
        try:
            self._resolve()
        except OutOfSteps as problem:
            self.problems.append(problem)
            self.sound = self.laid_out = False

    def _resolve(self) -> None:
        edition = self.edition
        if not (self._attempt(self.schedule.lay_out) and self._attempt(self._check_order)):
            return
        self.laid_out = True
        for group in edition.groups:
            numbers = range(group.first, min(group.last, self.schedule.count) + 1)
            for aspect in sorted(group.rules, key=lambda aspect: aspect != "split"):
                if step := _PERIOD_STEPS.get(aspect.partition(":")[0]):
                    provision = group.rules[aspect]
                    if not all(self._attempt(step, self, provision, n) for n in numbers):
                        self.faulty.update(numbers)
        everything = range(self.schedule.count + 1)
        for aspect, provision in edition.statements.items():
            statement_step = _STATEMENT_STEPS.get(aspect.partition(":")[0])
            if statement_step and not self._attempt(statement_step, self, provision):
                self.faulty.update(everything)
        if edition.effective:
            self._attempt(self._take_effect, edition.effective)
        if edition.layers or self._capitalised:
            if not self._attempt(self._change_nominal) or (self.faulty and self._capitalised):
                self.faulty.update(everything)
            self._attempt(lambda: self.options.extend(dated.stated_options(self.schedule)))
        self.options.sort(key=lambda option: option.day)

    def _attempt(self, step: Callable[..., None], *arguments: object) -> bool:
        try:
            step(*arguments)
        except OutOfSteps:
            raise
        except Problem as problem:
            self.problems.append(problem)
        except RecursionError:
            self.problems.append(too_deep(START))
        except AlreadyReported:
            pass
        else:
            return True
        self.sound = False
        return False

    def _check_order(self) -> None:
        schedule, ends = self.schedule, self.schedule.ends
        if not all(map(lt, ends, ends[1:])):
            number = next(n for n in range(1, len(ends)) if ends[n] <= ends[n - 1])
            message = tr(
                "period {number} ends on {end}, which is not after its start, {start}",
                number=number,
                start=to_date(ends[number - 1]),
                end=to_date(ends[number]),
            )
            raise Problem(schedule.rules[number]["length"].position, message)
        if not schedule.count and schedule.last_day <= schedule.first_day:
            at = self.edition.statements["maturity"].position
            raise Problem(at, tr("the maturity must be after the placement"))

    def _check_maturity(self, provision: Provision) -> None:
        schedule = self.schedule
        if provision.kind != "maturity":
            return
        stated = schedule.date(provision.formulas[0])
        if stated != schedule.last_day:
            message = tr(
                "the maturity is {stated}, but the last period, {number}, ends on {end}",
                stated=to_date(stated),
                number=schedule.count,
                end=to_date(schedule.last_day),
            )
            hint = tr("check the lengths of the periods, or state the new maturity")
            self.problems.append(Problem(provision.position, message, hint))

    def _take_effect(self, heading: Provision) -> None:
        self.effective = self.schedule.date(heading.formulas[0])

    def _freeze(self, indexation: Provision) -> None:
        if len(indexation.formulas) > 1:
            self.frozen_after = self.schedule.date(indexation.formulas[1])

    def _change_nominal(self) -> None:
        self.changes = dated.nominal_changes(self.schedule, self._capitalised)

    def _check_day_count(self, provision: Provision, number: int = 0) -> None:
        if provision.label == "ACT/ACT ICMA" and not self.schedule.months:
            message = tr("ACT/ACT ICMA needs regular periods that are measured in months")
            raise Problem(provision.position, message, tr("write `{text}`", text="6 months"))

    def _split(self, provision: Provision, number: int) -> None:
        schedule, rules = self.schedule, self.schedule.rules[number]
        cuts, end = [schedule.ends[number - 1]], schedule.ends[number]
        for formula in provision.formulas:
            day = schedule.date(formula, number)
            if not cuts[0] < day < end:
                message = tr(
                    "{day} is not inside period {number}, which runs from {start} to {end}",
                    day=to_date(day),
                    number=number,
                    start=to_date(cuts[0]),
                    end=to_date(end),
                )
                raise Problem(formula.position, message)
            if day <= cuts[-1]:
                raise Problem(formula.position, tr("list the dates in order, each once"))
            cuts.append(day)
        parts = schedule.splits[number] = []
        for index, (first, last) in enumerate(pairwise([*cuts, end]), 1):
            own = rules.get(f"rate.{index}")
            fixes = f"fixing.{index}" in rules
            rate = own or rules.get("rate") or provision
            parts.append(Part(first, last, rate, index if own or fixes else 0))
            if fixes:
                schedule.fixing(number, parts[-1], provision.position)

    def _fix(self, provision: Provision, number: int) -> None:
        self.schedule.fixing(number, None, provision.position)

    def _record(self, provision: Provision, number: int) -> None:
        self.records[number] = self.schedule.date(provision.formulas[0], number)

    def _offer(self, provision: Provision, number: int) -> None:
        self.options.append(dated.period_option(self.schedule, provision, number))

    def _deadline(self, provision: Provision, number: int = 0) -> None:
        schedule, at = self.schedule, provision.position
        if provision.kind == "event":
            day = schedule.date(provision.formulas[0], number)
            self.deadlines.append(Occurrence(day, provision, number))
            return
        when, span, *bounds = provision.formulas
        step, first, last = map(schedule.date, (span, *bounds))
        if step <= 0 or last < first:
            raise Problem(at, tr("this range runs backwards"))
        day, count = first, 0
        while day <= last:
            schedule.machine.spend(10, at)
            self.deadlines.append(Occurrence(schedule.date(when, 0, day), provision))
            count += 1
            day = move_day(first, step * count, span.kind, Scope(schedule.machine), at)

    def _pay(self, provision: Provision, number: int) -> None:
        schedule, formulas = self.schedule, provision.formulas
        if provision.kind == "capitalised":
            self._capitalised.append(Occurrence(schedule.ends[number], provision, number))
            self.instalments[number] = []
            return
        dates, portions = formulas, [Portion(share=Fraction(1, len(formulas)))] * len(formulas)
        if provision.kind == "instalments":
            with_rest = len(formulas) % 2
            shares = formulas[: len(formulas) - with_rest : 2]
            dates = formulas[1::2] + (formulas[-1:] if with_rest else ())
            portions = [dated.portion_of(schedule, share, number) for share in shares]
            _check_instalments(portions, bool(with_rest), provision)
            portions += [Portion()] * with_rest
        dues = [schedule.date(formula, number) for formula in dates]
        if not all(map(lt, dues, dues[1:])):
            raise Problem(provision.position, tr("list the dates in order, each once"))
        if dues[0] < schedule.ends[number - 1]:
            message = tr(
                "coupon {number} is due on {day}, before its period starts",
                number=number,
                day=to_date(dues[0]),
            )
            raise Problem(provision.position, message)
        self.instalments[number] = list(map(Instalment, dues, portions))


def _check_instalments(portions: list[Portion], with_rest: bool, provision: Provision) -> None:
    total = sum(portion.share or 0 for portion in portions)
    hint = tr("make the last one `rest at DATE`")
    if not with_rest and any(portion.kopecks for portion in portions):
        raise Problem(provision.position, tr("amounts may not add up to the coupon"), hint)
    if total >= 1 if with_rest else total != 1:
        message = tr("the shares of the coupon add up to {total}%", total=to_decimal(total * 100))
        raise Problem(provision.position, message, None if with_rest else hint)


_PERIOD_STEPS: dict[str, Callable[[Plan, Provision, int], None]] = {
    "split": Plan._split,
    "fixing": Plan._fix,
    "payment": Plan._pay,
    "record": Plan._record,
    "put": Plan._offer,
    "call": Plan._offer,
    "event": Plan._deadline,
    "day_count": Plan._check_day_count,
}
_STATEMENT_STEPS: dict[str, Callable[[Plan, Provision], None]] = {
    "maturity": Plan._check_maturity,
    "indexation": Plan._freeze,
    "event": Plan._deadline,
    "day_count": Plan._check_day_count,
}

"""Resolves repayments, write-downs, calls and puts to days, amendment over amendment."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..compiler import formula as f
from ..compiler.findings import set_twice
from ..compiler.formula import Formula
from ..compiler.model import Dated, Provision
from ..core.days import show_day, to_date
from ..core.errors import Problem
from ..core.exact import Number, to_decimal
from ..core.i18n import tr
from .arithmetic import move_day
from .schedule import Schedule
from .scope import NoSuchPeriod, Scope


class Occurrence(NamedTuple):
    """`number` is the period whose rule this is, or 0 for a statement."""

    day: int
    provision: Provision
    number: int = 0


class Portion(NamedTuple):
    """A share of something, or a fixed number of kopecks; with neither, the rest."""

    share: Number | None = None
    kopecks: int | None = None


class Change(NamedTuple):
    """A change of the outstanding nominal: `kind` is "capitalised", "write_down" or "repay"."""

    day: int
    kind: str
    portion: Portion
    provision: Provision
    number: int


class Option(NamedTuple):
    """A put or a call. Its price is the provision's first formula."""

    day: int
    kind: str
    provision: Provision
    number: int
    window: tuple[int, int] | None = None


def occurrences(schedule: Schedule, kind: str) -> list[Occurrence]:
    """An amendment's own replace the earlier ones from its effective date or its first day."""
    layers = schedule.edition.layers.get(kind, [])
    undated = [index for index, layer in enumerate(layers) if layer.effective is None]
    found: list[Occurrence] = []
    for layer in layers[max(undated, default=0) :]:
        own: list[Occurrence] = []
        for entry in layer.entries:
            try:
                own += _occurrences_of(schedule, entry)
            except NoSuchPeriod:
                # A later amendment removed the period and replaced what fell due in it.
                if layer is layers[-1]:
                    raise
        if found and layer.effective:
            since = min([schedule.date(layer.effective.formulas[0]), *(new.day for new in own)])
            found = [old for old in found if old.day < since]
        found += own
    found.sort(key=lambda occurrence: occurrence.day)
    for earlier, later in pairwise(found):
        if earlier.day == later.day:
            raise set_twice(
                show_day(later.day), earlier.provision.position, later.provision.position
            )
    return found


def _occurrences_of(schedule: Schedule, entry: Dated) -> list[Occurrence]:
    provision, periods = entry
    if periods is None:
        return [Occurrence(schedule.date(day), provision) for day in provision.formulas[1:]]
    schedule.machine.spend(len(periods), provision.position)
    return [Occurrence(schedule.ends[n], provision, n) for n in periods if n <= schedule.count]


def portion_of(
    schedule: Schedule, formula: Formula, number: int, may_be_zero: bool = False
) -> Portion:
    """A repayment may come to zero, as `if j > 3 then 10% else 0` does."""
    value = schedule.machine.evaluate(formula, Scope(schedule.machine, number))
    if value < 0 or not (value or may_be_zero):
        raise Problem(formula.position, tr("a share or an amount must be above zero"))
    if formula.kind == f.PERCENT:
        return Portion(share=value)
    if (value * 100).denominator != 1:
        raise Problem(formula.position, tr("an amount must be whole kopecks"))
    return Portion(kopecks=int(value * 100))


def nominal_changes(schedule: Schedule, capitalised: list[Occurrence]) -> list[Change]:
    changes = [Change(day, "capitalised", Portion(), rule, n) for day, rule, n in capitalised]
    for kind in ("write_down", "repay"):
        for day, provision, number in occurrences(schedule, kind):
            _require_during_life(schedule, day, provision)
            portion = portion_of(schedule, provision.formulas[0], number, may_be_zero=True)
            if not any(portion):
                continue
            if portion.kopecks and "indexation" in schedule.edition.statements:
                message = tr("an indexed nominal is repaid in shares, not amounts")
                raise Problem(provision.position, message, tr("write a percentage, such as `30%`"))
            if kind == "write_down" and day == schedule.maturity:
                message = tr("a write-down at maturity is a redemption price")
                raise Problem(
                    provision.position, message, tr("write `{text}`", text="redeem at 80%")
                )
            changes.append(Change(day, kind, portion, provision, schedule.period_ending(day)))
    changes.sort(key=lambda change: change.day)
    _check_total(schedule, changes)
    # What is left is repaid at maturity in any case, at the redemption price.
    return [c for c in changes if c.day != schedule.maturity or c.kind == "capitalised"]


def _check_total(schedule: Schedule, changes: list[Change]) -> None:
    total: Number = 0
    grown = False
    for _, kind, (share, kopecks), provision, _ in changes:
        # Once a coupon joins the nominal, an amount's share of it is for the evaluator to find.
        grown = grown or kind == "capitalised"
        total += share or (0 if grown else Fraction(kopecks or 0, schedule.edition.nominal))
        check_share(total, provision)


def check_share(total: Number, provision: Provision) -> None:
    if total > 1:
        message = tr(
            "repayments and write-downs reach {total}% of the nominal, which is above 100%",
            total=to_decimal(total * 100, 0, 6),
        )
        raise Problem(provision.position, message, tr("what is left is repaid at maturity anyway"))


def _require_during_life(schedule: Schedule, day: int, provision: Provision) -> None:
    schedule.require_alive(day, provision.position)
    if day == schedule.placement:
        raise Problem(provision.position, tr("this cannot fall on the day of placement"))


def stated_options(schedule: Schedule) -> list[Option]:
    return [
        option_on(schedule, day, provision, 0)
        for kind in ("put", "call")
        for day, provision, _ in occurrences(schedule, kind)
    ]


def period_option(schedule: Schedule, provision: Provision, number: int) -> Option:
    own_day = [*provision.formulas[1:]]
    own_day += [detail.formulas[0] for detail in provision.details if detail.kind == "purchase"]
    day = schedule.date(own_day[0], number) if own_day else schedule.ends[number]
    return option_on(schedule, day, provision, number)


def option_on(schedule: Schedule, day: int, provision: Provision, number: int) -> Option:
    _require_during_life(schedule, day, provision)
    window = None
    for detail in provision.details:
        if detail.kind != "purchase":
            window = _window(schedule, detail, number)
            if not window[0] <= window[1] <= day:
                raise Problem(
                    detail.position,
                    tr(
                        "notice from {first} to {last} must end by the purchase, {day}",
                        first=to_date(window[0]),
                        last=to_date(window[1]),
                        day=to_date(day),
                    ),
                )
    return Option(day, provision.kind, provision, number, window)


def _window(schedule: Schedule, notice: Provision, number: int) -> tuple[int, int]:
    if notice.kind == "notice_dates":
        return schedule.date(notice.formulas[0], number), schedule.date(notice.formulas[1], number)
    span, after = notice.formulas[0], schedule.ends[number] + 1
    count = schedule.date(span, number)
    first = move_day(after, -count, span.kind, Scope(schedule.machine), span.position)
    return first, schedule.calendar.before[after] if span.kind == f.BUSINESS_DAYS else after - 1

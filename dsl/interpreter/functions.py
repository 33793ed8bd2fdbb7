"""What the built-in names and functions mean. Arguments are known by the time they get here."""

from calendar import isleap, monthrange
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING

from ..core.days import show_month, to_date
from ..core.errors import Position, Problem
from ..core.exact import round_to
from ..core.i18n import tr
from ..core.unknown import Unknown
from ..market.feeds import Feed, Reading
from .arithmetic import bounded, whole
from .scope import AlreadyReported, Scope, Value

if TYPE_CHECKING:
    from .evaluator import Evaluator
    from .machine import Machine

_KOPECK = Fraction(1, 100)


def observe(feed: Feed, point: int, machine: "Machine", through: int | None = None) -> Reading:
    """Read market data, noting for the explanation what was read and if it was assumed."""
    reading = feed.read(point)
    if reading.assumption and not machine.assumption:
        machine.assumption = reading.assumption
    if machine.trace:
        last = point if through is None else min(reading.last, through)
        machine.trace.note("reading", (feed.spec, point, last), reading)
    return reading


def stated_unknown(at: Position) -> Unknown:
    return Unknown(tr("the file gives this value as unknown"))


def _start(scope: Scope, at: Position) -> int:
    return scope.part.start if scope.part else scope.machine.schedule.end(scope.number - 1, at)


def _end(scope: Scope, at: Position) -> int:
    return scope.part.end if scope.part else scope.machine.schedule.end(scope.number, at)


def _fixing(scope: Scope, at: Position) -> int:
    return scope.machine.schedule.fixing(scope.number, scope.part, at)


def _nom(scope: Scope, at: Position) -> Value:
    return scope.machine.amounts.ledger.outstanding(scope.index_day, scope.share_day) * _KOPECK


VARIABLES: dict[str, Callable[[Scope, Position], Value]] = {
    "j": lambda scope, at: scope.number,
    "T": lambda scope, at: scope.day,
    "start": _start,
    "end": _end,
    "days": lambda scope, at: _end(scope, at) - _start(scope, at),
    "fixing": _fixing,
    "Nom": _nom,
    "rate": lambda scope, at: scope.machine.amounts.rate(scope.number),
    "placement": lambda scope, at: scope.machine.schedule.placement_for(at),
    "maturity": lambda scope, at: scope.machine.schedule.maturity_for(at),
}


def _period(scope: Scope, at: Position, number: Value) -> int:
    return scope.machine.schedule.existing(whole(number, at), at)


def _sound(scope: Scope, number: int | None = None) -> "Evaluator":
    """The evaluator, unless the period's dates (or with no number, any) are in error."""
    amounts = scope.machine.amounts
    if amounts.plan.faulty and (number is None or number in amounts.plan.faulty):
        raise AlreadyReported
    return amounts


def _coupon(scope: Scope, at: Position, number: Value) -> Value:
    number = _period(scope, at, number)
    return _sound(scope, number).coupon(number) * _KOPECK


def _accrued(scope: Scope, at: Position, day: int) -> Value:
    scope.machine.schedule.require_alive(day, at)
    return _sound(scope).accrued(day) * _KOPECK


def _nominal(scope: Scope, at: Position, day: int) -> Value:
    scope.machine.schedule.require_alive(day, at)
    return _sound(scope).ledger.on(day) * _KOPECK


def _payment(scope: Scope, at: Position, day: int) -> Value:
    from .payments import due_on

    scope.machine.spend(scope.machine.schedule.count, at)
    return due_on(_sound(scope), day) * _KOPECK


def _round(scope: Scope, at: Position, value: Value, step: Value) -> Value:
    if step <= 0:
        raise Problem(at, tr("the step of rounding must be above zero"))
    return round_to(value, step)


def _require_order(first: int, last: int, at: Position) -> None:
    if last < first:
        raise Problem(at, tr("this range runs backwards"))


def _average(scope: Scope, at: Position, feed: Feed, first: int, last: int) -> Value:
    _require_order(first, last, at)
    total: Value = 0
    day = first
    while day <= last and not isinstance(total, Unknown):
        scope.machine.spend(5, at)
        reading = observe(feed, day, scope.machine, last)
        days = min(reading.last, last) - day + 1
        total, day = total + reading.value * days, day + days
    return total * Fraction(1, last - first + 1)


def _growth(scope: Scope, at: Position, feed: Feed, first: int, last: int) -> Value:
    _require_order(first, last, at)
    product: Value = 1
    for month in range(first, last + 1):
        scope.machine.spend(5, at)
        product = bounded(product * observe(feed, month, scope.machine).value * _KOPECK, scope, at)
        if isinstance(product, Unknown):
            break
    return product - 1


def _latest(scope: Scope, at: Position, feed: Feed, day: int) -> Value:
    month = feed.latest(day)
    value = observe(feed, month, scope.machine).value
    if not isinstance(value, Unknown):
        return month
    reason = tr("{month} should be out, but {cause}", month=show_month(month), cause=value.reason)
    return Unknown(reason, value.flag)


FUNCTIONS: dict[str, Callable[..., Value]] = {
    "start": lambda scope, at, n: scope.machine.schedule.end(_period(scope, at, n) - 1, at),
    "end": lambda scope, at, n: scope.machine.schedule.end(_period(scope, at, n), at),
    "coupon": _coupon,
    "accrued": _accrued,
    "nominal": _nominal,
    "payment": _payment,
    "min": lambda scope, at, *values: min(values),
    "max": lambda scope, at, *values: max(values),
    "round": _round,
    "day_of_month": lambda scope, at, day: to_date(day).day,
    "days_in_month": lambda scope, at, month: monthrange(month // 12, month % 12 + 1)[1],
    "days_in_year": lambda scope, at, month: 365 + isleap(month // 12),
    "average": _average,
    "growth": _growth,
    "latest": _latest,
}

"""Checks the figures that a decision states against the ones that its rules give."""

from fractions import Fraction

from ..compiler import formula as f
from ..compiler.kinds import common_kind
from ..compiler.model import Provision
from ..core.days import show_day, show_month
from ..core.errors import Problem
from ..core.exact import to_decimal
from ..core.i18n import show, tr, trn
from ..core.unknown import Unknown, status_of
from .evaluator import Evaluator
from .scope import Scope, Value

_MILLIONTH = Fraction(1, 10**6)


def show_value(value: Value, kind: str, in_full: bool = False) -> str:
    """A value as a file would write it; `in_full` keeps every digit that a literal can have."""
    if isinstance(value, Unknown):
        return tr("unknown")
    if kind == f.DATE:
        return show_day(value)
    if kind == f.MONTH:
        return show_month(value)
    if kind == f.TRUTH:
        return tr("yes") if value else tr("no")
    if abs(value) >= 10**100:
        return "…"
    exact = value * 100 if kind == f.PERCENT else value
    number = to_decimal(exact, 2 if kind == f.MONEY else 0, 30 if in_full else 14)
    if number != exact:
        # A long number is cut, not rounded, so the digits shown are true.
        cut = to_decimal(exact - exact % (_MILLIONTH if exact > 0 else -_MILLIONTH), 6, 6)
        return show(cut) + ("…%" if kind == f.PERCENT else "…")
    return show(number) + ("%" if kind == f.PERCENT else "")


def check_expectation(amounts: Evaluator, provision: Provision) -> Problem | None:
    """An error if it fails, a note if it cannot be checked, and None if it holds."""
    machine, sides = amounts.machine, provision.formulas
    values = []
    for side in sides:
        value, assumption = amounts.apart(machine.evaluate, side, Scope(machine))
        _, reason = status_of(value, assumption)
        if reason:
            message = tr("this `expect` is unchecked: {reason}", reason=reason)
            return Problem(provision.position, message, severity="note")
        values.append(value)
    if values[0] == values[1]:
        return None
    # The stated figure is on the right, unless only the left side is a constant.
    actual, expected = reversed(values) if not sides[0].uses and sides[1].uses else values
    kind = common_kind(sides)
    difference = actual - expected
    message = tr(
        "`expect` failed: expected {expected}, actual {actual}, difference {difference}",
        expected=show_value(expected, kind, True),
        actual=show_value(actual, kind),
        difference=("+" if difference > 0 else "") + _show_difference(difference, kind),
    )
    return Problem(provision.position, message)


def _show_difference(difference: Value, kind: str) -> str:
    if kind == f.DATE:
        return trn("{count} day", "{count} days", difference)
    if kind == f.MONTH:
        return trn("{count} month", "{count} months", difference)
    return show_value(difference, kind)

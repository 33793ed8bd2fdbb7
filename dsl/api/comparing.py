"""Compares two editions."""

from datetime import date

from attrs import evolve

from ..analysis.diff.compare import Settings, compare
from ..analysis.slips.quotes import doubtful_yield
from ..core.errors import UsageError
from ..core.i18n import tr
from ..records.diff import Diff
from ..records.origin import Origin
from ..text.silence import diagnose_unsilenced
from .arguments import Day, Money, Percent, annual_rate_of, kopecks_of, optional_day
from .bond import Bond, calculation_of, origins_of, slips_of
from .checked import checked


@checked
def diff(
    old: Bond,
    new: Bond,
    *,
    on: Day | None = None,
    rate: Percent | None = None,
    horizon: Day | None = None,
    carrying_amount: Money | None = None,
) -> Diff:
    """What changes from one edition, or file, to another: terms, payments and value.

    Present values are on the day `on` (by default the new edition's effective date), at the
    effective annual `rate` in percent (by default the old edition's yield at par on that day).
    With the whole holding's `carrying_amount`, it also finds what to book.
    """
    share = None if rate is None else annual_rate_of(rate)
    if old.quantity != new.quantity:
        raise UsageError(tr("both sides must be for the same quantity"))
    horizon = horizon or common_horizon(old, new)
    sides = [(calculation_of(bond), bond.flows(horizon=horizon)) for bond in (old, new)]
    carrying = None if carrying_amount is None else kopecks_of(carrying_amount)
    settings = Settings(optional_day(on), share, optional_day(horizon), carrying)
    result = compare(sides[0], sides[1], settings)
    slips = {
        (slip.file, slip.line, slip.column, slip.code): slip
        for bond in (old, new)
        for slip in diagnose_unsilenced(calculation_of(bond).source, slips_of(bond))
    }
    is_bare = share is not None and "%" not in str(rate)
    ratio = doubtful_yield(calculation_of(new), share or 0, True) if is_bare else ()
    return evolve(result, warnings=(*result.warnings, *ratio, *slips.values()))


def origins_of_diff(old: Bond, new: Bond, result: Diff) -> list[Origin]:
    """With what the value as known on the day assumes, besides what the user does."""
    value = result.present_value_as_known or result.modification
    if not value:
        return origins_of(old, new)
    own = [
        tr("in the value as known on {day}, {text}", day=value.on, text=each)
        for each in value.assumptions
    ]
    return [each._replace(assumptions=(*each.assumptions, *own)) for each in origins_of(old, new)]


def common_horizon(old: Bond, new: Bond) -> date | None:
    """A perpetual is listed at least as far as the other side."""
    if old.maturity and new.maturity:
        return None
    lives = [calculation_of(bond).life for bond in (old, new)]
    return date.fromordinal(max(life.maturity or life.ends[life.listed_count()] for life in lives))

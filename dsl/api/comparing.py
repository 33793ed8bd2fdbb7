"""Compares two editions."""

from datetime import date

from attrs import evolve

from ..analysis.diff.compare import compare
from ..core.errors import UsageError
from ..core.i18n import tr
from ..records.diff import Diff
from ..syntax.silence import diagnose_unsilenced
from .arguments import Percent, optional_day, share_of
from .bond import Bond, calculation_of, slips_of


def diff(
    old: Bond,
    new: Bond,
    *,
    on: date | None = None,
    rate: Percent | None = None,
    horizon: date | None = None,
) -> Diff:
    """What changes from one edition, or file, to another: terms, payments and value.

    Present values are on the day `on` (by default the new edition's effective date), at the
    effective annual `rate` in percent (by default the old edition's yield at par on that day).
    """
    share = None if rate is None else share_of(rate)
    if share is not None and share <= -1:
        raise UsageError(tr("the rate must be above -100%"))
    if old.quantity != new.quantity:
        raise UsageError(tr("both sides must be for the same quantity"))
    horizon = horizon or _common_horizon(old, new)
    sides = [(calculation_of(bond), bond.flows(horizon=horizon)) for bond in (old, new)]
    result = compare(sides[0], sides[1], optional_day(on), share, optional_day(horizon))
    slips = {
        (slip.file, slip.line, slip.column, slip.code): slip
        for bond in (old, new)
        for slip in diagnose_unsilenced(calculation_of(bond).source, slips_of(bond))
    }
    return evolve(result, warnings=(*result.warnings, *slips.values()))


def diff_html(
    old: Bond,
    new: Bond,
    *,
    on: date | None = None,
    rate: Percent | None = None,
    horizon: date | None = None,
) -> str:
    """The same comparison as one web page that loads nothing."""
    from ..analysis.explanation.explainer import explain_changed_flows
    from ..report.html import render_diff

    horizon = horizon or _common_horizon(old, new)
    result = diff(old, new, on=on, rate=rate, horizon=horizon)
    explanations = [explain_changed_flows(calculation_of(bond), result) for bond in (old, new)]
    return render_diff(result, old.flows(horizon=horizon), new.flows(horizon=horizon), explanations)


def _common_horizon(old: Bond, new: Bond) -> date | None:
    """A perpetual is listed at least as far as the other side."""
    if old.maturity and new.maturity:
        return None
    lives = [calculation_of(bond).life for bond in (old, new)]
    return date.fromordinal(max(life.maturity or life.ends[life.listed_count()] for life in lives))

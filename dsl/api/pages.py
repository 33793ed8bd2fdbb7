"""Reports as web pages that load nothing."""

from datetime import date

from ..analysis.explanation.explainer import explain_flows, explain_payments
from ..analysis.prose.edition import edition_in_words
from ..core.i18n import for_a_page
from ..report.html import Side, render_diff, render_edition
from .arguments import Money, Percent
from .bond import Bond, calculation_of, origins_of
from .comparing import common_horizon, diff, origins_of_diff


def diff_html(
    old: Bond,
    new: Bond,
    *,
    on: date | None = None,
    rate: Percent | None = None,
    horizon: date | None = None,
    carrying_amount: Money | None = None,
) -> str:
    """The comparison that `diff` makes, as a page."""
    horizon = horizon or common_horizon(old, new)
    with for_a_page():
        result = diff(old, new, on=on, rate=rate, horizon=horizon, carrying_amount=carrying_amount)
        keys = [(change.due, change.kind) for change in result.flows]
        before, after = (
            Side(bond.flows(horizon=horizon), explain_payments(calculation_of(bond), keys))
            for bond in (old, new)
        )
        warnings = [*old.failed_expects(), *new.failed_expects(), *result.warnings]
        return render_diff(result, before, after, origins_of_diff(old, new, result), warnings)


def flows_html(bond: Bond, *, horizon: date | None = None) -> str:
    """One edition as a page: its terms in words, a chart, and each payment with its explanation."""
    with for_a_page():
        calculation, flows = calculation_of(bond), bond.flows(horizon=horizon)
        return render_edition(
            flows,
            explain_flows(calculation, flows.flows),
            bond.maturity,
            edition_in_words(calculation),
            origins_of(bond)[0],
            [*bond.failed_expects(), *bond.warnings()],
        )

"""Reconciles a bond with the Moscow Exchange's schedule."""

from attrs import evolve

from ..core.days import to_date
from ..exchange.reconciliation import compare, other_differences
from ..exchange.schedule import Published
from ..exchange.service import load_published
from ..records.exchange import Reconciliation
from ..system.files import PathLike
from .bond import Bond, calculation_of
from .checked import checked


@checked
def reconcile(bond: Bond, source: PathLike, *, base_url: str | None = None) -> Reconciliation:
    """Each date and amount, for one bond, on which the terms and the exchange disagree."""
    return reconcile_with(bond, load_published(source, base_url, bond.isin))


def reconcile_with(bond: Bond, published: Published) -> Reconciliation:
    horizon = to_date(published.coupons[-1].end) if published.coupons else None
    single = Bond(bond._document, bond.edition, calculation_of(bond).market, 1)
    flows = single.flows(horizon=horizon)
    result = compare(flows, bond.isin, published)
    notes = other_differences(flows, single.events(horizon=horizon), published)
    return evolve(result, notes=(*result.notes, *notes))

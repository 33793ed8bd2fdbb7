"""Imports a schedule of the Moscow Exchange, or reconciles a bond with one."""

from ..core.codes import Code
from ..core.days import to_date
from ..core.errors import KuponError, file_error
from ..core.i18n import tr
from ..core.problems import Problem
from ..engine.valuation import Valuation
from ..exchange.importer import write_terms
from ..exchange.reconciliation import compare
from ..exchange.schedule import Published, load_published
from ..records.exchange import Imported, Reconciliation
from ..system.files import PathLike
from .bond import Bond, Market, calculation_of, loads


def import_moex(
    source: PathLike, *, market: Market | None = None, base_url: str | None = None
) -> Imported:
    """`source` is a saved ISS reply, or an ISIN to fetch one for."""
    return import_published(load_published(source, base_url), market or Market())


def import_published(published: Published, market: Market) -> Imported:
    def evaluate(text: str) -> Valuation:
        calculation = calculation_of(_compiled(text, published, market))
        return Valuation(calculation.plan, calculation.market)

    try:
        text, warnings = write_terms(published, evaluate)
    except Problem as problem:
        raise _contradiction(published, problem.message) from None
    bond = _compiled(text, published, market)
    wrong = [m for m in compare(bond.flows(), None, published).mismatches if m.problem != "start"]
    if wrong:
        raise _contradiction(published, tr("no rule gives the amount of {day}", day=wrong[0].date))
    return Imported(text=text, warnings=tuple(warnings))


def _compiled(text: str, published: Published, market: Market) -> Bond:
    try:
        return loads(text, market=market)
    except KuponError as error:
        raise _contradiction(published, error.diagnostics[0].message) from None


def _contradiction(published: Published, cause: str) -> KuponError:
    return file_error(
        Code.BAD_SCHEDULE,
        published.file,
        tr("the schedule contradicts itself: {cause}", cause=cause),
    )


def reconcile(bond: Bond, source: PathLike, *, base_url: str | None = None) -> Reconciliation:
    """Each date and amount, for one bond, on which the terms and the exchange disagree."""
    published = load_published(source, base_url, bond.isin)
    horizon = to_date(published.coupons[-1].end) if published.coupons else None
    single = Bond(bond._document, bond.edition, calculation_of(bond).market, 1)
    return compare(single.flows(horizon=horizon), bond.isin, published)

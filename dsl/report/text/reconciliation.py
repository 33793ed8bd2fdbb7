"""Where the terms and the exchange's schedule disagree, as a table."""

from ...core.i18n import tr
from ...records.exchange import Reconciliation
from ..table import NOTHING, Block, Table, amount
from ..words import word


def reconciliation_text(result: Reconciliation) -> list[Block]:
    counts = tr(
        "Agreed: coupons {coupons}, repayments {principal}. Not compared: {unpublished} that the "
        "exchange has not published, {unknown} that the terms leave unknown.",
        coupons=result.coupons_agreed,
        principal=result.principal_agreed,
        unpublished=result.unpublished,
        unknown=result.unknown,
    )
    rows = [
        (
            m.date,
            word(m.kind),
            m.period,
            NOTHING if m.problem == "only_at_exchange" else amount(m.terms),
            NOTHING if m.problem == "only_in_terms" else amount(m.exchange),
            word(m.problem),
        )
        for m in result.mismatches
    ]
    columns = ("date", "kind", "period", "terms", "exchange", "problem")
    verdict = Table(tr("Disagreements"), columns, rows) if rows else tr("No disagreements.")
    return [counts, *result.notes, verdict]

"""Where the terms and the exchange's schedule disagree, as a table."""

from ...core.i18n import tr
from ...records.exchange import Reconciliation
from ..table import NOTHING, Block, Table, amount
from ..words import word

_MOST_NAMED = 5


def reconciliation_text(result: Reconciliation) -> list[Block]:
    counts = tr(
        "Agreed: coupons {coupons}, repayments {principal}. Not compared: {unpublished} that the "
        "exchange has not published, {unknown} that the terms leave unknown.",
        coupons=result.coupons_agreed,
        principal=result.principal_agreed,
        unpublished=result.unpublished,
        unknown=result.unknown,
    )
    verdict = _disagreements(result) if result.mismatches else tr("No disagreements.")
    return [counts, *result.notes, verdict]


def reconciliations_text(
    listed: list[Reconciliation], counts: dict[str, int], unpaired: list[str]
) -> list[Block]:
    blocks: list[Block] = []
    for result in listed:
        blocks += [f"{result.name} ({result.file})", *result.notes]
        blocks += [_disagreements(result)] if result.mismatches else []
    summary = tr(
        "Bonds that agree: {agreed}; that disagree: {disagreed}; not checked: {unchecked}.",
        **counts,
    )
    if unpaired:
        names = ", ".join([*unpaired[:_MOST_NAMED], *["…"] * (len(unpaired) > _MOST_NAMED)])
        blocks.append(
            tr("Replies with no terms: {count} ({names}).", count=len(unpaired), names=names)
        )
    return [*blocks, summary]


def _disagreements(result: Reconciliation) -> Table:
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
    return Table(tr("Disagreements"), columns, rows)

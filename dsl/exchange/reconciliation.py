"""Compares a bond's payments with the exchange's schedule."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from ..core.codes import Code
from ..core.days import FOREVER, to_date
from ..core.errors import file_error
from ..core.exact import to_roubles, total
from ..core.i18n import tr
from ..records.bond import CashFlows, Flow
from ..records.exchange import Mismatch, Reconciliation
from .schedule import Published


def compare(flows: CashFlows, isin: str | None, bond: Published) -> Reconciliation:
    if isin and bond.isin and isin != bond.isin:
        message = tr(
            "this schedule is of {other}, and the terms are of {own}", other=bond.isin, own=isin
        )
        raise file_error(Code.BAD_SCHEDULE, bond.file, message)
    if flows.currency != bond.currency:
        message = tr(
            "this amount is in {given}, but the nominal is in {currency}",
            given=bond.currency,
            currency=flows.currency,
        )
        raise file_error(Code.BAD_SCHEDULE, bond.file, message)
    counts = Counter[str]()
    coupons = [(row.end, row.amount) for row in bond.coupons]
    repayments = [(row.day, row.amount) for row in bond.amortizations]
    # A perpetual's coupons are published only some way ahead.
    open_ended = bond.lacks_coupons or flows.listed_through is not None
    mismatches = [
        *_compare("coupon", flows, coupons, _covered(coupons, open_ended, bond), counts),
        *_compare(
            "principal",
            flows,
            repayments,
            _covered(repayments, bond.lacks_amortizations, bond),
            counts,
        ),
        *_starts(flows, bond),
    ]
    partial = bond.lacks_coupons or bond.lacks_amortizations
    cut = tr("The reply is cut short, so only its rows are compared; ask for `limit=unlimited`.")
    return Reconciliation(
        file=flows.file,
        name=flows.name,
        coupons_agreed=counts["coupon"],
        principal_agreed=counts["principal"],
        unpublished=counts["unpublished"],
        unknown=counts["unknown"],
        partial=partial,
        mismatches=tuple(sorted(mismatches, key=lambda mismatch: mismatch.date)),
        notes=(cut,) if partial else (),
    )


Rows = list[tuple[int, int | None]]


def _covered(rows: Rows, is_cut: bool, bond: Published) -> range:
    """The days that a block speaks for."""
    if not is_cut:
        return range(FOREVER)
    return range(rows[0][0] if bond.is_excerpt else 0, rows[-1][0] + 1) if rows else range(0)


def _compare(
    kind: str, flows: CashFlows, rows: Rows, covered: range, counts: Counter[str]
) -> Iterator[Mismatch]:
    own: dict[int, list[Flow]] = {}
    for flow in flows.flows:
        if (flow.kind == "principal") == (kind == "principal") and flow.due.toordinal() in covered:
            own.setdefault(flow.due.toordinal(), []).append(flow)
    theirs: dict[int, list[Decimal | None]] = {}
    for day, amount in rows:
        theirs.setdefault(day, []).append(None if amount is None else to_roubles(amount))
    for day in own.keys() | theirs.keys():
        terms = total(flow.amount for flow in own[day]) if day in own else None
        exchange = total(theirs[day]) if day in theirs else None
        if day not in own or day not in theirs:
            problem = "only_in_terms" if day in own else "only_at_exchange"
            if 0 in (terms, exchange):
                continue
        elif exchange is None or terms is None or terms == exchange:
            counts["unpublished" if exchange is None else "unknown" if terms is None else kind] += 1
            continue
        else:
            problem = "amount"
        period = own[day][0].period if day in own else None
        yield Mismatch(
            date=to_date(day),
            kind=kind,
            period=period,
            problem=problem,
            terms=terms,
            exchange=exchange,
        )


def _starts(flows: CashFlows, bond: Published) -> Iterator[Mismatch]:
    starts = {to_date(row.end): to_date(row.start) for row in bond.coupons if row.start}
    for period in flows.periods:
        if starts.get(period.end, period.start) != period.start:
            yield Mismatch(
                date=period.end,
                kind="coupon",
                period=period.number,
                problem="start",
                terms=period.start,
                exchange=starts[period.end],
            )

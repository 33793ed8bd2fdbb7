"""Compares two editions at three levels: terms, payments and value."""

from fractions import Fraction

from attrs import evolve

from ...core.days import to_date
from ...records.bond import CashFlows
from ...records.diff import Diff, Pair, Side
from ..calculation import Calculation
from ..retroactive import retroactive_change
from ..yields import NoAnswer
from .payments import flow_changes, moves, period_changes
from .sentences import sentences
from .side import Terms
from .terms import term_changes
from .value import summary, value_on

Evaluated = tuple[Calculation, CashFlows]


def compare(
    before: Evaluated, after: Evaluated, on: int | None, rate: Fraction | None, horizon: int | None
) -> Diff:
    (old, old_flows), (new, new_flows) = before, after
    counts = old.life.listed_count(horizon), new.life.listed_count(horizon)
    with old.evaluating() as old_amounts:
        old_payments = old_amounts.payments(counts[0])
    with new.evaluating() as new_amounts:
        terms = term_changes(Terms(old, old_amounts, counts[0]), Terms(new, new_amounts, counts[1]))
        warnings = [*retroactive_change(old_payments, new_amounts.payments(counts[1]), new.plan)]
    on = on or new.plan.effective
    try:
        value, reason = value_on(old, new, on, rate), None
    except NoAnswer as no_answer:
        value, reason = None, str(no_answer)
    since = on or old.life.placement
    maturities = [to_date(day) if day else None for day in (old.life.maturity, new.life.maturity)]
    moved = moves(old_flows, new_flows)
    diff = Diff(
        old=_side(old),
        new=_side(new),
        quantity=new.quantity,
        sentences=(),
        terms=tuple(terms),
        periods=tuple(period_changes(old_flows, new_flows)),
        flows=tuple(flow_changes(old_flows, new_flows, moved)),
        moves=tuple(moved),
        summary=summary(
            old_flows,
            new_flows,
            Pair(old=maturities[0], new=maturities[1]),
            to_date(since) if since else None,
        ),
        present_value=value,
        present_value_reason=reason,
        warnings=tuple(new.source.diagnose_all(warnings)),
    )
    return evolve(diff, sentences=tuple(sentences(diff, counts)))


def _side(calculation: Calculation) -> Side:
    effective = calculation.plan.effective
    return Side(
        file=calculation.source.name,
        name=calculation.name,
        edition=calculation.edition.number,
        edition_name=calculation.edition.name,
        effective=to_date(effective) if effective else None,
        currency=calculation.edition.currency,
    )

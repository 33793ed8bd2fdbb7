"""Runs every search for slips, within one budget of steps for the file."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import pairwise

from ...core.codes import Code
from ...core.limits import MAX_EVALUATION_STEPS, MAX_PROBLEMS
from ...core.problems import Problem
from ...core.spans import Span
from ...engine.plan import Plan
from ...engine.valuation import MarketView, Valuation
from ...runtime.scope import OutOfSteps
from ...syntax.source import Source
from .arithmetic import formula_slips
from .inspection import Inspection
from .overrides import coupons_over_rates, replaced_splits, stale_accrued_formulas
from .scale import coupons_out_of_scale, index_not_one
from .shares import prices_for_repayments, prices_without_percent, shares_without_percent

_SEARCHES = (
    shares_without_percent,
    prices_without_percent,
    prices_for_repayments,
    formula_slips,
    coupons_out_of_scale,
    index_not_one,
    coupons_over_rates,
)
_OF_AMENDMENTS = (stale_accrued_formulas, replaced_splits)
# More than are shown, since comments may silence many.
_MOST_SLIPS = 10 * MAX_PROBLEMS


def slips_in(
    source: Source, chosen: Iterable[Plan], plans: Sequence[Plan], market: MarketView
) -> list[Problem]:
    """Those of the chosen editions. A line that several periods or editions share has one."""
    found: dict[tuple[Code, Span], Problem] = {}
    steps = 0
    for plan in chosen:
        bond = Inspection(source, plan, plans, market)
        with suppress(OutOfSteps):
            for search in _SEARCHES + _OF_AMENDMENTS * bool(plan.edition.number):
                for problem in search(bond):
                    found.setdefault((problem.code, problem.span), problem)
                    if len(found) > _MOST_SLIPS:
                        return list(found.values())
        if (steps := steps + bond.steps) > MAX_EVALUATION_STEPS:
            break
    return list(found.values())


def changes_to_the_past(plans: Sequence[Plan], market: MarketView) -> list[Problem]:
    """By each amendment among these editions, which follow one another."""
    found: list[Problem] = []
    steps = 0
    for old, new in pairwise(plans):
        is_next = new.edition.number == old.edition.number + 1
        if is_next and new.effective and steps <= MAX_EVALUATION_STEPS:
            from ..retroactive import retroactive_change

            sides = Valuation(old, market), Valuation(new, market)
            found += retroactive_change(*sides)
            steps += sum(side.runner.steps for side in sides)
    return found

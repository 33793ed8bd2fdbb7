"""How much of an accrued formula is earlier coupons, which a redemption must not pay again."""

from ..clauses.coupons import AccruedFormula, coupons_named
from ..core.i18n import tr
from ..core.values import Amount, Unknown, Value, plain
from ..model.formula import Formula
from ..runtime.trace import Key, Question, untraced
from .already_paid import carried_and_paid, deferred_coupons_in, is_deferred, periods_named
from .valuation import Valuation


def held_in_accrued(
    amounts: Valuation, rule: AccruedFormula, day: int, owed: dict[int, Amount]
) -> Amount:
    number, total = amounts.life.period_on(day), sum(owed.values(), 0)
    if isinstance(total, Unknown):
        return total
    unpaid, carried = {*owed, *deferred_coupons_in(amounts, rule, number)}, rule.carried()
    earns_on_them = carried and len(coupons_named(rule.formula)) > sum(
        len(coupons_named(term)) for term in carried
    )
    if earns_on_them or plain(unstated(amounts, rule, number)) != 0:
        return _as_released(amounts, rule, day, owed, unpaid)
    terms = [term for term in carried if periods_named(amounts, term, number) & unpaid]
    held = rule.on_redemption(amounts, number, day) - _without(amounts, rule, terms, number, day)
    return held - carried_and_paid(amounts, rule, number, day) if plain(held) != 0 else 0


def unstated(amounts: Valuation, rule: AccruedFormula, number: int) -> Amount:
    """What a formula gives on its period's first day, beyond the coupons that it says it holds."""
    with untraced(amounts.trace):
        return _without(amounts, rule, rule.carried(), number, amounts.life.ends[number - 1])


def _without(
    amounts: Valuation, rule: AccruedFormula, terms: list[Formula], number: int, day: int
) -> Amount:
    with untraced(amounts.trace):
        left: Value = amounts.on_redemption(rule.formula, number, day)
        for term in terms:
            left -= amounts.on_redemption(term, number, day)
        return amounts.round(left * 100, number)


def _as_released(
    amounts: Valuation, rule: AccruedFormula, day: int, owed: dict[int, Amount], unpaid: set[int]
) -> Amount:
    """Released files may hold a coupon as a figure, or inside a term, and keep their results.

    `analysis/slips/carried.py` warns of them. A figure that may be the coupon, mistyped, leaves
    the sum unknown.
    """
    number, total = amounts.life.period_on(day), sum(owed.values(), 0)
    without = Valuation(amounts.plan, amounts.market)
    for each in unpaid:
        without.runner.memo.preset(Key(Question.COUPON, each), 0)
    held = rule.on_redemption(amounts, number, day) - rule.on_redemption(without, number, day)
    held = held - carried_and_paid(amounts, rule, number, day) if plain(held) != 0 else 0
    start = amounts.life.ends[number - 1]
    figure, left = plain(rule.on_redemption(without, number, start)), plain(total - held)
    if isinstance(figure, Unknown) or isinstance(left, Unknown) or not 0 < left < 2 * figure:
        return held
    if not any(is_deferred(amounts.plan, each) for each in owed):
        return held
    if figure == left:
        return total
    return Unknown(
        tr(
            "the accrued formula of period {number} does not say if it holds a deferred coupon",
            number=number,
        )
    )

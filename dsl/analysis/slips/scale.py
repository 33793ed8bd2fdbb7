"""Slips that show in a figure: a coupon out by a hundred, and an index that does not start at 1."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from ...clauses.coupons import COUPON, AccruedFormula, CouponFormula, ProRata
from ...clauses.nominal import INDEXATION
from ...clauses.rates import RATE, Rate
from ...clauses.structured import ADDITIONAL, AUTOCALL
from ...core.codes import Code
from ...core.exact import Number, distance, figure_text, round_to, to_decimal
from ...core.i18n import tr
from ...core.problems import Problem
from ...core.values import Value
from ...engine.valuation import Valuation
from ...market.catalogue import BUILT_IN
from ...model import builtins as b
from ...model import formula as f
from ...model import kinds as k
from ...model.clause import Clause
from ...model.formula import Formula
from ...syntax.vocabulary import spell_name
from .arithmetic import factors_of, plain_numbers, products_in
from .inspection import Change, Inspection, percent_text

_HIGHEST_RATE = Fraction(150, 100)
# A hundredth of the usual rates. Token rates, such as 0.1%, lie here too, but they are round.
_SMALL_RATES = Fraction(3, 10_000), Fraction(35, 10_000)
_TOKEN_STEP = Fraction(5, 10_000)
# In kopecks a year. A rate that gives more cannot round to nothing, so it is not evaluated.
_HALF_A_KOPECK_A_DAY = 183
_LOWEST_FLOATING = Fraction(1, 100)
_INDEX_BOUNDS = Fraction(2, 3), Fraction(3, 2)
# A large stated sum for a few days is no sign of a slip, so its period counts as at least this.
_SHORTEST_DAYS = 30


def coupons_out_of_scale(bond: Inspection) -> Iterator[Problem]:
    for numbers, rules in bond.groups:
        for rule in rules.values():
            is_income = isinstance(rule, Rate | CouponFormula | AccruedFormula)
            if is_income and rule.formulas and _may_be_out(rule.formulas[0]):
                yield from _out_of_scale(bond, rule, numbers[0])


def coupons_rounded_away(bond: Inspection) -> Iterator[Problem]:
    for numbers, rules in bond.groups:
        if not (rule := rules.of(RATE)) or not rule.formulas or rules.has(COUPON):
            continue
        node = f.core(rule.formulas[0])
        rate = node.value if isinstance(node, f.Constant) else _LOWEST_FLOATING
        if not 0 < rate.numerator * bond.edition.nominal < _HALF_A_KOPECK_A_DAY * rate.denominator:
            continue
        for number in numbers:
            earned = bond.figure(partial(_unrounded, number=number))
            if earned and 0 < earned < Fraction(1, 2) and not _is_a_stub(bond, number, earned):
                message = tr(
                    "coupon {number} is {amount}, which rounds to nothing",
                    number=number,
                    amount=to_decimal(Fraction(earned, 100), 2, 6),
                )
                hint = tr("each amount is rounded for one bond: check the nominal and the rate")
                yield bond.warning(Code.COUPON_ROUNDS_TO_ZERO, rule.span, message, hint)
                break


def _is_a_stub(bond: Inspection, number: int, earned: Number) -> bool:
    """Structured notes pay a token rate, which gives nothing in a short first or last period."""
    start, end = bond.ends[number - 1 : number + 1]
    is_outer = len(bond.ends) > 2 and number in (1, len(bond.ends) - 1)
    return is_outer and 2 * earned * _SHORTEST_DAYS >= end - start


def _unrounded(amounts: Valuation, number: int) -> Value:
    return amounts.accrual.earned(number, amounts.life.ends[number])


def _may_be_out(formula: Formula) -> bool:
    """Spares a book's ordinary rates any evaluation."""
    if formula.kind is not k.PERCENT:
        return not formula.uses & b.USES_AMOUNTS
    if not formula.uses:
        node = f.core(formula)
        return not (isinstance(node, f.Constant) and _SMALL_RATES[1] < node.value <= _HIGHEST_RATE)
    return any(
        isinstance(node, f.Product)
        or (isinstance(node, f.Constant) and node.kind is k.PERCENT and node.value > _HIGHEST_RATE)
        for node in f.walk(formula)
    )


def _out_of_scale(bond: Inspection, rule: Clause, number: int) -> Iterator[Problem]:
    formula = rule.formulas[0]
    rate, kopeck = _yearly_rate(bond, rule, number)
    if rate is None:
        for factors in products_in(formula):
            is_undone = any(not each.value % 100 for each in plain_numbers(factors.divisors))
            if factors.has_rate and not is_undone and (hundred := factors.multiplier(100)):
                message = tr("this makes a percentage 100 times too large")
                hint, at = tr("write `{text}`", text="100%"), hundred.span
                yield bond.warning(Code.HUNDREDFOLD, at, message, hint, (at, "100%"))
        return
    if rate > _HIGHEST_RATE:
        hint = tr("`%` means one hundredth: write a rate as `12%`, with no other factor of 100")
        changes = _smaller(bond, formula, rate)
    elif _is_a_hundredth(bond, formula, number, rate, kopeck):
        hint = tr(
            "twelve per cent is `12%`, not `0.12%`; if the figure is right, add `# {code}`",
            code=Code.HUNDREDFOLD.value,
        )
        changes = _larger(formula, rate)
    else:
        return
    message = tr(
        "in period {number} this comes to {rate}% a year, which is most unusual",
        number=number,
        rate=to_decimal(rate * 100, 0, 2 if rate > 1 else 4),
    )
    # A round token rate may be meant, and nothing else in the file says that it is not.
    may_be_meant = rate <= _SMALL_RATES[1] and not rate % _TOKEN_STEP and _is_lone(bond, rate)
    warn = bond.question if may_be_meant else bond.warning
    yield warn(Code.HUNDREDFOLD, formula.span, message, hint, *changes[:1])


def _yearly_rate(bond: Inspection, rule: Clause, number: int) -> tuple[Number | None, Number]:
    """What the rule earns on the nominal, and how much of that rate one kopeck is."""
    formula, (start, end) = rule.formulas[0], bond.ends[number - 1 : number + 1]
    value = bond.on_day(formula, number, end)
    if formula.kind is k.PERCENT or value is None:
        return value, 0
    if isinstance(rule, AccruedFormula):
        value -= bond.on_day(formula, number, start) or 0
    nominal = bond.nominal_on(end if formula.uses & b.USES_NOM else start + 1)
    if nominal <= 0:
        return 0, 0
    days = 1 if isinstance(rule, Rate) else end - start
    if not isinstance(rule, Rate) and not formula.uses and 100_00 * value > nominal:
        days = max(days, _SHORTEST_DAYS)
    kopeck = Fraction(365, days) / nominal
    return value * 100 * kopeck, kopeck


def _is_a_hundredth(
    bond: Inspection, formula: Formula, number: int, rate: Number, kopeck: Number
) -> bool:
    if not _SMALL_RATES[0] <= rate <= _SMALL_RATES[1]:
        return False
    if formula.uses & (b.USES_MARKET | b.USES_RATE):
        return False
    if any(each.has_rate and each.divisors for each in products_in(formula)):
        return False  # It states its rate, and a spare `/ 100` has a warning of its own.
    # An amount is rounded, and may be on another day count.
    leeway = kopeck + rate * Fraction(1, 50) if kopeck else 0
    if distance(rate, round_to(rate, _TOKEN_STEP)) > leeway:
        # Structured notes do pay odd small sums.
        is_stated_sum = formula.kind is not k.PERCENT and not formula.uses
        return not is_stated_sum or _has_neighbour_at(bond, number, 100 * rate)
    # 0.15% among periods at 15%. A holiday at 0.1% before 10% is a real bond's.
    return rate != 2 * _TOKEN_STEP and (100 * rate in bond.constant_rates or _is_lone(bond, rate))


def _is_lone(bond: Inspection, rate: Number) -> bool:
    """The original terms give holders nothing else."""
    original = bond.plans[0].edition
    has_more = original.statements.has(INDEXATION) or ADDITIONAL in original.layers
    rules = [each for _, own in bond.groups for each in own.values()]
    varies = any(
        isinstance(each, CouponFormula) or (isinstance(each, Rate) and each.uses(b.USES_MARKET))
        for each in rules
    )
    # ОФЗ 26231 does pay 0.25%, and it is the Ministry's bonds that accrue pro rata.
    is_federal = rate == 5 * _TOKEN_STEP and any(isinstance(each, ProRata) for each in rules)
    is_only = bond.constant_rates == {rate} and not varies and not is_federal
    return is_only and not has_more and not bond.edition.number and AUTOCALL not in original.layers


def _has_neighbour_at(bond: Inspection, number: int, rate: Number) -> bool:
    for other in (n for n in (number - 1, number + 1) if 0 < n < len(bond.ends)):
        start, end = bond.ends[other - 1 : other + 1]
        coupon = bond.figure(partial(Valuation.coupon, number=other))
        expected = rate * bond.nominal_on(end) * Fraction(end - start, 365)
        if coupon and distance(coupon, expected) <= expected * Fraction(1, 5):
            return True
    return False


def _stated_rates(formula: Formula, rate: Number) -> list[f.Constant]:
    """The plain numbers that stand for the rate in a product, as 12 does for 1200%."""
    return [
        each
        for factors in products_in(formula)
        for each in plain_numbers(factors.multipliers)
        if distance(each.value, rate) <= rate * Fraction(1, 20)
    ]


def _smaller(bond: Inspection, formula: Formula, rate: Number) -> list[Change]:
    node = f.core(formula)
    if isinstance(node, f.Constant):
        return [_rescaled(node, Fraction(1, 100))] if rate >= 2 * _HIGHEST_RATE else []
    changes = [(each.span, f"{each.typed}%") for each in _stated_rates(formula, rate)]
    for factors in products_in(formula):
        if hundred := factors.multiplier(100):
            changes.append((hundred.span, "100%"))
    for each in f.walk(formula):
        if isinstance(each, f.Constant) and each.kind is k.PERCENT and each.value > _HIGHEST_RATE:
            changes.append(_rescaled(each, Fraction(1, 100)))
    factors = factors_of(formula)
    if isinstance(node, f.Product) and not (factors.has_rate and factors.divisors):
        changes.append((node.span, f"{bond.text(node)} / {365 if factors.has_rate else 100}"))
    return changes


def _larger(formula: Formula, rate: Number) -> list[Change]:
    if isinstance(node := f.core(formula), f.Constant):
        # An amount has lost its last digits, so a hundred times it is not the coupon either.
        return [_rescaled(node, 100)] if node.kind is k.PERCENT else []
    return [_rescaled(each, 100) for each in _stated_rates(formula, rate * 100)]


def _rescaled(node: f.Constant, times: Number) -> Change:
    value = node.value * times
    return node.span, percent_text(value) if node.kind is k.PERCENT else figure_text(
        round_to(value, Fraction(1, 100))
    )


def index_not_one(bond: Inspection) -> Iterator[Problem]:
    rule, placement = bond.edition.statements.of(INDEXATION), bond.ends[0]
    if rule is None or not placement:
        return
    index, node = rule.index, f.core(rule.index)
    value = bond.on_day(index, 0, min(placement, bond.plan.frozen_after))
    is_growth = isinstance(node, f.Call) and node.builtin is b.GROWTH
    if value is not None:
        if _INDEX_BOUNDS[0] <= value <= _INDEX_BOUNDS[1]:
            return
        message = tr(
            "at placement this index is {index}, not 1, so the nominal starts at {nominal}",
            index=to_decimal(value, 0, 4),
            nominal=to_decimal(value * Fraction(bond.edition.nominal, 100), 2, 2),
        )
    elif is_growth or (isinstance(node, f.Lookup) and BUILT_IN.get(node.spec.name) is node.spec):
        message = tr("the nominal is multiplied by this, which does not start at 1")
    else:
        return
    if is_growth or (index.kind is k.PERCENT and value is not None and value < 1):
        text = f"100% + {bond.factor(index)}"
    else:
        text = f"{bond.factor(index)} / {_at_placement(bond, index, value)}"
    hint = tr("write `{text}`", text=text)
    yield bond.warning(Code.INDEX_NOT_ONE, index.span, message, hint, (index.span, text))


def _at_placement(bond: Inspection, index: Formula, value: Number | None) -> str:
    """The index's text with the placement for T; or its value, if a definition hides T."""
    whole, text = bond.source.with_brackets(index.span), bond.text(index)
    places = sorted({node.span for node in f.walk(index) if f.is_variable(node, b.T)}, reverse=True)
    if not places or not all(whole <= at and at[2:] <= whole[2:] for at in places):
        return f"{to_decimal(value or 1):f}"
    for at in places:
        first, stop = at.column - whole.column, at.end_column - whole.column
        text = text[:first] + spell_name(b.PLACEMENT_DAY.name) + text[stop:]
    return text if isinstance(index, f.Lookup | f.Defined | f.Call) else f"({text})"

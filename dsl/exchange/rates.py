"""Finds the rules that give a schedule's published coupons, trying each with a valuation."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from ..core.exact import Number, nearest, round_to, to_decimal, to_roubles
from ..core.i18n import tr
from ..core.values import Unknown, plain
from ..engine.valuation import Valuation
from .schedule import Coupon

# Evaluates the bond with one more line, which gives every period the same rule.
Trial = Callable[[str], Valuation]

_STEPS = tuple(Fraction(hundredths, 10_000) for hundredths in (25, 5, 1))
_LAGS = (7, 0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 14)


class Inferred(NamedTuple):
    """A rule for each period, and what was inferred about all of them."""

    rules: list[str]
    day_count: str | None = None
    comment: str | None = None


def percent(share: Number) -> str:
    return f"{to_decimal(share * 100, 0, 20):f}%"


def _unrounded(amounts: Valuation, numbers: list[int]) -> list[Fraction] | None:
    found = []
    for number in numbers:
        earned = plain(amounts.accrual.earned(number, amounts.life.ends[number]))
        if isinstance(earned, Unknown):
            return None
        found.append(Fraction(earned))
    return found


def _gives(rate: Fraction | None, weight: Fraction, amount: int | None) -> bool:
    return rate is not None and nearest(*(rate * weight).as_integer_ratio()) == amount


def _roundest(shortfalls: list[Fraction], weights: list[Fraction]) -> Fraction | None:
    """The roundest rate, in hundredths of a percent, that makes up each shortfall in kopecks."""
    if not all(weights):
        return None
    pairs = list(zip(shortfalls, weights, strict=True))
    low = max((shortfall - Fraction(1, 2)) / weight for shortfall, weight in pairs)
    high = min((shortfall + Fraction(1, 2)) / weight for shortfall, weight in pairs)
    return next(
        (ceil(low / step) * step for step in _STEPS if ceil(low / step) * step < high), None
    )


def infer(coupons: list[Coupon], trial: Trial, nominal_is_certain: bool, roubles: bool) -> Inferred:
    numbers = list(range(1, len(coupons) + 1))
    weights = _unrounded(trial("fixed 100%"), numbers) or []
    published = [number for number in numbers if coupons[number - 1].amount is not None]
    if nominal_is_certain and roubles and len(published) > 1:
        amounts = [coupons[number - 1].amount or 0 for number in published]
        if floater := _floater(published, amounts, [weights[n - 1] for n in published], trial):
            comment = tr("Inferred: this lag and spread give every published coupon.")
            return Inferred([floater] * len(coupons), comment=comment)

    def matches(candidates: list[Fraction]) -> int:
        return sum(_gives(c.rate, w, c.amount) for c, w in zip(coupons, candidates, strict=True))

    if matches(weights) < len(published):
        thirties = _unrounded(trial("fixed 100%, day count 30/360"), numbers) or []
        if matches(thirties) > max(matches(weights), len(published) // 2):
            comment = tr("Inferred: with this day count, the published rates give the coupons.")
            return Inferred(list(_rules(coupons, thirties, False)), "30/360", comment)
    return Inferred(list(_rules(coupons, weights, nominal_is_certain)))


def _rules(coupons: list[Coupon], weights: list[Fraction], may_derive: bool) -> Iterator[str]:
    previous = None
    for (_, _, amount, published), weight in zip(coupons, weights, strict=True):
        if amount is None:
            yield "set by issuer"
            continue
        derived = _roundest([Fraction(amount)], [weight]) if may_derive else None
        rate = next((r for r in (published, previous, derived) if _gives(r, weight, amount)), None)
        previous = previous if rate is None else rate
        yield f"coupon = {to_roubles(amount)}" if rate is None else f"fixed {percent(rate)}"


def _floater(
    numbers: list[int], amounts: list[int], weights: list[Fraction], trial: Trial
) -> str | None:
    if not all(weights) or _roundest(list(map(Fraction, amounts)), weights) is not None:
        return None  # One fixed rate explains them all.
    fits: list[tuple[bool, int, str]] = []
    estimate = None
    for lag in _LAGS:
        base = _unrounded(trial(f"daily {_key_rate(lag, 0)}"), numbers)
        if base is None:
            continue
        shortfalls = [amount - earned for amount, earned in zip(amounts, base, strict=True)]
        estimate = Fraction(sum(shortfalls), sum(weights)) if lag == _LAGS[0] else estimate
        spread = _roundest(shortfalls, weights)
        # Two coupons fit some lag and an odd spread by chance too often.
        if spread is not None and (len(numbers) > 2 or not spread % _STEPS[1]):
            fits.append((bool(spread % _STEPS[1]), len(fits), f"daily {_key_rate(lag, spread)}"))
    if fits and not min(fits)[0]:
        return min(fits)[2]
    if estimate is not None and len(numbers) > 2:
        # Some decisions round each day's income to the kopeck.
        near = [round_to(estimate, _STEPS[1]) + n * _STEPS[1] for n in (0, 1, -1, 2, -2, 3, -3)]
        for guess in sorted(near, key=lambda spread: bool(spread % _STEPS[0])):
            rule = f"daily income round(Nom * ({_key_rate(_LAGS[0], guess)}) / 365; 0.01)"
            if [plain(coupon) for coupon in map(trial(rule).coupon, numbers)] == amounts:
                return rule
    return min(fits)[2] if fits else None


def _key_rate(lag: int, spread: Number) -> str:
    text = f"key_rate(T - {lag} day{'s' * (lag > 1)})" if lag else "key_rate(T)"
    return (
        f"{text} {'+' if spread > 0 else '-'} {percent(max(spread, -spread))}" if spread else text
    )

"""Chooses the formula behind a floater's coupons.

The best account of the coupons is the shortest, counted in bits: a formula, its spread, and each
rate that it leaves unexplained. So a common formula beats a rare one, a round spread an odd one,
and no formula at all beats one that fits by chance.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from ..core.exact import Number, round_to
from .benchmarks import YEAR, Formula, NoData, Period

# The bits that a spread takes, by the step in basis points that it is a multiple of.
_BITS_BY_STEP = {25: 6, 5: 8, 1: 12}
# A rate takes no more than this, since any benchmark comes near it.
_OWN_RATE = 9
_REPEAT = 0.25
_LIMIT = 3
# A first coupon often has a rate of its own, and an old bond may have had other terms at first.
_EARLIER_RATE, _EARLIER_TERMS, _EXCEPTION = 3, 14, 5
# A published rate is a sign that it was set before the period.
_AGAINST_THE_SIGN = 4
_AS_GOOD = 4.5
_COMMON = 3
_COUPONS_TO_GUESS_FROM = 3


class Evidence(NamedTuple):
    """A published coupon. `rate` is in basis points, if one such rate gives it."""

    number: int
    period: Period
    amount: int
    rate: int | None
    has_rate: bool


class Fit(NamedTuple):
    """`explained` are the numbers of the coupons that it gives."""

    bits: float
    formula: Formula
    spread: int
    floor: int | None
    cap: int | None
    explained: frozenset[int]

    @property
    def text(self) -> str:
        return self.formula.text(self.spread, self.floor, self.cap)

    @property
    def rule(self) -> str:
        return self.formula.rule or self.text

    @property
    def definitions(self) -> list[str]:
        return [self.text] if self.formula.rule else []

    def coupon(self, period: Period) -> int | None:
        try:
            return _coupon(self.formula, period, self.spread, self.floor, self.cap)
        except NoData:
            return None


def best_fits(coupons: list[Evidence], formulas: list[Formula], allowance: float) -> list[Fit]:
    """The best, then those that explain as much and are nearly as likely; or none.

    `allowance` is in bits: how much likelier it is, beforehand, that the bond is a floater.
    """
    stated = _stated_bits(coupons)
    fits, bound = list[Fit](), sum(stated) + allowance
    for formula in formulas:
        if formula.cost < bound and (fit := _Trial(coupons, stated, formula).best(bound)):
            fits.append(fit)
            bound = min(bound, fit.bits + _AS_GOOD)
    fits.sort(key=lambda fit: fit.bits)
    return [fit for fit in fits if fit.bits < bound and fit.explained >= fits[0].explained]


def _bits(points: int) -> int:
    return next(bits for step, bits in _BITS_BY_STEP.items() if not points % step)


def _stated_bits(coupons: list[Evidence]) -> list[float]:
    earlier = [None, *(coupon.rate for coupon in coupons)]
    return [
        _REPEAT if c.rate and c.rate == before else min(_bits(c.rate or 1), _OWN_RATE)
        for c, before in zip(coupons, earlier, strict=False)
    ]


def _coupon(
    formula: Formula, period: Period, spread: int, low: int | None = None, high: int | None = None
) -> int:
    if formula.income:
        return int(round_to(formula.income(period, spread), 1))
    rate = formula.mean(period) + spread
    rate = rate if low is None else max(rate, low)
    return _at_rate(period, rate if high is None else min(rate, high))


def _at_rate(period: Period, rate: Number) -> int:
    return int(round_to(Fraction(period.nominal * rate * (period.end - period.start), YEAR), 1))


class _Trial:
    """One formula against the coupons. One that it has no data for counts neither way."""

    def __init__(self, coupons: list[Evidence], stated: list[float], formula: Formula) -> None:
        self._formula = formula
        self._rows = list(zip(coupons, stated, strict=True))[::-1]
        is_set_ahead = coupons[-1].has_rate and coupons[-1].rate is not None
        self._cost = formula.cost + _AGAINST_THE_SIGN * (is_set_ahead != formula.set_ahead)

    def best(self, bound: float) -> Fit | None:
        best = None
        for spread in self._spreads() if self._formula.has_spread else [0]:
            for low, high in self._limits(spread):
                if fit := self._fit(spread, low, high, bound):
                    best, bound = fit, fit.bits
        return best

    def _spreads(self) -> list[int]:
        """Those that give one of the latest few rates. A floor may have set the very last."""
        found, rates = set[int](), set[int | None]()
        for coupon, _ in self._rows:
            if coupon.rate is None or coupon.rate not in rates:
                with suppress(NoData):
                    found.update(self._spreads_for(coupon))
                    rates.add(coupon.rate)
                    if not self._formula.set_ahead or len(rates) == _COUPONS_TO_GUESS_FROM:
                        break
        return sorted(found, key=lambda spread: (_bits(spread), spread))

    def _spreads_for(self, coupon: Evidence) -> Iterator[int]:
        start, end, nominal = coupon.period
        mean, per_kopeck = (
            self._formula.mean(coupon.period),
            Fraction(YEAR, nominal * (end - start)),
        )
        # Each day's rounding, or a leap year, moves the coupon by this much at most.
        slack = Fraction(1, 2) + (max(end - start, coupon.amount // 150) // 2) * bool(
            self._formula.income
        )
        low, high = ((coupon.amount + side * slack) * per_kopeck - mean for side in (-1, 1))
        for step in _BITS_BY_STEP:
            # On a tiny nominal any rate gives the coupon, and only the roundest are worth trying.
            if (high - low) / step > 12:
                break
            yield from range(ceil(low / step) * step, floor(high) + 1, step)

    def _limits(self, spread: int) -> Iterator[tuple[int | None, int | None]]:
        """A floor is a rate that stood while the formula was lower, and a cap is the reverse."""
        yield None, None
        if not self._formula.set_ahead or self._formula.cost > 6 or spread % 5:
            return
        above, below = Counter[int](), Counter[int]()
        for coupon, _ in self._rows[:-1]:
            with suppress(NoData):
                rate = self._formula.mean(coupon.period) + spread
                if coupon.rate is not None and coupon.rate != rate:
                    (above if coupon.rate > rate else below)[coupon.rate] += 1
        low, high = (next((r for r, n in c.most_common(1) if n > 1), None) for c in (above, below))
        yield from {(low, None), (None, high), (low, high)} - {(None, None)}

    def _fit(self, spread: int, low: int | None, high: int | None, bound: float) -> Fit | None:
        formula, explained, rates = self._formula, set[int](), set[int | None]()
        bits = self._cost + (_bits(spread) if formula.has_spread else 0)
        bits += sum(_LIMIT + _bits(limit) for limit in (low, high) if limit is not None)
        # The coupons missed since the last that was explained, going back in time.
        missed: list[float] = []
        for coupon, stated in self._rows:
            try:
                is_given = _coupon(formula, coupon.period, spread, low, high) == coupon.amount
            except NoData:
                bits += stated
                continue
            if is_given:
                bits += sum(_EXCEPTION if each > _REPEAT else 1 for each in missed)
                missed.clear()
                explained.add(coupon.number)
                rates.add(coupon.rate)
            elif not explained:
                return None
            else:
                missed.append(stated)
                bits += stated
            if bits >= bound:
                return None
        changes = sum(each > _REPEAT for each in missed)
        bits += min(_EARLIER_RATE * changes, _EARLIER_TERMS) - 2 * (changes == 1)
        if bits >= bound or not _shows_a_link(rates, formula, spread):
            return None
        return Fit(bits, formula, spread, low, high, frozenset(explained))


def _shows_a_link(rates: set[int | None], formula: Formula, spread: int) -> bool:
    """Any round rate is the key rate plus something, so one such rate shows nothing."""
    if len(rates) != 1:
        return bool(rates)
    [rate] = rates
    is_common = formula.cost <= _COMMON and not formula.set_ahead and not spread % 5
    return is_common and (rate is None or bool(rate % 5))

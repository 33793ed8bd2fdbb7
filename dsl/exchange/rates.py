"""The day count and the fixed rates that give a schedule's coupons, each period on its own."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from ..core.exact import Number, round_to
from ..core.values import Unknown, plain
from ..engine.valuation import Valuation
from .schedule import Coupon, Published

# Evaluates the bond with one more line, which gives every period the same rule.
Trial = Callable[[str], Valuation]

ACT_365, THIRTY, BY_PERIODS = "ACT/365", "30/360", "ACT/ACT ICMA"

_STEPS = tuple(Fraction(hundredths, 10_000) for hundredths in (25, 5, 1))
# For periods in months, where the coupons leave it open, each market has its custom.
_CUSTOM = {"EUR": BY_PERIODS, "CHF": THIRTY, "USD": THIRTY}
_RARER = ("30E/360", "ACT/ACT ISDA", "ACT/360")


class Rated(NamedTuple):
    """`weight` is the coupon at 100%, unrounded. `rate` gives the coupon, if any rate does."""

    row: Coupon
    weight: Fraction
    rate: Fraction | None

    def at(self, rate: Number) -> int:
        return int(round_to(rate * self.weight, 1))

    @property
    def follows_its_rate(self) -> bool:
        return self.row.rate is not None and self.at(self.row.rate) == self.row.amount


def rated_by_best_count(bond: Published, trial: Trial, in_months: bool) -> tuple[str, list[Rated]]:
    """The usual day count, unless another explains more, and at least half, of the coupons."""
    custom = _CUSTOM.get(bond.currency) if in_months else None
    counts = [custom or ACT_365, ACT_365, THIRTY, *[BY_PERIODS] * in_months, *_RARER]
    published = sum(row.amount is not None for row in bond.coupons)
    best, fewest = (ACT_365, rated(bond, trial, ACT_365)), published // 2 + 1
    for count in dict.fromkeys(counts) if published and not bond.is_indexed else ():
        rows = best[1] if count == best[0] else rated(bond, trial, count)
        misses = _misses(rows)
        # One coupon may fit an odd count by a slip.
        if misses < fewest and (
            count in (custom, ACT_365) or published - misses > 1 or (not misses and count == THIRTY)
        ):
            best, fewest = (count, rows), misses
        if not fewest or (count == ACT_365 and not in_months and _is_surely_usual(bond, rows)):
            break
    return best


def _is_surely_usual(bond: Published, rows: list[Rated]) -> bool:
    """Periods of one length in days, in roubles: no other count is worth trying."""
    lengths = {row.end - (row.start or 0) for row, _, _ in rows[1:-1]}
    return bond.currency == "RUB" and len(lengths) == 1 and lengths.isdisjoint((365, 366))


def _misses(rows: list[Rated]) -> int:
    """The coupons that neither their own rate gives nor, if they have none, the one before."""
    published = [each for each in rows if each.row.amount is not None]
    return sum(
        not each.follows_its_rate
        if each.row.rate is not None
        else each.rate is None or (each.rate != before.rate and before.rate is not None)
        for before, each in zip([published[0], *published], published, strict=False)
    )


def rated(bond: Published, trial: Trial, day_count: str) -> list[Rated]:
    amounts = trial(f"fixed 100%, day count {day_count}")
    ends, numbers = amounts.life.ends, range(1, len(bond.coupons) + 1)
    earned = (plain(amounts.accrual.earned(number, ends[number])) for number in numbers)
    weights = [Fraction(0 if isinstance(each, Unknown) else each) for each in earned]
    return list(_with_rates(bond.coupons, weights))


def _with_rates(coupons: list[Coupon], weights: list[Fraction]) -> Iterator[Rated]:
    """The published rate, or else the one before, or else the roundest."""
    previous = None
    for row, weight in zip(coupons, weights, strict=True):
        each = Rated(row, weight, None)
        if row.amount is not None and weight:
            known = (r for r in (row.rate, previous) if r is not None and each.at(r) == row.amount)
            rate = next(known, None)
            each = Rated(row, weight, _roundest(row.amount, weight) if rate is None else rate)
            previous = previous if each.rate is None else each.rate
        yield each


def _roundest(amount: int, weight: Fraction) -> Fraction | None:
    """In hundredths of a percent."""
    low, high = ((amount + Fraction(side, 2)) / weight for side in (-1, 1))
    return next((rate for step in _STEPS if (rate := ceil(low / step) * step) < high), None)

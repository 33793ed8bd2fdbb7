"""The Moscow Exchange's formula of the zero-coupon OFZ curve.

Its result becomes a coupon's rate, so it is worked out in decimals, the same on every machine.
"""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from fractions import Fraction
from functools import cache

_HUMPS = 9
_CONTEXT = Context(prec=14, rounding=ROUND_HALF_UP)
_FIRST_WIDTH, _WIDENING = Decimal("0.6"), Decimal("1.6")


@cache
def _weights(months: int) -> list[Decimal]:
    """Of the nine humps, each of which is wider and further out than the last."""
    years, centre, width = Decimal(months) / 12, Decimal(0), _FIRST_WIDTH
    weights = []
    for _ in range(_HUMPS):
        weights.append((-(((years - centre) / width) ** 2)).exp())
        centre, width = centre + width, width * _WIDENING
    return weights


def curve_yield(parameters: Sequence[Decimal], months: int) -> Fraction:
    """In percent, to 0.01. Raises ArithmeticError if the parameters give no number."""
    level, slope, bend, scale, *humps = parameters
    with localcontext(_CONTEXT):
        time = Decimal(months) / 12 / scale
        decay = (-time).exp()
        points = level + (slope + bend) * (1 - decay) / time - bend * decay
        points += sum(hump * weight for hump, weight in zip(humps, _weights(months), strict=True))
        return Fraction((((points / 10_000).exp() - 1) * 100).quantize(Decimal("0.01")))

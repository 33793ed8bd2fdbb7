"""Where new data differs from what was known."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from .catalogue import SeriesSpec
from .series import Series


class Overlap(NamedTuple):
    """So many days, or one month, from `point`, for which both sides have a value."""

    point: int
    length: int
    old: Fraction
    new: Fraction


def overlaps(spec: SeriesSpec, old: Series, new: Series) -> list[Overlap]:
    """Days in a row with the same two values are one."""
    old_at, new_at = (s.by_point().get if spec.monthly else s.on_day for s in (old, new))
    end = min(old.through, new.through) + 1
    found: list[Overlap] = []
    for point, stop in pairwise([*sorted(p for p in {*old.points, *new.points} if p < end), end]):
        was, now, length = old_at(point), new_at(point), 1 if spec.monthly else stop - point
        if was is None or now is None:
            continue
        last = found[-1] if found and not spec.monthly else None
        if last and (last.point + last.length, last.old, last.new) == (point, was, now):
            found[-1] = last._replace(length=last.length + length)
        else:
            found.append(Overlap(point, length, was, now))
    return found

"""The dated values of a table, as they are printed."""

from fractions import Fraction
from typing import NamedTuple


class Observation(NamedTuple):
    """`day` is the first of the month if `is_month`. `value` is as printed: 14 for 14%."""

    line: int
    day: int
    is_month: bool
    value: Fraction | None
    published: int | None = None


class Observations(NamedTuple):
    file: str
    rows: list[Observation]

"""What may be assumed for a bond, so that its unknown amounts are projected."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from ..market.catalogue import title_of
from .bond import Bond, calculation_of

LAST = "--assume last"
_FLAG = re.compile(r"--assume (\w+)=(?:N|(-?[0-9.]+))(%?)")


class Assumable(NamedTuple):
    """`usual` is the value that kupon suggests, if it has one. `reasons` are of the unknown
    amounts that it would project.
    """

    name: str
    title: str
    is_percent: bool
    usual: Decimal | None
    flag: str
    reasons: list[str]


def assumable_in(bonds: Iterable[Bond]) -> list[Assumable]:
    found: dict[str, Assumable] = {}
    for calculation in map(calculation_of, bonds):
        with calculation.evaluating() as amounts:
            specs = (*calculation.series_read, *calculation.exchange_rates)
            unknowns = [amounts.feed(spec).beyond() for spec in specs]
        for unknown in unknowns:
            if match := _FLAG.fullmatch(unknown.flag or ""):
                name, usual = match[1], Decimal(match[2]) if match[2] else None
                new = Assumable(name, title_of(name), bool(match[3]), usual, match[0], [])
                found.setdefault(name, new).reasons.append(unknown.reason)
    return list(found.values())

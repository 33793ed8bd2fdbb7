"""A series that a program gives as values by day: a mapping, or a pandas Series."""

import os
from collections.abc import Iterable
from fractions import Fraction
from typing import Protocol, runtime_checkable

from ..core.errors import UsageError
from ..core.i18n import tr
from ..system.files import PathLike
from ..tables.observations import Observation, Observations
from .arguments import day_or_month_of, number_of, unexpected
from .checked import path_of

_EXAMPLE = 'series={"key_rate": values}'
_MISSING = ("None", "nan", "NaN", "<NA>", "unknown")


@runtime_checkable
class Items(Protocol):
    def items(self) -> Iterable[tuple[object, object]]: ...


def sources_of(series: object) -> dict[str, PathLike | Observations]:
    if isinstance(series, list | tuple) and not series:
        return {}
    pairs = list(series.items()) if isinstance(series, Items) else [(None, None)]
    if not all(isinstance(name, str) for name, _ in pairs):
        raise UsageError(tr("give each series under its name, as in {example}", example=_EXAMPLE))
    return {str(name): _source_of(str(name), given) for name, given in pairs}


def _source_of(name: str, given: object) -> PathLike | Observations:
    try:
        if isinstance(given, str | bytes | os.PathLike):
            return path_of(given)
        pairs = given.items() if isinstance(given, Items) else ()
        rows = [
            Observation(place, *day_or_month_of(day), _value_of(value))
            for place, (day, value) in enumerate(pairs, 1)
        ]
        if not rows:
            raise unexpected(tr("a path, or values by day"), given)
    except UsageError as error:
        raise UsageError(f"{name}: {error}") from None
    return Observations(f"<{name}>", rows)


def _value_of(value: object) -> Fraction | None:
    """A float is the decimal that was typed, to the 15 digits that it keeps, as in a workbook."""
    if not isinstance(value, int) and str(value) in _MISSING:
        return None
    return number_of(f"{value:.15g}" if isinstance(value, float) else value)

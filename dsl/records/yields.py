"""A yield and its duration."""

from datetime import date
from decimal import Decimal

from attrs import frozen

from ..core.diagnostics import Diagnostic


@frozen(kw_only=True)
class Yield:
    """`effective_yield` is in percent, and `modified_duration` in years.

    With no answer, the figures that were sought are None and `reason` says why. `to` is
    "maturity", "put" or "call"; `note` says why, if that was not asked for. `warnings` are about
    the figure that was given.
    """

    file: str
    name: str
    on: date
    price: Decimal | None
    accrued: Decimal | None = None
    dirty_price: Decimal | None = None
    effective_yield: float | None = None
    duration_days: float | None = None
    modified_duration: float | None = None
    to: str = "maturity"
    to_date: date | None = None
    status: str = "unknown"
    reason: str | None = None
    note: str | None = None
    warnings: tuple[Diagnostic, ...] = ()

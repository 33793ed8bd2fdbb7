"""The results of importing the exchange's schedule, and of reconciling with it."""

import datetime
from decimal import Decimal

from attrs import frozen


@frozen(kw_only=True)
class Imported:
    """`text` is a .terms file that gives every amount of the schedule.

    `inferred` is set if it has a rule that the schedule does not state, such as a floater's.
    """

    text: str
    warnings: tuple[str, ...]
    inferred: bool = False


@frozen(kw_only=True)
class Mismatch:
    """`problem` is "amount", "only_in_terms", "only_at_exchange", or "start" of the period."""

    date: datetime.date
    kind: str
    period: int | None
    problem: str
    terms: Decimal | datetime.date | None
    exchange: Decimal | datetime.date | None


@frozen(kw_only=True)
class Reconciliation:
    """Amounts that the exchange has not published, or that the terms leave unknown, are counted
    but not compared. `partial` is set when the reply holds only some of the schedule.
    """

    file: str
    name: str
    coupons_agreed: int
    principal_agreed: int
    unpublished: int
    unknown: int
    partial: bool
    mismatches: tuple[Mismatch, ...]
    notes: tuple[str, ...]

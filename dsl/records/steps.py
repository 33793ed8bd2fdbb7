"""The tree that an explanation is."""

import datetime
from decimal import Decimal

from attrs import frozen


@frozen(kw_only=True)
class Step:
    """One line of a calculation, and the steps that it rests on.

    `text` is for people. `value` is its result for one bond: an amount, a rate in percent, a
    date or a month; a ratio that never ends is given to 14 places. A market value has its
    `date`, and a `status` of "known" if it was published or "projected" if it was assumed.
    """

    kind: str
    text: str
    value: Decimal | datetime.date | str | None = None
    status: str = "known"
    reason: str | None = None
    date: datetime.date | None = None
    days: int | None = None
    line: int | None = None
    clause: str | None = None
    steps: "tuple[Step, ...]" = ()

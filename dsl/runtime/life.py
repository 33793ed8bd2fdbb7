"""The days and periods that a bond lives through."""

from bisect import bisect_left, bisect_right

from ..core.codes import Code
from ..core.days import FIRST_DAY, add_months, to_date
from ..core.i18n import mark, tr
from ..core.problems import Problem
from ..core.spans import Span

_DEFAULT_HORIZON_MONTHS = 360


class Life:
    """`ends[n]` is the end of period n, and `ends[0]` the placement. A perpetual has no maturity.

    From the period `regular_from` on, all have the same rules.
    """

    def __init__(
        self, ends: list[int], placement: int | None, maturity: int | None, regular_from: int
    ) -> None:
        self.ends = ends
        self.count = len(ends) - 1
        self.placement = placement
        self.maturity = maturity
        self.first_day = placement or FIRST_DAY
        self.last_day = maturity or ends[-1] - 1
        self._regular_from = regular_from

    def period_on(self, day: int) -> int:
        """The period that accrues on a day: on a period's end date, the next one."""
        return min(bisect_right(self.ends, day), self.count)

    def period_ending(self, day: int) -> int:
        """The period that a day belongs to for redemption: on an end date, the ending one."""
        return min(max(bisect_left(self.ends, day), 1), self.count)

    def require_alive(self, day: int, at: Span) -> None:
        if day < self.first_day:
            message, limit = mark("{day} is before the placement, {limit}"), self.first_day
        elif day > self.last_day:
            message, limit = mark("{day} is after the bond's last day, {limit}"), self.last_day
        else:
            return
        raise Problem(Code.OUTSIDE_LIFE, at, tr(message, day=to_date(day), limit=to_date(limit)))

    def listed_count(self, horizon: int | None = None) -> int:
        """How many periods to list: all, or a perpetual's up to the horizon."""
        if self.maturity is not None:
            return self.count
        if horizon is not None:
            return max(bisect_right(self.ends, horizon) - 1, 0)
        usual = bisect_right(self.ends, add_months(self.ends[0], _DEFAULT_HORIZON_MONTHS)) - 1
        return min(max(usual, self._regular_from), self.count)

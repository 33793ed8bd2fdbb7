"""The outstanding nominal, day by day: indexed, repaid, written down, or grown by coupons."""

from bisect import bisect_left
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from ..core.days import FOREVER, to_date
from ..core.errors import START, Problem
from ..core.i18n import tr
from ..core.unknown import Unknown
from .arithmetic import divide, rounded_kopecks
from .dated import Change, check_share
from .scope import Scope, Value

if TYPE_CHECKING:
    from .evaluator import Evaluator


class Balance(NamedTuple):
    """The whole nominal in kopecks, before indexation, and the share of it not yet repaid."""

    whole: Value
    share: Value
    outstanding: int | Unknown
    assumption: str | None = None


class Ledger:
    def __init__(self, amounts: "Evaluator") -> None:
        self._amounts = amounts
        self._machine = amounts.machine
        self._plan = plan = amounts.plan
        self._indexation = plan.edition.statements.get("indexation")
        self.days = [change.day for change in plan.changes]
        # The balance before any change, then after each; a coupon is found only when needed.
        self._balances = [Balance(plan.edition.nominal, 1, plan.edition.nominal)]
        self.is_constant = not self.days and not self._indexation

    def on(self, day: int) -> int | Unknown:
        """After the day's partial redemption; on the maturity date, what is being redeemed."""
        return self.outstanding(day, day + (day != self._plan.schedule.maturity))

    def outstanding(self, index_day: int, share_day: int) -> int | Unknown:
        """Indexed to one day, and before the changes of another."""
        if self.is_constant:
            return self._plan.edition.nominal
        return self.after(bisect_left(self.days, share_day), index_day)

    def after(self, changes: int, index_day: int) -> int | Unknown:
        """After the given number of changes."""
        machine = self._machine
        if machine.trace:
            machine.trace.open("nominal", (index_day, self._plan.changes[:changes]))
        whole, share, kopecks, assumption = self._balance(changes)
        machine.assumption = machine.assumption or assumption
        if self._indexation:
            day = min(index_day, self._plan.frozen_after or FOREVER)
            whole = self._amounts.once(("index", day), self._indexed)
            kopecks = _rounded(whole * share)
        if machine.trace:
            machine.trace.note("balance", (whole, share))
            machine.trace.close(kopecks, machine.assumption)
        return kopecks

    def emptied_by(self) -> Change | None:
        """The repayment or write-down that leaves nothing outstanding before maturity."""
        for count, change in enumerate(self._plan.changes, 1):
            if self._balance(count).share == 0:
                return change
        return None

    def is_indexed_after(self, day: int) -> bool:
        return self._indexation is not None and day < (self._plan.frozen_after or FOREVER)

    def next_change(self, day: int) -> int:
        """The first day, this one or later, on which the outstanding share changes."""
        index = bisect_left(self.days, day)
        return self.days[index] if index < len(self.days) else FOREVER

    def _indexed(self, day: int) -> int | Unknown:
        assert self._indexation
        formula = self._indexation.formulas[0]
        index = self._machine.evaluate(formula, Scope(self._machine, day=day))
        if isinstance(index, Unknown):
            return index
        if index <= 0:
            message = tr("the index is not above zero on {day}", day=to_date(day))
            raise Problem(formula.position, message)
        whole = self._plan.edition.nominal * index
        return rounded_kopecks(whole.numerator, whole.denominator, formula.position)

    def _balance(self, changes: int) -> Balance:
        while len(self._balances) <= changes:
            change = self._plan.changes[len(self._balances) - 1]
            self._balances.append(self._apply(change, self._balances[-1]))
        return self._balances[changes]

    def _apply(self, change: Change, before: Balance) -> Balance:
        whole, share, _, assumption = before
        at = change.provision.position
        if change.kind == "capitalised":
            # The whole grows in proportion, so a later `repay 50%` takes its half of the coupon.
            coupon, assumed = self._amounts.apart(self._amounts.coupon, change.number)
            whole, assumption = (
                whole + (coupon and divide(coupon, share, at)),
                assumption or assumed,
            )
        else:
            share -= change.portion.share or divide(change.portion.kopecks, whole, at)
            if not isinstance(share, Unknown):
                check_share(1 - share, change.provision)
        return Balance(whole, share, _rounded(whole * share), assumption)


def _rounded(kopecks: int | Fraction | Unknown) -> int | Unknown:
    if isinstance(kopecks, Unknown):
        return kopecks
    return rounded_kopecks(kopecks.numerator, kopecks.denominator, START)

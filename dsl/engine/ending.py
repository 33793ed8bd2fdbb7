"""A bond that a condition may end early: what is left of its life, and what is then in doubt."""

import weakref
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from operator import itemgetter
from typing import NamedTuple, cast

from ..clauses.coupons import COUPON_DUE
from ..clauses.options import Option
from ..clauses.payment import INTEREST, INTEREST_DUE
from ..clauses.principal import PRINCIPAL_DUE
from ..clauses.structured import ADDITIONAL_DUE, AUTOCALL, Observation
from ..core.caching import cached_property
from ..core.days import FOREVER, to_date
from ..core.i18n import tr
from ..core.spans import Span
from ..core.values import Amount, Unknown, assuming, assumption_of, plain
from ..runtime.entry import Entry, Role
from ..runtime.life import Life
from ..runtime.runner import Runner
from ..runtime.trace import Remark, Titled, Trace, Work, untraced
from .entries import instalments_of, record_day, worked
from .plan import Plan
from .redemption import Settlement, dues_on, settle
from .valuation import MarketView, Valuation

# What an amount is multiplied by: 1 if the bond is sure to be there, and else a doubt.
Presence = Amount


class _Doubt(NamedTuple):
    """From the test of this day on, it is not certain that the bond lives."""

    day: int
    presence: Presence


def may_end_early(plan: Plan) -> bool:
    return AUTOCALL in plan.edition.layers


def valuation_of(plan: Plan, market: MarketView, trace: Trace | None = None) -> Valuation:
    """The amounts as holders get them."""
    return (EarlyEnding if may_end_early(plan) else Valuation)(plan, market, trace)


def settlement_on(amounts: Valuation, day: int, option: Option | None = None) -> Settlement:
    if not isinstance(amounts, EarlyEnding):
        return settle(amounts, day, option)
    ending = amounts.ending if amounts.ending and amounts.ending.day == day else None
    presence = amounts.presence_after(day)
    return Settlement(
        *(_if_there(x, presence) for x in settle(amounts.whole, day, ending or option))
    )


def _if_there(amount: Amount, presence: Presence) -> Amount:
    """Nothing is nothing, whether the bond lives or not."""
    return amount if presence == 1 else cast(Amount, presence * amount)


class EarlyEnding(Valuation):
    """`whole` is the bond as if it lived to maturity, which is what its own formulas see.

    `ending` is the first test that is met, and `sure_through` the last day that no test touches.
    """

    def __init__(self, plan: Plan, market: MarketView, trace: Trace | None = None) -> None:
        self.whole = whole = Valuation(plan, market, trace)
        vars(self).update(vars(whole))
        self.ending: Observation | None = None
        self._doubts: list[_Doubt] = []
        self._undecided: dict[int, tuple[Observation, Unknown]] = {}
        with untraced(trace):
            self._run_tests()
        days = [each.day for each in (*self._doubts[:1], self.ending) if each]
        self.sure_through = min(days, default=FOREVER) - 1
        if self.ending:
            day, full = self.ending.day, whole.life
            ends = [*full.ends[: full.period_ending(day)], day] if full.count else full.ends
            self.life = Life(ends, full.placement, day, 0)
        # An `expect` is about what holders get, so its formulas ask this valuation.
        self._formulas = Runner(self.schedule, trace, lambda key: plan.edition.span)
        self._formulas.amounts = weakref.proxy(self)

    def _run_tests(self) -> None:
        presence: Presence = 1
        for test in (each for each in self.plan.occasions if isinstance(each, Observation)):
            verdict = test.verdict(self.whole)
            if isinstance(verdict, Unknown):
                reason = tr(
                    "the bond may be redeemed early on {day}, and {cause}",
                    day=to_date(test.day),
                    cause=verdict.reason,
                )
                doubt = Unknown(reason, verdict.flag)
                self._undecided[test.day] = test, doubt
                presence = presence if isinstance(presence, Unknown) else doubt
            elif presence == 1:
                presence = assuming(1, assumption_of(verdict))
            if presence != 1:
                self._doubts.append(_Doubt(test.day, presence))
            if plain(verdict) is True:
                self.ending = test
                return

    def presence_after(self, day: int) -> Presence:
        """Given the tests through that day."""
        count = bisect_left(self._doubts, day + 1, key=itemgetter(0))
        return self._doubts[count - 1].presence if count else 1

    def presence_at_end(self) -> Presence:
        """A test on the day of maturity does not move it."""
        day = self.life.last_day
        return self.presence_after(day - (day == self.whole.life.maturity))

    def outstanding(self, index_day: int, share_day: int) -> Amount:
        nominal = self.whole.outstanding(index_day, share_day)
        return _if_there(nominal, self.presence_after(index_day - 1))

    def nominal(self, day: int) -> Amount:
        if day in self._undecided and self.ledger.next_change(day) == day:
            return self._undecided[day][1]
        return self.outstanding(day, day + (day != self.life.maturity))

    def coupons(self, count: int) -> list[Amount]:
        return list(map(self.coupon, range(1, count + 1)))

    def coupon(self, number: int) -> Amount:
        ends = self.life.ends
        if number > self.life.count:
            return assuming(0, assumption_of(self.presence_after(ends[-1])))
        title = Titled("coupon", tr("coupon {number}", number=number))
        if ends[number] == self.whole.life.ends[number]:
            presence = self.presence_after(ends[number] - 1)
            return self._told(title, partial(self.whole.coupon, number), presence)
        remark = tr("the period is cut short by the early redemption")
        return self._told(title, self._cut_coupon, self.presence_after(ends[number]), remark)

    def _cut_coupon(self) -> Amount:
        """What was paid ahead of the end, and what is paid with it."""
        number, day = self.life.count, self.life.last_day
        earned = self._running_interest()
        if not self.plan.instalments.get(number) or self.plan.instalments[number][0].due >= day:
            return earned
        parts = instalments_of(self.plan, number, self.whole.coupon(number))
        return sum((amount for due, amount in parts if due < day), earned)

    def _running_interest(self) -> Amount:
        dues = dues_on(self.whole, self.life.last_day)
        return dues.accrued + dues.due_inside - dues.held

    def accrued(self, day: int) -> Amount:
        title = Titled("accrued", tr("accrued interest on {day}", day=to_date(day)))
        presence = self.presence_after(day)
        if self.ending and day == self.ending.day:
            remark = tr("The bond is redeemed early on {day}.", day=to_date(day))
            return self._told(title, lambda: assuming(0, assumption_of(presence)), 1, remark)
        return self._told(title, partial(self.whole.accrued, day), presence)

    def _told(
        self, title: Titled, compute: Callable[[], Amount], presence: Presence, remark: str = ""
    ) -> Amount:
        """The amount; where it is not the whole life's, the explanation says why."""
        if not self.trace or (presence == 1 and not remark):
            return _if_there(compute(), presence)
        self.trace.open(title)
        amount = _if_there(compute(), presence)
        self.trace.note(Remark("rule", remark) if remark else _only_if_it_lives())
        self.trace.close(amount)
        return amount

    def entries(
        self, periods: range, roles: Sequence[Role] = tuple(Role), with_coupons: bool = True
    ) -> list[Entry]:
        periods = range(periods.start, min(periods.stop, self.life.count + 1))
        kept = filter(self._takes_place, self.whole.entries(periods, roles, with_coupons))
        found = list(map(self._doubted, kept))
        if Role.PAYMENT in roles:
            found += [
                entry
                for number in periods
                for entry in self._own_payments.get(number, ())
                if with_coupons or entry.kind is PRINCIPAL_DUE
            ]
        return sorted(found, key=partial(_order, roles))

    def _takes_place(self, entry: Entry) -> bool:
        if entry.kind is PRINCIPAL_DUE and entry.due in self._undecided:
            return False
        if not self.ending or entry.due < self.ending.day:
            return True
        is_kept = entry.kind is ADDITIONAL_DUE or entry.kind.role is Role.NOTICE
        return entry.due == self.ending.day and (is_kept or entry.clause is self.ending.clause)

    def _doubted(self, entry: Entry) -> Entry:
        # A coupon is paid on the day of a test in any case, but the nominal changes only after it.
        is_after_test = entry.kind is PRINCIPAL_DUE or entry.kind.role is Role.ADJUSTMENT
        presence = self.presence_after(entry.due - (not is_after_test))
        if presence == 1 or entry.kind.role is Role.NOTICE:
            return entry
        amount = _if_there(entry.amount, presence)
        return entry._replace(amount=amount, work=entry.work and _amended(entry.work, amount))

    @cached_property
    def _own_payments(self) -> dict[int, list[Entry]]:
        """By period: what each undecided test may pay, and all that the end does."""
        found = [self._principal(test, doubt) for test, doubt in self._undecided.values()]
        if self.ending:
            found += self._last_coupons(self.ending.day)
            found.append(self._principal(self.ending, self.presence_after(self.ending.day)))
        by_period: dict[int, list[Entry]] = {}
        for entry in found:
            by_period.setdefault(entry.period, []).append(entry)
        return by_period

    def _principal(self, test: Observation, presence: Presence) -> Entry:
        def paid() -> Amount:
            price = test.amount(self.whole)
            return presence if isinstance(presence, Unknown) else _if_there(price, presence)

        (amount, work), number = worked(self.whole, paid), self.plan.period_of(test)
        record = record_day(self.plan, test.day, number)
        return Entry(test.day, PRINCIPAL_DUE, number, amount, record, test.clause, work=work)

    def _last_coupons(self, day: int) -> Iterator[Entry]:
        """Whatever is owed is paid with the price, deferred coupons too."""
        with untraced(self.trace):
            dues, running = dues_on(self.whole, day), self._running_interest()
        count, coupons = self.life.count, dict(dues.owed)
        if plain(running) != 0:
            coupons[count] = coupons.get(count, 0) + running
        for number, amount in coupons.items():
            own = self.plan.instalments.get(number)
            dates = [self.whole.life.ends[number]] if own is None else [part.due for part in own]
            is_due_anyway = dates[-1:] == [day]
            presence = self.presence_after(day - is_due_anyway)
            record = record_day(self.plan, day, number)
            yield Entry(day, COUPON_DUE, number, _if_there(amount, presence), record)
            if number in dues.interest:
                earned = _if_there(dues.interest[number], presence)
                clause = self.schedule.rules[number].of(INTEREST)
                yield Entry(day, INTEREST_DUE, number, earned, record, clause)

    def due_on(self, day: int, at: Span) -> Amount:
        payments = self.payments(self.life.period_on(day))
        self.runner.spend(len(payments), at)
        return sum((entry.amount for entry in payments if entry.due == day), cast(Amount, 0))


def _order(roles: Sequence[Role], entry: Entry) -> tuple[int, int, bool]:
    """Role by role; payments by due date, and on one day the principal last."""
    is_paid = entry.kind.role is Role.PAYMENT
    return roles.index(entry.kind.role), entry.due * is_paid, entry.kind is PRINCIPAL_DUE


def _only_if_it_lives() -> Remark:
    return Remark("rule", tr("this holds only if the bond has not been redeemed early"))


def _amended(work: Work, amount: Amount) -> Work:
    amended = Work(work.about)
    amended.value, amended.notes = amount, [*work.notes, _only_if_it_lives()]
    return amended

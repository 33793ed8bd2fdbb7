"""When and how a coupon is paid: late, in instalments, with interest, or into the nominal."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from fractions import Fraction
from operator import lt

from ..core.codes import Code
from ..core.days import to_date
from ..core.exact import nearest, to_decimal
from ..core.i18n import mark, tr
from ..core.problems import Problem
from ..core.values import Amount, Unknown, Value, assuming, assumption_of, plain
from ..model import builtins as b
from ..model import kinds as k
from ..model.clause import Form, Subject, declare
from ..model.formula import Formula
from ..model.polynomial import constant, shifted, variable
from ..model.showing import interest_product
from ..model.slots import Date, PartOfCoupon, Percentage
from ..runtime.arithmetic import divide
from ..runtime.entry import EntryKind, Role
from ..runtime.trace import Remark, Titled
from .contexts import Timeline, Valuer
from .day_count import basis_of
from .facts import CouponDue, Fact, Instalment, NominalChange, Portion, RecordDay, portion_of
from .meaning import Default, Normalised, Reader
from .nominal import INDEXATION
from .rates import not_in_order
from .roles import Checked, Scheduled, Site

PAYMENT: Subject["PaymentRule"] = Subject("payment", mark("payment"))
INTEREST: Subject["DeferredInterest"] = Subject(
    "interest", mark("deferred interest"), removed_by=("deferred interest",)
)
RECORD: Subject["RecordDate"] = Subject("record", mark("record date"))

INTEREST_DUE = EntryKind("interest", mark("deferred interest"), Role.PAYMENT)
HOLDERS_ARE_LISTED = EntryKind("record", mark("record date"), Role.NOTICE)
COUPON_CAPITALISED = EntryKind(
    "capitalised",
    mark("coupon is added to the nominal"),
    Role.ADJUSTMENT,
    noted=mark("On {day}, a coupon of {amount} is added to the nominal."),
)


class PaymentRule(Scheduled, Normalised):
    subject = PAYMENT

    def resolved(self, reader: Reader, number: int) -> Hashable:
        return PAID_AT_END.resolved(reader, number)

    def _due(
        self, dates: Timeline, number: int, days: Iterable[Formula], portions: list[Portion]
    ) -> CouponDue:
        dues = [dates.date(day, number) for day in days]
        if not all(map(lt, dues, dues[1:])):
            raise not_in_order(self.span)
        if dues[0] < dates.ends[number - 1]:
            message = tr(
                "coupon {number} is due on {day}, before its period starts",
                number=number,
                day=to_date(dues[0]),
            )
            raise Problem(Code.DATES_OUT_OF_ORDER, self.span, message)
        return CouponDue(number, list(map(Instalment, dues, portions)))

    def amounts(self, coupon: Amount, number: int, instalments: list[Instalment]) -> list[Amount]:
        """Shares are rounded as a running total, so they add up to the coupon exactly."""
        found: list[Amount] = []
        kopecks, assumption = plain(coupon), assumption_of(coupon)
        shares, in_shares, in_amounts = Fraction(0), 0, 0
        for _, (share, stated) in instalments:
            if stated:
                in_amounts += stated
                found.append(stated)
            elif isinstance(kopecks, Unknown):
                found.append(kopecks)
            elif share:
                shares += share
                so_far = nearest(kopecks * shares.numerator, shares.denominator)
                found.append(assuming(so_far - in_shares, assumption))
                in_shares = so_far
            elif in_amounts and in_shares + in_amounts > kopecks:
                message = tr("the instalments are more than coupon {number}", number=number)
                raise Problem(Code.PARTS_DO_NOT_ADD_UP, self.span, message)
            else:
                found.append(coupon - in_shares - in_amounts)
        return found


@declare("paid", "paid at {day}", mark("the coupon for {period} is paid {day}"))
class PaidAt(PaymentRule):
    day: Date

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterator[Fact]:
        yield self._due(dates, number, [self.day], [Portion(share=1)])

    def spells_out_default(self, reader: Reader, number: int) -> bool:
        return reader.form(self.day, None) == variable(b.PERIOD_END)


@declare("instalment", "{size} at {day}", mark("{size} {day}"))
class StatedInstalment(Form):
    size: PartOfCoupon
    day: Date


@declare("rest", "rest at {day}", mark("the rest {day}"))
class Rest(Form):
    day: Date


@declare(
    "instalments",
    "paid in instalments {parts}",
    mark("the coupon for {period} is paid in parts: {parts}"),
)
class Instalments(PaymentRule):
    parts: tuple[StatedInstalment | Rest, ...]

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterator[Fact]:
        portions = [
            Portion() if isinstance(each, Rest) else portion_of(dates, each.size, number)
            for each in self.parts
        ]
        with_rest = isinstance(self.parts[-1], Rest)
        total = sum(portion.share or 0 for portion in portions)
        hint = None if with_rest else tr("make the last one `rest at DATE`")
        if not with_rest and any(portion.kopecks for portion in portions):
            message = tr("amounts may not add up to the coupon")
            raise Problem(Code.PARTS_DO_NOT_ADD_UP, self.span, message, hint)
        if total >= 1 if with_rest else total != 1:
            percent = to_decimal(total * 100)
            message = tr("the shares of the coupon add up to {total}%", total=percent)
            raise Problem(Code.PARTS_DO_NOT_ADD_UP, self.span, message, hint)
        yield self._due(dates, number, [each.day for each in self.parts], portions)


@declare(
    "equal_instalments",
    "paid in equal instalments at {days}",
    mark("the coupon for {period} is paid in equal parts: {days}"),
)
class EqualInstalments(PaymentRule):
    days: tuple[Date, ...]

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterator[Fact]:
        count = len(self.days)
        yield self._due(dates, number, self.days, [Portion(share=Fraction(1, count))] * count)


@declare(
    "capitalised",
    "coupon capitalised",
    mark("the coupon for {period} is not paid, but added to the nominal"),
)
class Capitalised(PaymentRule, Checked):
    def check(self, site: Site) -> Iterator[Problem]:
        if site.edition.statements.has(INDEXATION):
            message = tr("a coupon cannot be added to an indexed nominal")
            yield Problem(Code.CONFLICT, self.span, message)

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterator[Fact]:
        yield CouponDue(number, [])
        yield _Capitalisation(COUPON_CAPITALISED, dates.ends[number], self, number)


class _Capitalisation(NominalChange):
    grows = True

    def applied(self, whole: Value, share: Value, amounts: Valuer) -> tuple[Value, Value]:
        """The whole grows in proportion, so a later `repay 50%` takes its half of the coupon."""
        coupon = amounts.coupon(self.number)
        growth = coupon if plain(coupon) == 0 else divide(coupon, share, self.clause.span)
        return whole + growth, share

    def size(
        self, amounts: Valuer, before: Callable[[], Amount], after: Callable[[], Amount]
    ) -> Amount:
        return amounts.coupon(self.number)


@declare(
    "interest",
    "deferred interest {rate}",
    mark("the deferred coupon earns simple interest; its rate {rate:is}"),
)
class DeferredInterest(Checked):
    subject = INTEREST
    rate: Percentage

    def check(self, site: Site) -> Iterator[Problem]:
        if isinstance(site.rules.of(PAYMENT), Capitalised | None):
            message = tr("deferred interest needs a deferred coupon")
            hint = tr("add `paid at DATE`, or `remove deferred interest`")
            yield Problem(Code.CONFLICT, self.span, message, hint)

    def amount(self, amounts: Valuer, number: int, deferred: Amount, until: int) -> Amount:
        """Simple interest on a part of a coupon, from its period's end."""
        schedule, trace = amounts.schedule, amounts.trace
        if trace:
            trace.open(Titled("interest", tr("deferred interest to {day}", day=to_date(until))))
            trace.note(self)
        rate, days = amounts.in_period(self.rate, number), range(schedule.ends[number], until)
        basis = basis_of(schedule, number)
        years = basis.years(days.start, until, schedule.months, number)
        if trace:
            text = interest_product(deferred, rate, years, basis, days)
            trace.note(Remark("days", text, len(days)))
        interest = amounts.round(rate * years * deferred, number)
        interest = assuming(interest, assumption_of(deferred))
        if trace:
            trace.close(interest)
        return interest


@declare("record", "record {day}", mark("the holders are listed {day}"))
class RecordDate(Scheduled, Normalised):
    subject = RECORD
    day: Date

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterator[Fact]:
        yield RecordDay(number, dates.date(self.day, number))

    def resolved(self, reader: Reader, number: int) -> Hashable:
        return reader.form(self.day, number)

    def spells_out_default(self, reader: Reader, number: int) -> bool:
        usual = shifted(variable(b.PERIOD_END), constant(-1), k.BUSINESS_DAYS)
        is_paid_at_end = not reader.schedule.rules[number].has(PAYMENT)
        return is_paid_at_end and reader.form(self.day, None) == usual


class _PaidAtEnd(Default):
    def resolved(self, reader: Reader, number: int) -> Hashable:
        """Any way of paying is its days, and what is due on each."""
        own = reader.instalments.get(number)
        if own is None:
            return ((reader.schedule.ends[number], 1),)
        if any(portion.kopecks for _, portion in own):
            return tuple(own)
        rest = 1 - sum(portion.share or 0 for _, portion in own)
        return tuple((due, portion.share or rest) for due, portion in own)


class _DayBefore(Default):
    def resolved(self, reader: Reader, number: int) -> Hashable:
        own, schedule = reader.instalments.get(number), reader.schedule
        return constant(schedule.calendar.before[own[0].due if own else schedule.ends[number]])


PAID_AT_END = _PaidAtEnd(
    PAYMENT, mark("at the end of the period"), mark("the coupon for {period} is paid {end}")
)
RECORD_DAY_BEFORE = _DayBefore(
    RECORD,
    mark("the business day before the due date"),
    mark("the holders are listed on the business day before the payment is due"),
)

"""Places what a line says of periods: their lengths, days, rates and amounts."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..core.i18n import tr
from . import facts as f
from .caveats import Hedging, Misfit, Unclear
from .outline import NeedsOutline, Outline
from .printer import Placed, written
from .values import (
    MATURITY,
    PERCENT,
    PLACEMENT,
    Anchor,
    Day,
    Extent,
    Periods,
    Quantity,
    Ranges,
    only_period,
)

ALL_PERIODS: Ranges = ((1, None),)


class Context(NamedTuple):
    """Where a line stands. The original terms are edition 0."""

    outline: Outline | None
    edition: int


class PeriodPlacing(Hedging):
    """`_reached` is the last period that the line has named so far."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._in_amendment = context, context.edition > 0
        self._reached = self.period_count = 0

    def _outline(self, usual: Quantity | None = None) -> Outline:
        if not self._context.outline:
            raise NeedsOutline(usual)
        return self._context.outline

    def _original(self, usual: Quantity | None = None) -> Outline:
        if self._in_amendment:
            raise Unclear(tr("in an amendment, give the numbers of the periods"))
        return self._outline(usual)

    def _of_periods(
        self, fact: f.OfPeriods, periods: Periods | None, ranges: Ranges, beside: list[f.Fact]
    ) -> Iterator[Placed]:
        is_rest = bool(periods and periods.extent is Extent.REST)
        if is_rest:
            ranges = self._after_last(isinstance(fact, f.Length))
        if not periods and not any(isinstance(o, f.OfPeriods) and o.has_subject for o in beside):
            is_rate = isinstance(fact, f.Rate) and fact.is_annual
            if not (is_rate or (isinstance(fact, f.Length) and fact.span.is_recurring)):
                raise Misfit(tr("the line does not say what this is"), fact.place)
            if is_rate:
                self.guess(tr("it is taken to be about all the coupons"))
        if not ranges and (self._in_amendment or isinstance(fact, f.Treatment)):
            self.doubt(tr("the line does not say which periods it changes"))
        if isinstance(fact, f.Length):
            yield from self._length(fact, ranges, bool(periods), beside)
        elif isinstance(fact, f.OwnDay):
            yield from self._own_day(fact, ranges, beside)
        elif isinstance(fact, f.Coupon) and fact.size.unit != PERCENT:
            yield self._amount(fact, ranges or ALL_PERIODS, bool(periods), beside)
        else:
            yield fact, ranges or ALL_PERIODS

    def _after_last(self, of_length: bool) -> Ranges:
        """«остальные купоны»: those after the last one that has this aspect."""
        reached = self._reached
        if not reached:
            outline = self._original()
            reached = outline.last_measured if of_length else outline.last_rated
        if not reached:
            raise Unclear(tr("give the numbers of the periods"))
        return ((reached + 1, None),)

    def _amount(
        self, fact: f.Coupon, ranges: Ranges, is_stated: bool, beside: list[f.Fact]
    ) -> Placed:
        """Beside a rate, an amount is only checked."""
        check = f.Check(fact.place, f.Figure("coupon", ranges[0][0]), fact.size)
        if any_of(beside, f.Rate):
            return check, ()
        if not is_stated and not self._in_amendment and self._original().has_rates:
            # A broker's page gives the next coupon beside the rate.
            self.doubt(tr("another line gives the rate, so the amount is taken as a check"))
            return check, ()
        return fact, ranges

    def _length(
        self, fact: f.Length, ranges: Ranges, is_stated: bool, beside: list[f.Fact]
    ) -> Iterator[Placed]:
        span, has_figure = fact.span, any_of(beside, f.Rate, f.Coupon)
        as_length = tr("`{text}` is taken for the length of each period", text=written(span))
        if not is_stated and not span.is_recurring and not fact.is_named:
            self.doubt(as_length)
        first, last = (ranges or ALL_PERIODS)[-1]
        is_rough = span.is_recurring and span.unit != "days"
        if is_rough and self._in_amendment and (has_figure or fact.is_of_payment):
            self.doubt(as_length)
        elif is_rough and not self._in_amendment and (not last or has_figure or fact.is_of_payment):
            outline = self._original()
            others = outline.lengths_of(first, last) or [outline.usual]
            if all(other and other.agrees_with(span) for other in others):
                return  # It repeats, roughly, the length that another line gives.
        if last is None:
            ranges = (*ranges[:-1], self._to_the_end(first, span, bool(ranges)))
        yield fact, ranges

    def _to_the_end(self, first: int, span: Quantity, is_stated: bool) -> tuple[int, int | None]:
        outline = self._original(None if is_stated or span.unit != "days" else span)
        if not is_stated and 0 < outline.last_measured < max(outline.count, outline.last_named, 2):
            first = outline.last_measured + 1
            self.guess(tr("it is taken to be about the periods that have no length yet"))
        if outline.is_perpetual:
            return first, None
        last = outline.count or outline.count_to_maturity(first, span)
        if not last and outline.last_named >= max(first, 2):
            last = outline.last_named
            self.guess(
                tr("period {number}, the last that is named, is taken for the last", number=last)
            )
        if not last or last < first:
            raise Unclear(tr("say how many periods there are, or give the maturity"))
        return first, last

    def _own_day(self, fact: f.OwnDay, ranges: Ranges, beside: list[f.Fact]) -> Iterator[Placed]:
        day, number = fact.day, only_period(ranges)
        is_relative = day.anchor in (Anchor.START, Anchor.END) and not day.number
        if fact.form == "start" and day == PLACEMENT and (ranges or ALL_PERIODS)[0][0] == 1:
            return
        if fact.form == "until" and day == MATURITY and (ranges or ALL_PERIODS)[-1][1] is None:
            return
        is_put_off = fact.is_deferred or (fact.form == "paid at" and not fact.may_end)
        if is_put_off and not ranges and (fact.is_deferred or not is_relative):
            raise Unclear(tr("give the numbers of the periods"), fact.place)
        if is_relative or is_put_off:
            yield fact, ranges or ALL_PERIODS
            return
        if not number:
            raise Misfit(tr("a date is for one period: give its number"), fact.place)
        if (
            self._in_amendment
            and any_of(beside, f.Rate, f.Coupon)
            and fact.form in ("start", "until", "")
        ):
            if fact.form == "start" and not any(
                isinstance(o, f.OwnDay | f.Length) and o is not fact for o in beside
            ):
                raise Unclear(tr("to change a rate midway, split the period"), fact.place)
            self.doubt(
                tr("the dates are taken for the period's own; to change a rate midway, split it")
            )
        has_end = any(isinstance(other, f.OwnDay) and other.form == "until" for other in beside)
        if fact.form == "start":
            yield f.Check(fact.place, Day(Anchor.START, number), day), ()
        elif fact.form in ("record", "fixing") or (
            fact.form == "paid at" and (has_end or day.anchor is Anchor.END)
        ):
            yield fact, ranges
        elif any_of(beside, f.Length):
            yield f.Check(fact.place, Day(Anchor.END, number), day), ()
        elif fact.form == "until" or not self._has_length(number):
            yield replace(fact, form="until"), ranges
        else:
            if not fact.form or not self._in_amendment:
                hedge = self.guess if fact.form else self.doubt
                hedge(tr("`{text}` is taken for the day of payment", text=written(day)))
            yield replace(fact, form="paid at"), ranges

    def _has_length(self, number: int) -> bool:
        """If so, a coupon's date is that of its payment, and otherwise that of its period's end."""
        if self._in_amendment:
            return True
        outline = self._original()
        return bool(outline.usual or outline.lengths_of(number, number))


def any_of(facts: list[f.Fact], *kinds: type) -> bool:
    return any(isinstance(fact, kinds) for fact in facts)

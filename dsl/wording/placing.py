"""Gives each fact of a line its periods, and makes a check of what the line says twice."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..core.days import to_date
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
    Dates,
    Day,
    Extent,
    Periods,
    Quantity,
    Ranges,
    only_period,
)

_ALL: Ranges = ((1, None),)
_COUNTS = (Extent.COUNT, Extent.TOTAL, Extent.MORE)


class Context(NamedTuple):
    """Where a line stands. The original terms are edition 0."""

    outline: Outline | None
    edition: int


class Placing(Hedging):
    """`period_count` is the number of periods, if the line states it."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._in_amendment = context, context.edition > 0
        self._reached = self.period_count = 0

    def placed(self, parts: f.Parts) -> list[Placed]:
        found = [each for part in self._joined(parts) for each in self._of_part(part)]
        return list(self._with_one_maturity(found))

    def _with_one_maturity(self, placed: list[Placed]) -> Iterator[Placed]:
        """Of «срок 3 года, погашение 11.03.2028», the date is the term."""
        said = [
            fact for fact, _ in placed if isinstance(fact, f.Setting) and fact.form == "maturity"
        ]
        days = [fact.value for fact in said if isinstance(fact.value, Day)]
        dates = [day for day in days if day.anchor is Anchor.CALENDAR]
        for fact, ranges in placed:
            day = fact.value if isinstance(fact, f.Setting) and fact in said else None
            if len(dates) != 1 or not isinstance(day, Day) or day in dates:
                yield fact, ranges
            elif not day.shifts or day.shifts[0].unit == "days":
                yield f.Check(fact.place, dates[0], day), ()
            elif not (start := self._outline().placement()):
                self.guess(tr("`{text}` is not checked", text=written(day.shifts[0])))
            elif not Quantity(Fraction(dates[0].number - start), "days").agrees_with(day.shifts[0]):
                yield f.Check(fact.place, dates[0], day), ()

    def _outline(self, usual: Quantity | None = None) -> Outline:
        if not self._context.outline:
            raise NeedsOutline(usual)
        return self._context.outline

    def _original(self, usual: Quantity | None = None) -> Outline:
        if self._in_amendment:
            raise Unclear(tr("in an amendment, give the numbers of the periods"))
        return self._outline(usual)

    def _joined(self, parts: f.Parts) -> list[f.Part]:
        """«купоны 1-4: 12%, оферта» shares its periods."""
        joined: list[f.Part] = []
        for part in parts:
            last = next((each for each in reversed(joined) if _is_for_periods(each)), None)
            own = part.periods
            is_of_counted = last and last.periods and last.periods.extent in _COUNTS
            if last and not last.periods and own and own.extent is Extent.TOTAL and not part.facts:
                joined[joined.index(last)] = last._replace(periods=own)
                continue
            is_same = not own or (own.extent is Extent.ALL and is_of_counted)
            if not (last and is_same and _is_for_periods(part)):
                joined.append(part)
                continue
            is_of_days = any(isinstance(fact, f.Dated) for fact in last.facts[:1])
            if (
                is_of_days
                and last.periods
                and last.periods.are_days
                and isinstance(part.facts[0], f.OfPeriods)
            ):
                joined.append(part)  # «оферта после 4 купона, ставка 12%».
                continue
            if (
                last.periods
                and (last is not joined[-1] or is_of_days != isinstance(part.facts[0], f.Dated))
                and not last.periods.leads
            ):
                self.guess(
                    tr("`{text}` is taken to go on to the end of the line", text=last.periods.typed)
                )
            joined[joined.index(last)] = last._replace(facts=last.facts + part.facts)
        return joined

    def _of_part(self, part: f.Part) -> Iterator[Placed]:
        periods, facts = part.periods, list(part.facts)
        if periods and periods.length:
            facts.insert(0, f.Length(periods.place, periods.length, True))
        kinds = [
            (type(fact), getattr(fact, "form", ""))
            for fact in facts
            if isinstance(fact, f.OfPeriods | f.Option)
        ]
        if len(set(kinds)) < len(kinds):
            raise Misfit(tr("the line says two things of the same periods"), facts[-1].place)
        ranges = self._ranges(periods, facts) if periods else ()
        if periods and periods.extent in _COUNTS:
            yield from self._count(periods, ranges, facts)
        for fact in facts:
            if isinstance(fact, f.OfPeriods):
                yield from self._of_periods(fact, periods, ranges, facts)
            else:
                yield from self._of_bond(fact, periods, ranges)
        self._reached = max((last or 0 for _, last in ranges), default=self._reached)

    def _ranges(self, periods: Periods, facts: list[f.Fact]) -> Ranges:
        """Empty for all of them, and for the rest: those depend on what is said."""
        count, has_length = periods.number or 0, _any(facts, f.Length)
        numbers_needed = Unclear(tr("give the numbers of the periods"))
        if periods.extent is Extent.LAST:
            outline = self._original()
            last = outline.count or outline.last_measured
            if (
                last < count
                or outline.is_perpetual
                or (not outline.count and _any(facts, f.Length, f.OwnDay))
            ):
                raise numbers_needed
            return ((last - count + 1, last),)
        if periods.extent not in _COUNTS or not facts or periods.extent is Extent.TOTAL:
            return periods.ranges
        if self._in_amendment or _any(facts, f.Dated, f.Treatment, f.OwnDay, f.Removal):
            raise numbers_needed
        if periods.extent is Extent.MORE and not self._reached:
            raise numbers_needed
        if (
            not has_length
            and periods.extent is Extent.COUNT
            and (periods.may_be_count or not self._reached)
        ):
            hedge = self.doubt if periods.may_be_count or not periods.leads else self.guess
            hedge(
                tr(
                    "`{text}` is taken to count from period {number}",
                    text=periods.typed,
                    number=self._reached + 1,
                )
            )
        return ((self._reached + 1, self._reached + count),)

    def _count(self, periods: Periods, ranges: Ranges, facts: list[f.Fact]) -> Iterator[Placed]:
        """Where it sets no length, or amends, a count is a figure to check."""
        is_total = periods.extent is Extent.TOTAL
        if facts and not (is_total and (self._in_amendment or not _any(facts, f.Length))):
            return
        if not is_total and (periods.extent is Extent.MORE or self._reached):
            raise Misfit(tr("the line gives no length, rate or amount for its periods"))
        last = ranges[0][1] or 0
        self.period_count = 0 if self._in_amendment else last
        yield f.Check(periods.place, Day(Anchor.END, last), MATURITY), ()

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
            yield self._amount(fact, ranges or _ALL, bool(periods), beside)
        else:
            yield fact, ranges or _ALL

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
        if _any(beside, f.Rate):
            return check, ()
        if not is_stated and not self._in_amendment and self._original().has_rates:
            # A broker's page gives the next coupon beside the rate.
            self.doubt(tr("another line gives the rate, so the amount is taken as a check"))
            return check, ()
        return fact, ranges

    def _length(
        self, fact: f.Length, ranges: Ranges, is_stated: bool, beside: list[f.Fact]
    ) -> Iterator[Placed]:
        span, has_figure = fact.span, _any(beside, f.Rate, f.Coupon)
        as_length = tr("`{text}` is taken for the length of each period", text=written(span))
        if not is_stated and not span.is_recurring and not fact.is_named:
            self.doubt(as_length)
        first, last = (ranges or _ALL)[-1]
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
        if fact.form == "start" and day == PLACEMENT and (ranges or _ALL)[0][0] == 1:
            return
        if fact.form == "until" and day == MATURITY and (ranges or _ALL)[-1][1] is None:
            return
        is_put_off = fact.is_deferred or (fact.form == "paid at" and not fact.may_end)
        if is_put_off and not ranges and (fact.is_deferred or not is_relative):
            raise Unclear(tr("give the numbers of the periods"), fact.place)
        if is_relative or is_put_off:
            yield fact, ranges or _ALL
            return
        if not number:
            raise Misfit(tr("a date is for one period: give its number"), fact.place)
        if (
            self._in_amendment
            and _any(beside, f.Rate, f.Coupon)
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
        elif _any(beside, f.Length):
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

    def _of_bond(self, fact: f.Fact, periods: Periods | None, ranges: Ranges) -> Iterator[Placed]:
        if isinstance(fact, f.Dated):
            if periods and not ranges:
                if periods.extent is Extent.REST or self._in_amendment:
                    raise Unclear(tr("give the numbers of the periods"), fact.place)
                ranges = _ALL
            yield from _dated(fact, ranges)
        elif isinstance(fact, f.LifeStart):
            is_set = self._original().has_placement
            yield (
                (
                    f.Check(fact.place, PLACEMENT, fact.day)
                    if is_set
                    else f.Setting(fact.place, "placement", fact.day)
                ),
                (),
            )
        elif isinstance(fact, f.FormerMaturity):
            self._check_former_maturity(fact)
        elif isinstance(fact, f.DayCount | f.Removal):
            if periods and not ranges and periods.extent is not Extent.ALL:
                raise Unclear(tr("give the numbers of the periods"), fact.place)
            yield fact, ranges
        else:
            yield fact, ()

    def _check_former_maturity(self, fact: f.FormerMaturity) -> None:
        """An `expect` cannot look at the edition before its own."""
        former = self._outline().last_day() if self._context.edition == 1 else None
        if not former or fact.day.anchor is not Anchor.CALENDAR:
            self.guess(tr("`{text}` is not checked", text=written(fact.day)))
        elif former != fact.day.number:
            raise Unclear(tr("the former maturity is {day}", day=to_date(former)), fact.place)


def _dated(fact: f.Dated, ranges: Ranges) -> Iterator[Placed]:
    """A day that is given twice, as «728-й день (13.03.2027)», is checked."""
    dates, number = fact.dates, only_period(ranges)
    if not dates and not ranges:
        raise Misfit(tr("say on which day"), fact.place)
    if dates and ranges and (not number or len(dates.days) > 1):
        raise Misfit(tr("a date is for one period: give its number"), fact.place)
    own_end = Day(Anchor.END, number or 0)
    if dates:
        yield fact, ()
        again = (*dates.again, *[own_end] * bool(ranges))
        yield from ((f.Check(fact.place, dates.days[0], day), ()) for day in again)
    elif fact.form != "write down":
        yield fact, ranges
    elif number:
        yield replace(fact, dates=Dates((own_end,))), ()
    else:
        raise Misfit(tr("say on which day"), fact.place)


def _any(facts: list[f.Fact], *kinds: type) -> bool:
    return any(isinstance(fact, kinds) for fact in facts)


def _is_for_periods(part: f.Part) -> bool:
    return bool(part.periods) or any(
        isinstance(fact, f.OfPeriods) or (isinstance(fact, f.Dated) and not fact.dates)
        for fact in part.facts
    )

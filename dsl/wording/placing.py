"""Gives each fact of a line its periods, and makes a check of what the line says twice."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ..core.days import to_date
from ..core.i18n import tr
from . import facts as f
from .caveats import Misfit, Unclear
from .period_placing import ALL_PERIODS, PeriodPlacing, any_of
from .printer import Placed, written
from .values import (
    MATURITY,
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

_COUNTS = (Extent.COUNT, Extent.TOTAL, Extent.MORE)


class Placing(PeriodPlacing):
    """`period_count` is the number of periods, if the line states it."""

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
        count, has_length = periods.number or 0, any_of(facts, f.Length)
        numbers_needed = Unclear(tr("give the numbers of the periods"))
        if periods.extent is Extent.LAST:
            outline = self._original()
            last = outline.count or outline.last_measured
            if (
                last < count
                or outline.is_perpetual
                or (not outline.count and any_of(facts, f.Length, f.OwnDay))
            ):
                raise numbers_needed
            return ((last - count + 1, last),)
        if periods.extent not in _COUNTS or not facts or periods.extent is Extent.TOTAL:
            return periods.ranges
        if self._in_amendment or any_of(facts, f.Dated, f.Treatment, f.OwnDay, f.Removal):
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
        if facts and not (is_total and (self._in_amendment or not any_of(facts, f.Length))):
            return
        if not is_total and (periods.extent is Extent.MORE or self._reached):
            raise Misfit(tr("the line gives no length, rate or amount for its periods"))
        last = ranges[0][1] or 0
        self.period_count = 0 if self._in_amendment else last
        yield f.Check(periods.place, Day(Anchor.END, last), MATURITY), ()

    def _of_bond(self, fact: f.Fact, periods: Periods | None, ranges: Ranges) -> Iterator[Placed]:
        if isinstance(fact, f.Dated):
            if periods and not ranges:
                if periods.extent is Extent.REST or self._in_amendment:
                    raise Unclear(tr("give the numbers of the periods"), fact.place)
                ranges = ALL_PERIODS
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


def _is_for_periods(part: f.Part) -> bool:
    return bool(part.periods) or any(
        isinstance(fact, f.OfPeriods) or (isinstance(fact, f.Dated) and not fact.dates)
        for fact in part.facts
    )

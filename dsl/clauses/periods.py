"""When the bond starts and ends, and how long its periods are."""

from collections.abc import Hashable, Iterator

from ..core.codes import Code
from ..core.days import last_day_of, month_of, new_year, show_day, to_date
from ..core.i18n import mark, tr
from ..core.problems import Problem
from ..core.spans import START
from ..model import builtins as b
from ..model import formula as f
from ..model import kinds as k
from ..model.clause import Clause, Subject, declare
from ..model.day_counts import MonthRun
from ..model.slots import Date, TimeSpan
from ..runtime.arithmetic import whole
from .contexts import Timeline
from .facts import Fact
from .meaning import Default, Normalised, Reader, SingleValue
from .roles import Scheduled

PLACEMENT: Subject["Placement"] = Subject("placement", mark("placement"))
MATURITY: Subject["Maturity | Perpetual"] = Subject("maturity", mark("maturity"))
LENGTH: Subject["Length"] = Subject("length", mark("length"))


@declare("placement", "placement {day}", mark("placement starts {day}"))
class Placement(SingleValue):
    subject = PLACEMENT
    day: Date

    def shown(self, reader: Reader) -> str:
        return show_day(reader.schedule.life.first_day)


@declare("maturity", "maturity {day}", mark("the bonds mature {day}"))
class Maturity(SingleValue, Scheduled):
    subject = MATURITY
    day: Date

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterator[Fact]:
        stated, life = dates.date(self.day), dates.life
        if stated != life.last_day:
            message = tr(
                "the maturity is {stated}, but the last period, {number}, ends on {end}",
                stated=to_date(stated),
                number=life.count,
                end=to_date(life.last_day),
            )
            hint = tr("check the lengths of the periods, or state the new maturity")
            yield Problem(Code.MATURITY_MISMATCH, self.span, message, hint)

    def shown(self, reader: Reader) -> str:
        return AT_LAST_END.shown(reader, 0)


@declare("perpetual", "perpetual", mark("the bonds have no maturity"))
class Perpetual(SingleValue):
    subject = MATURITY

    def shown(self, reader: Reader) -> str:
        return tr("perpetual")


class _AtLastEnd(Default):
    def written(self, reader: Reader) -> Hashable:
        return self.shown(reader, 0)

    def shown(self, reader: Reader, number: int) -> str:
        return show_day(reader.schedule.life.last_day)

    def in_words(self, dates: Timeline, number: int) -> Clause:
        return Maturity(span=START, day=f.Constant(k.DATE, START, dates.life.last_day))

    def source(self, reader: Reader) -> Clause | None:
        return reader.schedule.rules[-1].of(LENGTH)


AT_LAST_END = _AtLastEnd(MATURITY, of_periods=False)


class Length(Normalised):
    subject = LENGTH

    def end(self, dates: Timeline, number: int) -> int:
        raise NotImplementedError

    def constant_days(self) -> int:
        """If every period is so many days, they are laid out at once; otherwise 0."""
        return 0

    def resolved(self, reader: Reader, number: int) -> Hashable:
        """`until placement + 30 * j` is `30 days`."""
        ends, months = reader.schedule.ends, reader.schedule.months
        return ends[number] - ends[number - 1], months.get(number) if reader.months_count else None


@declare("length", "{duration}", mark("{period} lasts {duration}"))
class Lasts(Length):
    duration: TimeSpan

    def end(self, dates: Timeline, number: int) -> int:
        count, unit, at = dates.constant(self.duration, number), self.duration.kind, self.span
        start = dates.end(number - 1, at)
        if unit is not k.MONTHS:
            return dates.move(start, count, unit, at)
        anchor, before, _ = dates.months.get(number - 1, (start, 0, 0))
        months = whole(count, at)
        dates.months[number] = MonthRun(anchor, before + months, months)
        return dates.move(anchor, before + months, unit, at)

    def constant_days(self) -> int:
        if self.duration.kind is k.DAYS and isinstance(self.duration, f.Duration):
            count = self.duration.parts[0]
            if isinstance(count, f.Constant) and isinstance(count.value, int):
                return count.value
        return 0


@declare("until", "until {day}", mark("{period} ends {day}"))
class Until(Length):
    day: Date

    def end(self, dates: Timeline, number: int) -> int:
        end, step = dates.date(self.day, number), self._months_between_ends(dates, number)
        if step > 0 and dates.end(number - 1, self.span) == last_day_of(month_of(end) - step):
            # Months that count from a 31st end on last days, as this period's neighbours would.
            anchor = new_year(to_date(end).year) + 30
            dates.months[number] = MonthRun(anchor, to_date(end).month - 1, step)
        return end

    def _months_between_ends(self, dates: Timeline, number: int) -> int:
        """6 for `month_end(start + 6 months)` or `month_end(placement + (6 * j) months)`."""
        call = f.core(self.day)
        if not isinstance(call, f.Call) or call.builtin is not b.MONTH_END:
            return 0
        for node in f.walk(call):
            if isinstance(node, f.Shift) and node.unit is k.MONTHS and node.signs[0] == "+":
                base, count = node.parts
                if count.uses == b.USES_J:
                    return int(dates.constant(count, number + 1) - dates.constant(count, number))
                if not count.uses and base.uses & b.USES_PERIOD_DATES:
                    return int(dates.constant(count))
        return 0

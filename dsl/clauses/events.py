"""A decision's own deadlines."""

from collections.abc import Hashable, Iterator

from ..core.i18n import mark
from ..model.clause import Subject, declare
from ..model.slots import Date, DateFromT, Text, TimeSpan
from ..runtime.entry import EntryKind, Role
from .contexts import Timeline
from .facts import Fact, Occasion
from .meaning import Normalised, Reader
from .roles import Scheduled, recurring_days

EVENT: Subject["Deadline | RecurringDeadline"] = Subject(
    "event", mark("event"), removed_by=("event",), named=True
)

DEADLINE = EntryKind("event", mark("deadline"), Role.NOTICE)


class _Event(Scheduled, Normalised):
    subject = EVENT

    def resolved(self, reader: Reader, number: int) -> Hashable:
        """A deadline is its days, however they are reached."""
        return tuple(occasion.day for occasion in reader.occasions(self, number))


@declare("event", "event {name} at {day}", mark("the deadline for {name} falls {day}"))
class Deadline(_Event):
    name: Text
    day: Date

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterator[Fact]:
        yield Occasion(DEADLINE, dates.date(self.day, number), self, number)


@declare(
    "recurring_event",
    "event {name} at {day}, every {step} from {first} until {last}",
    mark(
        "the deadline for {name} falls {day}; calculation dates come every {step} from "
        "{first:of} until {last:until}"
    ),
)
class RecurringDeadline(_Event):
    name: Text
    day: DateFromT
    step: TimeSpan
    first: Date
    last: Date

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterator[Fact]:
        for day in recurring_days(dates, self, self.step, self.first, self.last):
            yield Occasion(DEADLINE, dates.date(self.day, 0, day), self, 0)

"""When a period's rate is determined."""

from collections.abc import Hashable, Iterator

from ..core.i18n import mark
from ..model.clause import Subject, declare
from ..model.slots import Date
from ..runtime.entry import EntryKind, Role
from .contexts import Timeline
from .facts import Fact, Occasion
from .meaning import Normalised, Reader
from .rates import SetByIssuer, rate_of
from .roles import Scheduled

FIXING: Subject["Fixing"] = Subject("fixing", mark("fixing"), removed_by=("fixing",), of_parts=True)

RATE_IS_FIXED = EntryKind("fixing", mark("rate is fixed"), Role.NOTICE)
RATE_DEADLINE = EntryKind("rate_deadline", mark("issuer sets the rate by"), Role.NOTICE)


@declare("fixing", "fixing {day}", mark("the rate is determined {day}"))
class Fixing(Scheduled, Normalised):
    subject = FIXING
    day: Date

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterator[Fact]:
        own = dates.splits.get(number, [])[part - 1 : part] if part else [None]
        by_issuer = isinstance(rate_of(dates.rules[number], part), SetByIssuer)
        # A part that is not there has been reported.
        for stretch in own:
            day = dates.fixing(number, stretch, self.span)
            yield Occasion(RATE_DEADLINE if by_issuer else RATE_IS_FIXED, day, self, number)

    def resolved(self, reader: Reader, number: int) -> Hashable:
        return tuple((occasion.kind, occasion.day) for occasion in reader.occasions(self, number))

"""The day count: a statement for the bond, or a rule for periods."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Annotated

from ..core.codes import Code
from ..core.i18n import mark, tr
from ..core.problems import Problem
from ..core.spans import START
from ..model.clause import Clause, Subject, declare
from ..model.day_counts import ACT_365, BASES, Basis
from ..model.slots import Label
from .contexts import Timeline
from .facts import Fact
from .meaning import Default, Reader, SingleValue
from .roles import Checked, Scheduled, Site

DAY_COUNT: Subject["DayCount"] = Subject("day_count", mark("day count"))

_OTHER_NAMES = {"ACT/365F": "ACT/365", "ACT/ACT ISMA": "ACT/ACT ICMA"}


def _usual_name(typed: str) -> str:
    name = typed.replace("ACTUAL", "ACT")
    name = _OTHER_NAMES.get(name, name)
    return name if name in BASES else typed


@declare("day_count", "day count {name}", mark("interest is calculated on the {name} basis"))
class DayCount(SingleValue, Checked, Scheduled):
    subject = DAY_COUNT
    name: Annotated[str, Label(quoted=False, tidy=_usual_name)]

    @property
    def basis(self) -> Basis:
        return BASES.get(self.name, ACT_365)

    def check(self, site: Site) -> Iterator[Problem]:
        if self.name not in BASES:
            message = tr("unknown day count `{name}`", name=self.name)
            hint = tr("use one of: {choices}", choices=", ".join(BASES))
            yield Problem(Code.BAD_DAY_COUNT, self.span, message, hint)

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterable[Fact]:
        if self.basis.needs_months and not dates.months:
            message = tr("ACT/ACT ICMA needs regular periods that are measured in months")
            hint = tr("write `{text}`", text="6 months")
            raise Problem(Code.BAD_DAY_COUNT, self.span, message, hint)
        return ()


def basis_of(dates: Timeline, number: int) -> Basis:
    stated = dates.rules[number].of(DAY_COUNT) or dates.edition.statements.of(DAY_COUNT)
    return stated.basis if stated else ACT_365


class _AsStated(Default):
    def written(self, reader: Reader) -> Hashable:
        return self.shown(reader, 0)

    def shown(self, reader: Reader, number: int) -> str:
        return basis_of(reader.schedule, 0).name

    def in_words(self, dates: Timeline, number: int) -> Clause:
        return DayCount(span=START, name=basis_of(dates, 0).name)

    def source(self, reader: Reader) -> Clause | None:
        return reader.schedule.edition.statements.of(DAY_COUNT)


DAY_COUNT_OF_BOND = _AsStated(DAY_COUNT)

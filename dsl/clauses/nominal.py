"""The nominal: its size, its index, and the currency that it is paid in."""

from collections.abc import Iterable, Iterator
from typing import Annotated

from ..core.codes import Code
from ..core.days import to_date
from ..core.exact import to_roubles
from ..core.i18n import mark, show, tr
from ..core.problems import Problem
from ..core.values import Amount, Unknown, plain
from ..model import builtins as b
from ..model import kinds as k
from ..model.clause import Subject, declare
from ..model.formula import Formula
from ..model.slots import OF_NOMINAL, Date, DateFromT, Slot
from ..runtime.arithmetic import rounded
from .contexts import Timeline, Valuer
from .facts import Fact, IndexFrozen
from .identity import not_whole
from .meaning import Reader, SingleValue
from .roles import Checked, Scheduled, Site

NOMINAL: Subject["Nominal"] = Subject("nominal", mark("nominal"))
INDEXATION: Subject["Indexation"] = Subject(
    "indexation", mark("indexation"), removed_by=("indexation",)
)
SETTLEMENT: Subject["PaidInRoubles"] = Subject(
    "settlement", mark("payment in roubles"), removed_by=("payment in roubles",)
)


@declare("nominal", "nominal {amount}", mark("the nominal of one bond is {amount}"))
class Nominal(SingleValue, Checked):
    subject = NOMINAL
    amount: Annotated[Formula, Slot((k.MONEY,), 0, is_round=True)]

    def check(self, site: Site) -> Iterable[Problem]:
        message = mark("the nominal is whole kopecks above zero, of at most {limit} digits")
        return () if site.edition.nominal else not_whole(self.amount, message)

    def shown(self, reader: Reader) -> str:
        edition = reader.schedule.edition
        return f"{show(to_roubles(edition.nominal))} {edition.currency}"


@declare(
    "indexation",
    "nominal indexed by {index}[ until {until}]",
    mark("the nominal is indexed[ until {until:until}]; its multiplier {index:is}"),
)
class Indexation(Scheduled):
    subject = INDEXATION
    index: Annotated[
        Formula,
        Slot((k.PLAIN, k.PERCENT), b.USES_T | b.USES_SCHEDULE | b.USES_MARKET, unit=OF_NOMINAL),
    ]
    until: Date | None

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterator[Fact]:
        if self.until:
            yield IndexFrozen(dates.date(self.until))

    def whole_nominal(self, amounts: Valuer, day: int) -> Amount:
        index = amounts.on_day(self.index, 0, day, day)
        if not isinstance(number := plain(index), Unknown) and number <= 0:
            message = tr("the index is not above zero on {day}", day=to_date(day))
            raise Problem(Code.BAD_AMOUNT, self.index.span, message)
        return rounded(index * amounts.schedule.edition.nominal, self.index.span)


@declare(
    "settlement",
    "paid in roubles at the rate on {rate_day}",
    mark(
        "payments are made in roubles, at the Bank of Russia's rate {rate_day}, where the "
        "calculation date is the day that a payment is due"
    ),
)
class PaidInRoubles(Checked):
    subject = SETTLEMENT
    rate_day: DateFromT

    def check(self, site: Site) -> Iterator[Problem]:
        if site.edition.currency == "RUB":
            yield Problem(Code.CONFLICT, self.span, tr("the nominal is in roubles already"))

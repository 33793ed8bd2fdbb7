"""Puts and calls, each a statement or a rule for periods."""

from collections.abc import Hashable, Iterator
from typing import ClassVar, cast

from ..core.codes import Code
from ..core.days import show_day, to_date
from ..core.i18n import mark, tr
from ..core.problems import Problem
from ..core.values import Amount, assuming
from ..model import formula as f
from ..model import kinds as k
from ..model.clause import Form, Subject, declare
from ..model.formula_text import formula_text
from ..model.slots import Date, Day, TimeSpan
from ..runtime.entry import Entry, EntryKind, Role
from ..syntax.vocabulary import spell_keyword
from .contexts import Timeline, Valuer
from .facts import Fact, Occasion
from .meaning import Normalised, Reader
from .prices import Priced
from .roles import Dated, Scheduled, require_during_life

PUT: Subject["Priced"] = Subject("put", mark("put"), removed_by=("puts", "put"))
CALL: Subject["Priced"] = Subject("call", mark("call"), removed_by=("calls", "call"))

PUT_WINDOW = EntryKind("put_window", mark("put window"), Role.NOTICE)
PUT_DUE = EntryKind(
    "put", mark("put"), Role.OPTION, mark("put price on {day}, before accrued interest")
)
CALL_DUE = EntryKind(
    "call", mark("call"), Role.OPTION, mark("call price on {day}, before accrued interest")
)

Window = tuple[int, int]


class Option(Occasion):
    """`window` is the first and the last day of notice."""

    clause: Priced

    def __init__(
        self, kind: EntryKind, day: int, clause: Priced, number: int, window: Window | None
    ) -> None:
        super().__init__(kind, day, clause, number)
        self.window = window

    def amount(self, amounts: Valuer) -> Amount:
        return self.clause.principal(amounts, self.number, self.day)

    def notices(self) -> Iterator[Entry]:
        if self.window:
            first, last = self.window
            yield Entry(first, PUT_WINDOW, self.number, 0, clause=self.clause, until=last)


class _PutDetail(Form):
    misplaced = (
        mark("a notice or a purchase date must follow its put, once"),
        mark("write `put at 100%, notice in last 5 business days`"),
    )


class Notice(_PutDetail):
    if_backwards: ClassVar[str]

    def window(self, dates: Timeline, number: int) -> Window:
        raise NotImplementedError


@declare(
    "notice_dates",
    "notice from {first} to {last}",
    mark("notice is given from {first:of} through {last:to}"),
)
class NoticeBetween(Notice):
    if_backwards = mark("put the earlier date first")
    first: Date
    last: Date

    def window(self, dates: Timeline, number: int) -> Window:
        return dates.date(self.first, number), dates.date(self.last, number)


@declare(
    "notice_span",
    "notice in last {duration}",
    mark("notice is given in the last {duration} of the period"),
)
class NoticeInLast(Notice):
    if_backwards = mark("the window must last at least a day")
    duration: TimeSpan

    def window(self, dates: Timeline, number: int) -> Window:
        after, unit = dates.ends[number] + 1, self.duration.kind
        first = dates.move(after, -dates.constant(self.duration, number), unit, self.duration.span)
        return first, dates.calendar.before[after] if unit is k.BUSINESS_DAYS else after - 1


@declare("purchase", "purchase at {day}", mark("the bonds are bought {day}"))
class Purchase(_PutDetail):
    day: Date


class _Exercisable(Priced):
    entry: ClassVar[EntryKind]

    def _option(self, dates: Timeline, day: int, number: int, notice: Notice | None) -> Option:
        require_during_life(dates, day, self)
        window = notice.window(dates, number) if notice else None
        if notice and window and window[0] > window[1]:
            message = tr(
                "the notice window runs backwards, from {first} to {last}",
                first=to_date(window[0]),
                last=to_date(window[1]),
            )
            raise Problem(Code.DATES_OUT_OF_ORDER, notice.span, message, tr(notice.if_backwards))
        if notice and window and window[1] > day:
            message = tr(
                "notice from {first} to {last} must end by the purchase, {day}",
                first=to_date(window[0]),
                last=to_date(window[1]),
                day=to_date(day),
            )
            raise Problem(Code.DATES_OUT_OF_ORDER, notice.span, message)
        return Option(self.entry, day, self, number, window)


class _OptionRule(_Exercisable, Scheduled, Normalised):
    def resolved(self, reader: Reader, number: int) -> Hashable:
        """An option is its price and its days, however they are reached."""
        option = cast(Option, reader.occasions(self, number)[0])
        return reader.price(self.price, number), option.day, option.window


@declare("inferred_price", "inferred", mark("that price is inferred, not taken from the decision"))
class InferredPrice(Form):
    pass


@declare(
    "put",
    "put at {price} on {day}[, {notice}][, {inferred}]",
    mark(
        "holders may have the issuer buy the bonds {days}; the price {price:is}"
        "[; {notice}][; {inferred}]"
    ),
)
class Put(_Exercisable, Dated):
    subject = PUT
    entry = PUT_DUE
    affects_amounts = False
    day: Day
    notice: NoticeBetween | None
    inferred: InferredPrice | None

    def principal(self, amounts: Valuer, number: int, day: int) -> Amount:
        price = super().principal(amounts, number, day)
        if not self.inferred:
            return price
        return assuming(price, tr("the put's price is inferred, not taken from the decision"))

    def on_day(self, dates: Timeline, day: int, number: int) -> Occasion:
        return self._option(dates, day, number, self.notice)

    def size_text(self, occasion: Occasion) -> str:
        price, window = formula_text(f.core(self.price)), cast(Option, occasion).window
        price += f", {spell_keyword('inferred')}" if self.inferred else ""
        return f"{price} ({show_day(window[0])} – {show_day(window[1])})" if window else price


@declare(
    "put_rule",
    "put at {price}[, {details}]",
    mark("holders may have the issuer buy the bonds {end}; the price {price:is}[; {details}]"),
)
class PutAtEnd(_OptionRule):
    subject = PUT
    entry = PUT_DUE
    separator = ", "
    details: tuple[Notice | Purchase, ...]

    def own_sentence(self) -> str:
        if any(isinstance(each, Purchase) for each in self.details):
            return mark(
                "holders may have the issuer buy the bonds; the price {price:is}; {details}"
            )
        return self.sentence

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterator[Fact]:
        notice = next((each for each in self.details if isinstance(each, Notice)), None)
        purchase = next((each for each in self.details if isinstance(each, Purchase)), None)
        day = dates.date(purchase.day, number) if purchase else dates.ends[number]
        yield self._option(dates, day, number, notice)


@declare(
    "call",
    "call at {price} on {on}",
    mark("the issuer may redeem the bonds early {days}; the price {price:is}"),
)
class Call(_Exercisable, Dated):
    subject = CALL
    entry = CALL_DUE
    affects_amounts = False
    on: tuple[Day, ...]

    def on_day(self, dates: Timeline, day: int, number: int) -> Occasion:
        return self._option(dates, day, number, None)


@declare(
    "call_rule",
    "call at {price}[ on {day}]",
    mark("the issuer may redeem the bonds early {end}; the price {price:is}"),
)
class CallAtEnd(_OptionRule):
    subject = CALL
    entry = CALL_DUE
    day: Date | None

    def own_sentence(self) -> str:
        on_day = mark("the issuer may redeem the bonds early {day}; the price {price:is}")
        return on_day if self.day else self.sentence

    def resolve(self, dates: Timeline, number: int, part: int) -> Iterator[Fact]:
        day = dates.date(self.day, number) if self.day else dates.ends[number]
        yield self._option(dates, day, number, None)

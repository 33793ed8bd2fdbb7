"""The ways to name a day: `728-й день с даты размещения`, `за 5 рабочих дней до начала`."""

from ...core.i18n import tr
from ..phrase import Phrase
from ..scanner import Token
from ..values import MATURITY, PLACEMENT, Anchor, Dates, Day, Formula, Periods, Quantity


def shift(span: Quantity, is_back: bool = False) -> Quantity:
    """A bare number counts days."""
    return Quantity(-span.number if is_back else span.number, span.unit or "days")


def calendar_day(phrase: Phrase, day: Token) -> Day:
    return Day(Anchor.CALENDAR, int(day.number))


def placement_day(phrase: Phrase) -> Day:
    return PLACEMENT


def maturity_day(phrase: Phrase) -> Day:
    return MATURITY


def after_placement(phrase: Phrase, span: Quantity) -> Day | None:
    is_adrift = span.unit == "business days" and not phrase.has("PLACEMENT")
    return Day(Anchor.PLACEMENT, 0, (shift(span),)) if span.is_whole and not is_adrift else None


def day_by_number(phrase: Phrase, count: Quantity, unit: Token) -> Day | None:
    """«на 1092 день» lacks only its ending. «На 30 дней» is a span."""
    is_ordinal = unit.typed.lower() == "день" and count.number % 10 != 1
    return after_placement(phrase, count) if is_ordinal else None


def likely_after_placement(phrase: Phrase, span: Quantity) -> Day | None:
    phrase.guess(tr("`{text}` is counted from placement", text=phrase.typed))
    may_be_delay = phrase.line.in_amendment or phrase.line_has("COUPON", "PERIOD")
    return None if may_be_delay else after_placement(phrase, span)


def day_by_formula(
    phrase: Phrase, day: Token, signs: tuple[Token, ...] = (), shifts: tuple[Quantity, ...] = ()
) -> Day:
    steps = (shift(span, sign.has("-")) for sign, span in zip(signs, shifts, strict=True))
    return Day(Formula(day.text), 0, tuple(steps))


def offset(
    phrase: Phrase,
    span: Quantity,
    anchor: Token,
    is_after: object = False,
    is_previous: object = False,
) -> Day | None:
    if anchor.has("END", "PAY"):
        base = Anchor.START if is_previous else Anchor.END
    elif is_previous:
        return None
    else:
        base = Anchor.START if anchor.has("START") else Anchor.TODAY
    return Day(base, 0, (shift(span, not is_after),))


def period_start(phrase: Phrase) -> Day:
    return Day(Anchor.START)


def before_today(phrase: Phrase, today: Token, span: Quantity) -> Day | None:
    return Day(Anchor.TODAY, 0, (shift(span, True),)) if span.is_whole else None


def dates(
    phrase: Phrase,
    day: Day,
    more: tuple[Day, ...] = (),
    again: Day | None = None,
    at_end: Periods | None = None,
) -> Dates | None:
    """Beside a number of days, «3 года» only has to agree with it."""
    if at_end:
        return Dates((day,), (Day(Anchor.END, at_end.only),)) if at_end.only else None
    spans = [
        each.shifts[0]
        for each in (day, again)
        if each and each.anchor is Anchor.PLACEMENT and each.shifts
    ]
    if again and len(spans) == 2 and spans[0].unit != spans[1].unit:
        exact = again if spans[1].unit == "days" else day
        return Dates((exact,)) if spans[0].agrees_with(spans[1]) else None
    return Dates((day, *more), (again,) if again else ())

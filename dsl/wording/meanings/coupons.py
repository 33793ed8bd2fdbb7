"""What is said of coupon periods: their length, dates, rate, amount and payment."""

import re
from dataclasses import replace

from ...core.i18n import tr
from ..caveats import Unclear
from ..facts import (
    Check,
    Coupon,
    DayCount,
    Fact,
    Figure,
    Length,
    OfPeriods,
    OwnDay,
    Parts,
    Rate,
    Treatment,
    one_of,
    stating,
)
from ..phrase import Phrase
from ..printer import written
from ..scanner import Token
from ..values import (
    MATURITY,
    PERCENT,
    Anchor,
    Dates,
    Day,
    Extent,
    OtherRate,
    Periods,
    Quantity,
    RateRule,
)
from .days import shift
from .lines import may_be_a_share, yearly_or_each
from .periods import lone_period
from .principal import require_one_bonds
from .rates import by_issuer

# A bare percentage above this is more likely a price or a share.
_HIGHEST_BARE_RATE = 50
_SHORTEST_PERIOD = 28
_SUM_OF_COUPONS = r"(?i)сумма .*(?:купонов|выплат)\b(?!.*кажд)"
_SUBJECTS = ("COUPON", "PERIOD", "RATE", "YEARLY_RATE", "PAY", "LENGTH", "FLOATING", "STEP")
_DAY_COUNTS = {
    "365": ["ACT/365"],
    "365/365": ["ACT/365"],
    "360": ["ACT/360", "30/360"],
    "365/360": ["ACT/360"],
    "365/366": ["ACT/ACT ISDA", "ACT/365"],
    "ACT/ACT": ["ACT/ACT ISDA", "ACT/ACT ICMA"],
}


def coupons(
    phrase: Phrase,
    periods: Periods | None = None,
    lone: Token | None = None,
    rate: Quantity | Fact | None = None,
    length: Quantity | Token | None = None,
    amount: Quantity | None = None,
    since: Day | None = None,
    till: Day | Dates | None = None,
    day: Dates | None = None,
    of_nominal: object = False,
    is_rate: object = False,
    is_annual: object = False,
    is_floating: object = False,
    is_each: object = False,
    is_named: object = False,
    is_paid: object = False,
    is_apiece: object = False,
) -> Parts | None:
    if is_apiece and periods and periods.only and periods.typed[0].isdigit():
        return None  # «21 купон по 30 дней» is a count.
    if lone and (periods or not phrase.before or not (periods := lone_period(lone))):
        return None
    facts: list[Fact | None] = []
    if isinstance(rate, Quantity):
        is_annual = is_annual or phrase.has("ANNUAL")
        is_open = bool((of_nominal or is_each) and not is_annual)
        is_rate = bool(is_rate or is_annual or phrase.has("FIXED"))
        facts.append(
            None if is_floating else _constant(phrase, rate, is_rate, bool(is_annual), is_open)
        )
    elif rate:
        if isinstance(rate, Rate) and isinstance(rate.rule.base, OtherRate) and not periods:
            return None
        if (
            isinstance(length, Quantity)
            and not length.is_recurring
            and phrase.has("RUONIA")
            and not is_named
        ):
            return None  # «6-месячная RUONIA» is another series, not a period's length.
        facts.append(rate)
    if length and phrase.has("TERM") and not periods and not phrase.before:
        return None  # The bond's own term.
    if length:
        facts.append(_length(phrase, length, bool(is_named), bool(is_paid)))
    if amount and periods and periods.number != 1 and re.search(_SUM_OF_COUPONS, phrase.typed):
        phrase.doubt(tr("the amount is taken to be of each coupon"))
    if amount:
        facts.append(_amount(phrase, amount, bool(periods), len(facts) > 0))
    if since:
        facts.append(OwnDay(phrase.place, "start", since))
    for form, given in (("until", till), ("", day)):
        facts += _own_day(phrase, form, given) if given else []
    is_count = periods and periods.extent in (Extent.COUNT, Extent.TOTAL, Extent.MORE)
    if None in facts or not (facts or is_count) or (day and rate and day.days[0] == MATURITY):
        return None
    if not phrase.has(*_SUBJECTS):
        facts = [replace(f, has_subject=False) if isinstance(f, OfPeriods) else f for f in facts]
    return stating(*facts, periods=periods)


def _constant(
    phrase: Phrase, rate: Quantity, is_named: bool, is_annual: bool, is_open: bool
) -> Fact | None:
    def fixed(size: Quantity) -> Rate:
        return Rate(
            phrase.place, RateRule("fixed", size._replace(unit=PERCENT)), is_named, is_annual
        )

    if not is_named and rate.number > _HIGHEST_BARE_RATE:
        return None
    if is_open:
        return yearly_or_each(fixed(rate), rate)
    if rate.unit:
        return fixed(rate)
    if rate.is_spelt or not is_named or (phrase.after and phrase.after.has("COUPON", "PERIOD")):
        return None
    text = written(rate)
    phrase.guess(tr("`{text}` is taken for a percentage", text=text))
    sizes = [rate, *[rate._replace(number=rate.number * 100)] * (0 < rate.number < 1)]
    question = tr("`{text}` may be a percentage or a ratio", text=text)
    return one_of(phrase.place, question, [("", fixed(size)) for size in sizes])


def _length(phrase: Phrase, length: Quantity | Token, is_named: bool, is_paid: bool) -> Fact | None:
    if isinstance(length, Token):
        return Length(phrase.place, Quantity(length.number, "days"), True)
    if not length.unit:
        if not length.is_whole or length.number < _SHORTEST_PERIOD:
            return None
        phrase.guess(tr("`{text}` is taken for a number of days", text=length.number))
    span = length._replace(unit=length.unit or "days")
    return Length(phrase.place, span, is_named or phrase.has("COUPON"), is_paid)


def _amount(phrase: Phrase, amount: Quantity, has_periods: bool, has_more: bool) -> Fact | None:
    if amount.unit:
        require_one_bonds(phrase, amount, is_nominal=False)
        return Coupon(phrase.place, amount)
    if amount.is_spelt or has_more or not (has_periods or phrase.has("COUPON")):
        return None
    answers: list[tuple[str, Fact]] = [
        (tr("a rate"), Rate(phrase.place, RateRule("fixed", amount._replace(unit=PERCENT)))),
        (tr("an amount"), Coupon(phrase.place, amount)),
    ]
    if amount.is_whole and amount.number >= _SHORTEST_PERIOD:
        answers.insert(0, (tr("a length"), Length(phrase.place, amount._replace(unit="days"))))
    phrase.as_last_resort()
    return one_of(phrase.place, tr("`{text}` has no unit", text=written(amount)), answers)


def _own_day(phrase: Phrase, form: str, given: Day | Dates, **how: bool) -> list[Fact]:
    day, again = (given, ()) if isinstance(given, Day) else (given.days[0], given.again)
    return [OwnDay(phrase.place, form, day, **how), *(Check(phrase.place, day, d) for d in again)]


def issuer_sets(
    phrase: Phrase, periods: Periods | None = None, **kind_of_rate: object
) -> Parts | None:
    return stating(by_issuer(phrase), periods=periods)


def payment(
    phrase: Phrase,
    periods: Periods | None = None,
    amount: Quantity | None = None,
    day: Day | Dates | None = None,
    other: Periods | None = None,
) -> Parts | None:
    facts = [_amount(phrase, amount, True, True)] if amount else []
    if isinstance(day, Dates):
        facts += _own_day(phrase, "paid at", day, may_end=day.days[0] != MATURITY)
    elif day and day.anchor is not Anchor.END:
        return None
    elif day or other:
        if not (due := day or _end_of(other)):
            return None
        facts.append(OwnDay(phrase.place, "paid at", due, may_end=bool(other)))
    elif phrase.line.in_amendment or not (periods or phrase.has("COUPON", "PERIOD")):
        facts.append(OwnDay(phrase.place, "paid at", Day(Anchor.END)))
    return stating(*facts, periods=periods if facts else None)


def deferral(
    phrase: Phrase,
    periods: Periods | None = None,
    old: Day | None = None,
    day: Day | Dates | None = None,
    other: Periods | None = None,
    delay: Quantity | None = None,
) -> Parts | None:
    due = Day(Anchor.END, 0, (shift(delay),)) if delay else day or _end_of(other)
    if not due or (old and not (periods and periods.only)):
        return None
    check = old and periods and Check(phrase.place, Day(Anchor.END, periods.only or 0), old)
    moved = _own_day(phrase, "paid at", due, is_deferred=True)
    return stating(*moved, check or None, periods=periods)


def _end_of(periods: Periods | None) -> Day | None:
    return Day(Anchor.END, periods.only) if periods and periods.only else None


def treatment(phrase: Phrase, word: Token, periods: Periods | None = None) -> Parts:
    form = "coupon forgiven" if word.has("FORGIVEN") else "coupon capitalised"
    return stating(Treatment(phrase.place, form), periods=periods)


def deadline(
    phrase: Phrase,
    day: Day | Dates,
    periods: Periods | None = None,
    is_record: object = False,
    is_rate: object = False,
    **kind_of_rate: object,
) -> Parts | None:
    """A «дата фиксации» that names neither the rate nor the list of holders may be of either."""
    when = day if isinstance(day, Day) else day.days[0]
    titles = {"record": tr("of the list of holders"), "fixing": tr("of the rate")}
    if is_rate or when.anchor is Anchor.START:
        del titles["record"]
    if is_record or (when.anchor is Anchor.END and not is_rate):
        del titles["fixing"]
    if not titles or when.anchor is Anchor.TODAY or (isinstance(day, Dates) and day.again):
        return None
    answers: list[tuple[str, Fact]] = [
        (title, OwnDay(phrase.place, form, when)) for form, title in titles.items()
    ]
    question = tr("the line does not say what is fixed on that day")
    return stating(one_of(phrase.place, question, answers), periods=periods)


def day_count(
    phrase: Phrase, basis: Token | Quantity, periods: Periods | None = None
) -> Parts | None:
    if isinstance(basis, Token):
        text, names = basis.text, _DAY_COUNTS.get(basis.text, [basis.text])
    else:
        text = str(basis.number)
        names = _DAY_COUNTS.get(text, []) if basis.unit in ("", "days") else []
    if not names:
        return None
    question = tr("`{text}` is more than one day count", text=text)
    answers: list[tuple[str, Fact]] = [("", DayCount(phrase.place, name)) for name in names]
    return stating(one_of(phrase.place, question, answers), periods=periods)


def check_coupon(phrase: Phrase, value: Quantity, periods: Periods | None = None) -> Parts | None:
    is_rate = value.unit == PERCENT
    if not periods or not periods.only or (phrase.has("RATE", "ANNUAL") and not is_rate):
        return None
    return stating(
        Check(phrase.place, Figure("rate" if is_rate else "coupon", periods.only), value)
    )


def check_on_day(phrase: Phrase, word: Token, day: Day, value: Quantity) -> Parts:
    name = "accrued" if word.has("ACCRUED") else "nominal" if word.has("NOMINAL") else "payment"
    return stating(Check(phrase.place, Figure(name, day), value))


def check_maturity(phrase: Phrase, day: Day) -> Parts:
    return stating(Check(phrase.place, MATURITY, day))


def check_period(
    phrase: Phrase, day: Day, periods: Periods | None = None, word: Token | None = None
) -> Parts | None:
    if not periods or not periods.only:
        return None
    anchor = Anchor.START if word and word.has("START") else Anchor.END
    return stating(Check(phrase.place, Day(anchor, periods.only), day))


def share_of_coupon(phrase: Phrase, **roles: object) -> None:
    has_more = phrase.has("PAY", "FORGIVEN", "CAPITALISED", "DEFERRED", "WRITE_DOWN", "REDEMPTION")
    if phrase.line_has("COUPON", "PERIOD") and (has_more or not phrase.tokens[-1].has("%")):
        raise may_be_a_share()


def coupon_repaid(phrase: Phrase) -> None:
    raise Unclear(
        tr("this is the payment of a coupon, not of the nominal; to check it, use `expect`")
    )


def change_of_rate(phrase: Phrase) -> None:
    raise Unclear(tr("this may be a change in the rate; give the new rate itself"))


def stride(phrase: Phrase, **roles: object) -> None:
    raise Unclear(tr("list the numbers of the periods, as in `periods 2, 4, 6`"))


def no_value(phrase: Phrase, **roles: object) -> None:
    if len(phrase.tokens) == len(phrase.line.tokens) > 1:
        raise Unclear(tr("the line gives no length, rate or amount for its periods"))

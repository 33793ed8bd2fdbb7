"""A period's rate. Where a floater's rule is left open, each usual one is an answer."""

import re
from fractions import Fraction

from ...core.i18n import tr
from ...syntax.vocabulary import SERIES, builtin_in_formula
from ...syntax.words import WORD
from ..caveats import Unclear
from ..facts import Fact, Rate, one_of
from ..phrase import Phrase
from ..scanner import LOOKUP, Token
from ..values import Anchor, Day, Formula, Index, OtherRate, Periods, Quantity, RateRule
from .days import shift


def _before(anchor: Anchor, count: int, unit: str) -> Day:
    return Day(anchor, 0, (Quantity(Fraction(-count), unit),) if count else ())


# From the commonest down.
_DAILY = [_before(Anchor.TODAY, days, "days") for days in (7, 1, 0)]
_AHEAD = [_before(Anchor.START, days, "business days") for days in (5, 3, 0)]


def by_issuer(phrase: Phrase) -> Rate:
    return Rate(phrase.place, RateRule("set by issuer"))


def not_set(phrase: Phrase) -> Rate:
    phrase.guess(tr("`{text}` is taken to leave the rate to the issuer", text=phrase.typed))
    return by_issuer(phrase)


def same_rate(
    phrase: Phrase,
    other: Periods | Quantity | None = None,
    margin: Quantity | None = None,
    is_rate: object = False,
) -> Rate | None:
    number = other.only if isinstance(other, Periods) else 0
    if number is None:
        return None
    if not phrase.line_has("RATE"):
        phrase.guess(tr("it is the rates that are taken to be equal"))
    return Rate(phrase.place, RateRule("fixed", OtherRate(number), margin=margin))


def margin(phrase: Phrase, size: Quantity, sign: Token | None = None) -> Quantity:
    if sign and sign.typed == "-":
        phrase.guess(tr("the dash is taken for a minus"))
    return size._replace(number=-size.number) if sign and sign.has("MINUS", "-") else size


def bound(phrase: Phrase, word: Token, size: Quantity) -> Quantity:
    phrase.doubt(tr("check that `{word}` bounds the whole rate", word=word.typed))
    return size


def curve(phrase: Phrase, tenor: Quantity | None = None) -> Index | None:
    if not tenor:
        raise Unclear(tr("give the tenor of the curve, as in `g_curve_5y`"))
    name = f"g_curve_{tenor.number}{tenor.unit[0]}"
    return Index(name) if name in SERIES else None


def index(
    phrase: Phrase,
    series: Token | Index,
    factor: Quantity | None = None,
    is_average: object = False,
) -> Index | None:
    if phrase.has("PER") and not phrase.line_has("AVERAGE"):
        return None
    if isinstance(series, Token):
        series = Index(series.text or ("key_rate" if series.has("KEY_RATE") else "ruonia"))
    return series._replace(factor=factor and factor.number)


def floater(
    phrase: Phrase,
    index: Index | Formula,
    margin: Quantity | None = None,
    floor: Quantity | None = None,
    cap: Quantity | None = None,
    day: Day | None = None,
    lag: Quantity | None = None,
    is_daily: object = False,
    is_once: object = False,
) -> Fact | None:
    rule = RateRule("", index, None, margin, floor, cap)
    if isinstance(index, Formula) and LOOKUP not in index.text:
        return None if day or lag else _of_formula(phrase, rule, index, bool(is_daily))
    if average := next((token for token in phrase.tokens if token.has("AVERAGE")), None):
        phrase.guess(
            tr("`{text}` is taken for a rate that is summed day by day", text=average.typed)
        )
    is_daily = is_daily or average
    if day and (day.anchor is Anchor.END or (is_daily and day.anchor is not Anchor.TODAY)):
        return None
    if lag and lag.is_whole:
        day = Day(Anchor.TODAY, 0, (shift(lag, True),))
    elif lag:
        return None
    if day:
        # `T` is each day in most decisions, and the period's start in some.
        is_open = not is_daily and (lag or re.search(r"(?i)\b[tт] *-", phrase.typed))
        days = [day, day._replace(anchor=Anchor.START)] if is_open else [day]
    elif is_daily:
        days = _DAILY
    else:
        days = _AHEAD if is_once or phrase.has("CURVE", "SERIES") else [*_DAILY[:2], *_AHEAD]
    name = next(
        (t.typed for t in phrase.tokens if t.has("KEY_RATE", "RUONIA", "CURVE")), phrase.typed
    )
    question = tr("the line does not say on which day `{name}` is taken", name=name)
    return one_of(phrase.place, question, [_read_on(phrase, rule, each) for each in days])


def _read_on(phrase: Phrase, rule: RateRule, day: Day) -> tuple[str, Fact]:
    is_daily = day.anchor is Anchor.TODAY
    rate = Rate(phrase.place, rule._replace(form="daily" if is_daily else "floating", lookup=day))
    return tr("day by day") if is_daily else tr("once for the period"), rate


def _of_formula(phrase: Phrase, rule: RateRule, formula: Formula, is_daily: bool) -> Rate | None:
    if phrase.has("AVERAGE") or (rule.margin and rule.margin.number and not phrase.has("SPREAD")):
        return None  # The formula itself takes in what is added to it.
    used = set(map(builtin_in_formula, re.findall(WORD, formula.text)))
    floats = phrase.line_has("FLOATING") or not used.isdisjoint(SERIES)
    form = "daily" if is_daily or "T" in used else "floating" if floats else "fixed"
    return Rate(phrase.place, rule._replace(form=form), is_named=phrase.line_has("RATE") or floats)

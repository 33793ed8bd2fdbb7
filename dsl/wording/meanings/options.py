"""Puts and calls. One with no price is at par."""

from dataclasses import replace
from fractions import Fraction

from ...core.i18n import tr
from ..facts import Fact, Option, Part, Parts, one_of, stating
from ..phrase import Phrase
from ..printer import written
from ..scanner import Token
from ..values import PERCENT, Anchor, Dates, Day, Periods, Quantity, Size

# A percentage outside these, and not called a price, is more likely a rate or a share.
_USUAL_PRICES = 80, 150
_PAR = Quantity(Fraction(100), PERCENT)


def option(
    phrase: Phrase,
    words: tuple[Token, ...] = (),
    price: Size = _PAR,
    premium: Quantity | None = None,
    periods: Periods | None = None,
    days: Dates | None = None,
    window: Quantity | None = None,
    since: Day | None = None,
    till: Day | None = None,
    purchase: Day | None = None,
    is_named: object = False,
) -> Parts | None:
    forms = _whose(phrase, frozenset().union(*(word.tags for word in words)))
    size = _price(phrase, price, premium, bool(is_named))
    notice = Dates((since, till)) if since and till else window
    is_later = not purchase or (purchase.anchor is Anchor.END and purchase.shifts[0].number > 0)
    if not forms or not size or not is_later or ((notice or purchase) and forms != ["put"]):
        return None
    if days and (window or purchase):
        return None  # A put on a date takes no detail but the dates of its notice.
    if periods and periods.number is None:
        phrase.guess(tr("it is taken to hold at the end of each of these periods"))
    is_run = periods and any(first != last for first, last in periods.ranges)
    if periods and is_run and "put" in forms and not periods.are_days:
        phrase.doubt(tr("it is taken to hold at the end of each of these periods"))
    titles = {"call": tr("the issuer's right"), "put": tr("the holders' right")}
    answers: list[tuple[str, Fact]] = [
        (titles[form], Option(phrase.place, form, size, days, notice, purchase)) for form in forms
    ]
    question = tr("the line does not say whose right this is")
    return stating(one_of(phrase.place, question, answers), periods=periods)


def next_option(
    phrase: Phrase, days: Dates, price: Size = _PAR, is_named: object = False
) -> Option | None:
    size = _price(phrase, price, None, bool(is_named))
    return size and Option(phrase.place, "", size, days)


def options(phrase: Phrase, first: Parts, more: tuple[Option, ...] = ()) -> Parts | None:
    """«Колл: 13.03.2027 по 101%, 11.09.2027 по 100%»."""
    if not more:
        return first
    if not isinstance(fact := first[0].facts[0], Option) or not fact.dates:
        return None
    return (*first, *(Part((replace(each, form=fact.form),)) for each in more))


def _whose(phrase: Phrase, tags: frozenset[str]) -> list[str]:
    is_call, is_put = bool(tags & {"CALL", "BY_ISSUER"}), bool(tags & {"PUT", "BY_HOLDERS"})
    is_early = "REDEMPTION" in tags and bool(tags & {"EARLY", "BY_ISSUER", "BY_HOLDERS"})
    if (is_call and is_put) or not (is_early or tags & {"OFFER", "PUT", "CALL"}):
        return []
    if {"OFFER", "BY_ISSUER"} <= tags and "CALL" not in tags:
        phrase.doubt(tr("it is taken for a call, which holders cannot refuse"))
    if is_call or is_put or "OFFER" in tags:
        return ["call" if is_call else "put"]
    if "ISSUER" in tags and not phrase.has("HOLDERS"):
        phrase.guess(tr("it is taken for a call, which holders cannot refuse"))
        return ["call"]
    return ["call", "put"]


def _price(phrase: Phrase, price: Size, premium: Quantity | None, is_named: bool) -> Size | None:
    if not isinstance(price, Quantity) or price.unit not in ("", PERCENT):
        return None if premium else price
    is_usual = _USUAL_PRICES[0] <= price.number <= _USUAL_PRICES[1]
    if not is_usual and not (is_named and price.unit):
        return None
    if not price.unit:
        phrase.guess(tr("`{text}` is taken for a percentage", text=written(price)))
    return Quantity(price.number + (premium.number if premium else 0), PERCENT)

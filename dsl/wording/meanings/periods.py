"""Which periods are meant: `с 1 по 12`, `8-го купонного периода`, `12 купонов`.

Russian tells a period's number from a count of periods by the noun's form, and not always.
"""

import re
from fractions import Fraction

from ...core.i18n import tr
from ...core.limits import MAX_PERIODS
from ..phrase import Phrase
from ..scanner import Token
from ..values import Extent, Periods, Quantity, Ranges, only_period

_PLURAL = "(?i)(?:ы|ов|ам|ами|ах|выплат|платежей|s)$"
_GENITIVE = "(?i)(?:а|ов)$"
# As after «два», «три» and «четыре». «Купонного периода» is not.
_FEW = r"(?i)(?:\w+ых +)?\w+а"
_VERB = "(?i)(?:ть|ти|тся|[её]н[аы]?|ем|[еиюя]т)$"


def _number(count: Quantity) -> int | None:
    return int(count.number) if count.is_whole and 0 < count.number <= MAX_PERIODS else None


def _periods(
    phrase: Phrase,
    extent: Extent,
    ranges: Ranges = (),
    length: Quantity | None = None,
    is_genitive: bool = False,
    may_be_count: bool = False,
) -> Periods:
    leads = not phrase.before or phrase.before.has(",", ";", ".")
    names_coupon = phrase.has("COUPON") and not phrase.has("PERIOD")
    place = phrase.place
    return Periods(
        extent, phrase.typed, place, leads, ranges, length, names_coupon, is_genitive, may_be_count
    )


def lone_period(number: Token) -> Periods | None:
    """A bare number in a list that goes on: «купоны 1-4: 15%, 5: 12%»."""
    only = _number(Quantity(number.number)) if number.typed.isdigit() else None
    return (
        Periods(Extent.LISTED, number.typed, number.place, True, ((only, only),)) if only else None
    )


def one_range(
    phrase: Phrase,
    first: Quantity,
    last: Quantity | None = None,
    is_open: object = False,
    is_until: object = False,
) -> Ranges | None:
    start, stop = _number(first), _number(last or first)
    if not start or not stop or re.search("[0-9][.,][0-9]", phrase.typed):
        return None
    if is_until:
        phrase.guess(tr("the last period that is named is taken to be included"))
    return ((start, None if is_open and not last else stop),)


def ranges(phrase: Phrase, ranges: tuple[Ranges, ...]) -> Ranges:
    return tuple(each[0] for each in ranges)


def listed(phrase: Phrase, ranges: Ranges | Token, noun: Token | None = None) -> Periods | None:
    if isinstance(ranges, Token):
        ranges = ((int(ranges.number), int(ranges.text)),)
    made = _periods(phrase, Extent.LISTED, ranges)
    if not noun:
        return made
    is_led = phrase.tokens[0].has("FROM")
    if is_led and noun.typed.endswith(("ом", "ами")):
        return None  # «с 8-м купоном» is "with", not "from".
    made = made._replace(
        is_genitive=bool(re.search(_GENITIVE, noun.typed)) and not is_led,
    )
    count = only_period(ranges)
    if not count or phrase.has("ORDINAL") or not phrase.tokens[0].has("NUMBER"):
        return made
    if re.search(_PLURAL, noun.typed) or phrase.typed[0].isalpha():
        return None
    is_few = count % 10 in (2, 3, 4) and count % 100 not in (12, 13, 14)
    return made._replace(may_be_count=is_few and bool(re.fullmatch(_FEW, noun.typed)))


def from_period(
    phrase: Phrase,
    noun: Token,
    first: Quantity,
    last: Quantity | None = None,
    is_until: object = False,
) -> Periods | None:
    found = one_range(phrase, first, last, True, is_until)
    return listed(phrase, found, noun) if found else None


def nounless(phrase: Phrase, ranges: Ranges) -> Periods | None:
    """`5-12` or `5-го`; a bare number could be anything."""
    is_bare = only_period(ranges) and not phrase.has("ORDINAL")
    is_bare = is_bare or (phrase.before and phrase.before.has("COUPON", "PERIOD", "DAYS"))
    return None if is_bare else listed(phrase, ranges)


def first_ones(phrase: Phrase, count: Quantity, first: Quantity | None = None) -> Periods | None:
    if not (last := _number(count)) or (first and not (first.number == 1 and first.is_spelt)):
        return None
    return _periods(phrase, Extent.LISTED, ((1, last),))


def last_ones(phrase: Phrase, count: Quantity | None = None) -> Periods | None:
    is_many = re.search(_PLURAL, phrase.typed)
    if not (last := _number(count) if count else None if is_many else 1):
        return None
    is_genitive = bool(re.search("(?i)го |их ", phrase.typed))
    return _periods(phrase, Extent.LAST, ((1, last),), is_genitive=is_genitive)


def all_periods(phrase: Phrase) -> Periods:
    return _periods(phrase, Extent.ALL)


def any_one(phrase: Phrase, one: Token) -> Periods | None:
    """«Длительность одного периода»."""
    return all_periods(phrase) if one.typed.lower() == "одного" else None


def each_of(phrase: Phrase, periods: Periods) -> Periods:
    return periods._replace(is_each=True)


def the_rest(phrase: Phrase) -> Periods | None:
    """«Остаток» is of a sum, and "the next coupon" is one coupon."""
    is_one = re.search(r"(?i)\bостат(?:ок|ка)|next|remainder", phrase.typed)
    if is_one or (phrase.has("COUPON", "PERIOD") and not re.search(_PLURAL, phrase.typed)):
        return None
    return _periods(phrase, Extent.REST)


def except_for(phrase: Phrase, whole: Periods, gaps: Periods) -> Periods | None:
    if Extent.LAST in (whole.extent, gaps.extent) or not gaps.number:
        return None
    left = whole.ranges or ((1, None),)
    for gap_first, gap_last in gaps.ranges:
        earlier = [(first, min(last or MAX_PERIODS, gap_first - 1)) for first, last in left]
        later = [(max(first, (gap_last or 0) + 1), last) for first, last in left]
        left = tuple(sorted(r for r in (*earlier, *later) if r[1] is None or r[0] <= r[1]))
    word = next(token.typed for token in phrase.tokens if token.has("EXCEPT"))
    phrase.doubt(tr("check what `{word}` leaves out", word=word))
    return whole._replace(extent=Extent.LISTED, ranges=left) if left else None


def counted(
    phrase: Phrase,
    count: Quantity,
    noun: Token | None = None,
    length: Quantity | None = None,
    is_total: object = False,
    is_rest: object = False,
) -> Periods | None:
    is_few = noun and re.fullmatch(_FEW, noun.typed) and count.number % 10 in (2, 3, 4)
    is_many = not noun or re.search(_PLURAL, noun.typed) or is_few
    if not (last := _number(count)) or not (is_many or (is_total and last % 10 == 1)):
        return None
    is_total = is_total or bool(phrase.before and phrase.before.has("HAS")) or phrase.has("HAS")
    extent = Extent.TOTAL if is_total else Extent.MORE if is_rest else Extent.COUNT
    return _periods(phrase, extent, ((1, last),), length, may_be_count=bool(is_few))


def count_after_noun(
    phrase: Phrase, noun: Token, count: Quantity, is_total: object = False
) -> Periods | None:
    """«Купонов: 12»."""
    if not re.search("(?i)(?:ов|ды|s)$", noun.typed):
        return None
    return counted(phrase, count, is_total=True)


def heading(phrase: Phrase, periods: Periods) -> Periods | None:
    return None if periods.may_be_count else periods


def governed(phrase: Phrase, periods: Periods) -> Periods | None:
    """After a noun, «2 купона» is the second coupon. After a verb, it is two of them."""
    if periods.may_be_count and phrase.before and re.search(_VERB, phrase.before.typed):
        return None
    return periods._replace(may_be_count=False)


def standing(phrase: Phrase, periods: Periods, preposition: Token | None = None) -> Periods | None:
    if periods.may_be_count or (periods.is_genitive and not preposition):
        return None
    is_for_one = re.match(r"(?i)(?:на|for) +[0-9]*1 +\D+$", phrase.typed)
    return None if is_for_one and phrase.line.in_amendment else periods


def after_by(phrase: Phrase, periods: Periods) -> Periods | None:
    """«по 5-й купон» is "through", where «по 5-му купону» is "for"."""
    is_through = periods.only and re.search(r"(?i)(?:купон|период)\b", phrase.typed)
    return None if is_through or periods.may_be_count else periods


def at_end(phrase: Phrase, periods: Periods) -> Periods:
    return periods._replace(are_days=True)


def after_end(phrase: Phrase, periods: Periods) -> Periods | None:
    return at_end(phrase, periods) if periods.number or periods.extent is Extent.ALL else None


def with_coupon(phrase: Phrase, periods: Periods) -> Periods | None:
    is_with = phrase.has("TOGETHER") or re.search("(?i)with|ом\\b|ами\\b", phrase.typed)
    return at_end(phrase, periods) if is_with and not periods.may_be_count else None


def previous(phrase: Phrase) -> Quantity:
    return Quantity(Fraction(0))

"""Record dates: the bond's usual rule, and the exceptions to it."""

from collections import Counter
from collections.abc import Iterator

from ..core.days import to_date
from ..market.calendar import Calendar
from .schedule import Coupon
from .text import ranges, span

_DEFAULT = "record end - 1 business day"
_MOST_DAYS = 45
# The rule for dates that are not yet published is the one that the latest so many follow.
_LATEST = 12
_FEWEST_FOR_A_RULE = 3


def record_lines(coupons: list[Coupon], calendar: Calendar) -> Iterator[str]:
    published = {number: row for number, row in enumerate(coupons, 1) if row.record}
    if all(row.record == calendar.before[row.end] for row in published.values()):
        return
    left = {number: list(_rules_that_give(row, calendar)) for number, row in published.items()}
    usual, count = _commonest(list(left.values())[-_LATEST:])
    usual = usual if count >= min(_FEWEST_FOR_A_RULE, len(left)) else _DEFAULT
    chosen, rule, count = dict[int, str](), usual, _FEWEST_FOR_A_RULE
    while count >= _FEWEST_FOR_A_RULE:
        chosen |= {number: rule for number, rules in left.items() if rule in rules}
        left = {number: rules for number, rules in left.items() if number not in chosen}
        rule, count = _commonest(list(left.values()))
    chosen |= {number: f"record {to_date(published[number].record or 0)}" for number in left}
    rules = ((number, chosen.get(number, usual)) for number in range(1, len(coupons) + 1))
    yield from ranges((number, rule) for number, rule in rules if rule != _DEFAULT)


def _commonest(candidates: list[list[str]]) -> tuple[str, int]:
    counts = Counter(rule for rules in candidates for rule in rules)
    # One in calendar days is rare, so it must fit two dates more.
    rule = max(counts, key=lambda each: counts[each] + 1.5 * ("business" in each), default=_DEFAULT)
    return rule, counts[rule]


def _rules_that_give(row: Coupon, calendar: Calendar) -> Iterator[str]:
    record = row.record or 0
    if 0 < row.end - record <= _MOST_DAYS:
        if calendar.is_business(record):
            count = sum(map(calendar.is_business, range(record, row.end)))
            yield f"record end - {span(count, 'business day')}"
        yield f"record end - {span(row.end - record, 'day')}"

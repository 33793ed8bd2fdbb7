"""Record dates and days of payment: the bond's usual rule, and the exceptions to it."""

from collections import Counter
from collections.abc import Iterator

from ..core.days import to_date
from ..core.i18n import tr
from ..market.calendar import Calendar
from .schedule import LONGEST_HOLIDAY, Coupon, Published
from .text import Remarks, ranges, span

_DEFAULT = "record end - 1 business day"
_MOST_DAYS = 45
# The rule for dates that are not yet published is the one that the latest so many follow.
_LATEST = 12
_FEWEST_FOR_A_RULE = 3


def with_days_of_payment(bond: Published, calendar: Calendar, remarks: Remarks) -> Published:
    """Keeps those that no day off explains, and that the terms can state."""
    coupons, repaid = [], {row.day for row in bond.amortizations}
    for number, row in enumerate(bond.coupons, 1):
        delay = (row.paid or row.end) - row.end
        is_shifted = 0 < delay <= LONGEST_HOLIDAY and not calendar.is_business(row.end)
        is_moved = delay and not is_shifted
        if is_moved and row.end in repaid:
            text = tr(
                "the repayment of period {number} is taken as due on its end, {end}, though the "
                "table pays it on {paid}",
                number=number,
                end=to_date(row.end),
                paid=to_date(row.end + delay),
            )
            remarks.warn(text, row.line)
        coupons.append(row if is_moved else row._replace(paid=None))
    return bond._replace(coupons=coupons)


def payment_lines(coupons: list[Coupon]) -> Iterator[str]:
    moved = {number: row for number, row in enumerate(coupons, 1) if row.paid}
    delays = Counter((row.paid or 0) - row.end for row in moved.values())

    def rule(row: Coupon) -> str:
        delay = (row.paid or 0) - row.end
        is_usual = delay > 0 and delays[delay] >= _FEWEST_FOR_A_RULE
        day = f"end + {span(delay, 'day')}" if is_usual else to_date(row.end + delay)
        return f"paid at {day}" + (f", record {to_date(row.record)}" if row.record else "")

    return ranges((number, rule(row)) for number, row in moved.items())


def record_lines(coupons: list[Coupon], calendar: Calendar) -> Iterator[str]:
    usually_paid = {number: row for number, row in enumerate(coupons, 1) if not row.paid}
    published = {number: row for number, row in usually_paid.items() if row.record}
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
    rules = ((number, chosen.get(number, usual)) for number in usually_paid)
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

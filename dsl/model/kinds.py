"""The kinds of value that a formula can have."""

from ..core.i18n import mark


class Kind:
    __slots__ = ("description",)

    def __init__(self, description: str) -> None:
        self.description = description


PLAIN = Kind(mark("a plain number"))
# A literal 0, which fits any kind of number or span.
ZERO = Kind(mark("a plain number"))
PERCENT = Kind(mark("a percentage"))
MONEY = Kind(mark("an amount of money"))
DATE = Kind(mark("a date"))
MONTH = Kind(mark("a month"))
DAYS = Kind(mark("a span of days"))
BUSINESS_DAYS = Kind(mark("a span of business days"))
MONTHS = Kind(mark("a span of months"))
TRUTH = Kind(mark("a condition"))
SERIES = Kind(mark("a whole series"))
# Of `unknown`, and of a formula that is in error.
OPEN = Kind(mark("a value"))

NUMBERS = (PLAIN, PERCENT, MONEY, ZERO)
MOMENTS = (DATE, MONTH)
DURATIONS = (DAYS, BUSINESS_DAYS, MONTHS)

"""Periods that differ only in their dates share their stretches, so a rule is evaluated once for
each stretch of one rate, however many periods that spans.
"""

from ..compiler import formula as f
from ..core.days import FOREVER
from ..core.unknown import Unknown
from .daycount import DAYS_A_YEAR, day_count_of
from .evaluator import Evaluator
from .scope import Value

_OF_ONE_PERIOD = f.USES_PERIOD_DATES | f.USES_RATE | f.USES_AMOUNTS


def is_steady(amounts: Evaluator, number: int) -> bool:
    """Whether what a day of this period earns is the same for any period with its rules."""
    rules = amounts.schedule.rules[number]
    return (
        amounts.shortcuts
        and amounts.ledger.is_constant
        and "coupon" not in rules
        and "split" not in rules
        and not any(formula.uses & _OF_ONE_PERIOD for formula in rules["rate"].formulas)
        and day_count_of(amounts.schedule, number) in DAYS_A_YEAR
    )


class DailyIncome:
    """Each day through `last` earns `numerator` / `denominator` kopecks. It only moves forward."""

    def __init__(self, amounts: Evaluator, number: int) -> None:
        self._amounts = amounts
        self._number = number
        [self._part] = amounts.schedule.parts(number)
        self._scale, self._year = 100, 1
        if self._part.rate.kind != "daily_income":
            self._scale = amounts.plan.edition.nominal
            self._year = DAYS_A_YEAR[day_count_of(amounts.schedule, number)]
        self.numerator: Value = 0
        self.denominator, self.last = 1, 0
        self.assumption: str | None = None

    def move_to(self, day: int) -> None:
        amounts, number, part = self._amounts, self._number, self._part
        if part.rate.kind in ("daily", "daily_income"):
            value, self.last, self.assumption = amounts.accrual.evaluate_daily(
                number, part, day, day
            )
        else:
            (value, self.assumption), self.last = amounts.apart(amounts.rate, number), FOREVER
        if isinstance(value, Unknown):
            self.numerator = value
        else:
            numerator, denominator = value.as_integer_ratio()
            self.numerator, self.denominator = numerator * self._scale, denominator * self._year

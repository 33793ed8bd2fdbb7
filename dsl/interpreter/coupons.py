"""Every coupon of an edition."""

from ..core.unknown import Unknown
from .arithmetic import rounded_kopecks
from .evaluator import Amount, Evaluator
from .scope import Value
from .steady import DailyIncome, is_steady

# An amount, and the assumption that it rests on.
Outcome = tuple[Amount, str | None]


def coupons(amounts: Evaluator, count: int) -> list[Outcome]:
    outcomes: list[Outcome] = []
    for first, last, _ in amounts.plan.edition.groups:
        numbers = range(first, min(last, count) + 1)
        if len(numbers) > 1 and is_steady(amounts, first):
            outcomes += _in_one_pass(amounts, numbers)
        else:
            outcomes += [amounts.apart(amounts.coupon, number) for number in numbers]
    return outcomes


def _in_one_pass(amounts: Evaluator, numbers: range) -> list[Outcome]:
    ends, add, at = amounts.schedule.ends, amounts.accrual.add, amounts.place_of(numbers[0])
    income = DailyIncome(amounts, numbers[0])
    outcomes: list[Outcome] = []
    # The length of the last period, if it lay wholly inside the stretch in hand.
    repeatable = 0
    for number in numbers:
        day, end = ends[number - 1], ends[number]
        if end - day == repeatable and end <= income.last:
            outcomes.append(outcomes[-1])
            continue
        total: Value = 0
        common, assumption = 1, None
        while day < end and total.__class__ is not Unknown:
            if day >= income.last:
                income.move_to(day + 1)
            days = min(end, income.last) - day
            if income.numerator.__class__ is Unknown:
                total = income.numerator
            else:
                total, common = add(
                    total, common, income.numerator * days, income.denominator, number
                )
            day, assumption = day + days, assumption or income.assumption
        repeatable = days if days == end - ends[number - 1] else 0
        amount = total if isinstance(total, Unknown) else rounded_kopecks(total, common, at)
        outcomes.append((amount, assumption))
    return outcomes

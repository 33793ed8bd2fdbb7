"""Accrued interest for every day of a range.

Within a stretch it grows by the same ratio each day, so its days take integer steps only.
"""

from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

from ..core.exact import nearest
from ..core.unknown import Unknown
from .arithmetic import rounded_kopecks
from .daycount import DAYS_A_YEAR, day_count_of
from .evaluator import Amount, Evaluator, accrual_method
from .steady import DailyIncome, is_steady


class Days(NamedTuple):
    """`length` days from `first`, with one period, nominal and status. Period 0 is none."""

    first: int
    length: int
    period: int
    nominal: Amount
    amounts: list[int] | Unknown
    assumption: str | None


Piece = tuple[int, int, list[int] | Unknown, str | None]


def daily_accrued(amounts: Evaluator, first: int, last: int) -> Iterator[Days]:
    """The range is clipped to the bond's life."""
    schedule, ledger = amounts.schedule, amounts.ledger
    day, last = max(first, schedule.first_day), min(last, schedule.last_day)
    while day <= last:
        number = schedule.period_on(day)
        if number and (steady := _steady_periods(amounts, number, day, last)):
            yield from steady
            day = steady[-1].first + steady[-1].length
            continue
        stop = last if not number or day == schedule.maturity else schedule.ends[number] - 1
        stop = min(stop, last, ledger.next_change(day + 1) - 1)
        if not amounts.shortcuts or ledger.is_indexed_after(day):
            stop = day
        nominal, assumed = amounts.apart(ledger.on, day)
        for start, count, values, assumption in _pieces(amounts, number, day, stop):
            yield Days(start, count, number, nominal, values, assumption or assumed)
        day = stop + 1


def _steady_periods(amounts: Evaluator, number: int, first: int, last: int) -> list[Days]:
    """From a day on, while the periods are steady and their income is known."""
    schedule, add, found = amounts.schedule, amounts.accrual.add, list[Days]()
    ends, rules, nominal = schedule.ends, schedule.rules[number], amounts.plan.edition.nominal
    if "accrued" in rules or not is_steady(amounts, number):
        return found
    income, at = DailyIncome(amounts, number), amounts.place_of(number)
    while number <= schedule.count and schedule.rules[number] is rules:
        day, stop = ends[number - 1], min(ends[number] - 1, last)
        if first > stop:
            break
        values, total, common = [0], 0, 1
        while day < stop:
            if day >= income.last:
                income.move_to(day + 1)
            if income.assumption or income.numerator.__class__ is Unknown:
                return found
            days = min(stop, income.last) - day
            total, common = add(total, common, income.numerator * days, income.denominator, number)
            step = income.numerator * (common // income.denominator)
            values += _steps(total - step * (days - 1), step, common, days)
            day += days
        rounded_kopecks(total, common, at)  # Refuses an amount beyond the limit.
        length = stop - first + 1
        found.append(Days(first, length, number, nominal, values[-length:], None))
        first, number = stop + 1, number + 1
    return found


def _pieces(amounts: Evaluator, number: int, first: int, last: int) -> list[Piece]:
    if not number:
        return [(first, last - first + 1, [0] * (last - first + 1), None)]
    if first < last:
        method = accrual_method(amounts.schedule.rules[number])
        if method == "pro_rata":
            return _pro_rata(amounts, number, first, last)
        if method == "sum" and day_count_of(amounts.schedule, number) in DAYS_A_YEAR:
            pieces: list[Piece] = amounts.apart(_summed, amounts, number, first, last)[0]
            return pieces
    return [_one_day(amounts, day) for day in range(first, last + 1)]


def _one_day(amounts: Evaluator, day: int) -> Piece:
    value, assumption = amounts.apart(amounts.accrued, day)
    return day, 1, value if isinstance(value, Unknown) else [value], assumption


def _pro_rata(amounts: Evaluator, number: int, first: int, last: int) -> list[Piece]:
    start, end = amounts.schedule.ends[number - 1 : number + 1]
    pieces: list[Piece] = [(first, 1, [0], None)] if first == start else []
    first, count = first + len(pieces), last - first + 1 - len(pieces)
    coupon, assumption = amounts.apart(amounts.coupon, number)
    if not isinstance(coupon, Unknown):
        coupon = _steps(coupon * (first - start), coupon, end - start, count)
    return [*pieces, (first, count, coupon, assumption)]


def _summed(amounts: Evaluator, number: int, first: int, last: int) -> list[Piece]:
    machine, accrual = amounts.machine, amounts.accrual
    known: list[int] = [0] if first == amounts.schedule.ends[number - 1] else []
    pieces: list[Piece] = []
    total, common, assumption = 0, 1, None
    for after, until, numerator, denominator in accrual.stretches(number, last, last):
        if machine.assumption != assumption or isinstance(numerator, Unknown):
            if known:
                pieces.append((first, len(known), known, assumption))
            first, known, assumption = first + len(known), [], machine.assumption
        if isinstance(numerator, Unknown):
            return [*pieces, (first, last - first + 1, numerator, None)]
        total, common = accrual.add(total, common, numerator, denominator, number)
        count = until - max(after, first - 1)
        if count > 0:
            step = numerator // (until - after) * (common // denominator)
            amounts.round(total, common, number)
            known += _steps(total - step * (count - 1), step, common, count)
    return [*pieces, (first, len(known), known, assumption)]


def _steps(first: int, step: int, denominator: int, count: int) -> list[int]:
    """`count` numerators, each a step above the last, rounded."""
    if first < 0 or step <= 0:
        return [nearest(first + step * index, denominator) for index in range(count)]
    # Half is added once, so each day is one floor division; smaller integers divide faster.
    common = gcd(first, step, denominator)
    start, step, twice = (
        (2 * first + denominator) // common,
        2 * step // common,
        2 * denominator // common,
    )
    return [value // twice for value in range(start, start + step * count, step)]

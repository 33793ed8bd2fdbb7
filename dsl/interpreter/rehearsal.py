"""Evaluates every rule of an edition at least once, to find the faults that only values show."""

from collections.abc import Callable, Iterator
from functools import partial

from ..compiler import formula as f
from ..compiler.model import Edition
from ..core.errors import START, Problem
from ..core.limits import MAX_PROBLEMS
from ..syntax.lexer import too_deep
from .evaluator import Evaluator, accrual_method
from .machine import OutOfSteps
from .payments import coupon_payments, principal_payments
from .scope import AlreadyReported

_PRICES = {"redeem", "put", "call"}


def has_hidden_faults(edition: Edition) -> bool:
    """Whether there may be a cycle among amounts, or a price out of bounds."""
    if not _PRICES.isdisjoint(edition.layers):
        return True
    for group in edition.groups:
        for aspect, provision in group.rules.items():
            if aspect in _PRICES:
                return True
            for formula in provision.formulas:
                if formula.uses & (f.USES_AMOUNTS | f.USES_RATE):
                    return True
    return False


def rehearse(amounts: Evaluator) -> list[Problem]:
    problems: dict[object, Problem] = {}
    for task in _tasks(amounts):
        try:
            task()
        except AlreadyReported:
            pass
        except RecursionError:
            problems[START] = too_deep(START)
        except Problem as problem:
            # Each member of a cycle finds the same cycle, from its own starting point.
            is_cycle = "→" in problem.message
            key = frozenset(problem.message.partition(": ")[2].split(" → ")) if is_cycle else None
            problems.setdefault(key or problem.position, problem)
            if isinstance(problem, OutOfSteps) or len(problems) > MAX_PROBLEMS:
                break
    return list(problems.values())


def _tasks(amounts: Evaluator) -> Iterator[Callable[[], object]]:
    schedule = amounts.schedule
    count = schedule.listed_count(None)
    for number in range(1, count + 1):
        rules, start, end = schedule.rules[number], *schedule.ends[number - 1 : number + 1]
        yield partial(coupon_payments, amounts, number)
        yield partial(amounts.single_rate, number)
        if accrual_method(rules) == "formula":
            yield partial(amounts.accrued, start)
            yield partial(amounts.accrued, end - 1)
        if "redeem" in rules:
            yield partial(amounts.price, rules["redeem"], number, end)
    yield partial(principal_payments, amounts, count)
    for option in amounts.plan.options:
        yield partial(amounts.price, option.provision, option.number, option.day)

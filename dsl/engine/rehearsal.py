"""Evaluates every rule of an edition at least once, to find the faults that only values show."""

from collections.abc import Callable, Iterator
from functools import partial

from ..clauses.coupons import ACCRUED, AccruedFormula
from ..clauses.prices import Priced
from ..clauses.principal import REDEEM
from ..core.limits import MAX_PROBLEMS
from ..core.problems import Cycle, Problem, too_deep
from ..core.spans import START
from ..model import builtins as b
from ..model.edition import Edition
from ..runtime.entry import Role
from ..runtime.memo import AlreadyReported
from ..runtime.scope import OutOfSteps
from .entries import coupon_entries
from .valuation import Valuation


def has_hidden_faults(edition: Edition) -> bool:
    """Whether there may be a cycle among amounts, or a price out of bounds."""
    for clause in edition.clauses():
        if isinstance(clause, Priced) or clause.uses(b.USES_AMOUNTS | b.USES_RATE):
            return True
    return False


def rehearse(amounts: Valuation) -> list[Problem]:
    problems: dict[object, Problem] = {}
    for task in _tasks(amounts):
        try:
            task()
        except AlreadyReported:
            pass
        except RecursionError:
            problems[START] = too_deep(START)
        except Problem as problem:
            # One line may make a cycle in each of its periods.
            key = problem.members if isinstance(problem, Cycle) else problem.span.start
            problems.setdefault(key, problem)
            if isinstance(problem, OutOfSteps) or len(problems) > MAX_PROBLEMS:
                break
    return list(problems.values())


def _tasks(amounts: Valuation) -> Iterator[Callable[[], object]]:
    life, count = amounts.life, amounts.life.listed_count()

    def pay_coupon(number: int) -> None:
        coupon_entries(amounts, number, amounts.coupon(number))

    for number in range(1, count + 1):
        rules, start, end = amounts.schedule.rules[number], *life.ends[number - 1 : number + 1]
        yield partial(pay_coupon, number)
        yield partial(amounts.single_rate, number)
        if isinstance(rules.of(ACCRUED), AccruedFormula):
            yield partial(amounts.accrued, start)
            yield partial(amounts.accrued, end - 1)
        if rules.has(REDEEM):
            yield partial(amounts.redemption_price, number, end)
    yield partial(amounts.payments, count)
    for occasion in amounts.plan.occasions:
        if occasion.kind.role is Role.OPTION:
            yield partial(occasion.amount, amounts)

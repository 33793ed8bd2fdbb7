"""One edition in one market, for one holding: what every question about a bond starts from."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from ..core.errors import START, Problem
from ..core.exact import to_roubles
from ..core.unknown import Unknown
from ..interpreter.evaluator import Amount, Evaluator
from ..interpreter.plan import Plan
from ..interpreter.trace import Trace
from ..market.market import MarketData
from ..syntax.lexer import too_deep
from ..syntax.source import Source


class Calculation:
    def __init__(self, source: Source, plan: Plan, market: MarketData, quantity: int = 1) -> None:
        self.source = source
        self.plan = plan
        self.edition = plan.edition
        self.schedule = plan.schedule
        self.market = market
        self.quantity = quantity
        self.name = plan.edition.label("bond") or ""

    @contextmanager
    def evaluating(self, trace: Trace | None = None) -> Iterator[Evaluator]:
        """A fresh evaluator, whose faults become errors that cite the file."""
        try:
            yield Evaluator(self.plan, self.market, trace)
        except Problem as problem:
            raise self.source.error(problem) from None
        except RecursionError:
            raise self.source.error(too_deep(START)) from None

    def money(self, amount: Amount) -> Decimal | None:
        """The holding's amount: the rounded amount of one bond times the quantity."""
        return None if isinstance(amount, Unknown) else to_roubles(amount * self.quantity)

    def require_alive(self, day: int) -> None:
        statement = "placement" if day < self.schedule.first_day else "maturity"
        provision = self.edition.statements.get(statement)
        last_length = self.schedule.rules[-1].get("length")
        blamed = provision or last_length
        self.schedule.require_alive(day, blamed.position if blamed else START)

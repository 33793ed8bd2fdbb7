"""Runs formulas, each compiled once, and keeps the account of one evaluation."""

from typing import TYPE_CHECKING

from ..compiler.formula import Formula
from ..core.errors import Position, Problem
from ..core.i18n import tr
from ..core.limits import MAX_EVALUATION_STEPS
from .expressions import build
from .scope import Code, Scope, Value
from .trace import Trace

if TYPE_CHECKING:
    from .evaluator import Evaluator
    from .schedule import Schedule


class Machine:
    """`assumption` is set once the result in hand rests on something that the user assumed."""

    # Absent while the schedule is laid out; the compiler keeps amounts out of dates.
    amounts: "Evaluator"

    def __init__(self, schedule: "Schedule", trace: Trace | None = None) -> None:
        self.schedule: Schedule = schedule
        self.trace = trace
        self.assumption: str | None = None
        self.steps = 0
        self._code: dict[int, tuple[Code, Formula]] = {}

    def evaluate(self, formula: Formula, scope: Scope) -> Value:
        if formula.op == "constant" and not self.trace:
            return formula.value
        self.spend(formula.size, formula.position)
        compiled = self._code.get(id(formula))
        if compiled is None:
            compiled = self._code[id(formula)] = (build(formula, self.trace), formula)
        if not self.trace:
            return compiled[0](scope)
        self.trace.open("formula", formula)
        value = compiled[0](scope)
        self.trace.close(value, self.assumption)
        return value

    def spend(self, steps: int, at: Position) -> None:
        self.steps += steps
        if self.steps > MAX_EVALUATION_STEPS:
            raise OutOfSteps(
                at, tr("one evaluation is limited to {limit} steps", limit=MAX_EVALUATION_STEPS)
            )


class OutOfSteps(Problem):
    pass

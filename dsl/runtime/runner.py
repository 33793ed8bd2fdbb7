"""Runs formulas, each compiled to a closure once."""

from collections.abc import Callable

from ..core.spans import Span
from ..core.values import Value
from ..model import formula as f
from ..model.formula import Formula
from .closures import compile_formula
from .memo import Memo
from .scope import Closure, Context, Dates, Scope
from .trace import Key, Trace


class Runner(Context):
    def __init__(self, dates: Dates, trace: Trace | None, blame: Callable[[Key], Span]) -> None:
        super().__init__(dates, trace)
        self.memo = Memo(trace, blame)
        self._closures: dict[Formula, Closure] = {}

    def evaluate(self, formula: Formula, scope: Scope) -> Value:
        trace, memo = self.trace, self.memo
        if isinstance(formula, f.Constant) and not trace:
            return formula.value
        self.spend(formula.size, formula.span)
        closure = self._closures.get(formula)
        if closure is None:
            closure = self._closures[formula] = compile_formula(formula, trace)
        if trace:
            trace.open(formula)
        # After an exception, the memo sets its depth afresh.
        memo.depth += formula.depth
        value = closure(scope)
        memo.depth -= formula.depth
        if trace:
            trace.close(value)
        return value

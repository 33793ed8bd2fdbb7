"""Compiles a formula to a closure. This is the only evaluator of expressions.

Besides its value, evaluation finds for how many further days the value holds (`Scope.hold`).
A date that slides with T, such as `T - 7 days`, changes daily. A consumer that knows when its
own result changes (a series, a comparison, `days_in_year`) says so; any other holds for no time.
"""

import operator
from collections.abc import Callable

from ..compiler import formula as f
from ..compiler.formula import Formula
from ..core.days import first_day_of, month_of, new_year
from ..core.unknown import Unknown
from . import functions
from .arithmetic import bounded, divide, move_day, move_month
from .scope import AlreadyReported, Code, Scope, Value
from .trace import Trace

_COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def slides(formula: Formula) -> bool:
    """Whether the formula is T moved by a number of days."""
    core = formula.core
    while core.op == "shift" and core.args[1].kind not in (f.MONTHS, f.BUSINESS_DAYS):
        core = core.args[0].core
    return core.op == "variable" and bool(core.value == "T")


def build(formula: Formula, trace: Trace | None) -> Code:
    code = _BUILDERS[formula.op](formula, trace)
    if trace is None:
        return code
    stack = trace.stack

    def traced(scope: Scope) -> Value:
        value = stack[-1].values[id(formula)] = code(scope)
        return value

    return traced


def _operand(formula: Formula, trace: Trace | None) -> Code:
    """Code for a consumer that cannot tell how long its result holds for a sliding date."""
    code = build(formula, trace)
    if not (formula.uses & f.USES_T and slides(formula)):
        return code

    def for_one_day(scope: Scope) -> Value:
        scope.hold = 0
        return code(scope)

    return for_one_day


def _operands(formula: Formula, trace: Trace | None) -> list[Code]:
    return [_operand(argument, trace) for argument in formula.args]


def _constant(formula: Formula, trace: Trace | None) -> Code:
    value = formula.value
    return lambda scope: value


def _invalid(formula: Formula, trace: Trace | None) -> Code:
    def refuse(scope: Scope) -> Value:
        raise AlreadyReported

    return refuse


def _sum(formula: Formula, trace: Trace | None) -> Code:
    first, *rest = _operands(formula, trace)
    terms, at = list(zip(formula.value, rest, strict=True)), formula.position

    def add(scope: Scope) -> Value:
        total = first(scope)
        for sign, term in terms:
            total = bounded(total + term(scope) if sign == "+" else total - term(scope), scope, at)
        return total

    return add


def _product(formula: Formula, trace: Trace | None) -> Code:
    places = [argument.position for argument in formula.args]
    factors = list(zip(("*", *formula.value), _operands(formula, trace), places, strict=True))

    def multiply(scope: Scope) -> Value:
        machine = scope.machine
        outer, result, assumed, is_zero = machine.assumption, 1, None, False
        for sign, factor, at in factors:
            machine.assumption = None
            value = factor(scope)
            # A known zero makes the product known, whatever the other factors assume.
            is_zero = is_zero or (value == 0 and not machine.assumption)
            assumed = assumed or machine.assumption
            result = bounded(
                result * value if sign == "*" else divide(result, value, at), scope, at
            )
        machine.assumption = outer or (None if is_zero else assumed)
        return result

    return multiply


def _negate(formula: Formula, trace: Trace | None) -> Code:
    operand = _operand(formula.args[0], trace)
    return lambda scope: -operand(scope)


def _span(formula: Formula, trace: Trace | None) -> Code:
    count = _operand(formula.args[0], trace)
    return (lambda scope: count(scope) * 12) if formula.value == "years" else count


def _day(formula: Formula, trace: Trace | None) -> Code:
    count, at = _operand(formula.args[0], trace), formula.position

    def nth_day(scope: Scope) -> Value:
        placement, days = scope.machine.schedule.placement_for(at), count(scope)
        return days if isinstance(days, Unknown) else move_day(placement, days, f.DAYS, scope, at)

    return nth_day


def _shift(formula: Formula, trace: Trace | None) -> Code:
    unit, at = formula.args[1].kind, formula.args[1].position
    base = (build if slides(formula) else _operand)(formula.args[0], trace)
    span, backwards = _operand(formula.args[1], trace), formula.value == "-"
    in_months = formula.kind == f.MONTH

    def shift(scope: Scope) -> Value:
        start, count = base(scope), span(scope)
        if start.__class__ is Unknown or count.__class__ is Unknown:
            return start + count
        if backwards:
            count = -count
        return (
            move_month(start, count, at) if in_months else move_day(start, count, unit, scope, at)
        )

    return shift


def _month_of(formula: Formula, trace: Trace | None) -> Code:
    return _month_until(formula, trace, lambda month: first_day_of(month + 1))


def _month_until(formula: Formula, trace: Trace | None, change: Callable[[int], int]) -> Code:
    day, sliding = build(formula.args[0], trace), slides(formula.args[0])

    def month(scope: Scope) -> Value:
        value = day(scope)
        if isinstance(value, Unknown):
            return value
        if sliding:
            scope.hold = min(scope.hold, change(month_of(value)) - 1 - value)
        return month_of(value)

    return month


def _series(formula: Formula, trace: Trace | None) -> Code:
    spec = formula.value
    if not formula.args:
        return lambda scope: scope.machine.amounts.feed(spec)
    point, sliding = build(formula.args[0], trace), slides(formula.args[0])

    def read(scope: Scope) -> Value:
        when = point(scope)
        if when.__class__ is Unknown:
            return when
        machine = scope.machine
        reading = functions.observe(machine.amounts.feed(spec), when, machine)
        if sliding and reading.last - when < scope.hold:
            scope.hold = reading.last - when
        return reading.value

    return read


def _compare(formula: Formula, trace: Trace | None) -> Code:
    operands = [build(argument, trace) for argument in formula.args]
    sliding = [slides(argument) for argument in formula.args]
    tests = [_COMPARISONS[sign] for sign in formula.value]

    def compare(scope: Scope) -> Value:
        values = [operand(scope) for operand in operands]
        verdicts = []
        for i, test in enumerate(tests):
            left, right = values[i : i + 2]
            if isinstance(left, Unknown) or isinstance(right, Unknown):
                verdicts.append(left + right)
                continue
            # A sliding date can only catch up with a fixed one, and then pass it.
            ahead = right - left if sliding[i] else left - right
            if sliding[i] != sliding[i + 1] and ahead >= 0:
                scope.hold = min(scope.hold, max(ahead - 1, 0))
            verdicts.append(test(left, right))
        return False if False in verdicts else next((v for v in verdicts if v is not True), True)

    return compare


def _logic(formula: Formula, trace: Trace | None) -> Code:
    """One false operand settles `and`, and one true operand `or`, whatever else is unknown."""
    operands, decisive = _operands(formula, trace), formula.op == "or"

    def decide(scope: Scope) -> Value:
        machine = scope.machine
        result: Value = not decisive
        outer, assumed = machine.assumption, None
        for operand in operands:
            machine.assumption = None
            verdict = operand(scope)
            if verdict is decisive:
                result, assumed = decisive, machine.assumption
                break
            result = verdict if isinstance(verdict, Unknown) else result
            assumed = assumed or machine.assumption
        machine.assumption = outer or assumed
        return result

    return decide


def _not(formula: Formula, trace: Trace | None) -> Code:
    operand = _operand(formula.args[0], trace)
    return lambda scope: value if isinstance(value := operand(scope), Unknown) else not value


def _if(formula: Formula, trace: Trace | None) -> Code:
    condition, then, otherwise = _operands(formula, trace)

    def choose(scope: Scope) -> Value:
        verdict = condition(scope)
        if isinstance(verdict, Unknown):
            return verdict
        return then(scope) if verdict else otherwise(scope)

    return choose


def _function(formula: Formula, trace: Trace | None) -> Code:
    function, at = functions.FUNCTIONS[formula.value], formula.position
    if formula.value == "days_in_year" and formula.args[0].op == "month of":
        arguments = [_month_until(formula.args[0], trace, lambda month: new_year(month // 12 + 1))]
    else:
        arguments = _operands(formula, trace)

    def call(scope: Scope) -> Value:
        values = [argument(scope) for argument in arguments]
        for value in values:
            if value.__class__ is Unknown:
                return value
        return function(scope, at, *values)

    return call


def _variable(formula: Formula, trace: Trace | None) -> Code:
    variable, at = functions.VARIABLES[formula.value], formula.position
    return lambda scope: variable(scope, at)


_BUILDERS: dict[str, Callable[[Formula, Trace | None], Code]] = {
    "constant": _constant,
    "invalid": _invalid,
    "unknown": lambda formula, trace: lambda scope: functions.stated_unknown(formula.position),
    "definition": lambda formula, trace: build(formula.args[0], trace),
    "parameter": lambda formula, trace: build(formula.args[0], trace),
    "variable": _variable,
    "function": _function,
    "series": _series,
    "sum": _sum,
    "product": _product,
    "negate": _negate,
    "span": _span,
    "day": _day,
    "shift": _shift,
    "month of": _month_of,
    "compare": _compare,
    "and": _logic,
    "or": _logic,
    "not": _not,
    "if": _if,
}

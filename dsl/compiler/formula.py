"""A checked expression: names are resolved, definitions are expanded, and its kind is known."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..core.errors import Position

# Kinds. At run time a date is an ordinal, a month an index, and a span a count of its unit.
PLAIN = "plain"
PERCENT = "percent"
MONEY = "money"
ZERO = "zero"
DATE = "date"
MONTH = "month"
DAYS = "days"
BUSINESS_DAYS = "business days"
MONTHS = "months"
TRUTH = "truth"
SERIES = "series"
ANY = "any"

NUMBERS = (PLAIN, PERCENT, MONEY, ZERO)
SPANS = (DAYS, BUSINESS_DAYS, MONTHS)

# What a formula depends on, as bits.
USES_J = 1
USES_BOUNDS = 2
USES_FIXING = 4
USES_NOM = 8
USES_RATE = 16
USES_T = 32
USES_SCHEDULE = 64
USES_MARKET = 128
USES_AMOUNTS = 256

USES_PERIOD_DATES = USES_J | USES_BOUNDS | USES_FIXING
USES_PERIOD = USES_PERIOD_DATES | USES_NOM | USES_RATE


class Formula(NamedTuple):
    """`op` says what `value` and `args` hold:

    constant: the number. variable: its name. function: its name, and the arguments.
    definition: its name; the body, then the arguments. parameter: its name; the argument.
    sum, product, compare: the signs between the operands. shift: a sign; a date and a span.
    span: the unit; the count. series: its spec; the day or month, or nothing if only named.
    negate, day, month of, and, or, not, if: the operands. unknown, invalid: nothing.
    """

    op: str
    kind: str
    value: Any
    args: "tuple[Formula, ...]"
    position: Position
    uses: int = 0
    size: int = 1
    depth: int = 0

    @property
    def core(self) -> "Formula":
        """The formula behind any names that merely stand for it."""
        formula = self
        while formula.op in ("definition", "parameter"):
            formula = formula.args[0]
        return formula

    def walk(self) -> "Iterator[Formula]":
        pending = [self]
        while pending:
            formula = pending.pop()
            yield formula
            pending += reversed(formula.args[:1] if formula.op == "definition" else formula.args)


def compose(
    op: str, kind: str, value: Any, args: tuple[Formula, ...], position: Position, uses: int = 0
) -> Formula:
    size, depth = 1, 0
    for argument in args:
        uses |= argument.uses
        size += argument.size
        depth = max(depth, argument.depth)
    return Formula(op, kind, value, args, position, uses, size, depth + 1)


def unknown(position: Position) -> Formula:
    """A value that fits any kind: the word `unknown`, or a parameter with no argument yet."""
    return Formula("unknown", ANY, None, (), position, USES_MARKET)


def invalid(position: Position) -> Formula:
    """Stands for a formula whose fault is already reported."""
    return Formula("invalid", ANY, None, (), position)

"""The syntax tree. Nodes that differ only in position or spelling are equal."""

from fractions import Fraction

from attrs import field, frozen

from ..core.errors import Position


@frozen
class Literal:
    """`unit` is "", "%", a currency, "date" or "month". `value` is None if it was misspelt."""

    value: int | Fraction | None
    unit: str
    position: Position = field(eq=False)
    text: str = field(eq=False, default="")


@frozen
class Name:
    """A name, applied to arguments if there are any. A built-in name is in English."""

    name: str
    builtin: bool
    arguments: "tuple[Expression, ...]"
    position: Position = field(eq=False)


@frozen
class Operation:
    """Operands with the signs or keywords around them: `a + b - c`, `if…then…else`, `7 days`."""

    operators: tuple[str, ...]
    operands: "tuple[Expression, ...]"
    position: Position = field(eq=False)


Expression = Literal | Name | Operation


@frozen
class Rule:
    """A statement, or a rule for periods. `kind` is the name of its form in the grammar.

    `label` is its string, code or defined name. `words` are a definition's parameters or a
    series' qualifiers. `details` are the notice and the purchase date of a put.
    """

    kind: str
    position: Position = field(eq=False)
    operands: tuple[Expression, ...] = ()
    label: str = ""
    words: tuple[str, ...] = ()
    details: "tuple[Rule, ...]" = ()


@frozen
class Range:
    """Periods `first` through `last` (None: to the end), or one part of a split period."""

    first: int
    last: int | None
    part: int | None
    position: Position = field(eq=False)


@frozen
class PeriodRules:
    """`periods 1..3: rule, rule`; with no rules, `remove periods 1..3`."""

    ranges: tuple[Range, ...]
    rules: tuple[Rule, ...]
    position: Position = field(eq=False)


Statement = Rule | PeriodRules

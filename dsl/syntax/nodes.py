"""The syntax tree. Nodes that differ only in their place or spelling are equal."""

from fractions import Fraction

from attrs import field, frozen

from ..core.spans import Span

# The units of a literal that is not money.
NUMBER, PERCENTAGE, DATE, MONTH = "", "%", "DATE", "MONTH"


@frozen
class Literal:
    """`unit` is one of the above or a currency. `value` is None if it was misspelt."""

    value: int | Fraction | None
    unit: str
    span: Span = field(eq=False)
    text: str = field(eq=False, default="")


@frozen
class Name:
    """A name, applied to arguments if there are any. A built-in name is in English.

    `head` is the place of the name alone.
    """

    name: str
    builtin: bool
    arguments: "tuple[Expression, ...]"
    span: Span = field(eq=False)
    head: Span = field(eq=False)


@frozen
class Operation:
    """Operands with the signs or keywords around them: `a + b - c`, `if…then…else`, `7 days`."""

    operators: tuple[str, ...]
    operands: "tuple[Expression, ...]"
    span: Span = field(eq=False)


Expression = Literal | Name | Operation


@frozen
class Rule:
    """A clause as it is written. `form` is its name in the grammar, and `label` its string or code.

    `details` are the forms nested in it, such as the instalments of a payment.
    """

    form: str
    span: Span = field(eq=False)
    operands: tuple[Expression, ...] = ()
    label: str = ""
    details: "tuple[Rule, ...]" = ()


@frozen
class Removal:
    """`remove WORD`, or `remove WORD "label"`."""

    word: str
    label: str
    span: Span = field(eq=False)


@frozen
class Range:
    """Periods `first` through `last` (None: to the end), or one part of a split period."""

    first: int
    last: int | None
    part: int | None
    span: Span = field(eq=False)


@frozen
class PeriodRules:
    """`periods 1..3: rule, rule`; with no rules, `remove periods 1..3`."""

    ranges: tuple[Range, ...]
    rules: tuple[Rule | Removal, ...]
    span: Span = field(eq=False)


@frozen
class Definition:
    """`body` is None if it could not be read. `head` is the place of the name."""

    name: str
    parameters: tuple[str, ...]
    body: Expression | None
    span: Span = field(eq=False)
    head: Span = field(eq=False)


@frozen
class SeriesDeclaration:
    name: str
    monthly: bool
    percent: bool
    known_through: Literal | None
    values: tuple[tuple[Literal, Expression], ...]
    span: Span = field(eq=False)
    head: Span = field(eq=False)


@frozen
class Heading:
    """`clause "9.3"`, which labels the statements below it."""

    label: str
    span: Span = field(eq=False)


@frozen
class Amendment:
    name: str
    effective: Expression | None
    span: Span = field(eq=False)


@frozen
class Expect:
    sides: tuple[Expression, ...]
    span: Span = field(eq=False)


@frozen
class Unreadable:
    """`word` is what the statement starts with, so that its absence is not reported as well."""

    word: str


Statement = (
    Rule
    | Removal
    | PeriodRules
    | Definition
    | SeriesDeclaration
    | Heading
    | Amendment
    | Expect
    | Unreadable
)

"""Which kinds of value may be combined, and what to say when they may not."""

from collections.abc import Sequence

from ..core.errors import Problem
from ..core.exact import to_decimal
from ..core.i18n import mark, tr
from . import formula as f
from .formula import Formula

_DESCRIPTIONS = {
    f.PLAIN: mark("a plain number"),
    f.ZERO: mark("a plain number"),
    f.PERCENT: mark("a percentage"),
    f.MONEY: mark("an amount of money"),
    f.DATE: mark("a date"),
    f.MONTH: mark("a month"),
    f.DAYS: mark("a span of days"),
    f.BUSINESS_DAYS: mark("a span of business days"),
    f.MONTHS: mark("a span of months"),
    f.TRUTH: mark("a condition"),
    f.SERIES: mark("a whole series"),
    f.ANY: mark("a value"),
}


def describe(kind: str) -> str:
    return tr(_DESCRIPTIONS[kind])


def _merge(left: str, right: str) -> str | None:
    if left == right or right == f.ANY:
        return left
    if left == f.ANY:
        return right
    if f.ZERO in (left, right):
        other = right if left == f.ZERO else left
        return other if other in f.NUMBERS or other in f.SPANS else None
    return f.MONEY if {left, right} == {f.PLAIN, f.MONEY} else None


def fits(kind: str, wanted: str) -> bool:
    return _merge(wanted, kind) == wanted


def common_kind(operands: Sequence[Formula]) -> str:
    """The one kind that the operands of `+`, `min`, a comparison and the like must share."""
    kind, model = f.ANY, operands[0]
    for operand in operands:
        merged = _merge(kind, operand.kind)
        if merged is None or operand.kind == f.SERIES:
            # Blame the number that lacks its % sign, whichever side it is on.
            if (kind, operand.kind) == (f.PLAIN, f.PERCENT):
                raise mismatch(model, f.PERCENT)
            raise mismatch(operand, kind)
        if merged != kind:
            kind, model = merged, operand
    return kind


def require(operand: Formula, *wanted: str) -> None:
    if operand.kind not in wanted and not any(fits(operand.kind, kind) for kind in wanted):
        raise mismatch(operand, wanted[0])


def mismatch(operand: Formula, wanted: str) -> Problem:
    message = tr(
        "expected {expected}, but found {found}",
        expected=describe(wanted),
        found=describe(operand.kind),
    )
    return Problem(operand.position, message, _hint(operand.core, wanted))


def _hint(operand: Formula, wanted: str) -> str | None:
    literal = operand.op == "constant" and operand.kind == f.PLAIN
    if operand.kind == f.SERIES:
        return tr("give it a date, as in `{name}(start)`", name=operand.value.name)
    if wanted == f.PERCENT and literal:
        if operand.value == 1:
            return tr("write `1%` for one per cent, or `100%` for the whole")
        return tr("write `{number}%`", number=to_decimal(operand.value))
    if wanted == f.PERCENT and operand.kind == f.PLAIN:
        return tr("`* 100%` turns a ratio into a rate")
    if wanted == f.MONEY and operand.kind == f.PERCENT:
        return tr("multiply it by `Nom`")
    if wanted == f.DATE and (literal or operand.kind == f.DAYS):
        return tr("write a date such as 2019-04-30, or `day 720` to count from placement")
    if wanted in f.SPANS and literal:
        return tr("add a unit, as in `30 days`")
    return None


def product_kind(left: str, sign: str, operand: Formula) -> str:
    left, right = (f.PLAIN if kind == f.ZERO else kind for kind in (left, operand.kind))
    if f.ANY in (left, right):
        return f.ANY
    if sign == "*" and {left, right} - set(f.SPANS) == {f.PLAIN}:
        return right if left == f.PLAIN else left
    if left in f.NUMBERS and right in f.NUMBERS:
        if right == f.PLAIN:
            return left
        if sign == "*" and (left, right) != (f.MONEY, f.MONEY):
            return f.MONEY if f.MONEY in (left, right) else f.PERCENT
        if sign == "/" and (left, right) != (f.PERCENT, f.MONEY):
            return f.MONEY if (left, right) == (f.MONEY, f.PERCENT) else f.PLAIN
    raise impossible(left, sign, operand)


def impossible(left: str, sign: str, operand: Formula) -> Problem:
    message = tr(
        "cannot calculate: {left} {sign} {right}",
        left=describe(left),
        sign=sign,
        right=describe(operand.kind),
    )
    if (left, sign, operand.kind) == (f.DATE, "+", f.DATE):
        message = tr("two dates cannot be added")
        return Problem(operand.position, message, tr("subtract them, or add a span like `7 days`"))
    return Problem(operand.position, message, _hint(operand.core, f.ANY))

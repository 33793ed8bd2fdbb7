"""Checks the signs and keywords of an expression against the kinds of their operands."""

from collections.abc import Callable

from ..core.limits import MAX_NESTING
from ..core.problems import too_deep
from ..core.spans import Span
from ..model import builtins as b
from ..model import formula as f
from ..model import kinds as k
from ..model.formula import Formula
from .kinds import common_kind, fits, impossible, product_kind, require

Signs = tuple[str, ...]

# Each unit's kind, and how many of the kind's own units it is.
_UNITS = {
    "days": (k.DAYS, 1),
    "business days": (k.BUSINESS_DAYS, 1),
    "months": (k.MONTHS, 1),
    "years": (k.MONTHS, 12),
}


def check_operation(signs: Signs, operands: f.Parts, at: Span) -> Formula:
    return _CHECKS[signs[0]](signs, operands, at)


def _duration(signs: Signs, operands: f.Parts, at: Span) -> Formula:
    require(operands[0], k.PLAIN)
    kind, scale = _UNITS[signs[0]]
    return f.Duration(kind, at, operands[0], signs[0], scale)


def _nth_day(signs: Signs, operands: f.Parts, at: Span) -> Formula:
    require(operands[0], k.PLAIN)
    return f.NthDay(k.DATE, at, operands, b.USES_SCHEDULE)


def _conditions(operands: f.Parts) -> f.Parts:
    for operand in operands:
        require(operand, k.TRUTH)
    return operands


def _if(signs: Signs, operands: f.Parts, at: Span) -> Formula:
    require(operands[0], k.TRUTH)
    return f.If(common_kind(operands[1:]), at, operands)


def _product(signs: Signs, operands: f.Parts, at: Span) -> Formula:
    kind = operands[0].kind
    for sign, operand in zip(signs, operands[1:], strict=True):
        kind = product_kind(kind, sign, operand)
    return f.Product(kind, at, signs, operands)


def _compare(signs: Signs, operands: f.Parts, at: Span) -> Formula:
    if common_kind(operands) is k.TRUTH:
        raise impossible(k.TRUTH, signs[0], operands[1])
    return f.Compare(k.TRUTH, at, signs, operands)


def _sum(signs: Signs, operands: f.Parts, at: Span) -> Formula:
    """Dates move step by step from the left; a run of numbers stays one flat sum."""
    if len(operands) == 1:
        require(operands[0], *k.NUMBERS, *k.DURATIONS)
        return f.Negate(operands[0].kind, at, operands)
    terms, between = [operands[0]], list[str]()
    for sign, operand in zip(signs, operands[1:], strict=True):
        if terms[0].kind in k.MOMENTS or operand.kind in k.MOMENTS:
            terms, between = [_with_dates(_flat_sum(between, terms, at), sign, operand, at)], []
            if terms[0].depth > MAX_NESTING + 1:
                raise too_deep(at)
        else:
            terms.append(operand)
            between.append(sign)
    return _flat_sum(between, terms, at)


def _flat_sum(signs: list[str], terms: list[Formula], at: Span) -> Formula:
    if not signs:
        return terms[0]
    kind = common_kind(terms)
    if kind is k.TRUTH:
        raise impossible(kind, signs[0], terms[1])
    # Whatever is added to an unknown may yet be a date.
    return f.Sum(k.OPEN if terms[0].kind is k.OPEN else kind, at, tuple(signs), tuple(terms))


def _with_dates(left: Formula, sign: str, right: Formula, at: Span) -> Formula:
    adds = sign == "+"
    if k.OPEN in (left.kind, right.kind):
        return f.Sum(k.OPEN, at, (sign,), (left, right))
    if not adds and left.kind is right.kind:
        return f.Sum(k.PLAIN, at, (sign,), (left, right))
    base, span = (right, left) if adds and right.kind in k.MOMENTS else (left, right)
    moves_date = base.kind is k.DATE and (span.kind in k.DURATIONS or fits(span.kind, k.PLAIN))
    if moves_date or (base.kind, span.kind) == (k.MONTH, k.MONTHS):
        uses = b.USES_SCHEDULE if span.kind is k.BUSINESS_DAYS else 0
        return f.Shift(base.kind, at, (sign,), (base, span), uses)
    raise impossible(left.kind, sign, right)


_CHECKS: dict[str, Callable[[Signs, f.Parts, Span], Formula]] = {
    **dict.fromkeys(_UNITS, _duration),
    **dict.fromkeys("+-", _sum),
    **dict.fromkeys("*/", _product),
    **dict.fromkeys(("=", "<>", "<", "<=", ">", ">="), _compare),
    "day": _nth_day,
    "if": _if,
    "and": lambda signs, operands, at: f.All(k.TRUTH, at, signs, _conditions(operands)),
    "or": lambda signs, operands, at: f.Either(k.TRUTH, at, signs, _conditions(operands)),
    "not": lambda signs, operands, at: f.Not(k.TRUTH, at, _conditions(operands)),
    "unknown": lambda signs, operands, at: f.NotKnown(at),
}

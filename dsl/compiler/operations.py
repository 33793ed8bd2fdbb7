"""Checks the signs and keywords of an expression against the kinds of their operands."""

from ..core.errors import Position
from ..syntax.vocabulary import UNITS
from . import formula as f
from .formula import Formula, compose
from .kinds import common_kind, fits, impossible, product_kind, require

Operands = tuple[Formula, ...]


def check_operation(signs: tuple[str, ...], operands: Operands, at: Position) -> Formula:
    first = signs[0]
    if first == "unknown":
        return f.unknown(at)
    if first in UNITS:
        require(operands[0], f.PLAIN)
        return compose("span", f.MONTHS if first == "years" else first, first, operands, at)
    if first == "day":
        require(operands[0], f.PLAIN)
        return compose("day", f.DATE, None, operands, at, f.USES_SCHEDULE)
    if first == "if":
        require(operands[0], f.TRUTH)
        return compose("if", common_kind(operands[1:]), None, operands, at)
    if first in ("and", "or", "not"):
        for operand in operands:
            require(operand, f.TRUTH)
        return compose(first, f.TRUTH, None, operands, at)
    if len(operands) == 1:
        require(operands[0], *f.NUMBERS, *f.SPANS)
        return compose("negate", operands[0].kind, None, operands, at)
    if first in ("+", "-"):
        return _sum(signs, operands, at)
    if first in ("*", "/"):
        kind = operands[0].kind
        for sign, operand in zip(signs, operands[1:], strict=True):
            kind = product_kind(kind, sign, operand)
        return compose("product", kind, signs, operands, at)
    if common_kind(operands) == f.TRUTH:
        raise impossible(f.TRUTH, first, operands[1])
    return compose("compare", f.TRUTH, signs, operands, at)


def _sum(signs: tuple[str, ...], operands: Operands, at: Position) -> Formula:
    """Dates move step by step from the left; a run of numbers stays one flat sum."""
    terms, between = [operands[0]], list[str]()
    for sign, operand in zip(signs, operands[1:], strict=True):
        if terms[0].kind in (f.DATE, f.MONTH) or operand.kind in (f.DATE, f.MONTH):
            terms, between = [_with_dates(_flat_sum(between, terms, at), sign, operand, at)], []
        else:
            terms.append(operand)
            between.append(sign)
    return _flat_sum(between, terms, at)


def _flat_sum(signs: list[str], terms: list[Formula], at: Position) -> Formula:
    if not signs:
        return terms[0]
    kind = common_kind(terms)
    if kind == f.TRUTH:
        raise impossible(kind, signs[0], terms[1])
    # Whatever is added to an unknown may yet be a date.
    return compose("sum", f.ANY if terms[0].kind == f.ANY else kind, tuple(signs), tuple(terms), at)


def _with_dates(left: Formula, sign: str, right: Formula, at: Position) -> Formula:
    if f.ANY in (left.kind, right.kind):
        return compose("sum", f.ANY, (sign,), (left, right), at)
    if sign == "-" and left.kind == right.kind:
        return compose("sum", f.PLAIN, (sign,), (left, right), at)
    base, span = (right, left) if sign == "+" and right.kind in (f.DATE, f.MONTH) else (left, right)
    moves_date = base.kind == f.DATE and (span.kind in f.SPANS or fits(span.kind, f.PLAIN))
    if moves_date or (base.kind, span.kind) == (f.MONTH, f.MONTHS):
        uses = f.USES_SCHEDULE if span.kind == f.BUSINESS_DAYS else 0
        return compose("shift", base.kind, sign, (base, span), at, uses)
    raise impossible(left.kind, sign, right)

"""Which kinds of value may be combined, and what to say when they may not."""

from collections.abc import Sequence

from ..core.codes import Code
from ..core.exact import to_decimal
from ..core.i18n import tr
from ..core.problems import Edit, Problem, replacement
from ..model import formula as f
from ..model import kinds as k
from ..model.formula import Formula
from ..model.kinds import Kind


def _merge(left: Kind, right: Kind) -> Kind | None:
    if left is right or right is k.OPEN:
        return left
    if left is k.OPEN:
        return right
    if k.ZERO in (left, right):
        other = right if left is k.ZERO else left
        return other if other in k.NUMBERS or other in k.DURATIONS else None
    return k.MONEY if {left, right} == {k.PLAIN, k.MONEY} else None


def fits(kind: Kind, wanted: Kind) -> bool:
    return _merge(wanted, kind) is wanted


def common_kind(operands: Sequence[Formula]) -> Kind:
    """The one kind that the operands of `+`, `min`, a comparison and the like must share."""
    kind, model = k.OPEN, operands[0]
    for operand in operands:
        merged = _merge(kind, operand.kind)
        if merged is None or operand.kind is k.SERIES:
            # Blame the number that lacks its % sign, whichever side it is on.
            if (kind, operand.kind) == (k.PLAIN, k.PERCENT):
                raise mismatch(model, k.PERCENT)
            raise mismatch(operand, kind)
        if merged is not kind:
            kind, model = merged, operand
    return kind


def require(operand: Formula, *wanted: Kind) -> None:
    if operand.kind not in wanted and not any(fits(operand.kind, kind) for kind in wanted):
        raise mismatch(operand, wanted[0])


def mismatch(operand: Formula, wanted: Kind) -> Problem:
    message = tr(
        "expected {expected}, but found {found}",
        expected=tr(wanted.description),
        found=tr(operand.kind.description),
    )
    node = f.core(operand)
    edits = _as_percentage(node) if wanted is k.PERCENT else []
    return Problem(Code.WRONG_KIND, operand.span, message, _hint(node, wanted), edits=edits)


def _as_percentage(node: Formula) -> list[Edit]:
    """0.12 may be 0.12% or 12%, so up to 1 there are two fixes."""
    if not isinstance(node, f.Constant) or node.kind is not k.PLAIN:
        return []
    readings = [node.typed, *[f"{to_decimal(node.value * 100, 0, 30):f}"] * (node.value <= 1)]
    return [replacement(node.span, f"{number}%") for number in readings]


def _hint(operand: Formula, wanted: Kind) -> str | None:
    is_plain = operand.kind is k.PLAIN
    literal = operand.value if isinstance(operand, f.Constant) and is_plain else None
    if isinstance(operand, f.Lookup) and operand.kind is k.SERIES:
        return tr("give it a date, as in `{name}(start)`", name=operand.spec.name)
    if wanted is k.PERCENT and literal:
        if literal == 1:
            return tr("write `1%` for one per cent, or `100%` for the whole")
        if literal < 1:
            numbers = {"ratio": to_decimal(literal * 100), "number": to_decimal(literal)}
            return tr("write `{number}%`, or `{ratio}%` if this is a ratio", **numbers)
        return tr("write `{number}%`", number=to_decimal(literal))
    if wanted is k.PERCENT and is_plain:
        return tr("`* 100%` turns a ratio into a rate")
    if wanted is k.MONEY and operand.kind is k.PERCENT:
        return tr("multiply it by `Nom`")
    if wanted is k.DATE and (literal or operand.kind is k.DAYS):
        return tr("write a date such as 2019-04-30, or `day 720` to count from placement")
    if wanted in k.DURATIONS and literal:
        return tr("add a unit, as in `30 days`")
    return None


def product_kind(so_far: Kind, sign: str, operand: Formula) -> Kind:
    left, right = (k.PLAIN if kind is k.ZERO else kind for kind in (so_far, operand.kind))
    multiplies = sign == "*"
    if k.OPEN in (left, right):
        return k.OPEN
    if multiplies and {left, right} - set(k.DURATIONS) == {k.PLAIN}:
        return right if left is k.PLAIN else left
    if left in k.NUMBERS and right in k.NUMBERS:
        if right is k.PLAIN:
            return left
        if multiplies and (left, right) != (k.MONEY, k.MONEY):
            return k.MONEY if k.MONEY in (left, right) else k.PERCENT
        if not multiplies and (left, right) != (k.PERCENT, k.MONEY):
            return k.MONEY if (left, right) == (k.MONEY, k.PERCENT) else k.PLAIN
    raise impossible(left, sign, operand)


def impossible(left: Kind, sign: str, operand: Formula) -> Problem:
    if sign == "+" and left is operand.kind is k.DATE:
        hint = tr("subtract them, or add a span like `7 days`")
        return Problem(Code.WRONG_KIND, operand.span, tr("two dates cannot be added"), hint)
    message = tr(
        "cannot calculate: {left} {sign} {right}",
        left=tr(left.description),
        sign=sign,
        right=tr(operand.kind.description),
    )
    return Problem(Code.WRONG_KIND, operand.span, message, _hint(f.core(operand), k.OPEN))

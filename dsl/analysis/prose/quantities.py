"""What each built-in name of a formula stands for, and the symbol that a report gives it."""

from ...core.i18n import mark, tr
from ...market.catalogue import BUILT_IN, TENORS
from ...model import builtins as b
from ...model import formula as f
from ...model import kinds as k
from ...model.formula import Formula
from .moments import Symbols, day_in_words, has_words, month_in_words, series_title
from .phrases import say

_NOM = mark("Nom")
_SERIES = {
    "key_rate": mark("KR"),
    "ruonia": mark("RUONIA"),
    "ruonia_index": mark("Index"),
    "cpi": mark("CPI"),
    "cpi_2000": mark("CPI"),
    **{name: mark("FX") for name in BUILT_IN if name.endswith("_rub")},
    **dict.fromkeys(TENORS, mark("Y")),
}
# A symbol, and its meaning. The arguments are `{first}` and `{last}`.
_BUILT_INS = {
    b.J: ("j", mark("the number of the period")),
    b.PERIOD_DAYS: ("n", mark("the number of days in the period")),
    b.NOM: (_NOM, mark("the outstanding nominal of one bond")),
    b.PERIOD_RATE: ("C", mark("the rate of the period")),
    b.RATE_OF: ("C", mark("the rate of period {first}")),
    b.COUPON_OF: (mark("K"), mark("the coupon of period {first}")),
    b.ACCRUED_ON: (mark("AI"), mark("the interest accrued by {first:to}")),
    b.NOMINAL_ON: (_NOM, mark("the outstanding nominal as of {first:to}")),
    b.PAYMENT_ON: ("P", mark("all that falls due {first}")),
    b.DAY_OF_MONTH: ("n", mark("the day of the month on which {first:is} falls")),
    b.DAYS_IN_MONTH: ("N", mark("the number of days in {first:of}")),
    b.DAYS_IN_YEAR: ("N", mark("the number of days in the year that includes {first}")),
    b.AVERAGE: (
        "A",
        mark("{name}, averaged over the calendar days from {first:of} through {last:to}"),
    ),
    b.BUSINESS_AVERAGE: (
        "A",
        mark("{name}, averaged over the business days from {first:of} through {last:to}"),
    ),
    b.GROWTH: ("G", mark("{name}: its growth over the months from {first:of} through {last}")),
}


def is_quantity(node: Formula) -> bool:
    """Whether words explain it, and not a formula."""
    if isinstance(node, f.Constant | f.Defined | f.Parameter):
        return False
    if node.kind in k.MOMENTS:
        return has_words(node) or isinstance(node, f.Call)
    if isinstance(node, f.Variable | f.Call):
        return node.builtin in _BUILT_INS
    return isinstance(node, f.Lookup)


def symbol_of(node: Formula) -> str:
    match node:
        case f.Lookup(spec=spec):
            return tr(_SERIES[spec.name]) if spec.is_built_in else spec.name
        case f.Call(builtin=b.COUPON_OF, parts=[f.Constant(value=number)]):
            return f"{tr(_BUILT_INS[b.COUPON_OF][0])}{number}"
        case f.Variable() | f.Call() if node.builtin in _BUILT_INS:
            return tr(_BUILT_INS[node.builtin][0])
    return "T" if f.is_variable(node, b.T) else "M" if node.kind is k.MONTH else "D"


def meaning_of(node: Formula, symbols: Symbols) -> str:
    def argument(part: Formula, kind: k.Kind) -> object:
        if kind is k.DATE:
            return day_in_words(part, symbols)
        return month_in_words(part, symbols) if kind is k.MONTH else symbols.inline(part)

    def moment(part: Formula) -> str:
        return format(argument(part, node.kind), "is")

    match node:
        case f.Lookup(parts=[]):
            return series_title(node)
        case f.Lookup(spec=spec, parts=[point]):
            message = mark("{name} for {when}") if spec.monthly else mark("{name} {when}")
            when = argument(point, k.MONTH if spec.monthly else k.DATE)
            return say(message, name=series_title(node), when=when)
        case f.Variable() | f.Call() if node.builtin in _BUILT_INS:
            typed = zip(node.parts, node.builtin.arguments, strict=True)
            given = [argument(part, kind) for part, kind in typed if kind is not k.SERIES]
            name = series_title(node.parts[0]) if node.parts else ""
            values = dict(zip(("first", "last"), given, strict=False))
            return say(_BUILT_INS[node.builtin][1], name=name, **values)
        case f.Call(builtin=b.MIN):
            return tr("whichever is earlier: {choices}", choices="; ".join(map(moment, node.parts)))
        case f.Call(builtin=b.MAX):
            return tr("whichever is later: {choices}", choices="; ".join(map(moment, node.parts)))
    return moment(node)

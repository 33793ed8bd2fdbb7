"""What each form of rule sets. An edition sets an aspect once; an amendment replaces it."""

from ..core.i18n import mark, tr
from ..syntax.nodes import Rule

_ASPECTS = {
    "until": "length",
    "fixed": "rate",
    "floating": "rate",
    "daily": "rate",
    "daily_income": "rate",
    "set_by_issuer": "rate",
    "forgiven": "coupon",
    "pro_rata": "accrued",
    "paid": "payment",
    "instalments": "payment",
    "equal_instalments": "payment",
    "capitalised": "payment",
    "perpetual": "maturity",
}

TITLES = {
    "bond": mark("name"),
    "isin": mark("ISIN"),
    "registration": mark("registration"),
    "quantity": mark("quantity"),
    "nominal": mark("nominal"),
    "indexation": mark("indexation"),
    "settlement": mark("payment in roubles"),
    "placement": mark("placement"),
    "maturity": mark("maturity"),
    "length": mark("length"),
    "rate": mark("rate"),
    "split": mark("split"),
    "day_count": mark("day count"),
    "fixing": mark("fixing"),
    "coupon": mark("coupon"),
    "accrued": mark("accrued interest"),
    "payment": mark("payment"),
    "interest": mark("deferred interest"),
    "record": mark("record date"),
    "redeem": mark("redemption price"),
    "repay": mark("repayments"),
    "write_down": mark("write-downs"),
    "put": mark("put"),
    "call": mark("call"),
    "event": mark("event"),
    "series": mark("series"),
    "definition": mark("definition"),
    "period": mark("period"),
}


def aspect_of(rule: Rule) -> str:
    kind = rule.kind.removeprefix("remove_")
    return f"event:{rule.label}" if kind == "event" else _ASPECTS.get(kind, kind)


def title(aspect: str) -> str:
    """An aspect in the reader's words."""
    kind, _, name = aspect.partition(":")
    kind, _, part = kind.partition(".")
    text = tr(TITLES[kind])
    if part:
        return tr("{aspect} of part {part}", aspect=text, part=part)
    return f"{text} «{name}»" if name else text


def show_range(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def show_periods(first: int, last: int) -> str:
    if first == last:
        return tr("period {number}", number=first)
    return tr("periods {numbers}", numbers=show_range(first, last))

"""Statements whose values the compiler reads itself: identity, the nominal, own series."""

import re
from fractions import Fraction

from ..core.errors import Position, Problem
from ..core.i18n import tr
from ..core.limits import MAX_AMOUNT_DIGITS
from ..market.catalogue import SeriesSpec
from ..market.series import Series
from ..syntax.nodes import Expression, Literal, Name, Operation, Rule
from ..syntax.vocabulary import CURRENCIES
from .findings import Findings
from .model import OwnSeries, Provision

ISIN = r"[A-Z]{2}[A-Z0-9]{9}[0-9]"


def check_isin(provision: Provision, findings: Findings) -> None:
    code = provision.label
    if not re.fullmatch(ISIN, code):
        message = tr("an ISIN is two letters, nine letters or digits, and a check digit")
        findings.add(Problem(provision.position, message, severity="warning"))
    elif (digit := isin_check_digit(code[:-1])) != int(code[-1]):
        message = tr("the ISIN's check digit is wrong: it should be {digit}", digit=digit)
        hint = tr("one of its characters is mistyped")
        findings.add(Problem(provision.position, message, hint, severity="warning"))


def isin_check_digit(body: str) -> int:
    """Luhn's algorithm over the code with its letters as the numbers 10 to 35."""
    digits = "".join(str(int(character, 36)) for character in body)
    doubled = (int(digit) * (2 - place % 2) for place, digit in enumerate(reversed(digits)))
    return -sum(number // 10 + number % 10 for number in doubled) % 10


def currency_of(nominal: Rule | None, definitions: dict[str, Rule]) -> str:
    node = nominal.operands[0] if nominal else None
    followed = set()
    while isinstance(node, Name) and node.name in definitions and node.name not in followed:
        followed.add(node.name)
        node = next(iter(definitions[node.name].operands), None)
    return node.unit if isinstance(node, Literal) and node.unit in CURRENCIES else "RUB"


def whole_units(provision: Provision, per_one: int, findings: Findings) -> int:
    """The nominal in kopecks or the quantity in bonds; 0 if it is faulty."""
    formula = provision.formulas[0]
    if formula.core.op == "constant":
        units, remainder = divmod(formula.core.value * per_one, 1)
        if 0 < units < 10**MAX_AMOUNT_DIGITS and not remainder:
            return int(units)
    if formula.core.op != "invalid":
        message = (
            tr("the quantity is a whole number above zero, of at most {limit} digits", **_LIMIT)
            if per_one == 1
            else tr("the nominal is whole kopecks above zero, of at most {limit} digits", **_LIMIT)
        )
        findings.error(formula.position, message)
    return 0


_LIMIT = {"limit": MAX_AMOUNT_DIGITS}


def own_series(rule: Rule, findings: Findings) -> OwnSeries:
    spec = SeriesSpec(rule.label, "in percent" in rule.words, "monthly" in rule.words)
    operands = list(rule.operands)
    through = operands.pop(0) if "known through" in rule.words else None
    findings.spend(len(operands), rule.position)
    values: dict[int, Fraction | None] = {}
    places: dict[object, Position] = {}
    for point, node in zip(operands[::2], operands[1::2], strict=True):
        assert isinstance(point, Literal)
        if point.value is None:
            continue
        if (point.unit == "month") != spec.monthly:
            message = tr("a monthly series is given by months, and any other by dates")
            findings.error(point.position, message)
        elif point.value in places:
            findings.set_twice(spec.name, places[point.value], point.position)
        else:
            places[point.value] = point.position
            values[int(point.value)] = _series_value(node, spec, findings)
    series = Series.of(values)
    if isinstance(through, Literal) and through.value is not None:
        if spec.monthly or not values or through.value < series.through:
            message = tr("`known through` is for a daily series, and not before its last value")
            findings.error(through.position, message)
        else:
            series = series._replace(through=int(through.value))
    return OwnSeries(spec, series, rule.position)


def _series_value(node: Expression, spec: SeriesSpec, findings: Findings) -> Fraction | None:
    sign = 1
    if isinstance(node, Operation) and node.operators == ("-",) and len(node.operands) == 1:
        sign, node = -1, node.operands[0]
    if isinstance(node, Literal) and node.unit == ("%" if spec.percent else ""):
        return None if node.value is None else Fraction(node.value) * sign
    message = tr("a series `in percent` has values like 12.5%, and any other has plain numbers")
    findings.error(node.position, message)
    return None

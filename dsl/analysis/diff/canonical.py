"""A normal form of formulas, in which rewordings are equal.

A formula becomes a polynomial over the things that cannot be worked out: `(I + 1.5%) * 2` and
`3% + 2 * I` give the same one, whatever their definitions are called.
"""

from collections import Counter
from collections.abc import Callable, Hashable
from fractions import Fraction

from ...compiler import formula as f
from ...compiler.formula import Formula
from ...core.exact import Number

Monomial = frozenset[tuple[Hashable, int]]
Polynomial = frozenset[tuple[Monomial, Number]]

# Beyond this many terms a product is not multiplied out; it then equals only its own likeness.
_MAX_TERMS = 200
_FLIPPED = {">": "<", ">=": "<="}


def constant(value: Number) -> Polynomial:
    return frozenset({(frozenset(), value)} if value else ())


def atom(*key: Hashable) -> Polynomial:
    return frozenset({(frozenset({(key, 1)}), 1)})


def add(*polynomials: Polynomial) -> Polynomial:
    total: dict[Monomial, Number] = {}
    for polynomial in polynomials:
        for monomial, factor in polynomial:
            total[monomial] = total.get(monomial, 0) + factor
    return frozenset(term for term in total.items() if term[1])


def negate(polynomial: Polynomial) -> Polynomial:
    return frozenset((monomial, -factor) for monomial, factor in polynomial)


def multiply(left: Polynomial, right: Polynomial) -> Polynomial:
    if len(left) * len(right) > _MAX_TERMS:
        return atom("product", frozenset(Counter((left, right)).items()))
    terms = []
    for first, a in left:
        for second, b in right:
            powers = Counter(dict(first))
            powers.update(dict(second))
            terms.append(frozenset({(frozenset(p for p in powers.items() if p[1]), a * b)}))
    return add(*terms)


def invert(polynomial: Polynomial) -> Polynomial:
    if len(polynomial) != 1:
        return atom("inverse", polynomial)
    [(monomial, factor)] = polynomial
    return frozenset({(frozenset((key, -power) for key, power in monomial), 1 / Fraction(factor))})


def normal_form(formula: Formula, known: Callable[[Formula], Polynomial | None]) -> Polynomial:
    """`known` gives the form of any part that the caller can work out."""
    node = formula.core
    if node.op == "constant":
        return constant(node.value)
    if (form := known(node)) is not None:
        return form
    parts = [normal_form(argument, known) for argument in node.args]
    if node.op == "sum" or (node.op == "shift" and _moves_by_units(node)):
        signed = zip(node.value, parts[1:], strict=True)
        return add(parts[0], *(part if sign == "+" else negate(part) for sign, part in signed))
    if node.op == "shift":
        count = parts[1] if node.value == "+" else negate(parts[1])
        return atom("shift", node.args[1].kind, parts[0], count)
    if node.op == "product":
        for sign, part in zip(node.value, parts[1:], strict=True):
            parts[0] = multiply(parts[0], part if sign == "*" else invert(part))
        return parts[0]
    if node.op == "negate":
        return negate(parts[0])
    if node.op == "span":
        return multiply(parts[0], constant(12 if node.value == "years" else 1))
    if node.op == "day":
        return add(atom("variable", "placement"), parts[0])
    if node.op == "variable" and node.value == "days":
        return add(atom("variable", "end"), negate(atom("variable", "start")))
    if node.op == "compare":
        tests = frozenset(map(_comparison, node.value, parts, parts[1:]))
        return next(iter(tests)) if len(tests) == 1 else atom("and", None, tests)
    if node.op in ("and", "or") or (node.op == "function" and node.value in ("min", "max")):
        return atom(node.op, node.value, frozenset(parts))
    return atom(node.op, node.value, *parts)


def _moves_by_units(shift: Formula) -> bool:
    """Whether the shift is a plain addition: days to a date, or months to a month."""
    return shift.kind == f.MONTH or shift.args[1].kind not in (f.MONTHS, f.BUSINESS_DAYS)


def _comparison(sign: str, left: Polynomial, right: Polynomial) -> Polynomial:
    difference = add(left, negate(right))
    if sign in ("=", "<>"):
        return atom(sign, frozenset({difference, negate(difference)}))
    return atom(_FLIPPED[sign], negate(difference)) if sign in _FLIPPED else atom(sign, difference)

"""Resolves the names of an expression, expanding each definition where it is used."""

from ..core.errors import Position, Problem, did_you_mean
from ..core.i18n import tr
from ..core.limits import MAX_FORMULA_SIZE, MAX_NESTING
from ..core.plain_text import shorten
from ..market.catalogue import BUILT_IN, SeriesSpec
from ..syntax.lexer import too_deep
from ..syntax.nodes import Expression, Literal, Name, Rule
from ..syntax.vocabulary import NAMES, spellings
from . import formula as f
from .builtins import check_builtin, check_count, check_series
from .findings import Findings, cycle
from .formula import Formula
from .operations import check_operation

_LITERAL_KINDS = {"": f.PLAIN, "%": f.PERCENT, "date": f.DATE, "month": f.MONTH}
Bindings = dict[str, Formula]


class Resolver:
    """The names of one edition. A faulty part is reported and becomes an invalid formula."""

    def __init__(
        self,
        definitions: dict[str, Rule],
        series: dict[str, SeriesSpec],
        currency: str,
        findings: Findings,
    ) -> None:
        self._definitions = definitions
        self._series = series
        self._currency = currency
        self._findings = findings
        self._bodies: dict[str, Formula] = {}
        self._faulty = {name for name, rule in definitions.items() if rule.kind == "broken"}
        self._expanding: list[str] = []
        self.used: set[str] = set()

    def resolve(self, expression: Expression) -> Formula:
        return self._resolve(expression, {}, 0)

    def check_definitions(self) -> None:
        """Check each on its own, in the file's order, so that unused ones are checked too."""
        for name, rule in self._definitions.items():
            placeholders = (f.unknown(rule.position),) * len(rule.words)
            if name not in self._faulty and self._body(name, placeholders, 0).op == "invalid":
                self._faulty.add(name)

    def _resolve(self, node: Expression, bindings: Bindings, depth: int) -> Formula:
        self._findings.spend(1, node.position)
        try:
            if isinstance(node, Literal):
                return self._literal(node)
            if depth > MAX_NESTING + 1 or len(self._expanding) > MAX_NESTING:
                raise too_deep(node.position)
            parts = node.arguments if isinstance(node, Name) else node.operands
            operands = tuple([self._resolve(part, bindings, depth + 1) for part in parts])
            if any(operand.op == "invalid" for operand in operands):
                self.used.add(node.name if isinstance(node, Name) else "")
                return f.invalid(node.position)
            if isinstance(node, Name):
                formula = self._name(node, operands, bindings, depth)
            else:
                formula = check_operation(node.operators, operands, node.position)
            if formula.depth > MAX_NESTING + 1:
                raise too_deep(node.position)
            if formula.size > MAX_FORMULA_SIZE:
                message = tr(
                    "with its definitions written out, a formula is limited to {limit} terms",
                    limit=MAX_FORMULA_SIZE,
                )
                raise Problem(node.position, message)
        except Problem as problem:
            self._findings.add(problem)
            self._faulty.update(self._expanding)
            return f.invalid(node.position)
        return formula

    def _literal(self, node: Literal) -> Formula:
        if node.value is None:
            return f.invalid(node.position)
        kind = _LITERAL_KINDS.get(node.unit, f.MONEY)
        if kind == f.MONEY and node.unit != self._currency:
            message = tr(
                "this amount is in {given}, but the nominal is in {currency}",
                given=node.unit,
                currency=self._currency,
            )
            raise Problem(node.position, message)
        if kind == f.PLAIN and node.value == 0:
            kind = f.ZERO
        return Formula("constant", kind, node.value, (), node.position)

    def _name(
        self, node: Name, arguments: tuple[Formula, ...], bindings: Bindings, depth: int
    ) -> Formula:
        name, at = node.name, node.position
        if node.builtin:
            if name in BUILT_IN:
                return check_series(BUILT_IN[name], arguments, at)
            return check_builtin(name, arguments, at)
        if name in bindings:
            check_count(name, arguments, 0, at)
            return _standing_for("parameter", name, bindings[name], (), at)
        self.used.add(name)
        if name in self._series:
            return check_series(self._series[name], arguments, at)
        if name not in self._definitions:
            known = [*bindings, *self._series, *list(self._definitions)[:500]]
            known += [spelling for word in NAMES for spelling in spellings(NAMES, word)]
            hint = did_you_mean(name, known) or tr("define it: `{name} = …`", name=shorten(name))
            raise Problem(at, tr("unknown name `{name}`", name=shorten(name)), hint)
        if name in self._faulty:
            return f.invalid(at)
        if name in self._expanding:
            raise cycle([*self._expanding[self._expanding.index(name) :], name], at)
        check_count(name, arguments, len(self._definitions[name].words), at)
        body = self._body(name, arguments, depth)
        if name in self._faulty or body.op == "invalid":
            return f.invalid(at)
        return _standing_for("definition", name, body, arguments, at)

    def _body(self, name: str, arguments: tuple[Formula, ...], depth: int) -> Formula:
        if name in self._bodies:
            return self._bodies[name]
        rule = self._definitions[name]
        self._expanding.append(name)
        body = self._resolve(rule.operands[0], dict(zip(rule.words, arguments, strict=True)), depth)
        self._expanding.pop()
        if not arguments:
            self._bodies[name] = body
        return body


def _standing_for(
    op: str, name: str, meaning: Formula, arguments: tuple[Formula, ...], at: Position
) -> Formula:
    # A name and the operation behind it are one level of nesting; a name for a name is another.
    depth = meaning.depth + (meaning.op == op)
    size = meaning.size + 1
    return Formula(op, meaning.kind, name, (meaning, *arguments), at, meaning.uses, size, depth)

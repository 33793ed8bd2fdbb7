"""Compiles a file into its editions, collecting every problem on the way."""

from typing import NamedTuple

from ..core.errors import START, Position, Problem
from ..core.i18n import tr
from ..core.limits import MAX_PERIODS
from ..syntax.lexer import too_deep
from ..syntax.nodes import Rule, Statement
from ..syntax.parser import parse
from ..syntax.source import Source
from . import formula as f
from .consistency import check_names, has_income, report_contradictions, report_gaps
from .declarations import check_isin, currency_of, own_series, whole_units
from .draft import Draft
from .findings import Findings, GiveUp
from .model import Dated, Edition, Layer, PeriodGroup, Provision
from .provisions import Checker
from .resolver import Resolver

# An unreadable statement of these kinds leaves the payments as they are.
_HARMLESS = {"bond", "isin", "registration", "quantity", "clause", "expect", "event"}


class Compiled(NamedTuple):
    editions: list[Edition]
    problems: list[Problem]


def compile_source(source: Source) -> Compiled:
    statements, problems, _ = parse(source)
    findings = Findings(problems)
    compiler = _Compiler(findings)
    if not statements and not problems:
        hint = tr("a file needs at least `bond`, `nominal` and `maturity`; see `kupon examples`")
        findings.error(START, tr("the file is empty: it has no statements"), hint)
        return Compiled([], problems)
    try:
        for heading, section in _sections(statements):
            compiler.add_edition(heading, section)
        compiler.warn_of_unused()
    except GiveUp:
        return Compiled([], problems)
    except RecursionError:
        return Compiled([], [*problems, too_deep(START)])
    return Compiled(compiler.editions, problems)


def _sections(statements: list[Statement]) -> list[tuple[Rule | None, list[Statement]]]:
    sections: list[tuple[Rule | None, list[Statement]]] = [(None, [])]
    for statement in statements:
        if isinstance(statement, Rule) and statement.kind == "amendment":
            sections.append((statement, []))
        else:
            sections[-1][1].append(statement)
    return sections


class _Compiler:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._draft = Draft(findings)
        self._unused: dict[Position, str] = {}
        self._used: set[Position] = set()
        self.editions: list[Edition] = []

    def add_edition(self, heading: Rule | None, section: list[Statement]) -> None:
        draft, findings = self._draft, self._findings
        draft.amend_statements(section)
        at = heading.position if heading else START
        findings.spend(len(draft.names) + len(draft.statements) + len(draft.runs) + 20, at)
        findings.spend(len(draft.removals), at)
        definitions = {name: r for name, r in draft.names.items() if r.kind != "series"}
        series = {n: own_series(r, findings) for n, r in draft.names.items() if r.kind == "series"}
        currency = currency_of(draft.statements.get("nominal"), definitions)
        specs = {name: own.spec for name, own in series.items()}
        resolver = Resolver(definitions, specs, currency, findings)
        resolver.check_definitions()
        checker = Checker(resolver, definitions, findings)

        def uses_rate(rule: Rule) -> bool:
            formulas = checker.provision(rule, True).formulas
            return any(formula.uses & f.USES_RATE for formula in formulas)

        draft.amend_periods(heading, uses_rate)
        statements = {a: checker.provision(rule, False) for a, rule in draft.statements.items()}
        groups = []
        for first, last, written in draft.runs:
            findings.spend(len(written), at)
            rules = {aspect: checker.provision(rule, True) for aspect, rule in written.items()}
            groups.append(PeriodGroup(first, last, rules))
        nominal = statements.get("nominal")
        edition = Edition(
            number=len(self.editions),
            name=heading.label if heading else None,
            position=at,
            effective=_effective(heading, checker),
            nominal=whole_units(nominal, 100, findings) if nominal else 0,
            currency=currency,
            statements=statements,
            groups=groups,
            layers={kind: self._layers(kind, checker, at) for kind in draft.dated},
            series=series,
            expectations=[checker.provision(rule, False) for rule in draft.expectations],
            removals=tuple(draft.removals),
            complete=True,
        )
        self._check_rules(edition)
        self.editions.append(
            edition if self._is_whole(edition) else edition._replace(complete=False)
        )
        for name, rule in draft.names.items():
            self._unused[rule.position] = name
            if name in resolver.used:
                self._used.add(rule.position)

    def _layers(self, kind: str, checker: Checker, at: Position) -> list[Layer]:
        layers = []
        for heading, written in self._draft.dated[kind]:
            self._findings.spend(len(written), at)
            entries = [Dated(checker.provision(r, span is not None), span) for r, span in written]
            layers.append(Layer(_effective(heading, checker), tuple(entries)))
        return layers

    def _check_rules(self, edition: Edition) -> None:
        findings, statements = self._findings, edition.statements
        for group in edition.groups:
            report_contradictions(group, "indexation" in statements, findings)
        for layer in edition.layers.get("repay", ()):
            for provision, periods in layer.entries:
                if periods and provision.formulas[0].uses & f.USES_FIXING:
                    findings.spend(len(edition.groups), provision.position)
                    for group in edition.groups:
                        if group.first < periods.stop and periods.start <= group.last:
                            check_names(provision, group, 0, findings)
        if "isin" in statements:
            check_isin(statements["isin"], findings)
        if "quantity" in statements:
            whole_units(statements["quantity"], 1, findings)
        if "settlement" in statements and edition.currency == "RUB":
            findings.error(
                statements["settlement"].position, tr("the nominal is in roubles already")
            )

    def _is_whole(self, edition: Edition) -> bool:
        """Report what is missing, unless an unreadable line may be what gives it."""
        findings, groups = self._findings, edition.groups
        if self._draft.unreadable - _HARMLESS:
            return False
        needed = {"nominal": "nominal 1000 RUB"}
        needed |= (
            {"placement": "placement 2024-08-09"} if groups else {"maturity": "maturity 2030-07-30"}
        )
        if "bond" not in self._draft.unreadable:
            needed["bond"] = 'bond "…"'
        missing = needed.keys() - edition.statements.keys()
        for statement in sorted(missing):
            message = tr("the file has no `{statement}` statement", statement=statement)
            findings.error(START, message, tr("add a line like `{line}`", line=needed[statement]))
        endless = bool(groups) and groups[-1].last == MAX_PERIODS
        if edition.perpetual and not endless:
            findings.error(
                edition.statements["maturity"].position,
                tr("a perpetual bond needs periods without end"),
                tr("add a line like `{line}`", line="periods from 1: 182 days, fixed 10%"),
            )
            return False
        if not all("length" in group.rules and has_income(group.rules) for group in groups):
            report_gaps(groups, findings)
            for group in groups:
                if not has_income(group.rules):
                    group.rules["rate"] = Provision("fixed", (f.invalid(START),), "", START)
        laid_out = all("length" in group.rules for group in groups)
        return laid_out and edition.nominal > 0 and missing <= {"bond"} and not findings.unsound

    def warn_of_unused(self) -> None:
        if self._draft.unreadable:
            return
        for position, name in self._unused.items():
            if position not in self._used:
                message = tr("`{name}` is defined but never used", name=name)
                self._findings.add(Problem(position, message, severity="warning"))


def _effective(heading: Rule | None, checker: Checker) -> Provision | None:
    return checker.provision(heading, False) if heading and heading.operands else None

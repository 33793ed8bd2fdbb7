"""Compiles a file into its editions, collecting every problem on the way."""

from typing import NamedTuple

from ..clauses.identity import whole_units
from ..clauses.nominal import NOMINAL
from ..clauses.periods import MATURITY, Perpetual
from ..core.codes import Code
from ..core.i18n import tr, with_advice
from ..core.problems import Problem, too_deep
from ..core.spans import START, Span
from ..model.clause import Form, Rules, Subject
from ..model.edition import Edition, Layer, PeriodGroup
from ..model.formula import Formula
from ..model.slots import DATE_SLOT
from ..syntax.nodes import Amendment, Definition, Literal, Name, SeriesDeclaration, Statement
from ..syntax.source import Source
from ..syntax.vocabulary import CURRENCIES
from ..text.parsing import parse
from .binder import Binder
from .consistency import report_contradictions
from .draft import Draft
from .findings import Findings, GiveUp
from .gaps import report_gaps
from .own_series import own_series
from .resolver import Resolver
from .symbols import SymbolTable


class Compiled(NamedTuple):
    editions: list[Edition]
    problems: list[Problem]
    symbols: SymbolTable


def compile_source(source: Source) -> Compiled:
    return compile_statements(*parse(source)[:2])


def compile_statements(statements: list[Statement], problems: list[Problem]) -> Compiled:
    """`problems` are the parser's, and the compiler's own are added to them."""
    findings, symbols = Findings(problems), SymbolTable()
    if not statements and not problems:
        hint = with_advice(
            tr("a file needs at least `bond`, `nominal` and `maturity`"),
            tr("see `{command}`", command="kupon examples"),
        )
        message = tr("the file is empty: it has no statements")
        return Compiled([], [Problem(Code.MISSING_STATEMENT, START, message, hint)], symbols)
    compiler = _Compiler(findings, symbols)
    try:
        editions = [
            compiler.edition(n, *section) for n, section in enumerate(_sections(statements))
        ]
        if not compiler.draft.unreadable:
            for warning in symbols.unused():
                findings.add(warning)
    except GiveUp:
        return Compiled([], problems, symbols)
    except RecursionError:
        return Compiled([], [*problems, too_deep(START)], symbols)
    return Compiled(editions, problems, symbols)


def _sections(statements: list[Statement]) -> list[tuple[Amendment | None, list[Statement]]]:
    sections: list[tuple[Amendment | None, list[Statement]]] = [(None, [])]
    for statement in statements:
        if isinstance(statement, Amendment):
            sections.append((statement, []))
        else:
            sections[-1][1].append(statement)
    return sections


class _Compiler:
    def __init__(self, findings: Findings, symbols: SymbolTable) -> None:
        self._findings = findings
        self._symbols = symbols
        self.draft = Draft(findings)

    def edition(self, number: int, heading: Amendment | None, section: list[Statement]) -> Edition:
        draft, findings = self.draft, self._findings
        draft.amend_statements(section)
        at = heading.span if heading else START
        inherited = len(draft.names) + len(draft.statements) + len(draft.runs) + len(draft.removals)
        findings.spend(inherited + 20, at)
        series = {}
        for name, declaration in draft.names.items():
            self._symbols.define(declaration, number)
            if isinstance(declaration, SeriesDeclaration):
                series[name] = own_series(declaration, findings)
        currency = self._currency()
        resolver = Resolver(draft.names, series, currency, self._symbols, findings)
        resolver.check_definitions()
        binder = Binder(resolver, findings)
        draft.amend_periods(heading, binder)
        statements = Rules({a: binder.clause(rule, False) for a, rule in draft.statements.items()})
        groups = []
        for first, last, written in draft.runs:
            findings.spend(len(written), at)
            rules = Rules({aspect: binder.clause(rule, True) for aspect, rule in written.items()})
            groups.append(PeriodGroup(first, last, rules))
        nominal = statements.of(NOMINAL)
        edition = Edition(
            number=number,
            name=heading.name if heading else None,
            span=at,
            effective=_effective(heading, binder),
            nominal=whole_units(nominal.amount, 100) if nominal else 0,
            currency=currency,
            perpetual=isinstance(statements.of(MATURITY), Perpetual),
            statements=statements,
            groups=groups,
            layers={subject: self._layers(subject, binder, at) for subject in draft.dated},
            series=series,
            expectations=list(map(binder.expectation, draft.expectations)),
            removals=tuple(draft.removals),
            complete=True,
        )
        report_contradictions(edition, findings)
        is_whole = report_gaps(edition, draft.unreadable, findings)
        return edition if is_whole else edition._replace(complete=False)

    def _currency(self) -> str:
        """The nominal's, which every amount is checked against, so it is read before any."""
        nominal, names = self.draft.statements.get(NOMINAL.whole), self.draft.names
        node = nominal.operands[0] if nominal else None
        followed = set()
        while isinstance(node, Name) and node.name not in followed:
            followed.add(node.name)
            definition = names.get(node.name)
            node = definition.body if isinstance(definition, Definition) else None
        return node.unit if isinstance(node, Literal) and node.unit in CURRENCIES else "RUB"

    def _layers(self, subject: Subject[Form], binder: Binder, at: Span) -> list[Layer]:
        layers = []
        for heading, written in self.draft.dated[subject]:
            self._findings.spend(len(written), at)
            clauses = [(binder.clause(rule, span is not None), span) for rule, span in written]
            layers.append(Layer(_effective(heading, binder), tuple(clauses)))
        return layers


def _effective(heading: Amendment | None, binder: Binder) -> Formula | None:
    if heading is None or heading.effective is None:
        return None
    return binder.formula(heading.effective, DATE_SLOT, False)

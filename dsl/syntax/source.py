"""A file's text, which turns a position into a diagnostic with its line and clause."""

from bisect import bisect_right
from collections.abc import Iterable

from ..core.errors import Diagnostic, KuponError, Position, Problem
from ..core.i18n import tr
from ..core.limits import MAX_PROBLEMS
from ..system.files import split_lines


class Source:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.lines = split_lines(text)
        self._heading_lines = [0]
        self._headings: list[str | None] = [None]

    def add_heading(self, line: int, clause: str | None) -> None:
        """From this line on, cite the given clause. Headings are added from the top down."""
        self._heading_lines.append(line)
        self._headings.append(clause)

    def clause_at(self, position: Position) -> str | None:
        return self._headings[bisect_right(self._heading_lines, position.line) - 1]

    def diagnose(self, problem: Problem) -> Diagnostic:
        related = problem.related and self.diagnose(Problem(*problem.related, severity="note"))
        return Diagnostic(
            file=self.name,
            line=problem.position.line,
            column=problem.position.column,
            severity=problem.severity,
            message=problem.message,
            hint=problem.hint,
            clause=self.clause_at(problem.position),
            source_line=self.lines[problem.position.line - 1],
            related=(related,) if related else (),
        )

    def diagnose_all(self, problems: Iterable[Problem]) -> list[Diagnostic]:
        """In the order of the file, and once each, though several editions may share a fault."""
        distinct = {(problem.position, problem.message): problem for problem in problems}
        errors_first = sorted(distinct.values(), key=lambda p: (p.severity != "error", p.position))
        shown = sorted(errors_first[:MAX_PROBLEMS], key=lambda problem: problem.position)
        if len(distinct) > MAX_PROBLEMS:
            message = tr("only the first {limit} problems are shown", limit=MAX_PROBLEMS)
            shown.append(Problem(shown[-1].position, message, severity="note"))
        return [self.diagnose(problem) for problem in shown]

    def error(self, *problems: Problem) -> KuponError:
        return KuponError(self.diagnose_all(problems))

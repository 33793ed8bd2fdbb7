"""A file's text, which turns a problem into a diagnostic with its line, clause and fixes."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from ..core.codes import NOTE, Code
from ..core.errors import KuponError
from ..core.i18n import tr
from ..core.limits import MAX_PROBLEMS
from ..core.problems import Edit, Problem
from ..core.spans import Span, editor_lines, text_rows

if TYPE_CHECKING:
    from ..core.diagnostics import Diagnostic


class Source:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text
        self.rows = text_rows(text)
        self._heading_starts = [(0, 0)]
        self._headings: list[str | None] = [None]

    @cached_property
    def lines(self) -> list[str]:
        return editor_lines(self.text)

    def add_heading(self, span: Span, clause: str | None) -> None:
        """From here on, cite the given clause. Headings are added from the top down."""
        # It also covers the indentation before it.
        row = self.rows[bisect_left(self.rows, span.start) - 1]
        self._heading_starts.append((row[0], row[1] + 1))
        self._headings.append(clause)

    def clause_at(self, span: Span) -> str | None:
        return self._headings[bisect_right(self._heading_starts, span.start) - 1]

    def typed(self, span: Span) -> str:
        """The text of a span, as far as its first line goes."""
        stop = span.end_column - 1 if span.end_line == span.line else None
        return self.lines[span.line - 1][span.column - 1 : stop]

    def with_brackets(self, span: Span) -> Span:
        """The span of `(a + b) * (c + d)` runs from `a` to `d`; this takes in the brackets."""
        line, depth, lowest = self.lines[span.line - 1], 0, 0
        for character in self.typed(span):
            depth += (character in "({") - (character in ")}")
            lowest = min(lowest, depth)
        before = re.search(rf"(?:[({{]\s*){{{-lowest}}}$", line[: span.column - 1])
        after = re.match(rf"(?:\s*[)}}]){{{depth - lowest}}}", line[span.end_column - 1 :])
        if not (before and after) or span.end_line != span.line:
            return span
        return span._replace(column=before.start() + 1, end_column=span.end_column + after.end())

    def diagnose(self, problem: Problem) -> "Diagnostic":
        from ..core.diagnostics import Diagnostic, Fix

        span, related = problem.span, problem.related
        notes = [Problem(problem.code, *related, severity=NOTE)] if related else []
        return Diagnostic(
            file=self.name,
            code=problem.code.value,
            line=span.line,
            column=span.column,
            end_line=span.end_line,
            end_column=span.end_column,
            severity=problem.severity,
            message=problem.message,
            hint=problem.hint,
            clause=self.clause_at(span),
            source_line=self.lines[span.line - 1],
            related=tuple(map(self.diagnose, notes)),
            fixes=tuple(
                Fix(title=edit.title, line=edit.span.line, text=self._edited(edit))
                for edit in problem.edits
            ),
        )

    def _edited(self, edit: Edit) -> str:
        number, column, _, end_column = edit.span
        line = self.lines[number - 1]
        return line[: column - 1] + edit.text + line[end_column - 1 :]

    def diagnose_all(self, problems: Iterable[Problem]) -> "list[Diagnostic]":
        """In the order of the file, and once each, though several editions may share a fault."""
        distinct = {problem.identity: problem for problem in problems}
        errors_first = sorted(distinct.values(), key=lambda p: (not p.is_error, p.span.start))
        shown = sorted(errors_first[:MAX_PROBLEMS], key=lambda problem: problem.span.start)
        if len(distinct) > MAX_PROBLEMS:
            message = tr("only the first {limit} problems are shown", limit=MAX_PROBLEMS)
            shown.append(Problem(Code.MORE_PROBLEMS, shown[-1].span, message, severity=NOTE))
        return [self.diagnose(problem) for problem in shown]

    def error(self, *problems: Problem) -> KuponError:
        return KuponError(self.diagnose_all(problems))

"""A problem as a caller sees it: with its file, its line and its fixes."""

from attrs import Factory, frozen

from .codes import ERROR, WARNING
from .i18n import tr
from .plain_text import printable, underlined


@frozen(kw_only=True)
class Fix:
    """`text` replaces the whole of `line`."""

    title: str
    line: int
    text: str


@frozen(kw_only=True)
class Diagnostic:
    """An error, a warning or a note about a place in a file. `str()` gives it as printed.

    `end_column` is one past the last character. Each of the `fixes` is one way to mend it.
    """

    file: str
    line: int = 1
    column: int = 1
    severity: str = ERROR
    message: str
    hint: str | None = None
    clause: str | None = None
    source_line: str | None = None
    related: "tuple[Diagnostic, ...]" = ()
    code: str = ""
    end_line: int = Factory(lambda self: self.line, takes_self=True)
    end_column: int = Factory(lambda self: self.column, takes_self=True)
    fixes: tuple[Fix, ...] = ()

    def __str__(self) -> str:
        lines = [f"{self.file}:{self.line}:{self.column}: {tr(self.severity)}: {self.message}"]
        if self.severity == WARNING and self.code:
            lines[0] += f" [{self.code}]"  # A comment needs it to silence the warning.
        if self.source_line is not None:
            stop = self.end_column if self.end_line == self.line else len(self.source_line) + 1
            text, marks = underlined(self.source_line, self.column, stop)
            lines += [f"{self.line:>5} | {text}", f"{'':>5} | {marks}"]
        if self.clause:
            lines.append("      = " + tr("clause {clause}", clause=self.clause))
        if self.hint:
            lines.append("      = " + tr("fix: {hint}", hint=self.hint))
        return "\n".join([*map(printable, lines), *map(str, self.related)])

"""What is wrong with an input, and where, as a caller sees it."""

from collections.abc import Iterable

from attrs import Factory, frozen

from .codes import Code
from .i18n import mark, tr
from .plain_text import printable, underlined

ERROR, WARNING, NOTE = mark("error"), mark("warning"), mark("note")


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
        if self.source_line is not None:
            stop = self.end_column if self.end_line == self.line else len(self.source_line) + 1
            text, marks = underlined(self.source_line, self.column, stop)
            lines += [f"{self.line:>5} | {text}", f"{'':>5} | {marks}"]
        if self.clause:
            lines.append("      = " + tr("clause {clause}", clause=self.clause))
        if self.hint:
            lines.append("      = " + tr("fix: {hint}", hint=self.hint))
        return "\n".join([*map(printable, lines), *map(str, self.related)])


class KuponError(Exception):
    """Bad input. `diagnostics` holds every fault that was found."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class Unreachable(KuponError):
    """A service did not answer at all, so asking it for anything else is no use."""


class UsageError(ValueError):
    """An argument makes no sense, whatever the files hold."""


def file_error(
    code: Code,
    file: object,
    message: str,
    hint: str | None = None,
    *,
    line: int = 1,
    column: int = 1,
) -> KuponError:
    diagnostic = Diagnostic(
        code=code.value, file=str(file), line=line, column=column, message=message, hint=hint
    )
    return KuponError([diagnostic])


def data_error(
    file: object, message: str, hint: str | None = None, *, line: int = 1, column: int = 1
) -> KuponError:
    """A fault in a file of market data or prices."""
    return file_error(Code.BAD_DATA, file, message, hint, line=line, column=column)

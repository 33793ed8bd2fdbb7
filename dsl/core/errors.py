"""What is wrong with an input, and where."""

from collections.abc import Iterable
from typing import NamedTuple

from attrs import frozen

from .i18n import mark, tr
from .plain_text import excerpt_with_caret, printable

_SEVERITIES = {"error": mark("error"), "warning": mark("warning"), "note": mark("note")}


class Position(NamedTuple):
    """A place in the text as it was typed; both numbers start at 1."""

    line: int
    column: int


START = Position(1, 1)


class Problem(Exception):
    """A fault found by a pass that knows its position but not its file."""

    def __init__(
        self,
        position: Position,
        message: str,
        hint: str | None = None,
        *,
        related: tuple[Position, str] | None = None,
        severity: str = "error",
    ) -> None:
        super().__init__(message)
        self.position = position
        self.message = message
        self.hint = hint
        self.related = related
        self.severity = severity


@frozen(kw_only=True)
class Diagnostic:
    """An error, a warning or a note about a place in a file. `str()` gives it as printed."""

    file: str
    line: int = 1
    column: int = 1
    severity: str = "error"
    message: str
    hint: str | None = None
    clause: str | None = None
    source_line: str | None = None
    related: "tuple[Diagnostic, ...]" = ()

    def __str__(self) -> str:
        severity = tr(_SEVERITIES[self.severity])
        lines = [f"{self.file}:{self.line}:{self.column}: {severity}: {self.message}"]
        if self.source_line is not None:
            text, caret = excerpt_with_caret(self.source_line, self.column)
            lines += [f"{self.line:>5} | {text}", f"{'':>5} | {caret}"]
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
    file: object, message: str, hint: str | None = None, *, line: int = 1, column: int = 1
) -> KuponError:
    return KuponError(
        [Diagnostic(file=str(file), line=line, column=column, message=message, hint=hint)]
    )


def closest(word: str, candidates: Iterable[str], cutoff: float = 0.7) -> str | None:
    """The candidate that the word is most likely a misspelling of."""
    from difflib import get_close_matches

    by_key = {candidate.lower(): candidate for candidate in candidates}
    matches = get_close_matches(word[:50].lower(), by_key, n=1, cutoff=cutoff)
    return by_key[matches[0]] if matches else None


def did_you_mean(word: str, candidates: Iterable[str]) -> str | None:
    match = closest(word, candidates)
    return tr("did you mean `{word}`?", word=match) if match else None

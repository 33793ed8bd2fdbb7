"""The exceptions that reach a caller.

Records of diagnostics are imported only when there is one: attrs is slow to load.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from .codes import WARNING, Code
from .usage import UsageError as UsageError

if TYPE_CHECKING:
    from .diagnostics import Diagnostic


class KuponError(Exception):
    """Bad input. `diagnostics` holds every fault that was found."""

    def __init__(self, diagnostics: Iterable["Diagnostic"]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class Unreachable(KuponError):
    """A service did not answer at all, so asking it for anything else is no use."""


def file_error(
    code: Code,
    file: object,
    message: str,
    hint: str | None = None,
    *,
    line: int = 1,
    column: int = 1,
) -> KuponError:
    from .diagnostics import Diagnostic

    diagnostic = Diagnostic(
        code=code.value, file=str(file), line=line, column=column, message=message, hint=hint
    )
    return KuponError([diagnostic])


def file_warning(
    code: Code, file: str, message: str, hint: str | None = None, *, line: int = 1
) -> "Diagnostic":
    from .diagnostics import Diagnostic

    return Diagnostic(
        code=code.value, file=file, line=line, severity=WARNING, message=message, hint=hint
    )


def data_error(
    file: object, message: str, hint: str | None = None, *, line: int = 1, column: int = 1
) -> KuponError:
    """A fault in a file of market data or prices."""
    return file_error(Code.BAD_DATA, file, message, hint, line=line, column=column)

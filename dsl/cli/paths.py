"""Finds the files that the arguments name."""

import glob
import os
import re
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from ..core.codes import Code
from ..core.errors import KuponError, file_error, file_warning
from ..core.i18n import tr
from ..system.files import describe_failure, notepad_hint

if TYPE_CHECKING:
    from ..core.diagnostics import Diagnostic

# Notepad and some browsers add `.txt`.
REPLY_SUFFIX = r"(?i)\.(?:json|xml|csv)(?:\.txt)?$"


class Found(NamedTuple):
    paths: list[str]
    errors: list[KuponError]
    skipped: "list[Diagnostic]"


def expanded(argument: str) -> list[str]:
    """Windows' shells leave `*` and `?` to the program. A name that exists is taken as it is."""
    if not ("*" in argument or "?" in argument) or os.path.lexists(argument):
        return [argument]
    # Brackets are common in file names, and are no wildcard on Windows.
    return sorted(glob.glob(argument.replace("[", "[[]"), recursive=True))


def all_expanded(arguments: Iterable[str]) -> list[str]:
    """One that matches nothing is kept, to be reported when it is read."""
    return [match for each in arguments for match in expanded(each) or [each]]


class _OneFile(click.ParamType):  # type: ignore[type-arg]
    name = "file"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        matches = all_expanded([str(value)])
        if len(matches) > 1:
            message = tr("{count} files match `{text}`; give one", count=len(matches), text=value)
            self.fail(message, param, ctx)
        return matches[0]


FILE = _OneFile()


def find_terms(arguments: Iterable[str]) -> Found:
    """Files as given, and the .terms files of folders, by name and at any depth."""
    return _find(arguments, _is_terms, tr("this folder has no .terms files"))


def find_replies(arguments: Iterable[str]) -> Found:
    """The same for the exchange's saved replies."""
    return _find(arguments, _is_reply, tr("this folder has no .json, .xml or .csv files"))


def _is_terms(path: str, found: Found) -> bool:
    if path.lower().endswith(".terms.txt"):
        message = tr("this file is left out, since its name does not end in .terms")
        hint = notepad_hint(path[: -len(".txt")])
        found.skipped.append(file_warning(Code.SKIPPED_FILE, path, message, hint))
    return path.lower().endswith(".terms")


def _is_reply(path: str, found: Found) -> bool:
    if re.search(REPLY_SUFFIX, path):
        return True
    if not path.lower().endswith(".terms"):
        message = tr("this file is left out, since its name does not end in .json, .xml or .csv")
        found.skipped.append(file_warning(Code.SKIPPED_FILE, path, message))
    return False


def _find(arguments: Iterable[str], is_wanted: Callable[[str, Found], bool], none: str) -> Found:
    found = Found([], [], [])
    for argument in arguments:
        matches = expanded(argument)
        if not matches:
            message, twins = tr("no file matches this"), expanded(f"{argument}.txt")
            hint = notepad_hint(twins[0].removesuffix(".txt")) if twins else None
            found.errors.append(file_error(Code.CANNOT_READ, argument, message, hint))
        for match in matches:
            paths = [match]
            if os.path.isdir(match):
                paths = [path for path in _search(match, found) if is_wanted(path, found)]
            if not paths:
                found.errors.append(file_error(Code.CANNOT_READ, match, none))
            found.paths.extend(paths)
    return found


def _search(folder: str, found: Found) -> Iterator[str]:
    def report(error: OSError) -> None:
        message = tr("cannot read the file: {cause}", cause=describe_failure(error))
        found.errors.append(file_error(Code.CANNOT_READ, error.filename, message))

    for parent, folders, files in os.walk(folder, onerror=report):
        # Hidden folders hold such things as a virtual environment with the examples in it.
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        lead = os.path.join(parent, "")
        yield from (lead + name for name in sorted(files) if not name.startswith((".", "~$")))

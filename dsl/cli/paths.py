"""Finds the files that the arguments name."""

import os
from collections.abc import Iterable, Iterator

from ..core.codes import Code
from ..core.errors import KuponError, file_error
from ..core.i18n import tr
from ..system.files import describe_failure


def find_terms(arguments: Iterable[str]) -> tuple[list[str], list[KuponError]]:
    """Files as given, and the .terms files of folders, by name and at any depth."""
    paths: list[str] = []
    errors: list[KuponError] = []
    for argument in arguments:
        found = list(_search(argument, errors)) if os.path.isdir(argument) else [argument]
        if not found:
            errors.append(
                file_error(Code.CANNOT_READ, argument, tr("this folder has no .terms files"))
            )
        paths += found
    return paths, errors


def _search(folder: str, errors: list[KuponError]) -> Iterator[str]:
    def report(error: OSError) -> None:
        message = tr("cannot read the file: {cause}", cause=describe_failure(error))
        errors.append(file_error(Code.CANNOT_READ, error.filename, message))

    for parent, folders, files in os.walk(folder, onerror=report):
        # Hidden folders hold such things as a virtual environment with the examples in it.
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        lead = os.path.join(parent, "")
        for name in sorted(files):
            if name.lower().endswith(".terms") and not name.startswith((".", "~$")):
                yield lead + name

"""Short files to start a bond from."""

import os
from importlib.resources import files

from ..core.codes import Code
from ..core.errors import UsageError, file_error
from ..core.i18n import current_language, tr
from ..system.files import PathLike, replacing
from .checked import checked

# Each kind, and its other names; the last is its Russian one.
KINDS = {
    "fixed": ("фиксированный",),
    "amortising": ("amortizing", "амортизация"),
    "floater": ("floating", "флоатер"),
    "put": ("оферта",),
    "restructuring": ("реструктуризация",),
}


@checked
def starter(kind: str = "fixed") -> str:
    """The text of a commented file that passes `check`, in the current language.

    The kinds are `fixed`, `amortising`, `floater`, `put` and `restructuring`.
    """
    language = current_language()
    for name, others in KINDS.items():
        if kind.lower() in (name, *others):
            return (files("kupon") / f"locale/starters/{name}.{language}.terms").read_text("utf-8")
    shown = (
        f"{name} ({others[-1]})" if language == "ru" else name for name, others in KINDS.items()
    )
    raise UsageError(tr("use one of: {choices}", choices=", ".join(shown)))


def write_starter(kind: str, path: PathLike) -> None:
    text = starter(kind)
    if os.path.lexists(path):
        message = tr("the file is already there, and is kept")
        raise file_error(Code.CANNOT_WRITE, path, message, tr("choose another name"))
    with replacing(path) as stream:
        stream.write(text.encode())

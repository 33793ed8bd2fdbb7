"""The .terms files inside one folder, which are all that the page may read or write."""

import os
import re
import threading
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from ..core.codes import Code
from ..core.errors import KuponError, file_error
from ..core.i18n import tr
from ..core.limits import MAX_TERMS_BYTES
from ..core.plain_text import printable, shorten
from ..core.spans import editor_lines, line_end_of
from ..system.files import (
    InMemory,
    PathLike,
    decode,
    encode_like,
    make_folder,
    read_bytes,
    replacing,
    too_large,
)

SUFFIX = ".terms"
# What Windows refuses, or takes for a device or a stream. A file may be sent there.
_UNPORTABLE = re.compile(r'(?i)[<>:"|?*]|[. ]/|(?:^|/)(?:con|prn|aux|nul|(?:com|lpt)[0-9]) *[./]')


class Saved(NamedTuple):
    """A file as it is on disk. Its text has plain line ends, as a browser gives them."""

    text: str
    version: str


class OutOfBounds(Exception):
    """The name is not that of a .terms file inside the folder."""


class Conflict(Exception):
    """The file is not the version that the text came from. `found` is None if it is gone."""

    def __init__(self, found: Saved | None) -> None:
        self.found = found


class Folder:
    """A name is a path from the folder, with `/` between its parts."""

    def __init__(self, path: PathLike) -> None:
        make_folder(path)
        self.path = Path(os.path.realpath(path))
        self.identity = sha256(os.fsencode(self.path)).hexdigest()[:16]
        self._saving = threading.Lock()

    def names(self) -> list[str]:
        found = []
        for parent, folders, files in os.walk(self.path):
            folders[:] = sorted(name for name in folders if not name.startswith("."))
            for file in sorted(filter(_is_terms, files), key=str.casefold):
                name = Path(parent, file).relative_to(self.path).as_posix()
                with suppress(OutOfBounds):
                    found += [name] * os.path.isfile(self.resolve(name))
        return found

    def resolve(self, name: str) -> Path:
        parts = name.split("/")
        is_plain = all(part and not part.startswith((".", "~$")) for part in parts)
        # Checked first, since on Windows even resolving a drive or a share would touch it.
        is_local = "\\" not in name and not (os.name == "nt" and _UNPORTABLE.search(name))
        if is_plain and is_local and _is_terms(name) and printable(name) == name:
            real = Path(os.path.realpath(self.path.joinpath(*parts)))
            is_file = os.path.isfile(real) or not os.path.lexists(real)
            if real.is_relative_to(self.path) and _is_terms(real.name) and is_file:
                return real
        raise OutOfBounds(
            tr("`{name}` is not a .terms file inside the folder", name=shorten(printable(name), 80))
        )

    def read(self, name: str) -> Saved:
        return _saved(read_bytes(self.resolve(name), MAX_TERMS_BYTES), name)

    def save(self, name: str, text: str, version: str | None) -> str:
        """Gives the new version. With no `version`, the file must not be there yet."""
        path = self.resolve(name)
        with self._saving:
            old = _bytes_if_any(path)
            if version != (None if old is None else _version_of(old)):
                raise Conflict(None if old is None else _legible(old, name))
            if old is None and _UNPORTABLE.search(name):
                message = tr("Windows would refuse this name")
                raise file_error(Code.CANNOT_WRITE, name, message, tr("choose another name"))
            data = _encoded(text, old or b"", name)
            make_folder(path.parent)
            with replacing(path, old) as stream:
                stream.write(data)
        return _version_of(data)

    def as_if_saved(self, name: str, text: str) -> InMemory:
        """So that a report gives the checksum which the file has, or will have."""
        old = b""
        with suppress(OutOfBounds, KuponError):
            old = _bytes_if_any(self.resolve(name)) or b""
        return InMemory(name, _encoded(text, old, name))


def _is_terms(name: str) -> bool:
    return name.lower().endswith(SUFFIX)


def _bytes_if_any(path: Path) -> bytes | None:
    return read_bytes(path, MAX_TERMS_BYTES) if os.path.exists(path) else None


def _version_of(data: bytes) -> str:
    return sha256(data).hexdigest()


def _saved(data: bytes, name: str) -> Saved:
    return Saved("\n".join(editor_lines(decode(data, name))), _version_of(data))


def _legible(data: bytes, name: str) -> Saved:
    try:
        return _saved(data, name)
    except KuponError:
        return _saved(data.decode(errors="replace").replace("\0", "").encode(), name)._replace(
            version=_version_of(data)
        )


def _encoded(text: str, old: bytes, name: str) -> bytes:
    """With the old file's encoding and line ends, if the text would be read back from them."""
    lines = editor_lines(text)
    data = "\n".join(lines).encode()
    plain = _saved(data, name).text  # Raises for what could not be opened again.
    with suppress(KuponError):
        if _saved(old, name).text == plain:
            return old
        alike = encode_like(line_end_of(decode(old, name)).join(lines), old)
        data = alike if _saved(alike, name).text == plain else data
    if len(data) > MAX_TERMS_BYTES:
        raise too_large(name, MAX_TERMS_BYTES)
    return data

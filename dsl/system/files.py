"""Reading text however it was saved, and writing files whole or not at all."""

import codecs
import errno
import io
import os
import re
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from typing import BinaryIO

from ..core.codes import Code
from ..core.errors import KuponError, file_error
from ..core.i18n import mark, tr
from ..core.limits import MAX_DATA_BYTES
from ..core.spans import editor_lines

PathLike = str | os.PathLike[str]


class InMemory(os.PathLike[str]):
    """Stands for a file wherever one is read, such as a file that was dropped on the page."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.data = name, data

    def __fspath__(self) -> str:
        return self.name

    __str__ = __fspath__


_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FAILURES = {
    errno.ENOENT: mark("no such file or folder"),
    errno.EISDIR: mark("this is a folder, not a file"),
    errno.ENOTDIR: mark("a part of the path is not a folder"),
    errno.EACCES: mark("permission denied"),
    errno.ENOSPC: mark("the disk is full"),
}
_UTF8_CYRILLIC = rb"(?:[\xd0\xd1][\x80-\xbf]){2}"
# What Russian text in another code page looks like when it is read as windows-1251.
_MOJIBAKE = "[ЂЃѓЉЊЌЋЏђљњќћџЎўЈјЅѕҐ¤¦¬©®Є]{2}|[а-я][ЂЃѓЉЊЌЋЏЎЈҐ¤Є]|[Ґ®ЎЄ][а-я]|\\b[а-я][А-Я]{3}"


def describe_failure(error: OSError) -> str:
    known = _FAILURES.get(error.errno or 0)
    return tr(known) if known else error.strerror or str(error)


def cannot_write(path: object, error: OSError, hint: str | None = None) -> KuponError:
    message = tr("cannot write the file: {cause}", cause=describe_failure(error))
    return file_error(Code.CANNOT_WRITE, path, message, hint)


def make_folder(path: PathLike) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except FileExistsError:
        raise cannot_write(path, OSError(errno.ENOTDIR, "")) from None
    except OSError as error:
        raise cannot_write(path, error) from None


def _if_held_open(path: PathLike, error: OSError) -> str | None:
    """Windows refuses a file that another program has open, and says only that."""
    if error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY) and os.path.isfile(path):
        return tr("if the file is open in Excel or another program, close it and try again")
    return None


def notepad_hint(path: PathLike) -> str | None:
    if not os.path.isfile(twin := f"{os.fspath(path)}.txt"):
        return None
    names = {"found": os.path.basename(twin), "name": os.path.basename(path)}
    return tr("Notepad adds `.txt`: rename {found} to {name}", **names)


def too_large(name: object, limit: int) -> KuponError:
    return file_error(Code.LIMIT, name, tr("larger than the limit of {size} MiB", size=limit >> 20))


def read_bytes(path: PathLike, limit: int) -> bytes:
    try:
        with io.BytesIO(path.data) if isinstance(path, InMemory) else open(path, "rb", 0) as file:
            pieces, size = [], 0
            while size <= limit and (piece := file.read(1 << 15)):
                pieces.append(piece)
                size += len(piece)
    except OSError as error:
        message = tr("cannot read the file: {cause}", cause=describe_failure(error))
        hint = _if_held_open(path, error) or notepad_hint(path)
        raise file_error(Code.CANNOT_READ, path, message, hint) from None
    if size > limit:
        raise too_large(path, limit)
    return b"".join(pieces)


def decode(data: bytes, name: object) -> str:
    """UTF-8, UTF-16 or windows-1251 text; anything else is refused rather than misread."""
    save_as_utf8 = mark("save it as plain text in UTF-8")
    try:
        text = data.decode(_wide_encoding(data) or "utf-8")
    except UnicodeDecodeError as error:
        text = data.decode("cp1251", "replace")
        damaged = error.encoding != "utf-8" or re.search(_UTF8_CYRILLIC, data)
        if (damaged or "\ufffd" in text or re.search(_MOJIBAKE, text)) and (
            "\0" not in text or error.encoding != "utf-8"
        ):
            message = tr("the encoding is not UTF-8, UTF-16 or windows-1251, or is damaged")
            line = len(editor_lines(data[: error.start].decode(error.encoding, "replace")))
            raise file_error(
                Code.BAD_ENCODING, name, message, tr(save_as_utf8), line=line
            ) from None
    if "\0" in text:
        raise file_error(
            Code.BAD_ENCODING, name, tr("this is a binary file, not text"), tr(save_as_utf8)
        )
    return text.lstrip("\ufeff").rstrip("\x1a")


def encode_like(text: str, original: bytes) -> bytes:
    """In the encoding that `decode` found there, with its mark; in UTF-8 if that lacks a letter."""
    for byte_order_mark, family in _MARKS:
        if original.startswith(byte_order_mark):
            order = "le" if byte_order_mark.startswith(codecs.BOM_UTF16_LE) else "be"
            return byte_order_mark + text.encode(f"{family}-{order}")
    if wide := _wide_encoding(original):
        return text.encode(wide)
    try:
        original.decode()
    except UnicodeDecodeError:
        with suppress(UnicodeEncodeError):
            return text.encode("cp1251")
    return codecs.BOM_UTF8 * original.startswith(codecs.BOM_UTF8) + text.encode()


def _wide_encoding(data: bytes) -> str | None:
    if b"\0" not in data:
        return None
    for byte_order_mark, encoding in _MARKS:
        if data.startswith(byte_order_mark):
            return encoding
    # Without a mark: Latin and Cyrillic letters have a high byte of 0 or 4.
    for high_bytes, encoding in ((data[1::2], "utf-16-le"), (data[::2], "utf-16-be")):
        if high_bytes.count(0) + high_bytes.count(4) > 0.8 * len(high_bytes):
            return encoding
    return None


@contextmanager
def replacing(path: PathLike, was: bytes | None = None) -> Iterator[BinaryIO]:
    """A stream whose content replaces the file when the block ends without an error.

    If the content comes from what the file `was`, an edit that was saved since then is kept.
    """
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".kupon-{os.urandom(6).hex()}.tmp")
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A device or a pipe cannot be replaced, only written to.
            with open(path, "wb") as stream:
                yield stream
            return
        require_writable(path)
        with open(draft, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(FileNotFoundError):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        if was is not None and not _holds(target, was):
            message = tr("the file was changed while kupon worked on it, and is left as it is")
            raise file_error(Code.CANNOT_WRITE, path, message, tr("run the command again"))
        os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise cannot_write(path, error, _if_held_open(path, error)) from None
    finally:
        with suppress(OSError):
            os.unlink(draft)


def require_writable(path: PathLike) -> None:
    """A rename would replace a read-only file, and an administrator may write to any."""
    if os.path.isfile(path) and not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222):
        hint = tr("allow writing to it, or work on a copy")
        raise file_error(Code.CANNOT_WRITE, path, tr("the file is read-only, and is kept"), hint)


def _holds(path: str, data: bytes) -> bool:
    with suppress(OSError), open(path, "rb") as file:
        return file.read(len(data) + 1) == data
    return False


def replace_with_backup(path: PathLike, data: bytes, was: bytes | None = None) -> str | None:
    """Gives the name of the copy of what the file held, if that was anything else."""
    if was is None and os.path.isfile(path):
        was = read_bytes(path, MAX_DATA_BYTES)
    require_writable(path)
    backup, is_new = _backup_name(path, was) if was and was != data else (None, False)
    if backup and was and is_new:
        with replacing(backup) as stream:
            os.chmod(stream.name, stat.S_IMODE(os.stat(path).st_mode))  # As private as the file.
            stream.write(was)
    try:
        with replacing(path, was) as stream:
            stream.write(data)
    except KuponError:
        if backup and is_new:
            os.unlink(backup)
        raise
    return backup


def _backup_name(path: PathLike, data: bytes) -> tuple[str, bool]:
    """The first that is free or holds the same, and whether it is free."""
    names = (f"{os.fspath(path)}{f'.{number}' * (number > 1)}.bak" for number in count(1))
    with_data = (name for name in names if not os.path.lexists(name) or _holds(name, data))
    return (name := next(with_data)), not os.path.lexists(name)


def clear_drafts(folder: str, older_than: float) -> None:
    """Removes what `replacing` left behind when it was killed so many seconds ago, or more."""
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if re.fullmatch(r"\.kupon-\w+\.tmp", entry.name):
                with suppress(OSError):
                    if not older_than or time.time() - entry.stat().st_mtime > older_than:
                        os.unlink(entry.path)

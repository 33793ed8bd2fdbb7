"""Gives .terms files the standard layout."""

from ..core.codes import Code
from ..core.diagnostics import Diagnostic
from ..core.errors import KuponError, UsageError, file_error
from ..core.i18n import LANGUAGES, tr
from ..core.limits import MAX_TERMS_BYTES
from ..market.market import MarketData
from ..syntax.source import Source
from ..system.files import PathLike, decode, read_bytes, replacing
from ..text.formatter import format_source
from .bond import load
from .checked import checked
from .document import Document


@checked
def format_file(path: PathLike, *, keywords: str | None = None, write: bool = True) -> bool:
    """Give a file the standard layout, in UTF-8; true if that changes it, or would.

    `keywords` is "en" or "ru" to translate it. A file with errors raises, and is left alone.
    """
    if keywords not in (None, *LANGUAGES):
        raise UsageError(tr("use one of: {choices}", choices=", ".join(LANGUAGES)))
    data = read_bytes(path, MAX_TERMS_BYTES)
    formatted = format_text(decode(data, path), str(path), keywords).encode()
    if len(formatted) > MAX_TERMS_BYTES:
        raise file_error(
            Code.LIMIT, path, tr("formatted, the file would be above the limit of its size")
        )
    if write and formatted != data:
        with replacing(path, data) as stream:
            stream.write(formatted)
    return formatted != data


def format_text(text: str, file: str, keywords: str | None = None) -> str:
    Document(Source(file, text), MarketData(stored=False)).require_valid()
    return format_source(Source(file, text), keywords)


def warnings_in(path: PathLike) -> tuple[Diagnostic, ...]:
    """The latest edition's. Formatting does not depend on market data, so its faults pass."""
    try:
        return load(path).warnings()
    except KuponError:
        return ()

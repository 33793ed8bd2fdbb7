"""Keeps help and messages printable where a stream's code page lacks some of their signs."""

import codecs
import io
import sys

_HANDLER = "kupon.lookalike"
_LOOKALIKES = {
    **dict.fromkeys("«»“”„", '"'),
    **dict.fromkeys("–—−", "-"),
    **{"…": "...", "×": "x", "→": "->", "≈": "~", "≤": "<=", "≥": ">=", "\u00a0": " "},
}


def _lookalike(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    missing = error.object[error.start : error.end]
    return "".join(_LOOKALIKES.get(character, "?") for character in missing), error.end


def tolerate_code_pages() -> None:
    """A pipe on Russian Windows is in cp866 or cp1251. Results bypass this: they are UTF-8."""
    codecs.register_error(_HANDLER, _lookalike)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)

"""Keeps a user's text from acting as a command to a terminal."""

import re
import unicodedata

from .spans import SOFT_BREAK

# Control characters, line separators, direction overrides and undecodable bytes of file names.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_EXCERPT_WIDTH = 88


def printable(text: str) -> str:
    return text if text.isprintable() else _UNPRINTABLE.sub("\ufffd", text.replace("\t", " "))


def width(text: str) -> int:
    """The number of terminal columns that the text takes."""
    if text.isascii():
        return len(text)
    return sum(
        1 + (unicodedata.east_asian_width(character) in "WF")
        for character in text
        if unicodedata.category(character) not in ("Mn", "Cf")
    )


def shorten(text: str, length: int = 40) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def underlined(line: str, column: int, end_column: int) -> tuple[str, str]:
    """The part of a line around some columns, and a second line that marks those columns."""
    first = 0 if column < _EXCERPT_WIDTH else column - _EXCERPT_WIDTH // 2
    lead = "…" if first else ""
    text = printable(lead + SOFT_BREAK.sub(" ", shorten(line[first:], _EXCERPT_WIDTH)))
    start, stop = (len(lead) + at - 1 - first for at in (column, end_column))
    return text, " " * width(text[:start]) + "^" * max(width(text[start:stop].rstrip()), 1)

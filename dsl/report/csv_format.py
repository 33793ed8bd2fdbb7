"""CSV for programs and spreadsheets: commas, decimal points and ISO dates in any language."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache

from ..core.plain_text import printable
from .table import Cell

# Tells Excel that a file is UTF-8.
BYTE_ORDER_MARK = b"\xef\xbb\xbf"


@lru_cache(maxsize=256)
def text_cell(text: str) -> str:
    """An apostrophe keeps a spreadsheet from taking text for a formula."""
    text = printable(text)
    if text.lstrip().startswith(("=", "+", "-", "@")):
        text = "'" + text
    if ";" in text:
        # Where the list separator is `;`, Excel starts a new cell there, even inside our quotes.
        head, *rest = text.split(";")
        guard = ("'" * part.lstrip(' "').startswith(("=", "+", "-", "@")) + part for part in rest)
        text = ";".join([head, *guard])
    if "," in text or '"' in text or ";" in text:
        return '"' + text.replace('"', '""') + '"'
    return text


def _cell(value: Cell) -> str:
    if isinstance(value, str):
        return text_cell(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else str(value)


def to_csv(rows: Iterable[Sequence[Cell]]) -> str:
    return "".join(",".join(map(_cell, row)) + "\n" for row in rows)

"""CSV with ISO dates: with commas and decimal points, or as Russian Excel reads it."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from types import NoneType
from typing import Any

from ..core.plain_text import printable
from ..figures.dates import month_number
from .table import Cell

RUSSIAN_CSV = "csv-ru"
CSV_FORMATS = ("csv", RUSSIAN_CSV)
# Tells Excel that a file is UTF-8.
BYTE_ORDER_MARK = b"\xef\xbb\xbf"
# All that a number, a time or a date has, its month aside.
_OF_A_NUMBER_OR_DATE = (
    r"(?:[-+0-9.,/:\s%()$€£¥₽]|(?<=[0-9.,])[eе](?=[-+]?[0-9])"
    r"|(?<![^\W\d])(?:[ap]m?|г|р(?:уб)?(?=\.?$))(?![^\W\d]))+"
)


@lru_cache(maxsize=4096)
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


# The same as `_cell` for the commonest types, without its tests.
_CELLS: dict[type, Callable[[Any], str]] = {
    str: text_cell,
    int: str,
    date: lru_cache(4096)(date.isoformat),
    NoneType: {None: ""}.__getitem__,
}


@lru_cache(maxsize=4096)
def _is_converted(text: str) -> bool:
    """Excel makes a date of «9.3» and «май 2027», a number of `1E5`, and a truth of `TRUE`."""
    text = text.strip().casefold()
    if text.startswith(("=", "+", "-", "@")):
        return False  # It is guarded as a formula.
    if re.fullmatch(r"true|false|истина|ложь|#[\w/]+[!?]?", text):
        return True
    rest = re.sub(r"[^\W\d]+", lambda word: " " if month_number(word[0]) else word[0], text)
    return bool(re.search("[0-9]", text) and re.fullmatch(_OF_A_NUMBER_OR_DATE, rest))


def _russian_cell(value: Cell) -> str:
    if isinstance(value, Decimal | float):
        return _cell(value).replace(".", ",")
    is_misread = isinstance(value, str) and _is_converted(value)
    return _cell(f"'{value}" if is_misread else value)


def to_csv(rows: Iterable[Sequence[Cell]], format: str = "csv") -> str:
    if format == RUSSIAN_CSV:
        return "".join(";".join(map(_russian_cell, row)) + "\n" for row in rows)
    lines = ([_CELLS.get(type(cell), _cell)(cell) for cell in row] for row in rows)
    return "".join(",".join(cells) + "\n" for cells in lines)

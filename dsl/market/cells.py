"""Dates and numbers as tables spell them. A column is read as a whole, so it can settle doubts."""

import re
from collections.abc import Iterable
from datetime import date
from fractions import Fraction

from ..core.i18n import tr
from ..core.limits import FIRST_YEAR, LAST_YEAR, MAX_DIGITS
from ..core.plain_text import shorten
from ..core.problems import outside_dates
from ..figures.dates import month_number

_TIME = r"[T ]+\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M)?(?:Z|[+-]\d\d:?\d\d)?"
TAIL = rf"(?: ?(?:года?|г\.?))?(?:{_TIME})?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-./](\d\d?)(?:[-./](\d\d?))?{TAIL}", re.ASCII)
_YEAR_LAST = rf"(?a)(?:(\d\d?)([-./]))?(\d\d?)[-./](\d{{4}}){TAIL}"
_DAY_IN_WORDS = (
    rf"(?:«?([0-9][0-9]?)»?[ -])?([^\W\d]+)\.?[ -](?:([0-9][0-9]?),? )?([0-9]{{4}}){TAIL}"
)
_SIMPLE_NUMBER = re.compile(r"[0-9]{1,15}(?:\.[0-9]{1,15})?")
_GROUPED = r"[0-9]{{1,3}}(?:[{group}][0-9]{{3}})+(?:[{point}][0-9]+)?"
_SHORT_MONTHS = {
    **{"янв": 1, "фев": 2, "февр": 2, "мар": 3, "апр": 4, "июн": 6, "июл": 7, "авг": 8},
    **{"сен": 9, "сент": 9, "окт": 10, "ноя": 11, "нояб": 11, "дек": 12},
}


class CellError(Exception):
    """A message, and perhaps a hint, about one cell."""


def looks_like_date(cell: str) -> bool:
    return bool(re.match(r"\d{1,4}[-./]\d", cell) or re.fullmatch(_DAY_IN_WORDS, cell))


def day_comes_first(column: Iterable[str]) -> bool | None:
    """For dates like 03/04/2019: what the column's other dates show, if they show anything."""
    pairs = [m for cell in column if (m := re.match(r"(?a)(\d\d?)[-/](\d\d?)[-/]\d{4}", cell))]
    if any(int(pair[1]) > 12 for pair in pairs):
        return True
    return False if any(int(pair[2]) > 12 for pair in pairs) else None


def read_date(cell: str, day_first: bool | None = None) -> tuple[int, bool]:
    """The day's ordinal, and whether the cell gave only a month."""
    text = cell if cell.isascii() else re.sub("[‐-―−]", "-", cell)
    month: str | int | None
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = match.groups()
    elif match := re.fullmatch(_YEAR_LAST, text):
        day, sign, month, year = match.groups()
        if day and sign != "." and not day_first:
            if day_first is None and int(day) != int(month):
                raise CellError(
                    tr("`{text}` is ambiguous: the day or the month may come first", text=cell),
                    tr("write dates as 30.04.2019 or 2019-04-30"),
                )
            day, month = month, day
    elif (match := re.fullmatch(_DAY_IN_WORDS, text)) and (month := month_named(match[2])):
        year, day = match[4], match[1] or match[3]
    else:
        message = tr("cannot read `{text}` as a date", text=shorten(cell))
        raise CellError(message, tr("write dates as 30.04.2019 or 2019-04-30"))
    if not FIRST_YEAR <= int(year) <= LAST_YEAR:
        raise CellError(outside_dates())
    try:
        return date(int(year), int(month), int(day or 1)).toordinal(), day is None
    except ValueError:
        raise CellError(tr("there is no such date as {text}", text=shorten(cell))) from None


def month_named(word: str) -> int | None:
    return month_number(word) or _SHORT_MONTHS.get(word.lower())


def read_number(cell: str) -> Fraction:
    """A number with a decimal point or comma, grouped or not, with or without a % sign."""
    if _SIMPLE_NUMBER.fullmatch(cell):
        whole, _, decimals = cell.partition(".")
        return Fraction(int(whole + decimals), 10 ** len(decimals))
    text = re.sub(r"(?i) *%(?: годовых)?$", "", re.sub("[‐-―−]", "-", cell))
    sign, text = (-1, text[1:]) if text.startswith("-") else (1, text.removeprefix("+"))
    if re.fullmatch(_GROUPED.format(group=" '’", point=".,"), text):
        text = re.sub("[ '’]", "", text)
    elif "," in text and "." in text:
        group, point = (",", ".") if text.index(",") < text.index(".") else (".", ",")
        if re.fullmatch(_GROUPED.format(group=group, point=point), text):
            text = text.replace(group, "")
    if not re.fullmatch(r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,2})?", text):
        raise CellError(tr("cannot read `{text}` as a number", text=shorten(cell)))
    if len(text) > MAX_DIGITS + 1:
        raise CellError(tr("a number is limited to {limit} digits", limit=MAX_DIGITS))
    return sign * Fraction(text.replace(",", "."))


def refuse_thousands(cell: str, column: Iterable[str], delimiter: str) -> None:
    """Where commas separate the cells, `1,025` may be a thousand, unless its column says no."""
    if delimiter != "," or not re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", cell):
        return
    if not any(re.fullmatch(r"[0-9]+,(?:[0-9]{1,2}|[0-9]{4,}) *%?", other) for other in column):
        raise maybe_thousands(cell)


def maybe_thousands(cell: str) -> CellError:
    return CellError(
        tr("`{text}` is ambiguous: it may be thousands or decimals", text=cell),
        tr("use a decimal point, and no separator of thousands"),
    )

"""The grammar's numbers, dates and strings. What could be misread is a fault, never a guess."""

import re
from fractions import Fraction
from typing import NamedTuple

from ..core.codes import Code
from ..core.days import month_of
from ..core.i18n import tr
from ..core.plain_text import shorten
from ..figures.dates import WrittenDate, day_at, month_at, no_such_date, order_unknown
from ..figures.misread import Misread
from ..figures.numbers import end_of_digits, number_at

_ONLY_A_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?(?:%|$| (?:days|RUB)\b)")
_MISSHAPEN_DATE = re.compile(r"[0-9]{4}-[0-9]+-[0-9]+|[0-9]{1,2}-[0-9]{1,2}-[0-9]{3,}")
_CLOSING_QUOTES = {'"': '"', "«": "»", "“": "”", "„": "“”", "”": "”"}


class Scanned(NamedTuple):
    """A literal that ends before `end`. With a `fault` (code, message, hint), its value is None."""

    type: str
    value: int | Fraction | str | None
    end: int
    fault: tuple[Code, str, str | None] | None = None


def scan_numeric(code: str, start: int) -> Scanned:
    if _ONLY_A_NUMBER.match(code, start):
        return _number(code, start)
    day, shaped = scan_day(code, start), _MISSHAPEN_DATE.match(code, start)
    if shaped and (not day or day.end < shaped.end()):
        return _faulty("DATE", shaped.end(), no_such_date(shaped[0]))
    return day or scan_month(code, start) or _number(code, start)


def scan_day(code: str, start: int) -> Scanned | None:
    written = day_at(code, start)
    if not written or (_has_words(written) and not _is_spaced(written)):
        return None
    if not written.is_short_year and not written.is_unordered:
        return _dated("DATE", written)
    message = order_unknown(written.typed).args[0]
    if written.is_short_year:
        message = tr(
            "`{text}` looks like a date, but its century is not stated", text=written.typed
        )
    hint = tr("write a date as 30.04.2019 or 2019-04-30, and put spaces around a sign")
    return Scanned("DATE", None, written.end, (Code.AMBIGUOUS, message, hint))


def scan_month(code: str, start: int) -> Scanned | None:
    """`2021-04` or `апрель 2021 года`. Other spellings are also sums."""
    written = month_at(code, start)
    if written and (_is_spaced(written) or re.match("[0-9]{4}-", written.typed)):
        return _dated("MONTH", written)
    return None


def _has_words(written: WrittenDate) -> bool:
    return not re.match("[0-9]+[-./][0-9]", written.typed)


def _is_spaced(written: WrittenDate) -> bool:
    """In `5-may-2021`, `may` can be a name."""
    return written.sign == " " and not written.is_short_year and "-" not in written.typed


def _dated(type_: str, written: WrittenDate) -> Scanned:
    try:
        day = written.ordinal()
    except Misread as fault:
        return _faulty(type_, written.end, fault)
    return Scanned(type_, day if written.day else month_of(day), written.end)


def _faulty(type_: str, end: int, fault: Misread) -> Scanned:
    hint = None
    if fault.code is Code.BAD_DATE:
        hint = tr("check the day and the month; for a subtraction, put spaces around the minus")
    return Scanned(type_, None, end, (fault.code, fault.args[0], hint))


def _number(code: str, start: int) -> Scanned:
    stop = end_of_digits(code, start)
    try:
        value, end = number_at(code, start)
    except Misread as fault:
        return _faulty("NUMBER", stop, fault)
    if end < stop:
        message = tr("cannot read `{text}` as one number", text=shorten(code[start:stop]))
        hint = tr("group digits only in threes, with spaces; separate values with `;`")
        return Scanned("NUMBER", None, stop, (Code.BAD_NUMBER, message, hint))
    return Scanned("NUMBER", value, end)


def scan_string(text: str, start: int) -> Scanned:
    opening = text[start]
    closing = _CLOSING_QUOTES[opening]
    end = text.find(closing, start + 1) + 1
    if opening == '"' and end and not text.startswith('"', end):
        return Scanned("STRING", text[start + 1 : end - 1], end)
    pieces, depth, index = list[str](), 0, start + 1
    while index < len(text):
        character = text[index]
        if character in closing:
            if opening == '"' and text.startswith('""', index):
                index += 1
            elif depth:
                depth -= 1
            else:
                return Scanned("STRING", "".join(pieces), index + 1)
        elif character == opening:
            depth += 1
        pieces.append(character)
        index += 1
    hint = tr("end it with {quote} on the same line", quote=closing[0])
    fault = Code.UNCLOSED, tr("this string is never closed"), hint
    return Scanned("STRING", text[start + 1 :], index, fault)


def quote(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'

"""Reads a number in digits, exactly."""

import re
from fractions import Fraction
from typing import NamedTuple

from ..core.codes import Code
from ..core.exact import Number
from ..core.i18n import tr
from ..core.limits import MAX_DIGITS
from ..core.plain_text import shorten
from .misread import Misread

_PLAIN = re.compile(r"([0-9]{1,3}(?: [0-9]{3})+(?![0-9])|[0-9]+)(?:[.,]([0-9]+))?")
_MORE_DIGITS = re.compile(r"(?:[ .,'’][0-9]+)+")
_GROUPED = r"([0-9]{1,3}(?:([.,'’])[0-9]{3})(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?(?![0-9])"
_SIMPLE = re.compile(r"([0-9]{1,15})(?:\.([0-9]{1,15}))?")
_LOOSE = r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,2})?"


class WrittenNumber(NamedTuple):
    value: Number
    end: int


def number_at(text: str, start: int) -> WrittenNumber:
    """A digit stands at `start`. Spaces group digits in threes; a point or a comma is decimal."""
    match = _PLAIN.match(text, start)
    assert match
    return WrittenNumber(_value(match[1].replace(" ", ""), match[2]), match.end())


def end_of_digits(text: str, start: int) -> int:
    """Where they stop, with all the signs between them."""
    match = _PLAIN.match(text, start)
    assert match
    return (_MORE_DIGITS.match(text, match.end()) or match).end()


def grouped_at(text: str, start: int = 0) -> WrittenNumber | None:
    """With points, commas or apostrophes between its thousands, as `1,025` may have."""
    if not (match := re.compile(_GROUPED).match(text, start)):
        return None
    return WrittenNumber(_value(match[1].replace(match[2], ""), match[3]), match.end())


def may_be_thousands(text: str) -> bool:
    return bool(re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", text))


def read_number(cell: str) -> Fraction:
    """All of a cell, which may have a sign, an exponent or a % sign. `1,025` has decimals."""
    if simple := _SIMPLE.fullmatch(cell):
        return Fraction(_value(*simple.groups()))
    text = re.sub(r"(?i) *%(?: годовых)?$", "", re.sub("[‐-―−]", "-", cell))
    sign, text = (-1, text[1:]) if text.startswith("-") else (1, text.removeprefix("+"))
    if re.fullmatch(_LOOSE, text):
        _require_short(text[1:])
        return sign * Fraction(text.replace(",", "."))
    if _PLAIN.fullmatch(text):
        return sign * Fraction(number_at(text, 0).value)
    is_sure = re.search("['’]|,.*[.]|[.].*,", text)
    if is_sure and (grouped := grouped_at(text)) and grouped.end == len(text):
        return sign * Fraction(grouped.value)
    raise Misread(tr("cannot read `{text}` as a number", text=shorten(cell)))


def thousands_or_decimals(text: str, hint: str | None = None) -> Misread:
    return Misread(
        tr("`{text}` is ambiguous: it may be thousands or decimals", text=text),
        hint or tr("use a decimal point, and no separator of thousands"),
        code=Code.AMBIGUOUS,
    )


def _value(whole: str, decimals: str | None) -> Number:
    digits = whole + decimals if decimals else whole
    _require_short(digits)
    return Fraction(int(digits), 10 ** len(decimals)) if decimals else int(digits)


def _require_short(digits: str) -> None:
    if len(digits) > MAX_DIGITS:
        message = tr("a number is limited to {limit} digits", limit=MAX_DIGITS)
        raise Misread(message, code=Code.LIMIT)

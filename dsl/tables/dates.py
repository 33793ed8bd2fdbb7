"""Dates in cells. A column is read as a whole: its other cells settle what one leaves in doubt."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date

from ..core.caching import cached_property
from ..core.i18n import tr
from ..core.plain_text import shorten
from ..figures.dates import WrittenDate, day_at, full_year, how_to_write, month_at, order_unknown
from ..figures.misread import Misread

_TIME = r"(?a)[T ]+\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M)?(?:Z|[+-]\d\d:?\d\d)?$"
_ISO = re.compile(r"([0-9]{4})-([0-9]{2})(?:-([0-9]{2}))?")
# Excel counts days from here. The numbers that are taken for days span 1982 to 2119.
_EXCEL_EPOCH = date(1899, 12, 30).toordinal()
_DAY_NUMBER = re.compile(r"([3-7][0-9]) ?([0-9]{3})(?:[.,][0-9]+)?")
_COMPACT = re.compile(r"((?:19|20)[0-9]{2})([01][0-9])([0-3][0-9])")
_HAS_PARTS = re.compile(r"\w\W+[0-9]")
_LONGEST = 60


def _written(cell: str) -> WrittenDate | None:
    """The day or the month that is all of the cell, a time of day aside."""
    if iso := _ISO.fullmatch(cell):
        day = int(iso[3]) if iso[3] else None
        return WrittenDate(int(iso[1]), int(iso[2]), day, "-", cell, len(cell), False, False)
    if len(cell) > _LONGEST or not _HAS_PARTS.search(cell):
        return None
    text = re.sub(_TIME, "", re.sub("[‐-―−]", "-", cell))
    found = (read(text) for read in (day_at, month_at))
    return next((each for each in found if each and each.end == len(text)), None)


def is_date_like(cell: str) -> bool:
    return bool(re.match(r"\d{1,4}[-./]\d", cell) or _written(cell))


def is_whole_date(cell: str) -> bool:
    """12.5 looks like the start of a date, but is sooner a value."""
    return is_date_like(cell) and not re.fullmatch(r"[0-9]+\.[0-9]+\D*", cell)


def is_day_number(cell: str) -> bool:
    return bool(_DAY_NUMBER.fullmatch(cell) or _COMPACT.fullmatch(cell))


def day_comes_first(column: Iterable[str]) -> bool | None:
    """For dates like 03/04/2019: what the column's other dates show, if they show anything."""
    pairs = [m for cell in column if (m := re.match(r"(?a)(\d\d?)[-/](\d\d?)[-/]\d\d", cell))]
    if any(int(pair[1]) > 12 for pair in pairs):
        return True
    return False if any(int(pair[2]) > 12 for pair in pairs) else None


def read_date(cell: str, day_first: bool | None = None) -> tuple[int, bool]:
    """The day's ordinal, and whether the cell gave only a month. The year is in full."""
    found = _written(cell)
    return _ordinal(None if found and found.is_short_year else found, cell, day_first)


def not_a_date(cell: str) -> Misread:
    return Misread(tr("cannot read `{text}` as a date", text=shorten(cell)), how_to_write())


def _ordinal(found: WrittenDate | None, cell: str, day_first: bool | None) -> tuple[int, bool]:
    if not found:
        raise not_a_date(cell)
    if found.is_unordered and not day_first:
        if day_first is None and found.day != found.month:
            raise order_unknown(cell)
        found = found.swapped()
    return found.ordinal(), found.day is None


def _is_all_short(found: WrittenDate | None) -> bool:
    return bool(found and found.is_short_year and not re.search(r"[^\W\d]{3}\W*\d", found.typed))


class DateColumn:
    def __init__(self, cells: Sequence[str]) -> None:
        self._cells = cells

    def read(self, cell: str) -> tuple[int, bool]:
        """The day's ordinal, and whether the cell gave only a month."""
        if match := _DAY_NUMBER.fullmatch(cell):
            return _EXCEL_EPOCH + int(match[1] + match[2]), False
        if match := _COMPACT.fullmatch(cell):
            return read_date("-".join(match.groups()))
        found = _written(cell)
        if _is_all_short(found) and self._may_start_with_year:
            message = tr("`{text}` is ambiguous: the year may come first or last", text=cell)
            raise Misread(message, how_to_write())
        return _ordinal(found, cell, self._day_first if found and found.is_unordered else None)

    def day(self, cell: str) -> int:
        day, is_month = self.read(cell)
        if is_month:
            raise not_a_date(cell)
        return day

    @cached_property
    def _day_first(self) -> bool | None:
        return day_comes_first(self._cells)

    @cached_property
    def _may_start_with_year(self) -> bool:
        """26-03-30 beside 26-03-31 is two days of 2026 sooner than days of 2030 and 2031."""
        short = [each for each in map(_written, self._cells) if each and _is_all_short(each)]
        if any(not each.typed[1].isdigit() for each in short):
            return False
        # If either order fails, the other is meant, or the cell's own error says more.
        with suppress(ValueError, Misread):
            year_first = [date(full_year(d.day or 0), d.month, d.year % 100) for d in short]
            year_last = [_ordinal(each, each.typed, self._day_first)[0] for each in short]
            spread = (max(year_first) - min(year_first)).days
            usual = max(year_last) - min(year_last)
            return spread * 10 < usual or (short[0].sign == "-" and spread <= usual)
        return False

"""A column of dates, read as a whole: its other cells settle what one alone leaves in doubt."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from ..core.caching import cached_property
from ..core.i18n import tr
from .cells import TAIL, CellError, day_comes_first, looks_like_date, month_named, read_date

# Excel counts days from here. The numbers that are taken for days span 1982 to 2119.
_EXCEL_EPOCH = date(1899, 12, 30).toordinal()
_DAY_NUMBER = re.compile(r"([3-7][0-9]) ?([0-9]{3})(?:[.,][0-9]+)?")
_COMPACT = re.compile(r"((?:19|20)[0-9]{2})([01][0-9])([0-3][0-9])")
_SHORT_YEAR = re.compile(rf"(?a)(\d\d?)([-./])(\d\d?)\2(\d\d){TAIL}")
_SHORT_YEAR_IN_WORDS = re.compile(r"(?:([0-9][0-9]?)[-. ])?([^\W\d]+)\.?[-. ]([0-9][0-9])")
_FIRST_OF_LAST_CENTURY = 70


def is_date_like(cell: str) -> bool:
    words = _SHORT_YEAR_IN_WORDS.fullmatch(cell)
    return looks_like_date(cell) or bool(words and month_named(words[2]))


def is_day_number(cell: str) -> bool:
    return bool(_DAY_NUMBER.fullmatch(cell) or _COMPACT.fullmatch(cell))


def _full_year(digits: str) -> int:
    return int(digits) + (1900 if int(digits) >= _FIRST_OF_LAST_CENTURY else 2000)


def _with_full_year(cell: str) -> str:
    if match := _SHORT_YEAR.fullmatch(cell):
        return match[2].join([match[1], match[3], str(_full_year(match[4]))])
    return cell


class DateColumn:
    def __init__(self, cells: Sequence[str]) -> None:
        self._cells = cells

    def read(self, cell: str) -> tuple[int, bool]:
        """The day's ordinal, and whether the cell gave only a month."""
        if len(cell) == 10 and cell[4] == "-":
            return read_date(cell)
        if match := _DAY_NUMBER.fullmatch(cell):
            return _EXCEL_EPOCH + int(match[1] + match[2]), False
        if match := _COMPACT.fullmatch(cell):
            return read_date("-".join(match.groups()))
        if (match := _SHORT_YEAR_IN_WORDS.fullmatch(cell)) and month_named(match[2]):
            return read_date(f"{match[1] or ''} {match[2]} {_full_year(match[3])}".lstrip())
        if _SHORT_YEAR.fullmatch(cell) and self._may_start_with_year:
            raise CellError(
                tr("`{text}` is ambiguous: the year may come first or last", text=cell),
                tr("write dates as 30.04.2019 or 2019-04-30"),
            )
        return read_date(_with_full_year(cell), self._day_first)

    @cached_property
    def _day_first(self) -> bool | None:
        return day_comes_first(map(_with_full_year, self._cells))

    @cached_property
    def _may_start_with_year(self) -> bool:
        """26-03-30 beside 26-03-31 is two days of 2026 sooner than days of 2030 and 2031."""
        matches = [match for cell in self._cells if (match := _SHORT_YEAR.fullmatch(cell))]
        try:
            year_first = [date(_full_year(m[1]), int(m[3]), int(m[4])) for m in matches]
        except ValueError:
            return False
        if any(len(match[1]) < 2 for match in matches):
            return False
        year_last = []
        for match in matches:
            with suppress(CellError):
                year_last.append(read_date(_with_full_year(match[0]), self._day_first)[0])
        if len(year_last) < len(matches):
            return False  # The cell's own error says more.
        spread, usual = (max(year_first) - min(year_first)).days, max(year_last) - min(year_last)
        return spread * 10 < usual or (matches[0][2] == "-" and spread <= usual)

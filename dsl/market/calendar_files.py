"""Reads whole years of the working calendar: xmlcalendar's XML, or `date,kind` CSV."""

import re
from datetime import date

from ..core.codes import Code
from ..core.days import to_date
from ..core.errors import data_error, file_error
from ..core.i18n import show, tr, with_advice
from ..core.limits import MAX_DATA_BYTES
from ..core.plain_text import shorten
from ..figures.misread import Misread
from ..system.files import PathLike, decode, read_bytes
from ..tables.columns import Cast, Role, columns_of
from ..tables.dates import DateColumn, read_date
from ..tables.grids import text_grid
from ..tables.rows import is_remark, is_total
from .calendar import YEARS_OF_DECREES, Calendar

KINDS = ("holiday", "working", "decree_nonworking")
_ROLES = (Role("date", named="date|дата"), Role("kind", named="kind|вид"))
_DECREE = "(?i)указ|decree"
# The Labour Code's holidays as month and day, each with its first year.
_STATUTORY = {
    **dict.fromkeys([(1, 1), (1, 2), (1, 7), (3, 8), (5, 1), (5, 9), (6, 12)], 1992),
    (2, 23): 2002,
    **dict.fromkeys([(1, 3), (1, 4), (1, 5), (11, 4)], 2005),
    **dict.fromkeys([(1, 6), (1, 8)], 2013),
}


def read_calendar(path: PathLike) -> dict[date, str]:
    """The days that differ from Monday to Friday, each with its kind."""
    return calendar_in(read_bytes(path, MAX_DATA_BYTES), str(path))


def calendar_in(data: bytes, file: str) -> dict[date, str]:
    text = decode(data, file)
    days = _from_xml(data, file) if text.lstrip().startswith("<") else _from_csv(text, file)
    if not days:
        raise data_error(file, tr("this is neither xmlcalendar's XML nor a `date,kind` table"))
    for year in sorted({day.year for day in days}):
        # Every Russian year starts with holidays and has some from June on.
        off = [day.month for day, kind in days.items() if day.year == year and kind == "holiday"]
        if not off or min(off) > 1 or max(off) < 6:
            raise data_error(file, tr("the calendar does not cover all of {year}", year=year))
    return days


def require_russian(days: dict[date, str], file: str) -> None:
    """Other countries' files look the same, and Russia's own do not always name the country."""
    for year in sorted({day.year for day in days}):
        due = sorted(date(year, *day) for day, since in _STATUTORY.items() if year >= since)
        worked = [
            day
            for day in due
            if days.get(day) == "working" or (day.weekday() < 5 and days.get(day) != "holiday")
        ]
        if worked:
            message = tr(
                "{year} lacks Russia's statutory holidays: {days}",
                year=year,
                days=", ".join(map(show, worked)),
            )
            hint = with_advice(tr("it may be another country's"), tr("`--force` stores it anyway"))
            raise file_error(Code.CONTRADICTS_DATA, file, message, hint)


def _from_xml(data: bytes, file: str) -> dict[date, str]:
    from ..tables.markup import parse_xml

    root = parse_xml(data, file)
    if root.get("country", "ru").strip().lower() != "ru":
        raise data_error(file, tr("this calendar is not Russia's"))
    decrees = {h.get("id") for h in root.iter("holiday") if re.search(_DECREE, h.get("title", ""))}
    days = {}
    for element in root.iter("day"):
        text = f"{root.get('year', '').strip()}.{element.get('d', '').strip()}"
        try:
            ordinal, is_month = read_date(text)
        except Misread as error:
            raise data_error(file, error.args[0]) from None
        day, code = to_date(ordinal), element.get("t", "").strip()
        if is_month or code not in ("1", "2", "3"):
            raise data_error(file, tr("cannot read the day `{text}`", text=shorten(text)))
        if code == "1" and day.weekday() < 5:
            # Those of 2020 and 2021 are known, in whatever language the file names them.
            is_known = day.year in YEARS_OF_DECREES and Calendar().is_business(ordinal)
            decreed = element.get("h", "") in decrees or is_known
            days[day] = "decree_nonworking" if decreed else "holiday"
        elif code != "1" and day.weekday() >= 5:
            days[day] = "working"
    return days


def _from_csv(text: str, file: str) -> dict[date, str]:
    rows = [row for row in text_grid(text, file).rows if not (is_remark(row) or is_total(row))]
    for index, header in enumerate(rows):
        cast = Cast(columns_of([header], []), _ROLES)
        if (when := cast.first("date")) and (what := cast.first("kind")):
            rows = rows[index + 1 :]
            break
    else:
        return {}
    dates = DateColumn([when(row) for row in rows])
    days = {}
    for row in rows:
        try:
            ordinal, is_month = dates.read(when(row))
            if is_month or what(row).lower() not in KINDS:
                raise Misread(tr("a row is a date and one of: {kinds}", kinds=", ".join(KINDS)))
        except Misread as error:
            raise data_error(file, *error.args, line=row.line) from None
        days[to_date(ordinal)] = what(row).lower()
    return days

"""Reads whole years of the working calendar: xmlcalendar's XML, or `date,kind` CSV."""

from datetime import date

from ..core.days import to_date
from ..core.errors import data_error
from ..core.i18n import tr
from ..core.limits import MAX_DATA_BYTES
from ..core.plain_text import shorten
from ..system.files import PathLike, decode, read_bytes
from .cells import CellError, day_comes_first, read_date
from .columns import cell_at, find_column, is_remark
from .grids import text_grid

KINDS = ("holiday", "working", "decree_nonworking")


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


def _from_xml(data: bytes, file: str) -> dict[date, str]:
    from .markup import parse_xml

    root = parse_xml(data, file)
    if root.get("country", "ru").strip().lower() != "ru":
        raise data_error(file, tr("this calendar is not Russia's"))
    decrees = {h.get("id") for h in root.iter("holiday") if "указ" in h.get("title", "").lower()}
    days = {}
    for element in root.iter("day"):
        text = f"{root.get('year', '').strip()}.{element.get('d', '').strip()}"
        try:
            ordinal, is_month = read_date(text)
        except CellError as error:
            raise data_error(file, error.args[0]) from None
        day, code = to_date(ordinal), element.get("t", "").strip()
        if is_month or code not in ("1", "2", "3"):
            raise data_error(file, tr("cannot read the day `{text}`", text=shorten(text)))
        if code == "1" and day.weekday() < 5:
            decreed = element.get("h", "") in decrees
            days[day] = "decree_nonworking" if decreed else "holiday"
        elif code != "1" and day.weekday() >= 5:
            days[day] = "working"
    return days


def _from_csv(text: str, file: str) -> dict[date, str]:
    rows = [row for row in text_grid(text, file).rows if not is_remark(row)]
    for index, header in enumerate(rows):
        when, what = find_column(header, ("date", "дата")), find_column(header, ("kind", "вид"))
        if when is not None and what is not None:
            rows = rows[index + 1 :]
            break
    else:
        return {}
    day_first = day_comes_first(cell_at(row, when) for row in rows)
    days = {}
    for row in rows:
        try:
            ordinal, is_month = read_date(cell_at(row, when), day_first)
            if is_month or cell_at(row, what).lower() not in KINDS:
                raise CellError(tr("a row is a date and one of: {kinds}", kinds=", ".join(KINDS)))
        except CellError as error:
            raise data_error(file, *error.args, line=row.line) from None
        days[to_date(ordinal)] = cell_at(row, what).lower()
    return days

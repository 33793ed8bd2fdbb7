"""Finds a user's table of payments, and what each of its columns holds."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..core.codes import Code
from ..core.errors import KuponError, file_error
from ..core.i18n import tr
from .bond_rows import isin_in
from .columns import (
    IN_MONEY,
    NOT_A_YEAR,
    SCALED,
    Cast,
    Column,
    Role,
    anything,
    both,
    columns_of,
    dates,
    numbers,
    words,
)
from .grids import Grid, Row
from .sections import Section, tables_in

NUMBER, START, END, PAID, RECORD, DAYS = "number", "start", "end", "paid", "record", "days"
RATE, AMOUNT, REPAYMENT, NOMINAL, KIND = "rate", "amount", "repayment", "nominal", "kind"
# A cell with both of a period's dates is a span.
SPAN, CURRENCY, CODE, NOTE = "span", "currency", "code", "note"
OFFER, OFFER_DAY, OFFER_KIND, PRICE = "offer", "offer day", "offer kind", "price"
NOTICE_FROM, NOTICE_TO = "notice from", "notice to"
_HARMLESS, _OTHER_DAY, _OTHER_UNITS = "harmless", "other day", "other units"

TWO_DATES = re.compile(
    r"(?i)(?:с |from )?(\d.{5,24}?)(?: ?[–—−] ?| - | по | to |(?<=\.\d{4})-)(\d.{5,24})"
)
PRINCIPAL_WORDS = (
    r"погашен|амортизац|выплат\w* номинал|основн\w+ долг|principal|redemption|amorti|repay"
)
OFFER_WORDS = r"оферт|\boffers?\b|\bputs?\b|\bcalls?\b|\bпут\b|\bколл\b|выкуп|buyback"
# A rate such as «КС + 2%» or «по формуле».
IN_WORDS = r"[^\W\d]{2}.*[+(]|^[^\W\d](?:\D*$| ?\+)"
_OF_THE_ISSUE = r"итого|всего|общ(?:ая|ий)|совокупн|выпуск|пакет|портфел|позици|total|issue\b"
_OF_ONE_BOND = r"одну|на 1 |на облигац|на бумаг|per bond|per unit"
_COUPON = r"купон|coupon|сумма|размер|выплат|процент|amount|interest|payment|value"
_RATE = r"ставк|\brate\b|годовых|^(?:купон|coupon|размер|процент|interest).*%|^%$"
_OFTEN = r"^(?!.*(?:\bгодов|annual)).*(?:месячн|квартальн|полугодов|дневн|monthly|quarterly|daily)"
_NOTICE = r"предъявлен|заяв[ок]|уведомлен|notice"
_FIRST, _LAST = r"начал|(?:^| )с$|\bstart|\bfrom$|\bbegin", r"окончани|конец|конца|завершени"
_LAST += r"|(?:^| )по$|\bend\b|\bto$"
_PAYING = r"выплат|платеж|оплат|перечислен|исполнен|погашения купона|\bpa(?:y|id)"


def _amounts(cell: str) -> bool:
    return numbers(cell) and "%" not in cell


def _rates(cell: str) -> bool:
    is_formula = re.search(IN_WORDS, cell) and re.search(
        r"(?i)[0-9]|формул|эмитент|кс|ruo|плава|float", cell
    )
    return numbers(cell) or bool(is_formula)


_ROLES = (
    Role(CODE, isin_in),
    Role(NOTICE_FROM, dates, says=both(_NOTICE, _FIRST)),
    Role(NOTICE_TO, dates, says=both(_NOTICE, _LAST)),
    Role(OFFER_DAY, dates, says=OFFER_WORDS + "|приобретени"),
    Role(PRICE, numbers, says=r"цена|price"),
    Role(OFFER_KIND, words, says=both(OFFER_WORDS, r"тип|вид|статус|type|kind")),
    Role(OFFER, anything, says=OFFER_WORDS),
    Role(CURRENCY, words, says=r"^(?:код )?валют|currency|^ccy$|^faceunit$"),
    Role(_HARMLESS, says=r"нкд|accrued|налог|ндфл|tax|доходност|yield|спред|spread|преми|маржа"),
    Role(_HARMLESS, says=r"(?:фиксаци|определени|установлени)\w* (?:\w+ )?ставк|fixing|курс"),
    Role(_HARMLESS, says=r"ключев|key rate|ruonia"),
    Role(_HARMLESS, numbers, says=f"^(?!.*(?:{_OF_ONE_BOND})).*(?:{_OF_THE_ISSUE})"),
    Role(RECORD, dates, says=r"фиксаци|реестр|record"),
    Role(SPAN, TWO_DATES.fullmatch),
    Role(_OTHER_UNITS, numbers, says=both(_RATE, NOT_A_YEAR)),
    # 3% «ежеквартально» may be 12% a year, but 12% is not 48%.
    Role(_OTHER_UNITS, re.compile(r"[0-7](?:[.,]\d*)? ?%?").fullmatch, says=both(_RATE, _OFTEN)),
    Role(NOTE, words, r"(?:тип|вид) (?:ставки|купона)|(?:rate|coupon) type"),
    Role(_HARMLESS, numbers, "год|year"),
    Role(_OTHER_UNITS, numbers, says=rf"{SCALED}|\bкоп\b|копе[ей]"),
    Role(_HARMLESS, numbers, says=r"^(?:длит|продолж|срок|length|period).*(?:мес|month|лет|year)"),
    Role(DAYS, numbers, says=r"дней|\bдни\b|\bдн\b|длительн|продолжительн|\bdays\b|length"),
    Role(NOMINAL, numbers, says=r"остат|непогашен|outstanding|balance"),
    Role(START, dates, says=_FIRST),
    Role(END, dates, says=_LAST),
    Role(_OTHER_DAY, dates, says=r"факт|actual|размещени|maturity|погашени\w*(?! купон)\b"),
    Role(PAID, dates, r"(?:планов\w+ )?(?:дата|date|due|срок)(?: купона| date)?|coupon date"),
    Role(PAID, dates, says=both(r"\bдата\b|\bdate\b|\bdue\b|срок|день", _PAYING)),
    Role(_OTHER_DAY, dates, says=r"\bдата\b|\bdate\b|\bdue\b"),
    Role(NUMBER, says=r"^(?:#|n[o.]?\b|п/п|порядковый)|№|номер|number|(?:#|\bno)$"),
    Role(KIND, words, r"(?:тип|вид|событие|type|kind|event)(?: выплаты| платежа| события)?"),
    Role(REPAYMENT, numbers, says=f"^(?!.*купона)(?!coupon).*(?:{PRINCIPAL_WORDS})"),
    Role(_HARMLESS, numbers, says=r"^(?:купон|coupon|размер|сумма).*% ?(?:от|of|ном)"),
    Role(RATE, _rates, says=_RATE),
    Role(NOMINAL, numbers, says=r"^(?:текущий )?номинал|nominal|notional|face|\bpar\b"),
    Role(NUMBER, named=r"(?:купонны[йе] |coupon )?(?:период|period)[ыs]?"),
    Role(PAID, lambda cell: dates(cell) and not numbers(cell), says=_COUPON),
    Role(AMOUNT, _amounts, says=_COUPON),
    Role(RATE, numbers, says=_COUPON),
    Role(NOTE, lambda cell: words(cell) and not numbers(cell)),
)


class Columns(NamedTuple):
    """`others` hold figures or dates that are not used. `rows` are those of all the pages."""

    section: Section
    cast: Cast
    rows: list[Row]
    places: dict[str, Column]
    others: list[Column]

    @property
    def line(self) -> int:
        return self.section.line

    def cell(self, row: Row, role: str) -> str:
        return self.places[role](row) if role in self.places else ""

    def heading(self, role: str) -> str:
        return self.places[role].heading if role in self.places else ""


class Schedule(NamedTuple):
    """The payments, any tables of offers, and the file's other tables."""

    payments: Columns
    offers: list[Columns]
    others: list[Section]


def find_schedule(grids: list[Grid], file: str) -> Schedule:
    payments, offers, others = list[Columns](), list[Columns](), list[Section]()
    for section, cast in tables_in(grids, _ROLES, _is_schedule):
        if _is_of_offers(section, cast):
            offers.append(_columns(section, cast, file))
        elif _is_schedule(cast) or (cast.has(PAID) and cast.misfit(RATE, AMOUNT)):
            payments.append(_columns(section, cast, file))
        elif payments and section.rows and section.grid is payments[0].section.grid:
            others.append(section)
    if not payments:
        message = tr("no row of this table names its columns: a date, and a rate or a coupon")
        hint = tr("head them `Start`, `End`, `Rate, %`, `Coupon` and `Repayment`")
        raise refusal(file, 1, message, hint)
    return Schedule(
        _as_one([each for each in payments if each.rows] or payments, file), offers, others
    )


def refusal(file: str, line: int, message: str, hint: str | None = None) -> KuponError:
    return file_error(Code.BAD_SCHEDULE, file, message, hint, line=line)


def require_columns(columns: Columns, file: str) -> None:
    cast, roles = columns.cast, columns.places.keys()
    if roles.isdisjoint((END, PAID, SPAN)):
        message = cast.misfit(END, PAID) or tr(
            "the table has no column with the end of each period"
        )
        raise refusal(file, columns.line, message, tr("add one, headed `End`"))
    for column in cast[_OTHER_UNITS]:
        is_principal = column.says(PRINCIPAL_WORDS)
        if roles.isdisjoint([REPAYMENT] if is_principal else [RATE, AMOUNT]):
            message = tr("the column «{heading}» is in other units", heading=column)
            hint = tr("give rates in percent a year, and amounts in full for one bond")
            raise refusal(file, columns.line, message, hint)
    if roles.isdisjoint((RATE, AMOUNT)):
        message = tr("the table has no column with the rates or the coupons")
        hint = tr("add one, headed `Rate, %` or `Coupon`")
        raise refusal(file, columns.line, cast.misfit(RATE, AMOUNT) or message, hint)


def _is_schedule(cast: Cast) -> bool:
    has_payments = cast.has(RATE, AMOUNT, END, REPAYMENT, _OTHER_UNITS)
    has_dates = cast.has(END, PAID, SPAN, START, _OTHER_DAY)
    return has_dates and has_payments and len(cast.found.keys() - {NOTE, _HARMLESS}) > 1


def _is_of_offers(section: Section, cast: Cast) -> bool:
    title = f"{section.title} {section.grid.name}".lower()
    is_titled = re.search(OFFER_WORDS, title) and not re.search("купон|coupon|выплат", title)
    has_day = cast.has(OFFER_DAY) or (is_titled and cast.has(PAID, _OTHER_DAY))
    return bool(has_day) and not cast.has(RATE, AMOUNT, REPAYMENT)


def _as_one(tables: list[Columns], file: str) -> Columns:
    """A table may go on under the same header on each page."""
    first = tables[0]
    if (sheets := len({id(each.section.grid) for each in tables})) > 1:
        message = tr("{count} sheets of this workbook have a schedule", count=sheets)
        raise refusal(file, 1, message, tr("save the one that you want alone"))
    for each in tables:
        if {r: c.index for r, c in each.places.items()} != {
            r: c.index for r, c in first.places.items()
        } and each.section.headings != first.section.headings:
            message = tr("a second table of payments starts here, with other columns")
            raise refusal(file, each.line, message, tr("put all the payments in one table"))
    if len(tables) == 1:
        return first
    # A column that is empty on the first page shows what it holds only later.
    rows = [row for each in tables for row in each.rows]
    columns = columns_of(first.section.header, rows)
    return _columns(first.section._replace(rows=rows), Cast(columns, _ROLES), file)


def _columns(section: Section, cast: Cast, file: str) -> Columns:
    found = {role: list(own) for role, own in cast.found.items()}
    for column in filter(_counts_periods, cast[AMOUNT]):
        found[AMOUNT].remove(column)
        found.setdefault(NUMBER, []).append(column)
    days = found.pop(PAID, []) + found.pop(_OTHER_DAY, [])
    if not cast.has(END, SPAN) and len(cast[PAID]) > 1:
        found[END] = [min(cast[PAID], key=lambda column: column.says(_PAYING))]
        days.remove(found[END][0])
    if cast.has(PAID) or not cast.has(END, SPAN):
        found[PAID], days = days[:1], days[1:]
    places = {
        role: _one_of(role, own, file, section.line)
        for role, own in found.items()
        if own and role not in (_HARMLESS, _OTHER_UNITS)
    }
    used = [column.cells for column in places.values()]
    others = [*cast.unknown, *days, *cast[_OTHER_UNITS], *_idle_offer_columns(cast)]
    others = [column for column in others if column.cells and column.cells not in used]
    return Columns(section, cast, section.rows, places, others)


def _idle_offer_columns(cast: Cast) -> Iterator[Column]:
    for role in (PRICE, OFFER_KIND, NOTICE_FROM, NOTICE_TO):
        yield from cast[role][1:]


def _counts_periods(column: Column) -> bool:
    """«Купон» may head the numbers."""
    cells = [cell for cell in column.cells if numbers(cell)]
    if column.says(f"{IN_MONEY}|сумма|размер|amount") or not all(map(str.isdecimal, cells)):
        return False
    in_order = all(int(b[:9]) == int(a[:9]) + 1 for a, b in pairwise(cells))
    return in_order and (cells[:1] == ["1"] or len(cells) > 2)


def _one_of(role: str, columns: list[Column], file: str, line: int) -> Column:
    """Of two columns with one meaning, the plainer; with no such one, it is for the user to say."""
    if role not in (START, END, RECORD, RATE, AMOUNT, REPAYMENT):
        return columns[0]
    columns = [column for column in columns if column.cells] or columns[:1]
    for wanted in (_OF_ONE_BOND, r"^[^%]*$" if role == REPAYMENT else "купон|coupon", "%"):
        columns = [column for column in columns if column.says(wanted)] or columns
    if len(columns) == 1:
        return columns[0]
    message = tr(
        "the columns «{first}» and «{second}» seem to hold the same",
        first=columns[0],
        second=columns[1],
    )
    raise refusal(file, line, message, tr("remove one of them, or give it another heading"))

"""Finds the header of a user's table of payments, and what each of its columns holds."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..core.codes import Code
from ..core.errors import file_error
from ..core.i18n import tr
from ..core.plain_text import shorten
from ..market.columns import cell_at
from ..market.date_columns import is_date_like
from ..market.grids import Grid, Row

NUMBER, START, END, PAID, RECORD, DAYS = "number", "start", "end", "paid", "record", "days"
RATE, AMOUNT, REPAYMENT, NOMINAL, KIND = "rate", "amount", "repayment", "nominal", "kind"
# A cell with both of a period's dates.
SPAN = "span"
TWO_DATES = re.compile(
    r"(?i)(?:с |from )?(\d.{5,24}?)(?: ?[–—−] ?| - | по | to |(?<=\.\d{4})-)(\d.{5,24})"
)

PRINCIPAL_WORDS = (
    r"погашен|амортизац|выплат\w* номинал|основн\w+ долг|principal|redemption|amorti|repay"
)
_OF_THE_ISSUE = r"итого|всего|общ(?:ая|ий)|совокупн|выпуск|пакет|портфел|позици|total|issue\b"
_OF_ONE_BOND = r"одну|на 1 |на облигац|на бумаг|per bond|per unit"
# The first that matches decides; None is a column that is of no use.
_HEADINGS = (
    (
        r"оферт|offer|\bput\b|нкд|accrued|налог|ндфл|tax|доходност|yield|спред|spread|преми|маржа",
        None,
    ),
    (
        r"(?:фиксаци|определени|установлени)\w* (?:\w+ )?ставк|fixing|ключев|key rate|ruonia|курс",
        None,
    ),
    (r"фиксаци|реестр|record", RECORD),
    (r"дней|\bдни\b|\bдн\b|длительн|продолжительн|\bdays\b|length", DAYS),
    (r"остат|непогашен|outstanding|balance", NOMINAL),
    (r"начал|(?:^| )с$|\bstart|\bfrom$|\bbegin", START),
    (r"окончани|конец|конца|завершени|(?:^| )по$|\bend\b|\bto$", END),
    (r"\bдата\b|\bdate\b|\bdue\b", PAID),
    (r"^(?:#|n[o.]?\b|п/п|порядковый)|№|номер|number|(?:#|\bno)$", NUMBER),
    (r"^(?:тип|вид|событие|type|kind|event)(?: выплаты| платежа)?$", KIND),
    (r"^(?!.*купона)(?!coupon).*(?:" + PRINCIPAL_WORDS + ")", REPAYMENT),
    (r"^(?:купон|coupon|размер|сумма).*% ?(?:от|of|ном)", None),
    (r"ставк|\brate\b|годовых|^(?:купон|coupon|размер|процент|interest).*%|^%$", RATE),
    (r"^(?:текущий )?номинал|nominal|notional|face|\bpar\b", NOMINAL),
    (r"^(?:купонный |coupon )?(?:период|period)$", NUMBER),
    (r"купон|coupon|сумма|размер|выплата|процент|amount|interest|payment|value", AMOUNT),
)
_HEADER_ROWS = 200


class Columns(NamedTuple):
    """`above` are the rows of the title, and `rows` those below the header."""

    line: int
    above: list[Row]
    rows: list[Row]
    headings: list[str]
    places: dict[str, int]

    def cell(self, row: Row, role: str) -> str:
        return cell_at(row, self.places[role]) if role in self.places else ""

    def heading(self, role: str) -> str:
        return self.headings[self.places[role]] if role in self.places else ""


def find_columns(grid: Grid, file: str) -> Columns | None:
    """The header is the first row, or pair of rows, that has a date's heading and a payment's."""
    for index, row in enumerate(grid.rows[:_HEADER_ROWS]):
        for headings, below in _readings(row, grid.rows[index + 1 :]):
            found = _roles(headings, below)
            has_dates = not found.keys().isdisjoint((END, PAID, SPAN, START))
            if (
                has_dates
                and len(found) > 1
                and not found.keys().isdisjoint((RATE, AMOUNT, END, REPAYMENT))
            ):
                places = {
                    role: _one_of(role, at, headings, file, row.line) for role, at in found.items()
                }
                return Columns(row.line, grid.rows[:index], below, headings, places)
    return None


def _readings(row: Row, below: list[Row]) -> Iterator[tuple[list[str], list[Row]]]:
    """A heading that spans several columns has their own headings in the next row."""
    if any(map(is_date_like, row.cells)):
        return
    lower = below[0].cells if below else []
    is_words = sum(map(bool, lower)) > 1 and not any(cell[:1].isdigit() for cell in lower)
    if is_words and sum(map(bool, row.cells)) > 1 and "" in (*row.cells, *lower):
        joined, upper = [], ""
        for index in range(max(len(row.cells), len(lower))):
            own = cell_at(below[0], index)
            upper = cell_at(row, index) or (upper if own else "")
            joined.append(f"{upper} {own}".strip())
        yield joined, below[1:]
    yield row.cells, below


def _key(heading: str) -> str:
    return " ".join(heading.lower().replace("ё", "е").replace("_", " ").split()).strip("*:. ")


def _roles(headings: list[str], rows: list[Row]) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for index, key in enumerate(map(_key, headings)):
        role = next((role for words, role in _HEADINGS if re.search(words, key)), None)
        if re.search(_OF_THE_ISSUE, key) and not re.search(_OF_ONE_BOND, key):
            continue
        if role in (AMOUNT, NUMBER, PAID):
            role = _by_its_cells(role, key, [cell_at(row, index) for row in rows[:50]])
        if role:
            found.setdefault(role, []).append(index)
    return found


def _by_its_cells(role: str, key: str, cells: list[str]) -> str:
    """«Купон» may head the numbers, the rates or the amounts, and «Период» the dates."""
    figures = [cell for cell in cells if re.search("[0-9]", cell)]
    if figures and TWO_DATES.fullmatch(figures[0]):
        return SPAN
    if role != AMOUNT or not figures:
        return role
    is_amount = re.fullmatch(r"[\d ]+(?:[.,]\d+)?\D*", figures[0])
    if is_date_like(figures[0]) and not is_amount:
        return PAID
    if all(cell.endswith("%") for cell in figures):
        return RATE
    counts = figures[0] == "1" and all(map(str.isdecimal, figures[:3]))
    in_order = counts and all(int(b) == int(a) + 1 for a, b in pairwise(figures[:3]))
    return NUMBER if in_order and key in ("купон", "coupon", "выплата", "payment") else role


def _one_of(role: str, places: list[int], headings: list[str], file: str, line: int) -> int:
    """Of two columns with one meaning, the plainer; with no such one, it is for the user to say."""
    if role in (NUMBER, PAID, DAYS, NOMINAL, KIND):
        return places[0]
    for wanted in (_OF_ONE_BOND, r"^[^%]*$" if role == REPAYMENT else "купон|coupon", "%"):
        places = [at for at in places if re.search(wanted, _key(headings[at]))] or places
    if len(places) == 1:
        return places[0]
    first, second = (shorten(headings[at]) for at in places[:2])
    message = tr(
        "the columns «{first}» and «{second}» seem to hold the same", first=first, second=second
    )
    hint = tr("remove one of them, or give it another heading")
    raise file_error(Code.BAD_SCHEDULE, file, message, hint, line=line)

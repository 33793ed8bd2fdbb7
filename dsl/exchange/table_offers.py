"""The puts and calls of a user's table: in columns, in rows or in a table of their own."""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction

from ..core.i18n import tr
from ..core.plain_text import shorten
from ..figures.misread import Misread
from ..figures.numbers import read_number
from ..tables import schedule_columns as c
from ..tables.columns import Column, dates, numbers
from ..tables.currencies import ANY_CURRENCY
from ..tables.grids import Row
from ..tables.rows import NOTHING
from ..tables.schedule_rows import RowReader, refuse_grouped
from .schedule import Offer
from .text import Remarks

_CALL = r"\bcall|\bколл|усмотрению эмитента|досрочн\w+ погашени\w+(?! по требованию)"
_NO = r"no|false|ложь|0|не предусмотрен\w*"
_YES = r"да|есть|yes|y|true|истина|1|v|[+✓✔●•]"
# A bare price within this of 100, or of the nominal, is a percentage, or an amount.
_USUAL = Fraction(1, 2), Fraction(3, 2)


def offers_in(
    reader: RowReader, outstanding: Callable[[int], int], remarks: Remarks, is_alone: bool = False
) -> Iterator[Offer]:
    """Every row of a table that `is_alone` is an offer."""
    columns = reader.columns
    for row in reader.data_rows():
        try:
            stated: list[tuple[Column | None, str]] = [
                (column, cell)
                for column in (*columns.cast[c.OFFER_DAY], *columns.cast[c.OFFER])
                if not re.fullmatch(f"{NOTHING}|{_NO}", cell := column(row))
            ]
            is_own_row = is_alone or reader.is_offer(row)
            dated = [each for each in stated if dates(each[1])]
            for column, cell in dated or stated or [(None, "")] * is_own_row:
                day = reader.day(cell) if dated else reader.due(row)
                yield _offer(reader, row, column, day or 0, is_own_row, outstanding, remarks)
        except Misread as error:
            raise reader.refusal(row.line, *error.args) from None


def _offer(
    reader: RowReader,
    row: Row,
    column: Column | None,
    day: int,
    is_own_row: bool,
    outstanding: Callable[[int], int],
    remarks: Remarks,
) -> Offer:
    columns = reader.columns
    own = [column] if column in columns.cast[c.OFFER] else columns.cast[c.OFFER]
    labels = [
        columns.cell(row, role) for role in (c.OFFER_KIND, c.KIND, c.NOTE)[: 1 + 2 * is_own_row]
    ]
    labels += [each(row) for each in own if each] + [reader.label(row)] * is_own_row
    label = " ".join(labels)
    if not re.search(r"(?i)\bput|\bпут\b|\bcall|колл", label):
        heading = column.heading if column else columns.section.title
        if re.search(_CALL, heading, re.I) and re.search(r"(?i)\bput|\bпут\b", heading):
            raise Misread(tr("the table does not say whether this offer is a put or a call"))
        label += f" {heading}"
    kind = "call" if re.search(_CALL, label, re.I) else ""
    kind = "отменена" if re.search("(?i)отмен|cancel", label) else kind
    priced = [columns.places.get(c.PRICE), *own]
    priced += [columns.places.get(role) for role in (c.REPAYMENT, c.AMOUNT, c.RATE) if is_own_row]
    figures = [(each, cell) for each in priced if each and (cell := _figure_in(each(row)))]
    price = _price(*figures[0], outstanding(day)) if figures else None
    if price is None:
        text = tr("this offer has no price, so what it pays is unknown")
        if figures:
            text = tr("the price `{text}` may be a percentage or an amount", text=figures[0][1])
        remarks.warn(text, row.line)
    for cell in (each(row) for each in own if each):
        left = re.sub(rf"(?i){c.OFFER_WORDS}|{_CALL}|опцион|по\b|[\d\W]|а\b", "", cell)
        if left and not (numbers(cell) or re.fullmatch(f"{NOTHING}|{_YES}", cell)):
            remarks.warn(tr("`{text}` is taken as an offer", text=shorten(cell)), row.line)
    first, last = (reader.day(columns.cell(row, role)) for role in (c.NOTICE_FROM, c.NOTICE_TO))
    return Offer(day, first, last, price, kind)


def _figure_in(cell: str) -> str:
    """Alone, or as in «Put по 100%»."""
    if numbers(cell):
        return "" if re.fullmatch("[01]", cell) else cell
    found = re.search(r"[0-9]+(?:[.,][0-9]+)? ?%", cell)
    return found[0] if found else ""


def _price(column: Column, cell: str, outstanding: int) -> Fraction | None:
    """As a share of what is outstanding."""
    text = ANY_CURRENCY.sub("", cell).strip()
    is_percent = "%" in cell or ("%" in column.heading and text == cell)
    if not is_percent:
        refuse_grouped(text)
    as_percent = read_number(text) / 100
    as_amount = as_percent * 10_000 / (outstanding or 1)
    if is_percent:
        return as_percent
    if text != cell or ANY_CURRENCY.search(column.heading):
        return as_amount
    usual = {price for price in (as_percent, as_amount) if _USUAL[0] <= price <= _USUAL[1]}
    return usual.pop() if len(usual) == 1 else None

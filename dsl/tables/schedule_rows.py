"""Reads the rows of a user's table of payments, cell by cell."""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from ..core.caching import cached_property
from ..core.errors import KuponError
from ..core.i18n import tr
from ..core.plain_text import shorten
from ..figures.misread import Misread
from ..figures.numbers import may_be_thousands, read_number, thousands_or_decimals
from . import schedule_columns as c
from .columns import BASIS_POINTS
from .currencies import ANY_CURRENCY
from .dates import DateColumn
from .grids import Row
from .rows import NOTHING, is_remark, is_total, refuse_extra_cells, refuse_thousands

# Words of a note that would change a payment.
_OF_WEIGHT = (
    r"(?i)капитализ|перен[ое]с|отсроч|рассроч|прощ|списа|дефолт|не выпла|не начисл|отмен|частичн"
    rf"|досрочн|capitali|defer|forgiv|default|cancel|waive|\bpik\b|{c.OFFER_WORDS}"
)
_DATES = (c.START, c.END, c.PAID, c.RECORD)


class Line(NamedTuple):
    """Figures are as the table has them: a rate of 12% is 12."""

    line: int
    number: int | None
    start: int | None
    end: int | None
    paid: int | None
    record: int | None
    days: int | None
    rate: Fraction | None
    amount: Fraction | None
    repayment: Fraction | None
    nominal: Fraction | None
    repays_only: bool

    @property
    def due(self) -> int:
        return self.end or self.paid or 0


class RowReader:
    """`warn` is given a doubt and its line."""

    def __init__(self, columns: c.Columns, file: str, warn: Callable[[str, int], None]) -> None:
        self._grid = columns.section.grid
        self.columns = columns
        self._file = file
        self._warn = warn
        self._dates = DateColumn([cell for row in columns.rows for cell in self._dated_in(row)])
        self._has_noted_a_formula = False
        self.totals = [row for row in columns.rows if self._is_total(row)]

    def _dated_in(self, row: Row) -> list[str]:
        return [*self._days_in(row), *(each(row) for each in self.columns.cast[c.OFFER_DAY])]

    @cached_property
    def _data(self) -> list[Row]:
        rows = (row for row in self.columns.rows if not self._is_total(row))
        return [row for row in rows if not self._is_note(row)]

    def data_rows(self) -> Iterator[Row]:
        for row in self._data:
            try:
                refuse_extra_cells(self._grid, row, self.columns.section.width, self._file)
            except KuponError as error:
                fault = error.diagnostics[0]
                raise self.refusal(row.line, fault.message, fault.hint) from None
            yield row

    def lines(self) -> Iterator[Line]:
        for column in self.columns.others:
            message = tr("the column «{heading}» is not used", heading=column)
            self._warn(message, self.columns.line)
        for row in self.data_rows():
            try:
                if not self.is_offer(row):
                    self._note_words(row)
                    yield self._line(row)
            except Misread as error:
                raise self.refusal(row.line, *error.args) from None

    def refusal(self, line: int, message: str, hint: str | None = None) -> KuponError:
        return c.refusal(self._file, line, message, hint)

    def label(self, row: Row) -> str:
        return self.columns.cell(row, c.KIND) or self.columns.cell(row, c.NUMBER)

    def is_offer(self, row: Row) -> bool:
        """Whether the row is an offer and nothing else."""
        label = self.label(row).lower()
        if re.search(c.OFFER_WORDS, label):
            return not re.search(
                "купон|coupon|[0-9]", label.partition("(")[0].rstrip(" №0123456789")
            )
        return any(self._dated_in(row)[len(_DATES) :]) and not any(self._days_in(row))

    def due(self, row: Row) -> int:
        _, end, paid, _ = self._days(row)
        return end or paid or 0

    def _days(self, row: Row) -> list[int | None]:
        _, end, paid, _ = days = list(map(self.day, self._days_in(row)))
        if not end and not paid:
            raise Misread(tr("this row has no date"))
        return days

    def _note_words(self, row: Row) -> None:
        notes = [column(row) for column in self.columns.cast[c.NOTE]]
        for text in (*notes, self.label(row)):
            if text in notes or not _repays_only(text):
                self._warn_if_of_weight(text, row)

    def _warn_if_of_weight(self, text: str, row: Row) -> None:
        if re.search(_OF_WEIGHT, text):
            self._warn(tr("the row says `{text}`, which is not used", text=shorten(text)), row.line)

    def _is_total(self, row: Row) -> bool:
        """Its label may be in any column."""
        if any(re.search("[0-9]", text) for text in self._days_in(row)):
            return is_total(row)
        return any(is_total(Row(row.line, [cell])) for cell in row.cells if cell)

    def _is_note(self, row: Row) -> bool:
        filled = [cell for cell in row.cells if cell]
        if any(re.match("«?[0-9]", text) for text in self._dated_in(row)) and len(filled) > 1:
            return False
        is_words = not re.search("[0-9]", "".join(filled))
        if len(filled) == 1 or is_words:
            text = " ".join(filled)
            is_note = (
                is_words or is_remark(Row(row.line, filled)) or re.fullmatch(r"\d{4}\D*", text)
            )
            if is_note:
                self._warn_if_of_weight(text, row)
            return bool(is_note)
        if is_labelled := filled[0][0].isalpha() and not any(self._days_in(row)[1:3]):
            self._warn(tr("this row has no date, and is left out"), row.line)
        return is_labelled

    def _days_in(self, row: Row) -> list[str]:
        texts = [self.columns.cell(row, role) for role in _DATES]
        if both := c.TWO_DATES.fullmatch(self.columns.cell(row, c.SPAN)):
            texts[:2] = both.groups()
        return texts

    def _line(self, row: Row) -> Line:
        start, end, paid, record = self._days(row)
        amount, repayment = self.figure(row, c.AMOUNT), self.figure(row, c.REPAYMENT)
        if repays_only := _repays_only(self.label(row)):
            amount, repayment = None, repayment or amount
        number, days = (self._count(row, role) for role in (c.NUMBER, c.DAYS))
        rate, nominal = self._rate(row), self.figure(row, c.NOMINAL)
        return Line(
            row.line,
            number,
            start,
            end,
            paid,
            record,
            days,
            rate,
            amount,
            repayment,
            nominal,
            repays_only,
        )

    def day(self, text: str) -> int | None:
        return None if re.fullmatch(NOTHING, text) else self._dates.day(text.rstrip("*"))

    def _count(self, row: Row, role: str) -> int | None:
        match = re.fullmatch(r"\D*([0-9]{1,5})(?:[.,]0*)?\D*", self.columns.cell(row, role))
        return int(match[1]) if match else None

    def _rate(self, row: Row) -> Fraction | None:
        text = self.columns.cell(row, c.RATE)
        if not re.search(c.IN_WORDS, text) or re.fullmatch(NOTHING, text):
            rate = self.figure(row, c.RATE)
            return rate / 100 if rate and self.columns.places[c.RATE].says(BASIS_POINTS) else rate
        if not self._has_noted_a_formula:
            self._has_noted_a_formula = True
            message = tr("the rate `{text}` is no number, and is left out", text=shorten(text))
            self._warn(message, row.line)
        return None

    def figure(self, row: Row, role: str) -> Fraction | None:
        text = ANY_CURRENCY.sub("", self.columns.cell(row, role)).strip(" *")
        if re.fullmatch(NOTHING, text):
            return None
        if "%" in text and role not in (c.RATE, c.REPAYMENT):
            raise Misread(
                tr("`{text}` is a percentage, in a column of amounts", text=shorten(text))
            )
        column = (self.columns.cell(other, role) for other in self.columns.rows)
        if role == c.AMOUNT:
            refuse_thousands(text, column, self._grid.delimiter)
        elif role != c.RATE and not self._grid.exact and "%" not in self.columns.heading(role):
            refuse_grouped(text)
        value = read_number(text)
        if value < 0:
            raise Misread(tr("`{text}` is negative", text=shorten(text)))
        return value


def _repays_only(label: str) -> bool:
    return bool(re.search(f"(?i)^(?!.*(?:купон|coupon)).*(?:{c.PRINCIPAL_WORDS})", label))


def refuse_grouped(principal: str) -> None:
    """A coupon may be left unrounded, but a nominal never has three decimals."""
    if may_be_thousands(principal):
        raise thousands_or_decimals(principal)

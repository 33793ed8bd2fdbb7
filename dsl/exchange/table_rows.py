"""Reads the rows of a user's table of payments, cell by cell."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..core.codes import Code
from ..core.errors import KuponError, file_error
from ..core.i18n import tr
from ..core.plain_text import shorten
from ..market.cells import CellError, maybe_thousands, read_number, refuse_thousands
from ..market.columns import is_remark, is_total, refuse_extra_cells
from ..market.date_columns import DateColumn
from ..market.grids import Grid, Row
from . import table_columns as c
from .text import Remarks

_NOTHING = (
    r"(?i)[-‐-―−?xх*.… ]*|н/?д|n/?a|tb[ad]|нет(?: данных)?|unknown|not set|неизвест\w+"
    r"|не (?:определ|установл|извест)\w+"
)
# A rate such as «КС + 2%» or «по формуле».
_IN_WORDS = r"[^\W\d]{2}.*[+(]|^[^\W\d](?:\D*$| ?\+)"
_CURRENCY_SIGNS = {
    "RUB": r"руб\w*\.?|\brub\b|\brur\b|₽|\bр\.?$",
    "USD": r"\busd\b|\$|долл\w*\.?(?: сша)?",
    "EUR": r"\beur\b|€|евро\b",
    "CNY": r"\bcny\b|¥|юан\w+",
    "CHF": r"\bchf\b|франк\w*",
}
ANY_CURRENCY = re.compile("|".join(_CURRENCY_SIGNS.values()), re.I)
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
    def __init__(self, grid: Grid, columns: c.Columns, file: str, remarks: Remarks) -> None:
        self._grid = grid
        self._columns = columns
        self._file = file
        self._remarks = remarks
        self._dates = DateColumn([text for row in columns.rows for text in self._days_in(row)])
        self._has_noted_a_formula = False
        self.totals: list[Row] = []

    def lines(self) -> Iterator[Line]:
        for row in self._columns.rows:
            if self._is_heading(row):
                continue
            if self._is_total(row):
                self.totals.append(row)
            elif not self._is_note(row):
                try:
                    refuse_extra_cells(self._grid, row, len(self._columns.headings), self._file)
                except KuponError as error:
                    fault = error.diagnostics[0]
                    raise self.refusal(row.line, fault.message, fault.hint) from None
                try:
                    yield self._line(row)
                except CellError as error:
                    raise self.refusal(row.line, *error.args) from None

    def refusal(self, line: int, message: str, hint: str | None = None) -> KuponError:
        return file_error(Code.BAD_SCHEDULE, self._file, message, hint, line=line)

    def _is_total(self, row: Row) -> bool:
        """Its label may be in any column."""
        if any(re.search("[0-9]", text) for text in self._days_in(row)):
            return is_total(row)
        return any(is_total(Row(row.line, [cell])) for cell in row.cells if cell)

    def _is_heading(self, row: Row) -> bool:
        """The header again, as on each printed page, or the numbers of the columns."""
        counted = [str(number) for number in range(1, len(row.cells) + 1)]
        is_words = not re.search("[0-9]", "".join(row.cells))
        return is_words or row.cells == self._columns.headings or row.cells == counted != ["1"]

    def _is_note(self, row: Row) -> bool:
        filled = [cell for cell in row.cells if cell]
        if any(re.match("«?[0-9]", text) for text in self._days_in(row)) and len(filled) > 1:
            return False
        if len(filled) == 1:
            return is_remark(Row(row.line, filled)) or bool(re.fullmatch(r"\d{4}\D*", filled[0]))
        if is_labelled := filled[0][0].isalpha() and not any(self._days_in(row)[1:3]):
            self._remarks.warn(tr("this row has no date, and is left out"), row.line)
        return is_labelled

    def _days_in(self, row: Row) -> list[str]:
        texts = [self._columns.cell(row, role) for role in _DATES]
        if both := c.TWO_DATES.fullmatch(self._columns.cell(row, c.SPAN)):
            texts[:2] = both.groups()
        return texts

    def _line(self, row: Row) -> Line:
        start, end, paid, record = map(self._day, self._days_in(row))
        if not end and not paid:
            raise CellError(tr("this row has no date"))
        amount, repayment = self.figure(row, c.AMOUNT), self.figure(row, c.REPAYMENT)
        label = self._columns.cell(row, c.KIND) or self._columns.cell(row, c.NUMBER)
        repays_only = bool(re.search(c.PRINCIPAL_WORDS, label, re.I))
        repays_only &= not re.search("(?i)купон|coupon", label)
        if repays_only:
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

    def _day(self, text: str) -> int | None:
        if re.fullmatch(_NOTHING, text):
            return None
        day, is_month = self._dates.read(text.rstrip("*"))
        if is_month:
            raise CellError(tr("cannot read `{text}` as a date", text=shorten(text)))
        return day

    def _count(self, row: Row, role: str) -> int | None:
        match = re.fullmatch(r"\D*([0-9]{1,5})(?:[.,]0*)?\D*", self._columns.cell(row, role))
        return int(match[1]) if match else None

    def _rate(self, row: Row) -> Fraction | None:
        text = self._columns.cell(row, c.RATE)
        if not re.search(_IN_WORDS, text) or re.fullmatch(_NOTHING, text):
            return self.figure(row, c.RATE)
        if not self._has_noted_a_formula:
            self._has_noted_a_formula = True
            message = tr("the rate `{text}` is no number, and is left out", text=shorten(text))
            self._remarks.warn(message, row.line)
        return None

    def figure(self, row: Row, role: str) -> Fraction | None:
        text = ANY_CURRENCY.sub("", self._columns.cell(row, role)).strip(" *")
        if re.fullmatch(_NOTHING, text):
            return None
        if text.endswith("%") and role not in (c.RATE, c.REPAYMENT):
            raise CellError(
                tr("`{text}` is a percentage, in a column of amounts", text=shorten(text))
            )
        column = (self._columns.cell(other, role) for other in self._columns.rows)
        if role == c.AMOUNT:
            refuse_thousands(text, column, self._grid.delimiter)
        elif role != c.RATE and not self._grid.exact and "%" not in self._columns.heading(role):
            refuse_grouped(text)
        value = read_number(text)
        if value < 0:
            raise CellError(tr("`{text}` is negative", text=shorten(text)))
        return value


def currencies_in(*texts: str) -> list[str]:
    signs = _CURRENCY_SIGNS.items()
    return [code for code, sign in signs if any(re.search(sign, text, re.I) for text in texts)]


def refuse_grouped(principal: str) -> None:
    """A coupon may be left unrounded, but a nominal never has three decimals."""
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", principal):
        raise maybe_thousands(principal)

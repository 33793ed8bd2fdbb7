"""Workbooks with real dates and numbers. Text is always written as text."""

import io
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from xlsxwriter import Workbook

from ..core.i18n import current_language, show
from ..core.plain_text import printable, width
from ..records.origin import Origin
from .origin import origin_sheet
from .table import Cell, Table
from .words import CODED, sheet_heading, word

_ROWS_A_SHEET = 1_048_575
# Excel keeps 15 digits of a number, and has no dates before 1 March 1900 that are right.
_EXACT_DIGITS = 15
_FIRST_DATE = date(1900, 3, 1)
_WIDEST = 66


def workbook_of(tables: Iterable[Table], origins: Sequence[Origin] = ()) -> bytes:
    workbook = WorkbookWriter()
    for table in [*tables, origin_sheet(origins)] if origins else tables:
        workbook.add(table)
    return workbook.finish()


class WorkbookWriter:
    """Tables with the same title go on one sheet, which overflows onto another when it is full."""

    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        self._book = Workbook(self._buffer, {"constant_memory": True})
        self._sheets: dict[str, list[_Sheet]] = {}
        self._formats: dict[str, Any] = {}

    def add(self, table: Table) -> None:
        sheets = self._sheets.setdefault(table.title, [])
        if not sheets:
            sheets.append(_Sheet(self, table.title, table.columns))
        for row in table.rows:
            if sheets[-1].rows == _ROWS_A_SHEET:
                sheets.append(_Sheet(self, f"{table.title} {len(sheets) + 1}", table.columns))
            sheets[-1].append(row)

    def finish(self) -> bytes:
        for sheets in self._sheets.values():
            for sheet in sheets:
                sheet.finish()
        self._book.close()
        return self._buffer.getvalue()

    def format(self, **properties: object) -> Any:
        key = repr(properties)
        if key not in self._formats:
            self._formats[key] = self._book.add_format(properties)
        return self._formats[key]

    def new_sheet(self, title: str) -> Any:
        return self._book.add_worksheet(title[:31])


class _Sheet:
    def __init__(self, writer: WorkbookWriter, title: str, columns: Sequence[str]) -> None:
        self._writer = writer
        self._sheet = writer.new_sheet(title)
        self._russian = current_language() == "ru"
        self._coded = [column if self._russian and column in CODED else "" for column in columns]
        self._widths = [width(sheet_heading(column)) + 2 for column in columns]
        self.rows = 0
        for index, column in enumerate(columns):
            self._sheet.write_string(
                0, index, sheet_heading(column), writer.format(bold=True, bottom=1)
            )
        self._sheet.freeze_panes(1, 0)

    def append(self, row: Sequence[Cell]) -> None:
        self.rows += 1
        for index, cell in enumerate(row):
            if cell is not None:
                if self._coded[index] and isinstance(cell, str):
                    cell = word(cell, self._coded[index])
                shown = self._write(index, cell)
                self._widths[index] = max(self._widths[index], min(shown, _WIDEST))

    def _write(self, column: int, cell: Cell) -> int:
        """Returns how wide the cell is."""
        sheet, style, row = self._sheet, self._writer.format, self.rows
        if isinstance(cell, bool):
            sheet.write_boolean(row, column, cell)
            return 6
        if isinstance(cell, date) and cell >= _FIRST_DATE:
            pattern = "dd.mm.yyyy" if self._russian else "yyyy-mm-dd"
            sheet.write_datetime(row, column, cell, style(num_format=pattern))
            return len(pattern)
        if isinstance(cell, int | float):
            sheet.write_number(row, column, cell)
            return min(len(str(cell)), 11)
        if isinstance(cell, Decimal):
            whole, _, decimals = f"{cell:,f}".partition(".")
            if len(f"{cell:f}".replace(".", "").strip("-0")) <= _EXACT_DIGITS:
                pattern = "#,##0" + ("." + "0" * len(decimals) if decimals else "")
                sheet.write_number(row, column, cell, style(num_format=pattern))
                return len(whole) + len(decimals) + 1
        text = printable(show(cell))[:32_000]
        # XlsxWriter passes text shaped like its own rich-text markup through unescaped.
        text += " " * (text.startswith("<r>") and text.endswith("</r>"))
        wide = width(text) > _WIDEST
        sheet.write_string(row, column, text, style(text_wrap=True) if wide else None)
        return width(text)

    def finish(self) -> None:
        for index, size in enumerate(self._widths):
            self._sheet.set_column(index, index, size + 2)
        self._sheet.autofilter(0, 0, self.rows, len(self._widths) - 1)

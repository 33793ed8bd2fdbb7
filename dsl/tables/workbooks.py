"""The cells of an Excel workbook, .xlsx or .xls, as text."""

import io
import re
import warnings
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from ..core.limits import MAX_TABLE_COLUMNS, MAX_UNPACKED_BYTES
from ..system.files import too_large

# Its name, and its rows.
Sheet = tuple[str, Iterator[Iterable[str]]]

_MOST_SHEETS = 20


def xlsx_sheets(data: bytes, file: str) -> Iterator[Sheet]:
    import zipfile

    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise too_large(file, MAX_UNPACKED_BYTES)
    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in book.worksheets[:_MOST_SHEETS]:
            # The size that a sheet declares is often wrong.
            sheet.reset_dimensions()
            yield (
                sheet.title,
                (
                    [_text(c.value, c.number_format or "") for c in row[: MAX_TABLE_COLUMNS + 1]]
                    for row in sheet.rows
                ),
            )


def xls_sheets(data: bytes, file: str) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
    )

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _text(xlrd.xldate_as_datetime(cell.value, book.datemode), "")
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return _text(cell.value, style.format_str if style else "")
        # xlrd gives an error or a truth value as a number, which must not pass for one.
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    for index in range(min(book.nsheets, _MOST_SHEETS)):
        sheet = book.sheet_by_index(index)
        yield sheet.name, (map(text, row) for row in sheet.get_rows())


def _text(value: object, number_format: str) -> str:
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A workbook keeps 15 significant digits; they are the number that was typed.
        number = Decimal(f"{value:.15g}")
        percent = "%" in re.sub(r'"[^"]*"|\\.', "", number_format)
        return f"{number.scaleb(2):f}%" if percent else f"{number:f}"
    return "" if value is None else str(value)

"""The blocks of a reply of the exchange's ISS service: JSON in either form, XML or CSV."""

import csv
import re

from ..core.codes import Code
from ..core.errors import KuponError, file_error
from ..core.i18n import tr
from ..core.spans import text_rows
from ..system.pages import web_page_instead
from ..tables.grids import is_workbook, tidy
from ..tables.iss import json_blocks, reply_text
from ..tables.markup import parse_xml

Row = dict[str, str]
Blocks = dict[str, list[Row]]

_BLOCK_BY_COLUMN = {"coupondate": "coupons", "amortdate": "amortizations", "offerdate": "offers"}
SCHEDULE_BLOCKS = tuple(_BLOCK_BY_COLUMN.values())
# The last two come from other pages: a bond's own, and the search.
_BLOCKS = (*SCHEDULE_BLOCKS, "description", "securities")


def read_blocks(data: bytes, file: str) -> Blocks:
    """Every cell is text, so that no number passes through a float; null is empty."""
    text = reply_text(data, file)
    if message := web_page_instead(text, "JSON"):
        raise file_error(Code.BAD_SCHEDULE, file, message)
    read = {"{": _from_json, "[": _from_json, "<": _from_xml}.get(text[:1], _from_csv)
    try:
        blocks = read(text, file)
    except KuponError as error:
        fault = error.diagnostics[0]
        raise file_error(
            Code.BAD_SCHEDULE, file, fault.message, line=fault.line, column=fault.column
        ) from None
    if not blocks:
        raise _not_a_schedule(file)
    return blocks


def is_reply(data: bytes, file: str) -> bool:
    """Whether it is meant as one, and not as a user's own table."""
    if is_workbook(data):
        return False
    text = reply_text(data, file)
    if text.startswith(("{", "[", "<")):
        return not re.search("(?i)<table", text)
    return bool(re.search(r"(?i)\binitialfacevalue\b", text))


def _not_a_schedule(file: str) -> KuponError:
    hint = tr("save the exchange's bondization.json or bondization.csv for the bond")
    return file_error(
        Code.BAD_SCHEDULE, file, tr("this is not a schedule of coupons and amortizations"), hint
    )


def _from_json(text: str, file: str) -> Blocks:
    return json_blocks(text, file, _BLOCKS)


def _from_xml(text: str, file: str) -> Blocks:
    return {
        name: [
            {key.lower(): tidy(cell) for key, cell in row.attrib.items()}
            for row in block.iter("row")
        ]
        for block in parse_xml(text.encode(errors="replace"), file).iter("data")
        if (name := block.get("id", "")) in _BLOCKS
    }


def _from_csv(text: str, file: str) -> Blocks:
    blocks: Blocks = {}
    rows: list[Row] | None = None
    header, delimiter = list[str](), ";"
    for number, _, line in text_rows(text):
        if name := _block_headed_by(line):
            delimiter = max(";\t,", key=line.count)
            header = [cell.lower() for cell in _cells(line, delimiter, 0)]
            rows = blocks.setdefault(name, [])
            continue
        cells = _cells(line, delimiter, len(header))
        if len(cells) > 1 and any(cells[1:]) and rows is not None:
            if len(cells) < len(header) or any(cells[len(header) :]):
                message = tr(
                    "this row has {found} cells, not {width}", found=len(cells), width=len(header)
                )
                raise file_error(Code.BAD_SCHEDULE, file, message, line=number)
            rows.append(dict(zip(header, cells, strict=False)))
        elif cells[0].lower().endswith(".cursor") or cells[0].lower() == "boards":
            rows = None
    return blocks


def _block_headed_by(line: str) -> str | None:
    words = re.findall(r"\w+", line.lower())
    if words[:1] == ["name"] and "value" in words[1:3]:
        return "description"
    # A row of the description starts with such a word too: COUPONDATE, and then a date.
    is_header = not re.search("[0-9]{4}", line)
    return next(
        (name for key, name in _BLOCK_BY_COLUMN.items() if is_header and key in words), None
    )


def _cells(line: str, delimiter: str, width: int) -> list[str]:
    """ISS does not quote, though a name may start with a quote; a spreadsheet does quote."""
    try:
        cells = next(csv.reader([line], delimiter=delimiter, strict=True, skipinitialspace=True))
    except csv.Error:
        cells = []
    if len(cells) == 1 and width > 1:
        # A spreadsheet that expects another delimiter saves the row as one cell.
        line = cells[0]
    return list(map(tidy, cells if len(cells) >= max(width, 1) else line.split(delimiter)))

"""The cells of a saved web page."""

import re
from html.parser import HTMLParser

from ..core.limits import MAX_TABLE_COLUMNS

_LONGEST_CELL = 32_767  # As in a spreadsheet.
_BREAKS = ("br", "p", "div", "li", "h1", "h2", "h3", "h4", "h5", "h6", "caption", "title")


class Page(HTMLParser):
    """`rows` have their lines, and `leads` the text before the first row of each table."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[tuple[int, list[str]]] = []
        self.leads: dict[int, str] = {}
        self.caption: list[str] = []
        self.open_tables = 0
        self._in_cell = False
        self._last_text = ""
        # Keeps cells in their columns, where one covers several rows.
        self._covered_through: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.open_tables += 1
            self._covered_through = {}
        elif tag == "tr":
            self.leads[len(self.rows)], self._last_text = self._last_text.strip()[-200:], ""
            self.rows.append((self.getpos()[0], []))
            self._in_cell = False
        elif tag in ("td", "th") and self.rows:
            self._add_cell(self.rows[-1][1], len(self.rows), dict(attrs))
            self._in_cell = True
        elif tag in _BREAKS:
            self.handle_data("\n")

    def handle_endtag(self, tag: str) -> None:
        self.open_tables -= tag == "table"
        self._in_cell = self._in_cell and tag not in ("td", "th", "tr", "table")

    def handle_data(self, data: str) -> None:
        if self._in_cell:
            if len(self.rows[-1][1][-1]) < _LONGEST_CELL:
                self.rows[-1][1][-1] += data
        elif self.cdata_elem not in ("script", "style") and data.strip():
            self.caption.append(" ".join(data.split()))
            self._last_text = "\n".join([*self._last_text.split("\n")[-2:], self.caption[-1][:200]])

    def _add_cell(self, cells: list[str], row: int, attributes: dict[str, str | None]) -> None:
        while self._covered_through.get(len(cells), 0) >= row:
            cells.append("")
        sizes = (attributes.get(name) or "" for name in ("colspan", "rowspan"))
        width, height = (int(size) if re.fullmatch("[1-9][0-9]?", size) else 1 for size in sizes)
        for column in range(len(cells), min(len(cells) + width, MAX_TABLE_COLUMNS + 1)):
            self._covered_through[column] = row + height - 1
        cells.append("")

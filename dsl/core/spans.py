"""Places in a file's text, and its lines as an editor counts them."""

import re
from itertools import count, repeat
from typing import NamedTuple

LINE_END = re.compile("\r\n|[\n\r]")
# Text from a PDF or from Word has these. They end a statement or a row, but editors go on with
# the same line.
SOFT_BREAK = re.compile("[\v\f\x85\u2028\u2029]")


class Span(NamedTuple):
    """Text as it was typed. Numbers start at 1, and `end_column` is one past the last character."""

    line: int
    column: int
    end_line: int
    end_column: int

    @property
    def start(self) -> tuple[int, int]:
        return self.line, self.column

    def through(self, last: "Span") -> "Span":
        return tuple.__new__(Span, (self[0], self[1], last[2], last[3]))

    def just_after(self) -> "Span":
        """The empty span at the end of this one."""
        return Span(self.end_line, self.end_column, self.end_line, self.end_column)


START = Span(1, 1, 1, 1)

# The number of its line, how many characters of that line precede it, and its text.
TextRow = tuple[int, int, str]


def editor_lines(text: str) -> list[str]:
    return LINE_END.split(text) if "\r" in text else text.split("\n")


def line_end_of(text: str) -> str:
    """The first that it has."""
    match = LINE_END.search(text)
    return match[0] if match else "\n"


def text_rows(text: str) -> list[TextRow]:
    """The lines, cut again at each soft break."""
    lines = editor_lines(text)
    if not SOFT_BREAK.search(text):
        return list(zip(count(1), repeat(0), lines))
    rows = []
    for number, line in enumerate(lines, 1):
        offset = 0
        for piece in SOFT_BREAK.split(line):
            rows.append((number, offset, piece))
            offset += len(piece) + 1
    return rows

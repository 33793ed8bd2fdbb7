"""The rows of a file as natural wording sees them: their code, their places, and which go on."""

import re
from collections.abc import Iterator, Sequence

from ..core.spans import Span, TextRow
from ..syntax.cleaning import CleanLine
from ..syntax.tokens import COMMENT, WORDING, Token

# In `coupon #1` the sign starts no comment.
_CODE = re.compile(
    r"(?i)(?:\"[^\"]*\"|«[^»]*»|(?:coupon|period|amendment|купон)\w* *#(?=[0-9])|[^#])*+"
)
_GOES_ON = tuple(",:+-=(")
_MOST_ROWS = 30
_MOST_WRAPPED_ROWS = 8


class Rows:
    def __init__(self, rows: list[TextRow], lines: list[CleanLine]) -> None:
        self._rows, self._lines = rows, lines

    def code(self, row: int) -> str:
        """Without its comment. Past the last row there is none."""
        match = _CODE.match(self._lines[row].code) if row < len(self._lines) else None
        return match[0].rstrip() if match else ""

    def continued(self, first: int) -> list[int]:
        """A line goes on after a sign, and inside brackets."""
        rows, code = [first], self.code(first)
        while len(rows) < _MOST_ROWS and self.code(rows[-1] + 1):
            if not code.endswith(_GOES_ON) and code.count("(") <= code.count(")"):
                break
            rows.append(rows[-1] + 1)
            code += self.code(rows[-1])
        return rows

    def sentence_ends(self, first: int) -> Iterator[int]:
        """The rows on which a sentence that a PDF has wrapped may end; a full stop is the last."""
        for row in range(first, first + _MOST_WRAPPED_ROWS):
            code, following = self.code(row), self.code(row + 1).lstrip()
            is_last = code.endswith((".", ";")) or not following
            if row > first and (is_last or following[0].isupper()):
                yield row
            if is_last:
                return

    def typed(self, rows: Sequence[int]) -> tuple[str, str]:
        """As one line: its text and its code."""
        codes = list(map(self.code, rows))
        texts = (self._lines[row].text[: len(code)] for row, code in zip(rows, codes, strict=True))
        return " ".join(texts), " ".join(codes)

    def span(self, row: int, start: int | None = None, end: int | None = None) -> Span:
        """By default, of all the row's code."""
        (line, offset, _), columns, code = self._rows[row], self._lines[row].columns, self.code(row)
        start = len(code) - len(code.lstrip()) if start is None else start
        return Span(line, offset + columns[start], line, offset + columns[end or len(code)])

    def tokens(self, rows: Sequence[int], statements: list[list[Token]] | None) -> list[Token]:
        tokens = []
        for row in rows:
            text, end = self._lines[row].text, len(self.code(row))
            tokens.append(Token(WORDING, text[:end].strip(), statements, self.span(row)))
            if comment := text[end:].strip():
                tokens.append(Token(COMMENT, comment, None, self.span(row, end, len(text))))
        return tokens

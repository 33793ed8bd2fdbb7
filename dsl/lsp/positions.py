"""Turns kupon's places into the protocol's, which count from 0 in the client's units."""

from bisect import bisect_right
from itertools import accumulate

from lsprotocol import types
from pygls.workspace import PositionCodec

from ..core.caching import cached_property
from ..core.spans import Span, editor_lines, line_end_of


class Positions:
    """pygls's own lines also break at a form feed and the like, where editors go on."""

    def __init__(self, text: str, codec: PositionCodec) -> None:
        self._text, self._codec = text, codec
        self._units: dict[int, list[int]] = {}

    @cached_property
    def _lines(self) -> list[str]:
        return editor_lines(self._text)

    def _units_before(self, index: int) -> list[int]:
        """For each column of a line, and for its end."""
        if index not in self._units:
            sizes = map(self._codec.client_num_units, self._lines[index])
            self._units[index] = [*accumulate(sizes, initial=0)]
        return self._units[index]

    def position(self, line: int, column: int) -> types.Position:
        index = min(line, len(self._lines)) - 1
        units = self._units_before(index)
        return types.Position(index, units[min(column, len(units)) - 1])

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(*span[:2]), self.position(*span[2:]))

    def place(self, position: types.Position) -> tuple[int, int]:
        index = min(position.line, len(self._lines) - 1)
        return index + 1, bisect_right(self._units_before(index), position.character)

    def replacing(self, text: str, line: int | None = None) -> types.TextEdit:
        """A line, or by default the whole text."""
        first, last = line or 1, line or len(self._lines)
        span = Span(first, 1, last, len(self._lines[last - 1]) + 1)
        return types.TextEdit(self.range(span), line_end_of(self._text).join(editor_lines(text)))

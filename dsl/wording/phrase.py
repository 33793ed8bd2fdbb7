"""A line, and the stretch of it that a pattern has matched."""

from typing import NamedTuple

from ..syntax.words import OwnNames
from .caveats import Hedging, Place
from .scanner import Token


class Line(NamedTuple):
    """`text` and `code` are as in `CleanLine`. A list's mark ends at `start`."""

    text: str
    code: str
    start: int
    tokens: list[Token]
    names: OwnNames
    in_amendment: bool


class Phrase(Hedging):
    def __init__(self, line: Line, first: int, stop: int) -> None:
        super().__init__()
        while first < stop - 1 and line.tokens[first].is_harmless:
            first += 1
        self.line, self.tokens = line, line.tokens[first:stop]
        self.place = Place(self.tokens[0].place.start, self.tokens[-1].place.end)
        self.before = line.tokens[first - 1] if first else None
        self.after = next((token for token in line.tokens[stop:] if not token.is_harmless), None)

    @property
    def typed(self) -> str:
        return self.line.code[slice(*self.place)]

    def has(self, *tags: str) -> bool:
        return any(token.has(*tags) for token in self.tokens)

    def line_has(self, *tags: str) -> bool:
        return any(token.has(*tags) for token in self.line.tokens)

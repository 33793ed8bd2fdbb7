"""Why a line is offered and not read, or is refused."""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from ..core.codes import Code


class Place(NamedTuple):
    """A slice of the line's code."""

    start: int
    end: int


class Certainty(IntEnum):
    LIKELY = 1  # Offered as the only fix.
    DOUBTFUL = 2  # Offered, but never applied unasked.
    LAST_RESORT = 3  # The same, and only if the line matches in no other way.
    REFUSED = 4


class Caveat(NamedTuple):
    certainty: Certainty
    reason: str
    place: Place | None = None
    code: Code = Code.NEEDS_REWORDING


def gravest(caveats: Iterable[Caveat | None]) -> Caveat | None:
    """Of equals, the first."""
    return max(filter(None, caveats), key=lambda caveat: caveat.certainty, default=None)


class Unclear(Exception):
    """The line cannot be read. With no `message`, no pattern takes the word at `place`."""

    def __init__(
        self, message: str = "", place: Place | None = None, code: Code = Code.NEEDS_REWORDING
    ) -> None:
        super().__init__(message)
        self.message, self.place, self.code = message, place, code
        self.tags: frozenset[str] = frozenset()


class Misfit(Unclear):
    """The parts cannot be divided so, wherever the line stands. Another division may hold."""


class Hedging:
    """Collects the reasons to doubt a reading."""

    def __init__(self) -> None:
        self.caveat: Caveat | None = None

    def guess(self, reason: str) -> None:
        self.caveat = gravest([self.caveat, Caveat(Certainty.LIKELY, reason)])

    def as_last_resort(self) -> None:
        self.caveat = Caveat(Certainty.LAST_RESORT, "")

    def doubt(self, reason: str) -> None:
        self.caveat = gravest([self.caveat, Caveat(Certainty.DOUBTFUL, reason)])

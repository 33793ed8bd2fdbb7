"""A progress bar on standard error, for a long batch in a terminal."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

_PATIENCE_SECONDS = 0.3
_REDRAW_SECONDS = 0.1
_WIDTH = 30


class Progress:
    """Output goes to the same screen, so the bar is cleared before anything else is written."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._done = 0
        self._enabled = total > 1 and sys.stderr.isatty()
        self._next_draw = time.monotonic() + _PATIENCE_SECONDS
        self._shown = 0

    def advance(self) -> None:
        self._done += 1
        if self._enabled and time.monotonic() >= self._next_draw:
            self._next_draw = time.monotonic() + _REDRAW_SECONDS
            filled = "#" * (_WIDTH * self._done // self._total)
            bar = f"[{filled:<{_WIDTH}}] {self._done}/{self._total}"
            print(f"\r{bar}", end="", file=sys.stderr, flush=True)
            self._shown = len(bar)

    def over(self, pieces: Iterable[T]) -> Iterator[T]:
        try:
            for piece in pieces:
                yield piece
                self.advance()
        finally:
            self.clear()

    def clear(self) -> None:
        if self._shown:
            print("\r" + " " * self._shown + "\r", end="", file=sys.stderr, flush=True)
            self._shown = 0

"""Dates and amounts as text, each spelt once: a book's million rows repeat a few thousand."""

from collections.abc import Callable
from functools import lru_cache

from ..core.days import to_date

_MOST_REMEMBERED = 200_000


class Texts(dict[int, str]):
    def __init__(self, spell: Callable[[int], str]) -> None:
        self._spell = spell

    def __missing__(self, number: int) -> str:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        text = self[number] = self._spell(number)
        return text


def _money(kopecks: int) -> str:
    return f"{'-' * (kopecks < 0)}{abs(kopecks) // 100}.{abs(kopecks) % 100:02}"


ISO_DATES = Texts(lambda day: to_date(day).isoformat())


MONEY = Texts(_money)


@lru_cache(maxsize=1)
def iso_dates(first: int, last: int) -> list[str]:
    return [to_date(day).isoformat() for day in range(first, last + 1)]

"""The pieces that an imported file is written from."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from textwrap import wrap

from attrs import Factory, define

from ..core.exact import Number, to_decimal, to_roubles
from ..core.plain_text import printable


@define
class Remarks:
    """Doubts, each with its line in a user's table or 0, and whether any rule is inferred."""

    warnings: list[tuple[int, str]] = Factory(list)
    inferred: bool = False

    def warn(self, text: str, line: int = 0) -> None:
        self.warnings.append((line, text))

    def infer(self, text: str) -> list[str]:
        """The comment that goes with an inferred rule."""
        self.inferred = True
        return comment(text)


def comment(text: str) -> list[str]:
    return [f"# {line}" for line in wrap(printable(text), 98)]


def percent(share: Number) -> str:
    return f"{to_decimal(share * 100, 0, 20):f}%"


def money(kopecks: int) -> str:
    return str(to_roubles(kopecks)).removesuffix(".00")


def span(count: int, unit: str) -> str:
    return f"{count} {unit}{'s' * (count != 1)}"


def ranges(rules: Iterable[tuple[int, str]]) -> Iterator[str]:
    """One line for each rule, with all the periods that have it. They come in order."""
    spans: dict[str, list[str]] = {}
    for (rule, _), run in groupby(
        enumerate(rules), lambda item: (item[1][1], item[1][0] - item[0])
    ):
        numbers = [number for _, (number, _) in run]
        listed = f"{numbers[0]}..{numbers[-1]}" if len(numbers) > 1 else str(numbers[0])
        spans.setdefault(rule, []).append(listed)
    for rule, texts in spans.items():
        for first in range(0, len(texts), 8):
            text = ", ".join(texts[first : first + 8])
            yield f"period{'' if text.isdigit() else 's'} {text}: {rule}"

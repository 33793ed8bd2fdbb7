"""Terms in words, for reports. These are not public."""

from typing import NamedTuple

from ..core.i18n import tr


class Name(NamedTuple):
    """What a symbol of a formula stands for: words, or a formula of its own."""

    symbol: str
    meaning: str
    is_formula: bool = False

    def __str__(self) -> str:
        return f"{self.symbol} {'=' if self.is_formula else '—'} {self.meaning}"


class Passage(NamedTuple):
    """A sentence, the formulas that are set apart from it, and the names in them."""

    text: str
    formulas: tuple[str, ...] = ()
    names: tuple[Name, ...] = ()

    def __str__(self) -> str:
        text = f"{self.text}: {'; '.join(self.formulas)}" if self.formulas else self.text
        if not self.names:
            return text
        return tr(
            "{rule}, where {definitions}", rule=text, definitions="; ".join(map(str, self.names))
        )


Passages = tuple[Passage, ...]


class Provision(NamedTuple):
    passage: Passage
    periods: str = ""
    clause: str | None = None


class Section(NamedTuple):
    """The provisions about the whole issue, or about one subject."""

    title: str
    provisions: list[Provision]

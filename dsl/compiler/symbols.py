"""The table of a file's own names: where each is defined, and where it is used."""

from collections.abc import Iterator
from typing import NamedTuple

from ..core.codes import WARNING, Code
from ..core.i18n import tr
from ..core.problems import Problem
from ..core.spans import Span
from ..syntax.nodes import Definition, SeriesDeclaration

Declaration = Definition | SeriesDeclaration


class Symbol(NamedTuple):
    """One definition or series; an amendment that redefines its name makes another.

    `head` and the `uses` are places of the name alone. A use in an inherited line belongs to each
    definition that it has meant in some edition.
    """

    name: str
    head: Span
    statement: Span
    edition: int
    uses: set[Span]


class SymbolTable:
    def __init__(self) -> None:
        self._by_place: dict[Span, Symbol] = {}

    def __iter__(self) -> Iterator[Symbol]:
        return iter(self._by_place.values())

    def define(self, declaration: Declaration, edition: int) -> None:
        head = declaration.head
        if head not in self._by_place:
            self._by_place[head] = Symbol(declaration.name, head, declaration.span, edition, set())

    def use(self, declaration: Declaration, at: Span) -> None:
        self._by_place[declaration.head].uses.add(at)

    def unused(self) -> Iterator[Problem]:
        for name, head, statement, _, uses in self:
            if not uses:
                message = tr("`{name}` is defined but never used", name=name)
                at = statement.through(head)
                yield Problem(Code.UNUSED_DEFINITION, at, message, severity=WARNING)

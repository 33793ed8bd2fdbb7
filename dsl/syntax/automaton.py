"""Walks Lark's tables over one statement's tokens.

Lark's own driver does the same, but spends most of a book's parsing time on the chain of rules
from an atom up to an expression; here such a step is one look-up.
"""

from collections.abc import Callable
from functools import cache, partial

from ..core.spans import START, Span
from .builder import Builder, Children, written_clause
from .nodes import Statement
from .tables import END, lalr_tables
from .tokens import Token

Build = Callable[[Children, Span], object]
# A rule's symbol, its length, and what builds its node; None if its lone child stands for it.
Reduction = tuple[str, int, Build | None]


class _Spliced(Children):
    """The children of a helper rule, whose name starts with `_`; they join its parent's."""

    __slots__ = ()


def _splice(children: Children, last: Span) -> object:
    return children


def node_builder(name: str) -> Build:
    return getattr(Builder(), name, None) or partial(written_clause, name)


@cache
def _reductions() -> list[Reduction]:
    return [
        (symbol, length, None if stands_in else _splice if name[0] == "_" else node_builder(name))
        for symbol, length, name, stands_in in lalr_tables().rules
    ]


class Automaton:
    def __init__(self) -> None:
        tables = lalr_tables()
        self._states, self._accept, self._reductions = tables.states, tables.accept, _reductions()
        self.stack = [tables.start]
        self._values: Children = []
        self._last = START

    def may_accept(self, symbol: str) -> bool:
        """Quick, but LALR merges states, so it may say yes too often."""
        return symbol in self._states[self.stack[-1]]

    def feed(self, symbol: str, token: Token | None = None) -> bool:
        """False if the symbol cannot come next. After END, `result` is the statement."""
        states, stack, values = self._states, self.stack, self._values
        action = states[stack[-1]].get(symbol)
        while action is not None and action < 0:
            origin, length, build = self._reductions[~action]
            if build:
                children = _Spliced()
                for child in values[-length:]:
                    if child.__class__ is not _Spliced:
                        children.append(child)
                    elif children:
                        children += child
                    else:
                        # A list grows on the left of its rule; copying it would be quadratic.
                        children = child
                values[-length:] = [build(children, self._last)]
                del stack[len(stack) - length + 1 :]
            state = stack[-1] = states[stack[-2]][origin]
            if state == self._accept and symbol == END:
                return True
            action = states[state].get(symbol)
        if action is None or token is None:
            return False
        stack.append(action)
        values.append(token)
        self._last = token.span
        return True

    @property
    def result(self) -> Statement:
        statement: Statement = self._values[-1]
        return statement

    def accepts(self, symbol: str) -> bool:
        """Exactly whether the symbol can come next."""
        stack = self.stack.copy()
        while (action := self._states[stack[-1]].get(symbol)) is not None and action < 0:
            origin, length, _ = self._reductions[~action]
            stack[-length:] = [self._states[stack[-length - 1]][origin]]
            if stack[-1] == self._accept and symbol == END:
                return True
        return action is not None

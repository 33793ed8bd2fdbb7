"""Reads grammar/wording.patterns, whose opening lines describe its notation."""

import re
from functools import cache
from typing import NamedTuple

from .declarations import declarations

WORD, RULE, SEQUENCE, CHOICE, ANY_ORDER, REPEAT, ROLE, VALUE, MEANING = range(9)
FREE_TEXT = ("TEXT", "TAIL")


class Node:
    """`name` is a word's, a rule's, a role's or a meaning's. `first` are the words that it may
    start with, and is None where any may.
    """

    __slots__ = ("first", "kind", "may_be_empty", "name", "parts")

    def __init__(self, kind: int, name: str = "", *parts: "Node") -> None:
        self.kind, self.name, self.parts = kind, name, parts
        self.first: frozenset[str] | None = frozenset()
        self.may_be_empty = False


class Patterns(NamedTuple):
    starts: list[str]
    rules: dict[str, Node]


@cache
def patterns() -> Patterns:
    declared = declarations("wording.patterns")
    starts = declared.pop("%start").split()
    rules = {name: _Reader(text).whole() for name, text in declared.items()}
    done: set[Node] = set()
    for rule in rules.values():
        _find_first(rule, rules, done)
    return Patterns(starts, rules)


def _optional(node: Node) -> Node:
    return Node(CHOICE, "", node, Node(SEQUENCE))


class _Reader:
    def __init__(self, text: str) -> None:
        self._left = re.findall(r'"[^"]+"|->|\w+\+?=|\w+|\S', text)[::-1]

    def whole(self) -> Node:
        node = self._choice()
        assert not self._left, self._left[::-1]
        return node

    def _take(self, sign: str) -> bool:
        return self._left[-1:] == [sign] and bool(self._left.pop())

    def _choice(self) -> Node:
        options = [self._option()]
        while self._take("|"):
            options.append(self._option())
        return Node(CHOICE, "", *options) if len(options) > 1 else options[0]

    def _option(self) -> Node:
        members = [self._sequence()]
        while self._take("&"):
            members.append(self._sequence())
        node = Node(ANY_ORDER, "", *members) if len(members) > 1 else members[0]
        return Node(MEANING, self._left.pop(), node) if self._take("->") else node

    def _sequence(self) -> Node:
        items = []
        while self._left and self._left[-1] not in ("|", "&", "->", ")", "]", ">"):
            items.append(self._item())
        return Node(SEQUENCE, "", *items) if len(items) > 1 else items[0]

    def _item(self) -> Node:
        word = self._left.pop()
        if word.endswith("=") and word[0] != '"':
            return Node(ROLE, word[:-1], self._item())
        if word == "^":
            return Node(VALUE, "", self._item())
        node = self._atom(word)
        if self._take("*"):
            return Node(REPEAT, "", node)
        return Node(SEQUENCE, "", node, Node(REPEAT, "", node)) if self._take("+") else node

    def _atom(self, word: str) -> Node:
        if word not in "([<":
            return Node(RULE if word.islower() else WORD, word.strip('"'))
        inner, closing = self._choice(), self._left.pop()
        assert word + closing in ("()", "[]", "<>"), self._left[::-1]
        if word == "<":
            comma, opening, close = (Node(WORD, sign) for sign in ",()")
            by_commas = Node(SEQUENCE, "", comma, inner, _optional(comma))
            return Node(CHOICE, "", inner, by_commas, Node(SEQUENCE, "", opening, inner, close))
        return _optional(inner) if word == "[" else inner


def _find_first(node: Node, rules: dict[str, Node], done: set[Node]) -> None:
    """No rule refers to itself, however indirectly, so one walk is enough."""
    if node in done:
        return
    done.add(node)
    if node.kind == WORD:
        node.first = None if node.name in FREE_TEXT else frozenset([node.name])
        return
    parts = [rules[node.name]] if node.kind == RULE else list(node.parts)
    for part in parts:
        _find_first(part, rules, done)
    empties = [part.may_be_empty for part in parts]
    node.may_be_empty = node.kind == REPEAT or (any if node.kind == CHOICE else all)(empties)
    if node.kind == SEQUENCE and not node.may_be_empty:
        parts = parts[: empties.index(False) + 1]
    node.may_be_empty &= node.kind != MEANING
    firsts = [part.first for part in parts]
    node.first = None if None in firsts else frozenset().union(*filter(None, firsts))

"""Finds every way in which a line's tokens match a pattern, whole.

Lark cannot say "in any order", which Russian needs, nor ask for a word by any of its names.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ..core.limits import MAX_WORDING_STEPS
from . import patterns as p
from .caveats import Caveat, Certainty, Unclear, gravest
from .patterns import Node, patterns
from .phrase import Line, Phrase

Roles = tuple[tuple[str, Any], ...]
Meanings = Mapping[str, Callable[..., Any]]


class Match(NamedTuple):
    """`end` is the index of the next token."""

    end: int
    value: Any = None
    roles: Roles = ()
    caveat: Caveat | None = None


class Matcher:
    """`reached` is how many tokens any pattern has accounted for."""

    def __init__(self, line: Line, meanings: Meanings) -> None:
        self._line, self._meanings, self._tokens = line, meanings, line.tokens
        self._known: dict[tuple[Node, int], list[Match]] = {}
        self._ahead: list[frozenset[str]] = [frozenset()]
        for token in reversed(line.tokens):
            self._ahead.append(token.tags | self._ahead[-1] if token.is_harmless else token.tags)
        self._ahead.reverse()
        self.reached = self.steps = 0

    def whole(self, rule: str) -> list[Match]:
        return [
            match
            for match in self._matches(patterns().rules[rule], 0)
            if all(token.is_harmless for token in self._tokens[match.end :])
        ]

    def _matches(self, node: Node, at: int) -> list[Match]:
        if node.first is not None and node.first.isdisjoint(self._ahead[at]):
            return [Match(at)] if node.may_be_empty else []
        if (found := self._known.get((node, at))) is None:
            found = self._known[node, at] = list(dict.fromkeys(self._find(node, at)))
            self._spend(len(found))
        return found

    def _spend(self, steps: int) -> None:
        self.steps += steps + 1
        if self.steps > MAX_WORDING_STEPS:
            raise Unclear()

    def _find(self, node: Node, at: int) -> Iterable[Match]:
        kind = node.kind
        if kind == p.WORD:
            return self._free_text(node.name, at) if node.first is None else self._word(node, at)
        if kind == p.RULE:
            return self._matches(patterns().rules[node.name], at)
        if kind == p.CHOICE:
            return [match for part in node.parts for match in self._matches(part, at)]
        if kind == p.SEQUENCE:
            found = [Match(at)]
            for part in node.parts:
                found = self._extended(found, part)
            return found
        if kind == p.REPEAT:
            found, last = [], [Match(at)]
            while last:
                found += last
                last = self._extended(last, node.parts[0])
            return found
        if kind == p.ANY_ORDER:
            return self._in_any_order(node.parts, at)
        inner = self._matches(node.parts[0], at)
        if kind == p.VALUE:
            return inner
        if kind == p.ROLE:
            return [
                m._replace(roles=(*m.roles, (node.name, True if m.value is None else m.value)))
                for m in inner
            ]
        return filter(None, (self._meant(node.name, at, match) for match in inner))

    def _word(self, node: Node, at: int) -> Iterator[Match]:
        for end, token in enumerate(self._tokens[at:], at + 1):
            if node.name in token.tags:
                self.reached = max(self.reached, end)
                yield Match(end, token, (), token.caveat)
            if not token.is_harmless:
                break

    def _free_text(self, name: str, at: int) -> Iterator[Match]:
        """With the quotes around it, which are no tokens."""
        tokens = self._tokens
        edges = [token.place.start for token in tokens] + [len(self._line.code)]
        start = tokens[at - 1].place.end if at else self._line.start
        for end in range(at + 1 if name == "TEXT" else max(len(tokens), at + 1), len(tokens) + 1):
            yield Match(end, self._line.text[start : edges[end]].strip())

    def _extended(self, matches: list[Match], node: Node) -> list[Match]:
        longer = [
            Match(
                more.end,
                more.value if node.kind == p.VALUE else match.value,
                match.roles + more.roles,
                gravest((match.caveat, more.caveat)) if more.caveat else match.caveat,
            )
            for match in matches
            for more in self._matches(node, match.end)
        ]
        self._spend(len(longer))
        return list(dict.fromkeys(longer)) if len(longer) > 1 else longer

    def _in_any_order(self, members: tuple[Node, ...], at: int) -> Iterator[Match]:
        link = patterns().rules["link"]
        last: dict[tuple[Match, tuple[Node, ...]], None] = {(Match(at), members): None}
        while last:
            longer: dict[tuple[Match, tuple[Node, ...]], None] = {}
            for match, left in last:
                if all(member.may_be_empty for member in left):
                    yield match
                for start in [match, *(self._extended([match], link) if match.end > at else ())]:
                    for index, member in enumerate(left):
                        if self._matches(member, start.end):
                            for more in self._extended([start], member):
                                if more.end > start.end:
                                    longer[more, left[:index] + left[index + 1 :]] = None
            last = longer

    def _meant(self, name: str, at: int, match: Match) -> Match | None:
        """None if a role is filled twice, or if the meaning declines."""
        roles: dict[str, Any] = {}
        for role, value in match.roles:
            if role.endswith("+"):
                roles[role[:-1]] = (*roles.get(role[:-1], ()), value)
            elif role in roles and not role.startswith("is_"):
                return None
            else:
                roles[role] = value
        if match.end == at:
            return None
        if match.caveat and match.caveat.certainty is Certainty.REFUSED:
            return Match(match.end, None, (), match.caveat)
        phrase = Phrase(self._line, at, match.end)
        try:
            value = self._meanings[name](phrase, **roles)
        except Unclear as why:
            refusal = Caveat(Certainty.REFUSED, why.message, why.place or phrase.place, why.code)
            return Match(match.end, None, (), refusal)
        if value is None:
            return None
        return Match(match.end, value, (), gravest((match.caveat, phrase.caveat)))

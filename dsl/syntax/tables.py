"""Lark's LALR tables for the grammar, cached as JSON in a folder that only the user can write.

With the tables cached, a command does not import Lark at all.
"""

import json
import os
import sys
from contextlib import suppress
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from ..core.errors import KuponError
from ..system.files import replacing

END = "$END"
# Raise this when the layout of the tables changes.
_LAYOUT = 2


class Tables(NamedTuple):
    """`states[state][symbol]` is the state to shift to, or `~rule` to reduce by.

    A rule is: its symbol, its length, the name of its form, whether a lone child stands for it, and
    whether any child is a helper rule. A keyword's symbol is its text in the grammar, and a rule's
    starts with a colon.
    """

    states: list[dict[str, int]]
    rules: list[tuple[str, int, str, bool, bool]]
    start: int
    accept: int


@cache
def lalr_tables() -> Tables:
    grammar = files("kupon.grammar").joinpath("terms.lark").read_text("utf-8")
    path = _cache_file()
    if path:
        with suppress(OSError, ValueError, TypeError), open(path, encoding="utf-8") as file:
            layout, source, *tables = json.load(file)
            if (layout, source) == (_LAYOUT, grammar):
                return Tables(*tables)
    built = build_tables(grammar)
    if path:
        with suppress(KuponError), replacing(path) as stream:
            stream.write(json.dumps([_LAYOUT, grammar, *built]).encode())
    return built


def build_tables(grammar: str) -> Tables:
    """Raises Lark's GrammarError on a conflict, which it would otherwise settle in silence."""
    from lark import Lark
    from lark.common import ParserConf
    from lark.parsers.lalr_analysis import LALR_Analyzer, Shift

    lark = Lark(grammar, start="statement", parser=None, lexer="basic")
    analyzer = LALR_Analyzer(ParserConf(lark.rules, {}, ["statement"]), strict=True)
    analyzer.compute_lalr()  # type: ignore[no-untyped-call]
    table: Any = analyzer.parse_table
    symbols = {terminal.name: terminal.pattern.value for terminal in lark.terminals}
    symbols |= {rule.origin.name: f":{rule.origin.name}" for rule in lark.rules}
    numbers = {rule: number for number, rule in enumerate(lark.rules)}
    states = [
        {
            symbols.get(name, name): target if action is Shift else ~numbers[target]
            for name, (action, target) in table.states[state].items()
        }
        for state in range(len(table.states))
    ]
    rules = [
        (
            symbols[rule.origin.name],
            len(rule.expansion),
            str(rule.alias or rule.origin.name),
            bool(rule.options.expand1 and not rule.alias and len(rule.expansion) == 1),
            any(symbol.name.startswith("_") and not symbol.is_term for symbol in rule.expansion),
        )
        for rule in lark.rules
    ]
    return Tables(states, rules, table.start_states["statement"], table.end_states["statement"])


def _cache_file() -> str | None:
    """Tables that another user could have written might change what a file means."""
    folder = os.environ.get("KUPON_CACHE")
    if not folder:
        from platformdirs import user_cache_dir

        folder = user_cache_dir("kupon", appauthor=False)
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
        status = os.stat(folder)
    except OSError:
        return None
    if sys.platform != "win32" and (status.st_uid != os.getuid() or status.st_mode & 0o022):
        return None
    return os.path.join(folder, "grammar.json")

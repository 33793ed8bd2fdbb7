"""Our driver of the LALR tables against Lark's own."""

import random
from functools import cache
from importlib.resources import files

import pytest
from lark import Lark, Token
from lark.exceptions import GrammarError, UnexpectedToken

from kupon.core.spans import START
from kupon.syntax import automaton, tokens
from kupon.syntax.automaton import Automaton
from kupon.syntax.tables import END, build_tables, lalr_tables

GRAMMAR = files("kupon.grammar").joinpath("terms.lark").read_text("utf-8")
# These mostly take their shortest rule, or a random expression would never end.
NESTING = [
    "expression",
    "disjunction",
    "conjunction",
    "negation",
    "comparison",
    "sum",
    "product",
    "factor",
    "atom",
]


@cache
def lark():
    return Lark(GRAMMAR, start="statement", parser="lalr", lexer="basic", keep_all_tokens=True)


@cache
def terminals():
    """Lark's name for each of our symbols."""
    spelt = {terminal.name: terminal.pattern.value for terminal in lark().terminals}
    used = {symbol.name for rule in lark().rules for symbol in rule.expansion if symbol.is_term}
    return {spelt.get(name, name): name for name in sorted(used)} | {END: END}


def lark_accepts(symbols):
    parser = lark().parse_interactive()
    try:
        for symbol in symbols:
            parser.feed_token(Token(terminals()[symbol], symbol))
    except UnexpectedToken:
        return False
    return True


def fed(symbols):
    """The automaton after these symbols, or None if it refuses one."""
    ours = Automaton()
    taken = all(ours.feed(symbol, tokens.Token(symbol, symbol, None, START)) for symbol in symbols)
    return ours if taken else None


@pytest.fixture(autouse=True)
def _without_building(monkeypatch):
    """These tokens have no values to build nodes of."""
    bare = [(symbol, length, lambda *_: None, False) for symbol, length, *_ in lalr_tables().rules]
    monkeypatch.setattr(automaton, "_reductions", lambda: bare)


def derived(rng, used):
    """A statement made by the grammar's rules, preferring those that are not yet `used`."""
    by_origin, symbol_of = {}, {name: symbol for symbol, name in terminals().items()}
    for rule in lark().rules:
        by_origin.setdefault(rule.origin.name, []).append(rule)

    def expand(name):
        rules = by_origin[name]
        weights = [0.03 if name in NESTING and rule.expansion[1:] else 1 for rule in rules]
        [rule] = [rule for rule in rules if rule not in used][:1] or rng.choices(rules, weights)
        used.add(rule)
        for symbol in rule.expansion:
            yield from [symbol_of[symbol.name]] if symbol.is_term else expand(symbol.name)

    return list(expand("statement"))


@cache
def statements():
    rng, used, found = random.Random(9), set(), []
    for _ in range(20_000):
        count, statement = len(used), derived(rng, used)
        if len(used) > count or len(found) < 100:
            found.append(statement)
        if len(used) == len(lark().rules):
            return found
    pytest.fail(f"never derived: {set(lark().rules) - used}")


def test_a_statement_by_every_rule_of_the_grammar_is_accepted():
    for statement in statements():
        assert lark_accepts([*statement, END])
        assert fed(statement).feed(END), statement


def test_the_same_symbols_may_come_next():
    seen = set()
    for statement in statements():
        theirs, ours = lark().parse_interactive(), Automaton()
        for symbol in statement:
            theirs.feed_token(Token(terminals()[symbol], symbol))
            ours.feed(symbol, tokens.Token(symbol, symbol, None, START))
            if (state := tuple(ours.stack[-2:])) not in seen:
                seen.add(state)
                expected = theirs.accepts()
                assert {n for s, n in terminals().items() if ours.accepts(s)} == expected
                assert all(ours.may_accept(s) for s, n in terminals().items() if n in expected)
    assert len(seen) > 200


def test_a_damaged_statement_gets_the_same_verdict():
    rng, symbols, verdicts = random.Random(10), sorted(terminals().keys() - {END}), []
    for statement in statements() * 10:
        damaged, at = statement.copy(), rng.randrange(len(statement))
        damaged[at : at + rng.randint(0, 2)] = rng.choices(symbols, k=rng.randint(0, 1))
        ours = fed(damaged)
        verdicts.append(bool(ours and ours.feed(END)))
        assert verdicts[-1] == lark_accepts([*damaged, END]), damaged
    assert min(verdicts.count(True), verdicts.count(False)) > 100


def test_the_grammar_has_no_conflict():
    assert len(build_tables(GRAMMAR).rules) == len(lalr_tables().rules) > 100


@pytest.mark.parametrize(
    ("addition", "conflict"),
    [
        ('%extend option: "cap" expression "-" NUMBER', "Shift/Reduce"),
        ('%extend option: "maturity" expression', "Reduce/Reduce"),
    ],
)
def test_a_conflict_is_an_error(addition, conflict):
    with pytest.raises(GrammarError, match=conflict):
        build_tables(f"{GRAMMAR}\n{addition}\n")

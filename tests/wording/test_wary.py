"""The reader accounts for every word and number, and keeps what it read before."""

import inspect
import random
import re
from collections import Counter
from pathlib import Path

import pytest
from typed_lines import MISREAD, OFFERED, READ, REFUSED, around, outcome, rows, verdict

from kupon.syntax.nodes import Expect, PeriodRules, shape
from kupon.syntax.source import Source
from kupon.text.parsing import parse
from kupon.wording import patterns as p
from kupon.wording.lexicon import words
from kupon.wording.meanings import MEANINGS
from kupon.wording.scanner import LITERALS, LITERALS_OF_FORMULAS
from support import HEAD, THREE_YEARS, checked, coupons, errors

HERE = Path(__file__).parent
HEADS = {
    "periods": 'bond "T"\nplacement 2025-03-15\nperiods 1..12: 91 days\n',
    "maturity": 'bond "T"\nplacement 2025-03-15\nmaturity 2028-03-11\n',
    "amendment": 'bond "T"\nplacement 2025-03-15\nperiods 1..12: 91 days, fixed 12%\n'
    'amendment "A" effective 2025-04-01\n',
}
RELEASED = rows(HERE / "released_lines.tsv")
NO_TERMS = (HERE / "no_terms.txt").read_text("utf-8").splitlines()
# A name is any text, and the number of an order or a date of registration is a reference.
FREE_TEXT = r"^(bond|isin|registration|amendment|clause|#|$)"
TERMS = [row for row in RELEASED if not re.match(FREE_TEXT, row[2])]
MEANINGFUL = (
    "не кроме если примерно якобы только половина штраф налог доходность выше меньше ещё "
    "капитализация отсрочка not unless about half penalty tax later grace"
)


def said(head, line):
    """Each rule with its periods, and each other statement; None if the line is not read."""
    statements, problems, _ = parse(Source("x", HEADS[head] + line + "\n"))
    if problems:
        return None
    found = set()
    for statement in statements[HEADS[head].count("\n") :]:
        if isinstance(statement, PeriodRules):
            found |= {repr(shape([statement.ranges, rule])) for rule in statement.rules}
        else:
            found.add("expect" * isinstance(statement, Expect) + repr(shape(statement)))
    return found


def test_the_held_out_lines_are_read():
    counts = Counter(verdict(*row) for row in rows(HERE / "held_out.tsv"))
    assert counts == {READ: 76, OFFERED: 21, REFUSED: 3}


def test_what_release_0_2_read_rightly_keeps_its_meaning():
    changed = []
    for typed, head, statements in RELEASED:
        then, now = said(head, statements.replace(" | ", "\n")), said(head, typed)
        if now is None or then - now or any(not new.startswith("expect") for new in now - then):
            changed.append(typed)
    assert len(RELEASED) > 900 and changed == []


@pytest.mark.parametrize("amended", ["", "amendment"])
@pytest.mark.parametrize("line", NO_TERMS)
def test_what_is_no_term_is_neither_read_nor_offered(line, amended):
    head = around(amended)
    found = checked(f"{head}{line}\n")
    assert not found.ok
    offered = [fix.text for each in found.diagnostics for fix in each.fixes]
    assert [
        text for text in offered if not text.startswith("#") and outcome(f"{head}{text}\n")
    ] == []


@pytest.mark.parametrize(
    "line",
    ["Ставка 10% на 3 купона", "Ставка 10% на 1 купон", "3 купона: 10%", "10% for 2 periods"],
)
def test_a_count_in_an_amendment_names_no_period(line):
    [error] = errors(around("amendment") + line)
    assert not error.fixes


@pytest.mark.parametrize("line", ["Ставка 1,5% ежемесячно", "Monthly rate 1.5%"])
def test_a_small_rate_beside_a_frequency_may_be_for_each_period(line):
    assert verdict(line, "lengths rates", "? periods 1..12: 1 month, coupon = 15") != MISREAD
    assert [e.code for e in errors(HEAD + "maturity 2022-01-01\n" + line)] == ["ambiguous"]


@pytest.mark.parametrize("seed", range(3))
def test_changing_any_number_changes_the_result(seed):
    chance, same = random.Random(seed), []
    for typed, head, _ in TERMS:
        if numbers := list(re.finditer("[0-9]+", typed)):
            number = chance.choice(numbers)
            other = str(int(number[0]) + chance.randint(1, 3)).zfill(len(number[0]))
            changed = typed[: number.start()] + other + typed[number.end() :]
            if said(head, changed) == said(head, typed):
                same.append(changed)
    assert same == []


@pytest.mark.parametrize("seed", range(3))
def test_adding_a_word_that_matters_never_leaves_the_result(seed):
    chance, same = random.Random(seed), []
    for typed, head, _ in TERMS:
        parts = typed.split()
        parts.insert(chance.randint(0, len(parts)), word := chance.choice(MEANINGFUL.split()))
        is_repeated = word[:6] in typed.lower() or (word == "later" and "issuer" in typed)
        if not is_repeated and said(head, " ".join(parts)) == said(head, typed):
            same.append(" ".join(parts))
    assert same == []


@pytest.mark.parametrize("seed", range(2))
def test_no_jumble_of_known_words_is_a_crash(seed):
    chance = random.Random(seed)
    known = [word for typed, _, _ in RELEASED for word in typed.split()]
    refused = 0
    for typed, head, _ in RELEASED:
        parts = [*typed.split(), chance.choice(known)]
        chance.shuffle(parts)
        refused += said(head, " ".join(parts)) is None
    assert refused > 0.8 * len(RELEASED)


@pytest.mark.parametrize(
    ("line", "wrong"),
    [
        ("Купон 3: 365 дней, до 01.01.2024", "Купон 3: 365 дней, до 02.01.2024"),
        ("Срок обращения 3 года, погашение 01.01.2024", "Срок 4 года, погашение 01.01.2024"),
        ("Облигации имеют 3 купонных периода", "Облигации имеют 2 купонных периода"),
        (
            "Перенос погашения с 01.01.2024 на 01.01.2024",
            "Перенос погашения с 02.01.2024 на 01.01.2024",
        ),
    ],
)
def test_what_is_said_twice_in_an_amendment_is_checked(line, wrong):
    head = THREE_YEARS + 'amendment "A" effective 2021-06-01\n'
    assert checked(head + line).diagnostics == () and coupons(head + line) == ["100.00"] * 3
    assert not checked(head + wrong).ok


def roles_in(node, rules):
    if node.kind == p.MEANING:
        return set()
    parts = [rules[node.name]] if node.kind == p.RULE else node.parts
    own = {node.name.rstrip("+")} if node.kind == p.ROLE else set()
    return own.union(*(roles_in(part, rules) for part in parts))


def test_the_patterns_the_words_and_the_meanings_agree():
    starts, rules = p.patterns()
    nodes = list(rules.values())
    for node in nodes:
        nodes += node.parts
    named = {
        kind: {n.name for n in nodes if n.kind == kind} for kind in (p.WORD, p.RULE, p.MEANING)
    }
    known = {*words(), *LITERALS, *LITERALS_OF_FORMULAS, *p.FREE_TEXT}
    assert {word for word in named[p.WORD] if word.isupper()} == known - {
        "STOP",
        "HARMLESS",
        "PER_BOND",
    }
    assert named[p.RULE] | set(starts) == rules.keys()
    for node in (each for each in nodes if each.kind == p.MEANING):
        taken = inspect.getfullargspec(MEANINGS[node.name])
        assert taken.varkw or roles_in(node.parts[0], rules) <= set(taken.args), node.name

"""The table of definitions and their uses."""

from kupon.compiler.editions import compile_source
from kupon.syntax.source import Source
from support import HEAD

TEXT = f"""{HEAD}S = 1%
PLUS(S; y) = S + y
series X in percent
period 1: 30 days, floating PLUS(X(start); S)
amendment "A"
S = 2%
period 2: 30 days, fixed S + nothing(S)
UNUSED = 1
"""


def table(text):
    symbols = compile_source(Source("bond.terms", text)).symbols
    return [(s.name, s.edition, s.head.start, sorted(use.start for use in s.uses)) for s in symbols]


def test_each_definition_has_its_place_and_its_uses():
    assert table(TEXT) == [
        # The parameter of line 5 is another S.
        ("S", 0, (4, 1), [(7, 44)]),
        ("PLUS", 0, (5, 1), [(7, 29)]),
        ("X", 0, (6, 8), [(7, 34)]),
        # An inherited line uses the new definition too, and so does a line that is in error.
        ("S", 1, (9, 1), [(7, 44), (10, 26), (10, 38)]),
        ("UNUSED", 1, (11, 1), []),
    ]


def test_a_place_covers_the_name_alone():
    lines = TEXT.split("\n")
    for symbol in compile_source(Source("bond.terms", TEXT)).symbols:
        places = (symbol.head, *symbol.uses)
        assert {lines[at.line - 1][at.column - 1 : at.end_column - 1] for at in places} == {
            symbol.name
        }

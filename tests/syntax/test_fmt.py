"""The formatter."""

import pytest
from test_typed_text import RUSSIAN

import kupon
from kupon.text import formatter
from support import HEAD, PATTERNS, REAL_BONDS, THREE_YEARS, run

MESSY = """

  # head
BOND   «x  y»   # name
nominal\t1\u00a0000  RUB
placement 2021-01-01



F( a ;b )=max( a ,  b )*-1+
   (  2 # two
  )
# about the clause
clause "1"
periods 1 .. 2,3 – 4 :30   days ,
    fixed  F(1;2)× 5 %
"""
TIDY = """\
# head
BOND «x  y»  # name
nominal 1 000 RUB
placement 2021-01-01

F(a; b) = max(a, b) * -1 + (2  # two
    )

# about the clause
clause "1"
periods 1..2, 3-4: 30 days, fixed F(1; 2) * 5%
"""


def test_one_layout_with_comments_and_keywords_as_typed(write):
    path = write(MESSY.replace("\n", "\r\n").encode("utf-16"))
    assert run("fmt", path).status == 0
    assert path.read_bytes() == TIDY.encode()
    assert run("fmt", path, "--check") == (0, b"", "")


def test_check_changes_nothing(write):
    path = write(MESSY)
    result = run("fmt", path.parent, "--check")
    assert result.status == 1 and str(path) in result.out and path.read_text() == MESSY


def test_a_long_line_wraps(write):
    path = write(THREE_YEARS + "expect " + " + ".join(["max(1; 2)"] * 30) + " = 60\n")
    kupon.format_file(path)
    assert max(map(len, path.read_text().splitlines())) <= 100 and kupon.check(path).expects_held


def test_translating_the_russian_example(write):
    path = write(RUSSIAN)
    run("fmt", path, "--keywords", "en")
    english = path.read_text()
    for line in (
        "maturity 2021-12-25",
        "periods from 2 to 6: 12 months",
        "КД4 = split at 30.04.2019",
    ):
        assert line in english.splitlines()


def test_russian_units_agree_with_their_numbers(write):
    path = write(
        HEAD
        + "period 1: 21 days, fixing start - 2 business days\n"
        + "periods 2..3: 5 years\nperiods 1..3: fixed 1%"
    )
    kupon.format_file(path, keywords="ru")
    assert (
        "период 1: 21 день, фиксация начало - 2 рабочих дня\nпериоды 2..3: 5 лет\n"
        in path.read_text()
    )


@pytest.mark.parametrize("original", [*REAL_BONDS, *PATTERNS], ids=lambda path: path.stem)
def test_translation_keeps_the_meaning(original, write):
    path = write(original.read_bytes())
    for language in ("ru", "en"):
        assert kupon.format_file(path, keywords=language)
        assert not kupon.format_file(path, keywords=language)
        assert not kupon.diff(kupon.load(original), kupon.load(path)).differs
        assert ("облигация" in path.read_text()) == (language == "ru")


@pytest.mark.parametrize(
    "text", [MESSY + "period 1: fixed 2%", MESSY + "maturity 2021-01-02", "(("]
)
def test_a_file_with_errors_is_left_alone(text, write):
    path = write(text)
    assert run("fmt", path).status == 1 and path.read_text() == text


def test_a_translation_that_would_change_the_meaning_is_refused(write):
    text = THREE_YEARS + "курс_евро = 5\nexpect eur_rub = курс_евро".replace(
        "eur_rub", "eur_rub(day 1)"
    )
    result = run("fmt", write(text), "--keywords=ru")
    assert result.status == 1 and "would change the meaning" in result.err


def test_a_faulty_layout_is_caught_before_it_is_written(write, monkeypatch):
    layout = formatter._layout
    monkeypatch.setattr(
        formatter, "_layout", lambda *a: [s.replace("5%", "6%") for s in layout(*a)]
    )
    path = write(MESSY)
    assert run("fmt", path).status == 1 and path.read_text() == MESSY


def test_a_link_and_the_permissions_survive(write, tmp_path):
    path, link = write(MESSY), tmp_path / "link.terms"
    path.chmod(0o640)
    link.symlink_to(path)
    kupon.format_file(link)
    assert link.is_symlink() and path.read_text() == TIDY and path.stat().st_mode & 0o777 == 0o640

"""A diagnostic as data: its code, its span, its fixes, and the lines that it counts."""

import json
import re

import pytest

import kupon
from kupon.core.codes import Code
from support import HEAD, ROOT, THREE_YEARS, checked, coupons, errors, run

AMENDED = THREE_YEARS + 'amendment "A"\n'
PERIOD = HEAD + "period 1: 30 days, "

# The code, and a text with ⟦ and ⟧ around the span.
SPANS = [
    ("syntax", HEAD + "period 1: 30 days, fixed 1% ⟦2⟧%"),
    ("syntax", HEAD + "period 1: 30 days, paid at⟦⟧"),
    ("needs-rewording", THREE_YEARS + "⟦The bonds may be called on 1 June 2022.⟧  # Note"),
    ("needs-rewording", THREE_YEARS + "оферта ⟦не⟧ ранее 01.06.2022"),
    ("unknown-word", PERIOD + "⟦set by isuer⟧"),
    ("unclosed", THREE_YEARS + 'clause ⟦"9.3⟧'),
    ("bad-number", THREE_YEARS + "expect ⟦10 00⟧ = 1000"),
    ("bad-date", THREE_YEARS + "maturity ⟦«31» апреля 2024 года⟧  # as printed"),
    ("ambiguous", THREE_YEARS + "maturity ⟦03/04/2019⟧"),
    ("words-disagree", THREE_YEARS + "expect ⟦210 (Двести один)⟧ = 210"),
    ("unknown-name", PERIOD + "floating ⟦keyrate⟧(start)"),
    ("unknown-name", PERIOD + "floating\t1%\u00a0+\u200b ⟦key\u00adrate⟧(start)"),
    ("unknown-name", PERIOD + 'event "😀" at ⟦strat⟧, fixed 1%'),
    ("reserved-name", THREE_YEARS + "⟦Nom⟧ = 5"),
    ("misplaced-name", PERIOD + "floating key_rate(⟦T⟧)"),
    ("wrong-kind", PERIOD + "fixed ⟦1 +\n    2⟧, record end"),
    ("wrong-arguments", THREE_YEARS + "КД1 = ⟦max(1)⟧ + 1"),
    ("wrong-currency", THREE_YEARS + "КД1 = ⟦100 USD⟧"),
    ("bad-series", THREE_YEARS + "series X monthly: ⟦2021-01-01⟧ = 1\nКД1 = X(end)"),
    ("cycle", THREE_YEARS + "A = B\nB = ⟦A⟧"),
    ("arithmetic", THREE_YEARS + "КД1 = 1 / (⟦2 - 2⟧)"),
    ("missing-statement", "⟦⟧" + HEAD),
    ("missing-rule", HEAD + "period 1: ⟦30 days⟧"),
    ("set-twice", THREE_YEARS + "period 2: record end, ⟦fixed 5%⟧"),
    ("conflict", THREE_YEARS + "⟦paid in roubles at the rate on T⟧"),
    ("nothing-to-remove", AMENDED + "⟦remove indexation⟧"),
    ("bad-range", THREE_YEARS + "periods 1, ⟦3..2⟧: record end"),
    ("no-such-period", THREE_YEARS + "expect ⟦КД4⟧ = 1"),
    ("bad-day-count", THREE_YEARS + "⟦day count ACT/ACT⟧"),
    ("bad-amount", THREE_YEARS + "repay ⟦0.001 RUB⟧ at day 5"),
    ("bad-price", THREE_YEARS + "period 1: put at ⟦1001%⟧"),
    ("parts-do-not-add-up", THREE_YEARS + "periods 1..3: ⟦repay 400⟧"),
    ("dates-out-of-order", THREE_YEARS + "period 1: ⟦paid at 2020-01-01⟧"),
    ("outside-life", THREE_YEARS + "⟦repay 10% at 2025-01-01⟧"),
    ("maturity-mismatch", THREE_YEARS + "⟦maturity 2024-01-02⟧"),
    ("expect-failed", THREE_YEARS + "⟦expect КД1 = 100.01⟧"),
    ("limit", THREE_YEARS + "maturity ⟦2201-01-01⟧"),
    ("unused-definition", THREE_YEARS + "⟦X⟧ = 1"),
    ("bad-isin", THREE_YEARS + "⟦isin RU000A109792⟧"),
    ("price-without-percent", THREE_YEARS + "period 1: put at ⟦100⟧"),
    ("repaid-before-maturity", THREE_YEARS + "⟦repay 100% at day 400⟧"),
    ("negative-payment", PERIOD + "⟦coupon = -5⟧"),
    ("changes-the-past", THREE_YEARS + '⟦amendment "A" effective day 400⟧\nКД1 = 5'),
    ("expect-unchecked", THREE_YEARS + "⟦expect КД1 = unknown⟧"),
]


def place_after(text):
    lines = re.sub("[⟦⟧]", "", text).split("\n")
    return len(lines), len(lines[-1]) + 1


@pytest.mark.parametrize(("code", "marked"), SPANS, ids=[code for code, _ in SPANS])
def test_the_code_and_the_span(code, marked):
    [found] = checked(re.sub("[⟦⟧]", "", marked)).diagnostics
    assert found.code == code
    assert (found.line, found.column) == place_after(marked.partition("⟦")[0])
    assert (found.end_line, found.end_column) == place_after(marked.partition("⟧")[0])


def test_a_fault_of_a_whole_file_has_a_code_and_an_empty_span(tmp_path, write):
    for path, code in ((tmp_path / "none.terms", "cannot-read"), (write(bytes(9)), "bad-encoding")):
        [found] = kupon.check(path).diagnostics
        assert (found.code, found.end_line, found.end_column, found.fixes) == (code, 1, 1, ())


def test_the_manual_lists_every_code():
    section = (ROOT / "docs/diagnostics.md").read_text("utf-8").partition("## Codes")[2]
    assert sorted(re.findall(r"(?m)^\| `([a-z-]+)` \|", section)) == sorted(Code)


# A line of a bond with one period, and what each of its fixes makes of it.
FIXES = [
    ("perod 1: 30 days, fixed 1%", ["period 1: 30 days, fixed 1%"]),
    ("  period 1:\t30 dais,  fixed 1% # 9.3", ["  period 1:\t30 days,  fixed 1% # 9.3"]),
    ("period 1: 30 days, set by isuer", ["period 1: 30 days, set by issuer"]),
    ("период 1: 30\u00a0дней, ства\u00adка 1%", ["период 1: 30\u00a0дней, ставка 1%"]),
    ("period 1: 1 day, floating keyrate(end)", ["period 1: 1 day, floating key_rate(end)"]),
    ("period 1: 1 day, fixed 12,5", ["period 1: 1 day, fixed 12,5%"]),
    ("period 1: 1 day, fixed 12 (Двенадцать)", ["period 1: 1 day, fixed 12% (Двенадцать)"]),
    (
        "period 1: 30 days, fixed 0.1",
        ["period 1: 30 days, fixed 0.1%", "period 1: 30 days, fixed 10%"],
    ),
    ("period 1: 1 day, fixed round(1.5%; 2)", ["period 1: 1 day, fixed round(1.5%; 0.01%)"]),
    ("period 1: 1 day, fixed 1%, put at 100", ["period 1: 1 day, fixed 1%, put at 100%"]),
    ("period 1: 1 day, coupon = 12%", ["period 1: 1 day, fixed 12%"]),
    ("период 1: 1 день, купон = 12,5%", ["период 1: 1 день, ставка 12,5%"]),
    ("period 1: 1 day, daily income key_rate(T)", ["period 1: 1 day, daily key_rate(T)"]),
    (
        "period 1: 1 day, coupon = (key_rate(start) + 1%) / 2",
        ["period 1: 1 day, floating (key_rate(start) + 1%) / 2"],
    ),
    ("period 1: 1 day\fКД1 = 12%", ["period 1: 1 day\fperiod 1: fixed 12%"]),
    ("period 1: 1 day\fperiod 1: fixd 1%", ["period 1: 1 day\fperiod 1: fixed 1%"]),
]


@pytest.mark.parametrize(("line", "fixed"), FIXES)
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_fix_replaces_the_whole_line_and_compiles(line, fixed, ending):
    [found] = checked(f"{HEAD}{line}\n".replace("\n", ending)).diagnostics
    assert [(fix.line, fix.text) for fix in found.fixes] == [(4, text) for text in fixed]
    assert [checked(HEAD + text).diagnostics for text in fixed] == [()] * len(fixed)


def test_a_fix_may_be_on_another_line_than_its_fault():
    [found] = errors(HEAD + "S = 4\nperiod 1: 30 days,\n  floating key_rate(start) + S")
    assert (found.line, found.fixes) == (
        6,
        (kupon.Fix(title="replace with `4%`", line=4, text="S = 4%"),),
    )


def test_json_has_the_code_the_span_and_the_fixes(write):
    path = write(HEAD + "SPREAD = 1%\nperiod 1: 30 days, fixed SPRED + SPREAD")
    for language, title in (("en", "replace with `SPREAD`"), ("ru", "заменить на `SPREAD`")):
        [report] = json.loads(run("check", path, "--format=json", f"--lang={language}").out)[
            "files"
        ]
        [found] = report["diagnostics"]
        place = [found[key] for key in ("line", "column", "end_line", "end_column")]
        assert (found["code"], place) == ("unknown-name", [5, 26, 5, 31])
        text = "period 1: 30 days, fixed SPREAD + SPREAD"
        assert found["fixes"] == [{"title": title, "line": 5, "text": text}]


@pytest.mark.parametrize(
    ("rules", "marks"),
    [
        ("floating keyrate(start)", "         ^^^^^^^"),
        ("fixed 1 +\n  2", "      ^^^"),
        ("fixed", "     ^"),
        ('event "債" at strat, fixed 1%', "              ^^^^^"),
    ],
)
def test_the_terminal_underlines_the_span(rules, marks):
    [found] = errors(PERIOD + rules)
    assert str(found).split("\n")[2] == "      | " + " " * len("period 1: 30 days, ") + marks


SOFT_BREAKS = ["\f", "\v", "\x85", "\u2028", "\u2029"]


@pytest.mark.parametrize("sign", SOFT_BREAKS)
def test_only_a_line_feed_or_a_carriage_return_starts_a_line(sign):
    text = f"{sign}\n# page 2{sign}\r{HEAD}{sign}period 1: 30 days, fixed 12\r\nКД2 = x"
    found = errors(text)[0]
    assert (found.line, found.column, found.end_column) == (6, 27, 29)
    assert str(found).split("\n")[1:3] == [
        "    6 |  period 1: 30 days, fixed 12",
        "      |                           ^^",
    ]


@pytest.mark.parametrize("sign", SOFT_BREAKS)
def test_a_soft_break_still_ends_a_statement_and_a_comment(sign):
    loaded = kupon.loads(
        f'{THREE_YEARS}# page 2{sign}clause "9"{sign}КД1 = 7{sign}КД2 = 8\nКД3 = 9'
    )
    assert coupons(loaded) == ["7.00", "8.00", "9.00"]
    cited = [period.rules[-1] for period in loaded.compiled().periods]
    assert [(rule.line, rule.clause) for rule in cited] == [(5, "9"), (5, "9"), (6, "9")]


def test_a_data_file_counts_its_lines_in_the_same_way(write, data_folder):
    table = write("date,value\n\f2021-01-01,5\n\f\n2021-01-32,6\n", "ruonia.csv")
    with pytest.raises(kupon.KuponError) as refusal:
        kupon.import_data("ruonia", table)
    [found] = refusal.value.diagnostics
    assert (found.code, found.line) == ("bad-data", 4)

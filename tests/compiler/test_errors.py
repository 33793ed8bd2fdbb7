"""Each error names its place and its cause, and the fix where there is one."""

import json
import re

import pytest

from support import HEAD, THREE_YEARS, checked, errors, run, run_json

AMENDED = THREE_YEARS + 'amendment "A"\n'

# The text, with ‸ where the caret must point; then what the report must say.
CASES = [
    (HEAD + "‸perod 1: 30 days, fixed 1%", "did you mean `period`"),
    (HEAD + "period 1: 30 days, ‸fixd 1%", "did you mean `fixed`"),
    (HEAD + "period 1: 30 ‸dais, fixed 1%", "did you mean `days`"),
    (HEAD + "period 1: 30 days, ‸set by isuer", "did you mean `set by issuer`"),
    (HEAD + "период 1: 30 дней, ‸ствака 1%", "did you mean `ставка`"),
    (HEAD + "period 1: 30 days, floating ‸keyrate(start)", "did you mean `key_rate`"),
    (HEAD + "SPREAD = 1%\nperiod 1: 30 days, fixed ‸SPRED", "did you mean `SPREAD`"),
    (HEAD + "period 1: 30 days, fixed ‸12", "write `12%`"),
    (HEAD + "period 1: 30 days, floating key_rate(start) + ‸4", "write `4%`"),
    (HEAD + "period 1: 30 days, floating ‸4 + key_rate(start)", "write `4%`"),
    (HEAD + "period 1: 30 days, coupon = Nom * ‸key_rate", "give it a date"),
    (HEAD + "period 1: 30 days, fixed ‸key_rate(start)", "write `floating`"),
    (HEAD + "period 1: 30 days, floating key_rate(‸T)", "`T` exists only in"),
    (HEAD + "period 1: 30 days, floating key_rate(‸fixing)", "no `fixing` date"),
    (HEAD + "period 1: 30 days, daily 1%, coupon = ‸rate * Nom", "`rate` does not exist"),
    (HEAD + "period 1: 30 days, coupon = ‸10% * days / 365", "`Nom`"),
    (HEAD + "period 1: 30 days, fixed 1%, accrued = ‸rate", "`Nom`"),
    (HEAD + "period 1: accrued pro rata, 30‸", "a unit such as"),
    (HEAD + "period 1: accrued pro rata, 5‸%", "`fixed 12%`"),
    (HEAD + "period 1: 30 days‸; accrued pro rata", "commas"),
    (THREE_YEARS.replace("RUB", "‸GBP"), "RUB, USD"),
    (THREE_YEARS + "expect КД1 = average(‸5; day 1; day 2)", "a whole series"),
    (HEAD + "period 1 ‸accrued pro rata", "expected `:`"),
    (HEAD + "period 1: ‸30 days", "no rate or coupon"),
    (THREE_YEARS + "period 5: ‸30 days, fixed 1%", "no length is given for period 4"),
    (THREE_YEARS + "period 4: ‸fixed 1%", "no length is given for period 4"),
    (THREE_YEARS + "period ‸0: record end", "numbered from 1"),
    (THREE_YEARS + "periods ‸3..2: record end", "backwards"),
    (THREE_YEARS + "period 4: ‸until 2023-06-01, fixed 1%", "2023-06-01.*2024-01-01"),
    (THREE_YEARS + "‸maturity 2024-01-02", "2024-01-02.*2024-01-01"),
    (THREE_YEARS + "maturity ‸1095", "`day 720`"),
    (THREE_YEARS + "maturity ‸2023-02-29", "no such date"),
    (THREE_YEARS + "maturity ‸31.04.2024", "no such date"),
    (THREE_YEARS + "maturity ‸2024-13-01", "no such date"),
    (THREE_YEARS + "maturity ‸03/04/2019", "the day or the month may come first"),
    (THREE_YEARS + "maturity ‸01.01.24", "century"),
    (THREE_YEARS + "maturity ‸2201-01-01", "1900 to 2200"),
    (THREE_YEARS + "expect 2021-01-01 + ‸2021-01-02 = 1", "two dates cannot be added"),
    (THREE_YEARS + "expect ‸max(1,5) = 5", "decimal comma"),
    (THREE_YEARS + "expect round(1.234; ‸2) = 1", "write `0.01`"),
    (THREE_YEARS + "expect round(1.234%; ‸2) = 1%", "write `0.01%`"),
    (THREE_YEARS + "expect round(1.234%; ‸0.01) = 1%", "write `0.01%`"),
    (THREE_YEARS + "expect 365‸¹ = 365", "superscript"),
    (THREE_YEARS + "expect КД1‸² = 365", "superscript"),
    (THREE_YEARS + "expect ‸10 00 = 1000", "only in threes"),
    (THREE_YEARS + "expect ‸1,000,000 = 1", "one number"),
    (THREE_YEARS + "expect ‸210 (Двести один) = 210", "say 201"),
    (THREE_YEARS + "expect ‸start = placement", "only in a rule for a period"),
    (THREE_YEARS + "expect КД1 * ‸КД2 = 1", "cannot calculate"),
    (THREE_YEARS + "expect КД1 = ‸100 USD", "in USD"),
    (THREE_YEARS + "expect ‸КД4 = 1", "no period 4"),
    (THREE_YEARS + "expect 1 / (‸2 - 2) = 1", "division by zero"),
    (THREE_YEARS + "expect placement + ‸1.5 = maturity", "whole number"),
    (THREE_YEARS + "expect ‸accrued(2030-01-01) = 0", "after the bond's last day"),
    (THREE_YEARS + "‸expect КД1 = 100.01", "expected 100.01, actual 100.00, difference -0.01"),
    (THREE_YEARS + "‸expect end(1) = 2021-12-30", "actual 2022-01-01, difference \\+2 days"),
    (THREE_YEARS + "expect ‸(1 + 2 = 3\nexpect 1 = 1", "never closed"),
    (THREE_YEARS + "X = 1 ‸+\nmaturity 2024-01-01", "stops short"),
    (THREE_YEARS + 'clause ‸"9.3', "never closed"),
    (THREE_YEARS + "event ‸9.3", "in quotes"),
    (THREE_YEARS + "expect 2 ‸^ 2 = 4", "no powers"),
    (THREE_YEARS + "‸Nom = 5", "cannot be redefined"),
    (THREE_YEARS + "‸repay = 5", "cannot be redefined"),
    (THREE_YEARS + "A = B\nB = ‸A", "a cycle: A → B → A"),
    (
        HEAD + "periods 1..2: 30 days\n‸КД1 = КД2\nКД2 = КД1",
        r"coupon\(1\) → coupon\(2\) → coupon\(1\)",
    ),
    (HEAD + "period 1: 30 days, ‸floating rate", r"rate\(1\) → rate\(1\)"),
    (HEAD + "period 1: until ‸end + 1, fixed 1%", r"end\(1\) → end\(1\)"),
    (THREE_YEARS + "period 1: fixing ‸fixing - 1", "a cycle"),
    (THREE_YEARS + "repay 60% at day 100\n‸repay 50% at day 200", "110%"),
    (THREE_YEARS + "periods 1..3: ‸repay 400", "120%"),
    (THREE_YEARS + "‸repay 10% at 2025-01-01", "after the bond's last day"),
    (THREE_YEARS + "repay ‸1,000 at day 100", "thousands or decimals"),
    (THREE_YEARS.replace("1000", "‸1,000"), "thousands or decimals"),
    (THREE_YEARS.replace("1000", "‸1.000"), "thousands or decimals"),
    (THREE_YEARS.replace("1000", "‸0"), "above zero"),
    (THREE_YEARS + "nominal indexed by 1\n‸repay 250 at day 100", "shares, not amounts"),
    (THREE_YEARS + "period 3: redeem at ‸100% * 1000", "above 1000%"),
    (THREE_YEARS + "period 1: put at ‸1001%", "above 1000%"),
    (THREE_YEARS + "period 1: ‸notice in last 5 days", "must follow its put"),
    (THREE_YEARS + "КД2 = split at ‸2021-06-01", "2022-01-01 to 2023-01-01"),
    (THREE_YEARS + "period 2.1: ‸fixed 1%", "has no part 1"),
    (THREE_YEARS + "period 1: ‸paid at 2020-01-01", "before its period starts"),
    (THREE_YEARS + "period 1: ‸paid in instalments 40% at end; 50% at end(2)", "90%"),
    (THREE_YEARS + "period 1: ‸paid in instalments 101 at end; rest at end(2)", "more than coupon"),
    (THREE_YEARS + "period 1: ‸deferred interest 5%", "needs a deferred coupon"),
    (THREE_YEARS + "‸day count ACT/ACT", "ACT/ACT ISDA"),
    (THREE_YEARS + "‸day count ACT/ACT ICMA", "measured in months"),
    (THREE_YEARS + "‸perpetual", "periods without end"),
    (THREE_YEARS + "‸paid in roubles at the rate on T", "in roubles already"),
    (THREE_YEARS + "‸remove indexation", "nothing to remove"),
    (AMENDED + 'period 1: ‸remove event "Typo"', "nothing to remove"),
    (AMENDED + "remove periods ‸1..2", "only the last periods"),
    ("‸" + THREE_YEARS.replace('bond "Test"', "quantity 5"), "no `bond`"),
    ("‸" + THREE_YEARS.replace("placement 2021-01-01", ""), "no `placement`"),
    ("‸" + HEAD, "no `maturity`"),
]


@pytest.mark.parametrize(("marked", "said"), CASES, ids=lambda value: value[-40:])
def test_an_error_points_at_its_cause(marked, said):
    before = marked[: marked.index("‸")].split("\n")
    [error] = errors(marked.replace("‸", ""))
    assert (error.line, error.column) == (len(before), len(before[-1]) + 1)
    assert re.search(said, f"{error.message}; {error.hint}")
    assert not re.search(r"_N\b|\$END|__ANON|BUILTIN|NUMBER|STRING", str(error))


@pytest.mark.parametrize(
    "second", ["period 2: fixed 5%", "periods 2..3: set by issuer", "period 1: 300 days"]
)
def test_a_rule_set_twice_shows_both_lines(second):
    [error] = errors(THREE_YEARS + second)
    assert (error.line, error.related[0].line) == (5, 4)


@pytest.mark.parametrize("line", ["X = 1", "maturity day 1095", "repay 10% at day 365"])
def test_a_statement_set_twice_shows_both_lines(line):
    [error] = errors(f"{THREE_YEARS}{line}\n{line}\n")
    assert (error.line, error.related[0].line) == (6, 5)


MANY = """\
bond "Many"
nominal 1000 RUB
placement 2021-01-01
maturity 2024-01-05
clause "9.3"
perod 1: 365 days, fixed 10
period 2: 365 days, floating key_rat(start)
period 3: 365 days, fixed 5%
expect КД3 = 51
expect end(3) = 2024-02-30
expect (1 + = 2
"""


def test_every_error_is_reported_in_one_run():
    assert [error.line for error in errors(MANY)] == [4, 6, 6, 7, 9, 10, 11]


def test_a_fault_in_one_period_hides_no_failed_expect_of_another():
    text = THREE_YEARS.replace(", fixed 10%", "") + "period 1: fixed 1%\nperiods 2..3: fixed 2%\n"
    text += "КД2 = split at day 5\nexpect КД1 = 1\nexpect КД2 = 1\nexpect end(2) = day 1"
    assert [error.line for error in errors(text)] == [7, 8, 10]


def test_a_part_of_a_period_that_is_not_split_does_not_give_it_a_rate():
    messages = [error.message for error in errors(HEAD + "period 1: 9 days\nperiod 1.1: fixed 1%")]
    assert messages == ["no rate or coupon is given for period 1", "period 1 has no part 1"]


def test_an_unreadable_line_is_not_also_reported_as_missing():
    assert len(errors(THREE_YEARS.replace("365 days,", "365 days ?") + "maturity day 1095")) == 1
    assert len(errors(HEAD + "S = 4 ? 5\nperiod 1: 30 days, fixed S")) == 1


def test_the_printed_form(write):
    path = write(HEAD + 'clause "9.3"\nperiod 1: 30 days, fixed 12\n')
    assert run("flows", path) == (
        1,
        b"",
        f"{path}:5:26: error: expected a percentage, but found a plain number\n"
        "    5 | period 1: 30 days, fixed 12\n"
        "      |                          ^^\n"
        "      = clause 9.3\n"
        "      = fix: write `12%`\n",
    )


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("X = 1", "never used"),
        ("isin RU000A109792", "should be 1"),
        ("period 1: put at 100", "not a percentage"),
        ("repay 100% at day 400", "before maturity"),
        ("period 4: 1 day, coupon = -5", "negative"),
    ],
)
def test_warnings_do_not_fail_the_check(line, said):
    result = checked(THREE_YEARS + line)
    [warning] = result.diagnostics
    assert result.ok and warning.severity == "warning" and said in warning.message


@pytest.mark.parametrize("isin", ["RU000A109791", "US0378331005", "RU000А109791"])
def test_a_right_isin_draws_no_warning(isin):
    assert not checked(f"{THREE_YEARS}isin {isin}").diagnostics


def test_check_gives_the_same_as_json(write):

    result = run("check", write(MANY), "--format", "json")
    [report] = json.loads(result.out)["files"]
    assert (result.status, report["ok"]) == (1, False)
    second = report["diagnostics"][2]
    assert [second[key] for key in ("line", "column", "severity", "clause", "hint")] == [
        *(6, 26, "error", "9.3", "write `10%`")
    ]
    assert run_json("check", write(THREE_YEARS))["files"][0]["ok"]


@pytest.mark.parametrize(
    ("rule", "hint"),
    [
        ("купон = 12%", "`ставка 12%`"),
        ("coupon = 12% * days / 365", "multiply it by `Nom`"),
    ],
)
def test_a_rate_given_as_a_coupon_is_not_told_to_pay_a_year_each_period(rule, hint):
    [error] = errors(f"{HEAD}period 1: 91 days, {rule}")
    assert hint in error.hint and ("Nom" in error.hint) == ("days" in rule)


@pytest.mark.parametrize(
    ("notice", "said"),
    [
        ("from day 20 to day 10", "runs backwards, from 2021-01-21 to 2021-01-11"),
        ("in last 0 days", "runs backwards"),
        ("from day 10 to day 400", "must end by the purchase"),
    ],
)
def test_a_faulty_notice_window_names_its_own_cause(notice, said):
    [error] = errors(f"{THREE_YEARS}period 1: put at 100%, notice {notice}")
    assert said in error.message

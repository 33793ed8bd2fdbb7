"""The value of an amendment on the data of its own day."""

from decimal import Decimal

import pytest

import kupon
from support import CITYMATIC, GARANT, HEAD, OVK, REAL_BONDS, STM, THREE_YEARS, bond, run_json

AMENDMENT = 'amendment "A" effective 2022-01-01\n'


def diff_of(text, on=None, rate=None, **market):
    new = bond(text, **market)
    return kupon.diff(new.in_edition(0), new, on=on, rate=rate)


def cases(value):
    return {(each["varies"], each["value"]): each for each in value["sensitivity"]}


@pytest.mark.parametrize(
    ("path", "flags", "change"),
    [
        (GARANT, [], "-49.48"),
        (OVK, [], "3.38"),
        (STM, [], "-5.39"),
        (CITYMATIC, ["--assume", "inflation=4%"], "16.37"),
    ],
)
def test_the_real_bonds(path, flags, change):
    diff = run_json("diff", path, *flags)
    assert diff["present_value_as_known"]["change_percent"] == change
    assert f"{change}%" in diff["sentences"][0]


def test_hindsight_follows_and_keeps_its_figure():
    diff = run_json("diff", GARANT)
    known, later = diff["present_value_as_known"], diff["present_value"]
    assert (known["rate"], later["change_percent"]) == ("28.7082", "-40.14")
    assert later.keys() <= known.keys()
    assert known["assumptions"] == ["key_rate stays at 21%, as last known for 2025-06-05"]
    assert any("hindsight" in each and "-40.14%" in each for each in diff["sentences"])


def test_where_no_data_is_used_there_is_one_figure():
    diff = diff_of(THREE_YEARS + AMENDMENT + "period 3: fixed 21%\n")
    value = diff.present_value_as_known
    # 110 more in two years, at 10%.
    assert (value.new, value.status, value.assumptions) == (Decimal("1090.91"), "known", ())
    assert not any("hindsight" in each for each in diff.sentences)


def test_an_answer_that_hangs_on_inflation_says_so():
    diff = run_json("diff", CITYMATIC)
    value = diff["present_value_as_known"]
    assert round(float(value["change_percent"])) == -17
    assert any("12.6%" in each and "2022-10" in each for each in value["assumptions"])
    assert cases(value)["inflation", "4"]["change_percent"] == "16.37"
    assert {varies for varies, _ in cases(value)} == {"rate", "inflation", "key_rate"}
    assert (
        "The sign flips on another assumption: +16.37% with inflation at 4%." in diff["sentences"]
    )


def test_a_verdict_that_flips_with_the_discount_rate():
    # 120 less in two years is 9.92% of 1000 at 10%, and 9.93% of 1035.67 at 8%: no flip.
    steady = diff_of(THREE_YEARS + AMENDMENT + "period 3: redeem at 88%\n")
    assert not any("flips" in each for each in steady.sentences)
    # Two years with no interest lose 1100 / 1.1 - 1100 / 1.1 ** 3 = 17%; at 5% it is 9.3%.
    text = HEAD + "periods 1..2: 365 days, fixed 10%\n" + AMENDMENT
    diff = diff_of(text + "period 2: 1095 days, coupon = 100\n", rate=5)
    assert diff.present_value_as_known.change_percent == Decimal("-9.30")
    assert any("verdict flips" in s and "-12.66% with discount rate" in s for s in diff.sentences)


def test_each_case_is_what_the_users_own_assumption_gives():
    for (varies, value), case in cases(
        run_json("diff", CITYMATIC)["present_value_as_known"]
    ).items():
        flag = f"--rate={value}%" if varies == "rate" else f"--assume={varies}={value}%"
        own = run_json("diff", CITYMATIC, flag)["present_value_as_known"]
        assert (own["rate"], own["change_percent"]) == (case["rate"], case["change_percent"])


def test_unset_rates_are_varied_too():
    text = HEAD + "periods 1..2: 365 days\nperiod 1: fixed 10%\nperiod 2: set by issuer\n"
    value = diff_of(text + AMENDMENT + "period 2: fixed 10%\n").present_value_as_known
    # 1100 over 1080, and over 1120.
    varied = [str(s.change_percent) for s in value.sensitivity if s.varies == "unset_rates"]
    assert (str(value.change_percent), varied) == ("0.00", ["1.85", "-1.79"])


@pytest.mark.parametrize("path", REAL_BONDS, ids=lambda path: path.stem)
def test_later_data_has_no_bearing(path, write):
    rates = write("date,key_rate\n2025-06-06,3\n2030-12-31,3\n", "rates.csv")
    plain, other = (
        run_json("diff", path, *flags) for flags in ([], [f"--series=key_rate={rates}"])
    )
    assert plain["present_value_as_known"] == other["present_value_as_known"]


def test_an_own_series_is_hidden_after_the_day_and_carried_on():
    text = HEAD + "series r in percent: 2021-01-01 = 10%; 2022-06-01 = 30%; 2024-01-01 = 30%\n"
    text += "periods 1..3: 365 days, floating r(start)\n" + AMENDMENT + "period 3: fixed 10%\n"
    diff = diff_of(text)
    assert diff.present_value_as_known.change_percent == 0 > diff.present_value.change_percent
    assert diff_of(text, assume="r=30%").present_value_as_known.new == diff.present_value.new


def test_only_assumptions_that_count_are_listed():
    text = HEAD + "periods 1..3: 365 days\nperiod 1: set by issuer\n"
    text += "period 2: floating key_rate(start)\nperiod 3: floating key_rate(start), inferred\n"
    value = diff_of(text + AMENDMENT + "period 2: fixed 1%\n").present_value_as_known
    assert value.assumptions == (
        "key_rate stays at 8.5%, as last known for 2022-01-01",
        "the rule is inferred, not taken from the decision",
    )


def test_a_monthly_index_of_the_users_wins_over_inflation():
    own = run_json("diff", CITYMATIC, "--assume=cpi=100.33")["present_value_as_known"]
    assert own["change_percent"] == "16.37" and "cpi is 100.33, as given" in own["assumptions"]


def test_what_cannot_be_assumed_stays_unknown():
    diff = diff_of(THREE_YEARS + AMENDMENT + "period 3: floating ruonia(start)\n")
    assert diff.present_value_as_known is None
    assert "no data for ruonia" in diff.present_value_as_known_reason


def test_a_fault_under_the_assumptions_does_not_stop_the_diff():
    rule = "period 3: floating 1% * (1% / (key_rate(start) - 8.5%))\n"
    diff = diff_of(THREE_YEARS + AMENDMENT + rule)
    assert diff.present_value and "line 6 fails" in diff.present_value_as_known_reason


def test_the_next_payment():
    upcoming = run_json("diff", GARANT)["summary"]["next_payment"]
    assert upcoming["new"] == {"due": "2026-01-01", "amount": "0.58", "status": "known"}
    assert upcoming["old"]["due"] == "2025-07-05"


UNKNOWN_THIRD = HEAD + "periods 1..3: 365 days\nperiods 1..2: fixed 10%\nperiod 3: {}\n" + AMENDMENT
FLOATING = "floating ruonia(fixing) + S, fixing start - 5 days\nS = 1%"


@pytest.mark.parametrize(
    ("third", "amended", "change"),
    [
        ("set by issuer", "", "-50.00"),
        (FLOATING, "", "-50.00"),
        (FLOATING, "period 3: paid in instalments 10 at start + 5 days; rest at end", "-50.00"),
        (FLOATING, "period 3: floating 1% + ruonia(start - 5 days)", "-50.00"),
        (FLOATING, "period 4: 365 days, fixed 7%", "20.00"),
        (FLOATING, "S = 2%", None),
        (FLOATING, "period 3: fixing start - 6 days", None),
        (FLOATING, "period 3: day count ACT/360", None),
        (FLOATING, "day count ACT/360", None),
        (FLOATING, "period 3: fixed 10%", None),
        (FLOATING, "period 3: 364 days", None),
        (FLOATING, "period 2: 364 days", None),
        (FLOATING, "repay 10% at end(2)", None),
        (FLOATING, "period 2: coupon capitalised", None),
        (FLOATING, "period 3: coupon capitalised", None),
        (FLOATING, "period 3: paid at end + 5 days, deferred interest 5%", None),
        ("floating ruonia(start) + rate(2)", "", None),
        ("floating ruonia(start) + rate(1)", "nominal 500 RUB", None),
    ],
)
def test_the_change_in_total_when_coupons_are_unknown(third, amended, change):
    diff = diff_of(UNKNOWN_THIRD.format(third) + f"period 2: fixed 5%\n{amended}\n")
    assert diff.summary.coupons.old is None
    assert diff.summary.coupons_change == (change and Decimal(change))
    assert any("the unknown ones are the same" in each for each in diff.sentences) == bool(change)


def test_an_irregular_period_changes_with_the_regular_ones_under_icma():
    # Its 59 days are measured against half a year of 181 days, and then against a year of 365.
    text = HEAD + "day count ACT/ACT ICMA\nperiod 1: until 2021-03-01, set by issuer\n"
    text += 'periods 2..3: 6 months, fixed 10%\namendment "A" effective 2021-02-01\n'
    assert diff_of(text + "periods 2..3: 12 months\n").summary.coupons_change is None
    assert diff_of(text + "period 3: fixed 20%\n").summary.coupons_change == 50

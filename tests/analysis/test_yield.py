"""Yields and durations, against closed forms and QuantLib."""

import pytest
import QuantLib as ql

from support import GARANT, HEAD, STM, THREE_YEARS, bond, day, run, run_json

DISCOUNT = 'bond "Zero"\nnominal 1000\nmaturity 2022-01-01\n'


def solve(text, price, on="2021-01-01", to=None, **market):
    return bond(text, **market).yield_at(price, on=day(on), to=to)


def test_a_bond_at_par_yields_its_coupon():
    result = solve(THREE_YEARS, 100)
    years = (100 / 1.1 + 2 * 100 / 1.1**2 + 3 * 1100 / 1.1**3) / 1000
    assert result.effective_yield == pytest.approx(10)
    assert result.duration_days == pytest.approx(365 * years)
    assert result.modified_duration == pytest.approx(years / 1.1)


def test_between_coupons_it_agrees_with_quantlib():
    result = solve(THREE_YEARS, "93,5", "2021-03-15")
    leg = [
        ql.SimpleCashFlow(a, ql.Date(1, 1, y)) for a, y in ((100, 2022), (100, 2023), (1100, 2024))
    ]
    today, terms = ql.Date(15, 3, 2021), (ql.Actual365Fixed(), ql.Compounded, ql.Annual)
    expected = ql.CashFlows.yieldRate(leg, 955.0, *terms, False, today, today)
    assert str(result.dirty_price) == "955.00"
    assert result.effective_yield == pytest.approx(100 * expected, abs=1e-6)


@pytest.mark.parametrize(
    ("price", "on", "expected"),
    [
        (125, "2021-01-01", -20),
        (1, "2021-01-01", 9900),
        ("99.9", "2021-12-31", 100 * ((1 / 0.999) ** 365 - 1)),
        (50, "2021-12-31", 100 * 2.0**365),
        (200, "2021-12-31", -100),
    ],
)
def test_extreme_prices_and_days(price, on, expected):
    assert solve(DISCOUNT, price, on).effective_yield == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("text", "price", "on", "said"),
    [
        (DISCOUNT, 1, "2021-12-31", "too large"),
        (DISCOUNT, 99, "2022-01-01", "nothing is left"),
        (DISCOUNT, 99, "2023-01-01", "last day"),
        (THREE_YEARS + "КД1 = -5", 99, "2021-01-01", "negative"),
        (HEAD + "period 1: 90 years, daily key_rate(T)", 99, "2021-01-01", "--assume key_rate=14%"),
    ],
)
def test_it_says_when_there_is_no_answer(text, price, on, said):
    result = solve(text, price, on)
    assert (result.effective_yield, result.status) == (None, "unknown") and said in result.reason


UNSET = HEAD + "periods 1..3: 365 days\nperiod 1: fixed 10%\nperiods 2..3: set by issuer\n"


PUT = "period 1: put at 100%, notice in last 5 days"


def test_with_unknown_coupons_it_goes_to_the_next_put():
    result = solve(UNSET + PUT, 88)
    assert (result.to, str(result.to_date)) == ("put", "2022-01-01") and "unknown" in result.note
    assert (result.effective_yield, result.status) == (pytest.approx(25), "known")


@pytest.mark.parametrize(("repayment", "left"), [("", 1000), ("\nperiod 1: repay 40%", 600)])
def test_interest_up_to_a_later_purchase_is_at_the_last_known_rate(repayment, left):
    result = solve(f"{UNSET}{PUT}, purchase at end + 3 days{repayment}", 88)
    growth, purchase = 1 + result.effective_yield / 100, left * (1 + 0.1 * 3 / 365)
    assert (1100 - left) / growth + purchase / growth ** (368 / 365) == pytest.approx(880)
    assert (str(result.to_date), result.status) == ("2022-01-04", "projected")
    assert "from 2022-01-01 to 2022-01-04 is taken at the last known rate" in result.note


def test_with_no_rate_to_carry_the_put_counts_from_the_periods_end():
    text = UNSET.replace("fixed 10%", "coupon = 100") + f"{PUT}, purchase at end + 3 days"
    result = solve(text, 88)
    assert result.effective_yield == pytest.approx(25) and "the period's end" in result.note


def test_to_a_put_a_call_or_maturity():
    text = THREE_YEARS + "call at 105% on 2022-01-01; 2023-03-15\nperiod 2: put at 89%"
    assert solve(text, 100).to == "maturity"
    assert solve(text, 100, to="call").effective_yield == pytest.approx(15)
    assert solve(text, 109, to="put").effective_yield == pytest.approx(0, abs=1e-9)
    assert solve(text, 127, to=day("2023-03-15")).effective_yield == pytest.approx(0, abs=1e-9)
    assert "no such put or call" in solve(THREE_YEARS, 100, to="call").reason


def test_a_perpetual_yields_its_coupon_over_its_price():
    text = HEAD + "perpetual\nperiods from 1: 365 days, fixed 10%"
    assert solve(text, 80).effective_yield == pytest.approx(12.5, abs=1e-5)
    assert "still matter" in solve(text, 900).reason


def test_an_assumption_makes_the_yield_projected():
    result = solve(UNSET, 100, assume="last")
    assert (result.status, round(result.effective_yield, 6)) == ("projected", 10)


def test_prices_by_isin_or_name_and_a_missing_one(write):
    prices = write("bond,price\nRU000A109791,45\nТД СТМ КО-01,101\n", "prices.csv")
    bonds = run_json("yield", GARANT, STM, "--on", "2026-03-02", "--prices", prices)["bonds"]
    assert [entry["price"] for entry in bonds] == ["45.00", "101.00"]
    result = run("yield", write(THREE_YEARS), GARANT, "--on", "2026-03-02", "--prices", prices)
    assert result.status == 1 and "no price for Test" in result.err and "45.00" in result.out


@pytest.mark.parametrize("says", ['registration "26232RMFS"', ""])
def test_a_price_table_names_an_ofz_by_its_secid(says, write):
    terms = THREE_YEARS.replace("Test", "Test" if says else "ОФЗ 26232") + says
    prices = write("SECID;LAST\nSU26233RMFS5;60\nSU26232RMFS7;88,5\n", "prices.csv")
    [found] = run_json("yield", write(terms), "--on", "2021-03-02", "--prices", prices)["bonds"]
    assert found["price"] == "88.50"

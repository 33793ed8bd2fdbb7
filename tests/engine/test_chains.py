"""Ten thousand periods, each using its neighbour, never reach Python's recursion limit."""

from datetime import timedelta

import pytest

import kupon
from support import HEAD, bond, checked, day, errors, steps_of

LAST = 10_000
DAILY = HEAD + f"periods 1..{LAST}: 1 day\nКД1 = 1\n"
LATER = f"periods 2..{LAST}: "
# So deep a formula takes hundreds of Python's frames for each link.
DEEP = "(0 + " * 90 + "coupon(j - 1) + 1" + ")" * 90

# In each, coupon N is N roubles.
CHAINS = {
    "coupons": DAILY + LATER + "coupon = coupon(j - 1) + 1",
    "backwards": HEAD
    + f"periods 1..{LAST}: 1 day\nКД{LAST} = {LAST}\n"
    + f"periods 1..{LAST - 1}: coupon = coupon(j + 1) - 1",
    "rates": DAILY + LATER + "floating (coupon(j - 1) + 1) / Nom * 365 * 100%",
    "daily incomes": DAILY + LATER + "daily income coupon(j - 1) + 1",
    "payments": DAILY + LATER + "coupon = payment(start) + 1",
    "accrued": DAILY
    + "НКД1 = 1\n"
    + LATER
    + "accrued = accrued(T - 1) + 1, coupon = accrued(start)",
}


@pytest.mark.parametrize("name", CHAINS)
def test_a_chain_of_amounts(name):
    loaded = bond(CHAINS[name])
    # Each question starts afresh, so these two walk the whole chain from its far end.
    assert [loaded.explain(period=number).value for number in (1, LAST)] == [1, LAST]
    assert [period.coupon for period in loaded.flows().periods] == list(range(1, LAST + 1))


def test_a_chain_of_deep_formulas():
    text = HEAD + "periods 1..300: 1 day\nКД1 = 1\nperiods 2..300: coupon = " + DEEP
    assert checked(text + "\nexpect КД300 = 300").expects_held == 1


@pytest.mark.parametrize(
    "lengths",
    [
        f"periods 1..{LAST}: until start + 1",
        f"periods 1..{LAST - 1}: until end(j + 1) - 1\nperiod {LAST}: until day {LAST}",
        f"period 1: until end({LAST}) - {LAST - 1}\nperiod 2: until day 2\n"
        f"periods 3..{LAST}: 1 day",
    ],
    ids=["forwards", "backwards", "from the far end"],
)
def test_a_chain_of_dates(lengths):
    periods = bond(f"{HEAD}{lengths}\nperiods 1..{LAST}: fixed 1%").flows().periods
    assert {period.days for period in periods} == {1}
    assert periods[-1].end == day("2021-01-01") + timedelta(LAST)


def test_a_chain_of_capitalised_coupons():
    loaded = bond(f"{HEAD}periods 1..{LAST}: 1 day, coupon = 1 + 0 * Nom, coupon capitalised")
    assert loaded.accrued(loaded.maturity - timedelta(1)).nominal == 1000 + LAST - 1
    assert [flow.amount for flow in loaded.flows().flows] == [1000 + LAST]


def test_an_assumption_reaches_the_end_of_a_chain():
    text = CHAINS["coupons"].replace("КД1 = 1", "series X\nКД1 = X(start)")
    root = kupon.loads(text, market=kupon.Market(assume="X=1")).explain(period=LAST)
    assert (root.value, root.status, root.reason) == (LAST, "projected", "assumes X = 1")
    assert len(list(steps_of(root))) < 200


def test_a_long_cycle_is_reported_once_and_whole():
    [error] = errors(CHAINS["coupons"].replace("КД1 = 1", f"КД1 = КД{LAST}"))
    assert error.code == "cycle"
    assert error.message.startswith("a cycle: coupon(1) → coupon(10000) → coupon(9999) → ")
    assert error.message.endswith(" → coupon(3) → coupon(2) → coupon(1)")


def test_a_fault_at_the_foot_of_a_chain_is_the_only_one():
    [error] = errors(CHAINS["coupons"].replace("КД1 = 1", "КД1 = 1 / 0"))
    assert (error.line, error.message) == (5, "division by zero")

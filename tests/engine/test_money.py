"""Rules for periods, and how money is rounded, repaid and accrued."""

from decimal import Decimal, localcontext

import pytest

import kupon
from support import HEAD, THREE_YEARS, accrued, bond, coupons, day, payments


def ends(text):
    return [str(period.end) for period in bond(text).flows().periods]


def test_months_count_from_the_first_start_whichever_lines_set_them():
    text = HEAD.replace("01-01", "01-31") + "period 1: 1 month\nperiods 2..3: 1 month\n"
    text += "period 4: 1 year\nperiod 5: 1 day\nperiod 6: 1 month\nperiods 1..6: fixed 1%"
    assert ends(text) == [
        *("2021-02-28", "2021-03-31", "2021-04-30", "2022-04-30", "2022-05-01", "2022-06-01")
    ]


def test_until_may_use_the_number_a_later_end_or_the_maturity():
    text = HEAD + "maturity 2021-12-31\nperiods 1..2: until placement + 30 * j\n"
    text += "period 3: until end(4) - 1\nperiod 4: until maturity\nperiods 1..4: fixed 1%"
    assert ends(text) == ["2021-01-31", "2021-03-02", "2021-12-30", "2021-12-31"]


@pytest.mark.parametrize(
    "rule",
    [
        "fixed 7.25%",
        "floating 7.25% + 0 * key_rate(start)",
        "daily 7.25% + 0 * key_rate(T)",
        "daily income Nom * 7.25% / 365",
        "coupon = 7.25% * Nom * days / 365",
        "fixed 7.25%, split at start + 10",
    ],
)
def test_half_a_kopeck_rounds_up_on_every_path(rule):
    head = HEAD.replace("1000", "750")
    assert coupons(f"{head}periods 1..2: 73 days, {rule}") == ["10.88", "10.88"]
    longer = bond(f"{head}period 1: 146 days, {rule}")
    assert accrued(longer, "2021-03-15") == "10.88"
    assert str(longer.accrued_range(day("2021-01-01"), day("2021-04-01"))[73].amount) == "10.88"


def test_a_leap_year_also_has_365_days():
    assert coupons(HEAD.replace("2021", "2024") + "period 1: 1 year, fixed 10%") == ["100.27"]


def test_daily_rates_run_from_the_day_after_the_start_through_the_end():
    # The key rate went from 9.5% to 20% on 2022-02-28: one day of each.
    text = HEAD.replace("2021-01-01", "2022-02-26").replace("1000", "36500")
    assert coupons(text + "period 1: 2 days, daily key_rate(T)") == ["29.50"]


def test_days_are_summed_unrounded_unless_the_formula_rounds():
    assert coupons(HEAD + "period 1: 30 days, daily 10%") == ["8.22"]
    assert coupons(HEAD + "period 1: 30 days, daily income round(Nom * 10% / 365; 0.01)") == [
        "8.10"
    ]


def test_a_part_without_a_rate_keeps_the_periods():
    assert coupons(THREE_YEARS + "КД1 = split at day 73\nperiod 1.1: fixed 20%")[0] == "120.00"


def test_in_a_parts_own_rule_start_is_the_parts():
    text = THREE_YEARS + "КД2 = split at 2022-03-15\nperiod 2.2: floating key_rate(start)"
    assert coupons(text)[1] == "180.00"  # 73 days at 10% and 292 days at 20%


def test_pro_rata_starts_from_the_rounded_coupon():
    text = HEAD.replace("1000", "10") + "period 1: 10 days, fixed 5.5%"
    assert accrued(text, "2021-01-09") == "0.01"  # 10 × 5.5% × 8 / 365 = 0.012
    assert accrued(text + ", accrued pro rata", "2021-01-09") == "0.02"  # 0.02 × 8 / 10


def test_a_coupon_without_a_rate_accrues_pro_rata():
    assert accrued(HEAD + "period 1: 100 days, coupon = 30", "2021-01-26") == "7.50"


def test_accrued_on_an_end_date_is_the_next_periods_and_zero_at_maturity():
    loaded = bond(THREE_YEARS + "period 2: accrued = 7")
    days = ("2021-12-31", "2022-01-01", "2024-01-01")
    assert [accrued(loaded, on) for on in days] == ["99.73", "7.00", "0.00"]
    assert loaded.accrued(day("2022-01-01")).period == 2


def test_a_repayment_inside_a_period_changes_the_days_after_it():
    text = HEAD + "period 1: 182 days, fixed 10%\nrepay 50% at day 91"
    assert coupons(text) == ["37.40"]
    on_the_day = bond(text).accrued(day("2021-04-02"))
    assert (str(on_the_day.amount), str(on_the_day.nominal)) == ("24.93", "500.00")


def test_nom_in_a_coupon_is_before_that_days_redemption():
    text = HEAD + "periods 1..2: 30 days, coupon = Nom * 1%\nperiod 1: repay 250"
    assert coupons(text) == ["10.00", "7.50"]


def test_partial_redemptions_add_up():
    text = THREE_YEARS + "periods 1..2: repay 100% / 3"
    assert [amount for _, amount in payments(text, "principal")] == ["333.33", "333.34", "333.33"]


def test_a_repayment_that_comes_to_zero_is_none():
    text = THREE_YEARS + "periods 1..2: repay if j > 1 then 40% else 0"
    assert payments(text, "principal") == [("2023-01-01", "400.00"), ("2024-01-01", "600.00")]


def test_periods_may_outlast_the_principal():
    text = THREE_YEARS + "repay 1000 at day 438"
    assert coupons(text) == ["100.00", "20.00", "0.00"]
    assert payments(text, "principal") == [("2022-03-15", "1000.00")]


def test_indexation_is_to_the_kopeck_and_frozen_after_its_date():
    text = THREE_YEARS + "nominal indexed by 1 + (T - placement) / 3000 until end(2)"
    nominals = [str(period.nominal) for period in bond(text).flows().periods]
    assert nominals == ["1121.67", "1243.33", "1243.33"]
    assert accrued(text, "2021-03-15") == "20.49"  # 1024.33 × 10% × 73 / 365


@pytest.mark.parametrize(("price", "paid"), [("102%", "510.00"), ("Nom + 5", "505.00")])
def test_the_redemption_price_applies_at_maturity(price, paid):
    text = THREE_YEARS + f"repay 50% at day 365\nperiod 3: redeem at {price}"
    assert payments(text, "principal")[-1] == ("2024-01-01", paid)


def redeemed(text, on):
    paid = bond(text).redeem(day(on))
    return [str(part) for part in (paid.principal, paid.accrued, paid.unpaid_coupons, paid.total)]


def test_redemption_on_an_end_date_uses_the_ending_period():
    text = THREE_YEARS + "period 1: redeem at 101%, repay 30%\nperiod 2: redeem at 105%"
    assert redeemed(text, "2022-01-01") == ["1010.00", "0.00", "100.00", "1110.00"]


def test_redemption_pays_a_deferred_coupon_once():
    deferred = THREE_YEARS + "period 1: paid at end(3)\n"
    assert redeemed(deferred, "2022-03-15") == ["1000.00", "20.00", "100.00", "1120.00"]
    half = deferred + "period 2: accrued = rate * Nom * (T - start) / 365 + КД1 / 2"
    assert redeemed(half, "2022-03-15") == ["1000.00", "70.00", "50.00", "1120.00"]


def test_a_day_off_moves_the_payment_and_nothing_else():
    first = bond(THREE_YEARS).flows().flows[0]
    assert [str(d) for d in (first.due, first.paid, first.record)] == [
        *("2022-01-01", "2022-01-10", "2021-12-30")
    ]
    assert first.amount == 100


def test_a_stated_record_date():
    flows = bond(THREE_YEARS + "period 3: record end - 7 days").flows().flows
    assert [str(flow.record) for flow in flows[2:]] == ["2023-12-25", "2023-12-25"]


def test_a_holding_multiplies_the_rounded_amount():
    text = HEAD + "period 1: 30 days, fixed 10%"
    assert coupons(kupon.loads(text, quantity=1000)) == ["8220.00"]


def test_the_callers_decimal_context_rounds_nothing():
    with localcontext(prec=3):
        paid = kupon.loads(THREE_YEARS, quantity=1234567).redeem(day("2021-01-02"))
    assert paid.total == Decimal("1234900333.09")  # 1000.27 each


def test_an_unknown_is_never_zero_but_no_days_of_it_are():
    loaded = bond(HEAD + "period 1: 30 days, set by issuer")
    later = loaded.accrued(day("2021-01-02"))
    assert (later.amount, later.status) == (None, "unknown") and "issuer" in later.reason
    assert accrued(loaded, "2021-01-01") == "0.00"


def test_a_long_chain_of_coupons_in_either_direction():
    backward = HEAD + "periods 1..2000: 1 day\nКД1 = 1\nperiods 2..2000: coupon = coupon(j - 1) + 1"
    assert bond(backward + "\nexpect КД2000 = 2000").failed_expects() == ()
    forward = (
        HEAD + "periods 1..2000: 1 day\nКД2000 = 1\nperiods 1..1999: coupon = coupon(j + 1) + 1"
    )
    assert coupons(forward)[0] == "2000.00"

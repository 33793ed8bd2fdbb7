"""No day's interest is paid twice, and a redemption sees one nominal."""

from datetime import timedelta

import pytest

from support import HEAD, THREE_YEARS, accrued, bond, coupons, day, steps_of

# 0.40 a day on 1000, so each coupon is 40.00. Day 100 is 2021-04-11.
DAILY = HEAD + "periods 1..3: 100 days, fixed 14.6%\n"
BY_RATE = "rate * Nom * (T - start) / 365"


def on(offset):
    return day("2021-01-01") + timedelta(offset)


def figures(text, offset):
    """Accrued interest, and all the interest that a redemption pays."""
    loaded = bond(text)
    paid = loaded.redeem(on(offset))
    return str(loaded.accrued(on(offset)).amount), str(paid.total - paid.principal)


@pytest.mark.parametrize("rule", ["", ", accrued pro rata", f", accrued = {BY_RATE}"])
@pytest.mark.parametrize(
    ("payment", "offset", "expected"),
    [
        ("paid at day 90", 89, ("35.60", "35.60")),
        ("paid at day 90", 90, ("0.00", "40.00")),
        ("paid at day 90", 99, ("0.00", "0.00")),
        ("paid at day 90", 100, ("0.00", "0.00")),
        ("paid at start", 50, ("0.00", "0.00")),
        ("paid in instalments 50% at day 60; rest at end", 60, ("4.00", "24.00")),
        ("paid in instalments 50% at day 60; rest at end", 75, ("10.00", "10.00")),
        ("paid in instalments 50% at day 60; rest at end", 100, ("0.00", "20.00")),
        ("paid in instalments 30 at day 10; rest at day 150", 50, ("0.00", "0.00")),
        ("paid in instalments 30 at day 10; rest at day 150", 80, ("2.00", "2.00")),
        ("paid in instalments 30 at day 10; rest at day 150", 110, ("4.00", "14.00")),
    ],
)
def test_what_has_been_paid_is_left_out(payment, offset, expected, rule):
    assert figures(f"{DAILY}period 1: {payment}{rule}", offset) == expected


def test_a_two_year_period_with_an_instalment():
    text = HEAD + "period 1: 730 days, fixed 10%, paid in instalments 50% at day 365; rest at end"
    # 1000 × 10% × 547 / 365 − 100; then 1100 is due in 183 days.
    assert figures(text, 547) == ("49.86", "49.86")
    expected = 100 * ((1100 / 1049.86) ** (365 / 183) - 1)
    assert bond(text).yield_at(100, on=on(547)).effective_yield == pytest.approx(expected)
    texts = [step.text for step in steps_of(bond(text).explain(on=on(547)))]
    assert "paid on 2022-01-01: 100.00" in texts


@pytest.mark.parametrize("option", ["put", "call"])
def test_an_option_after_an_early_coupon_pays_the_price_alone(option):
    text = f"{DAILY}period 1: paid at day 80\n{option} at 100% on day 90"
    assert bond(text).yield_at(100, on=on(85), to=option).effective_yield == pytest.approx(
        0, abs=1e-6
    )


@pytest.mark.parametrize("sign", [">=", ">"])
def test_a_formula_that_drops_the_instalment_itself_stands(sign):
    rule = f"accrued = {BY_RATE} - (if T {sign} day 60 then 20 else 0)"
    text = f"{DAILY}period 1: paid in instalments 50% at day 60; rest at end, {rule}"
    assert [figures(text, offset) for offset in (60, 75)] == [("4.00", "24.00"), ("10.00", "10.00")]


def test_a_share_of_an_unknown_coupon_leaves_accrued_interest_unknown():
    text = DAILY + "period 1: split at day 90, paid in instalments {} at day 10; rest at end\n"
    text += "period 1.2: set by issuer"
    assert [accrued(text.format(size), "2021-02-20") for size in ("10%", "4")] == [None, "16.00"]


def test_a_coupon_may_be_the_interest_accrued_by_its_early_day():
    text = DAILY + "period 1: coupon = accrued(day 90), paid at day 90"
    assert coupons(text)[0] == "36.00"
    assert [figures(text, offset)[0] for offset in (89, 90)] == ["35.60", "0.00"]


@pytest.mark.parametrize(
    ("payment", "formula", "offset", "expected"),
    [
        ("paid at day 150", f"{BY_RATE} + КД1", 149, ("59.60", "59.60")),
        ("paid at day 150", f"{BY_RATE} + КД1", 150, ("20.00", "60.00")),
        ("paid at day 150", f"{BY_RATE} + coupon(j - 1)", 160, ("24.00", "24.00")),
        ("paid at day 150", f"{BY_RATE} + (if T < day 150 then КД1 else 0)", 160, ("24.00",) * 2),
        ("paid in equal instalments at end; end(3)", f"{BY_RATE} + КД1", 110, ("24.00",) * 2),
        ("paid in equal instalments at end; end(3)", f"{BY_RATE} + КД1 / 2", 110, ("24.00",) * 2),
        ("paid at end(3)", f"{BY_RATE} + 40", 110, ("44.00", "44.00")),
        ("paid at end(3)", "КД1 * (T - start) / days", 110, ("4.00", "44.00")),
        ("paid at day 105", "КД1 * (T - start) / days", 110, ("4.00", "4.00")),
    ],
)
def test_a_deferred_coupon_that_a_formula_carries_counts_once(payment, formula, offset, expected):
    assert figures(f"{DAILY}period 1: {payment}\nНКД2 = {formula}", offset) == expected


@pytest.mark.parametrize("change", ["repay", "write down"])
@pytest.mark.parametrize("nominal", ["Nom", "nominal(T)"])
def test_a_redemption_on_the_day_of_a_change_is_all_before_it(change, nominal):
    rules = f"accrued = rate * {nominal} * (T - start) / 365, redeem at {nominal}"
    paid = bond(f"{THREE_YEARS}period 1: {rules}\n{change} 50% at day 292").redeem(on(292))
    assert (str(paid.principal), str(paid.total)) == ("1000.00", "1080.00")


LATER = "period 3: 365 days, set by issuer"


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ("set by issuer, split at start + 73\nperiod 2.1: fixed 20%", ["200.00", "200.00"]),
        # 73 days carry on 10%, and the other 292 earn or carry on 20%.
        (
            "set by issuer, split at start + 73; start + 146\nperiod 2.2: fixed 20%",
            ["180.00", "200.00"],
        ),
        ("daily if T < end then 0 else 36.5%", ["1.00", "365.00"]),
        ("daily income 1", ["365.00", None]),
        ("coupon = 200", ["200.00", None]),
        ("set by issuer, coupon = 200", ["200.00", None]),
        ("fixed 5%, coupon = 200", ["200.00", None]),
        ("fixed 20%, coupon = 20% * Nom", ["200.00", "200.00"]),
        ("fixed 20%, coupon = rate * Nom", ["200.00", "200.00"]),
        ("set by issuer, coupon = rate * Nom", ["100.00", "100.00"]),
        ("fixed 20%, coupon forgiven", ["0.00", "200.00"]),
    ],
)
def test_assume_last_takes_the_latest_rate_or_none(second, expected):
    text = f"{HEAD}period 1: 365 days, fixed 10%\n{LATER}\nperiod 2: 365 days, {second}"
    assert coupons(bond(text, assume="last"))[1:] == expected
    assert bond(text).flows().flows[2].flag == ("--assume last" if expected[1] else None)


@pytest.mark.parametrize(
    ("figure", "paid"), [("КД1", "44.00"), ("40", "44.00"), ("40.01", None), ("39.99", None)]
)
def test_a_figure_that_is_nearly_the_deferred_coupon_is_never_paid_on_top_of_it(figure, paid):
    loaded = bond(f"{DAILY}period 1: paid at end(3)\nНКД2 = {BY_RATE} + {figure}")
    total = loaded.redeem(on(110)).total
    assert (total and str(total - 1000)) == paid
    assert [each.code for each in loaded.warnings()] == ["carried-coupon"] * (figure != "КД1")

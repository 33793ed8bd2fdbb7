"""Restructurings, options, currencies, discount bonds, perpetuals and a file's own series."""

import pytest

import kupon
from support import (
    HEAD,
    PATTERNS,
    TERMS,
    THREE_YEARS,
    accrued,
    bond,
    coupons,
    day,
    payments,
    run,
    run_json,
    steps_of,
)


def pattern(name, **market):
    return kupon.load(TERMS / "patterns" / f"{name}.terms", market=kupon.Market(**market))


@pytest.mark.parametrize("path", PATTERNS, ids=lambda path: path.stem)
@pytest.mark.parametrize("language", ["en", "ru"])
def test_each_pattern_works_in_every_command(path, language):
    loaded = kupon.load(path)
    middle = loaded.flows().flows[0].due.replace(day=1)
    commands = [["flows"], ["events"], ["compile"], ["accrued", "--on", middle]]
    commands += [["explain", "--on", middle], ["redeem", "--on", middle]]
    commands += [["explain", "--period", 2]] if loaded.flows().periods else []
    commands += [["diff"]] if loaded.edition else []
    for name, *options in commands:
        result = run(name, path, *options, "--lang", language)
        assert (result.status, result.err) == (0, "")
        assert loaded.name in result.out
        assert max(len(line) for line in result.out.splitlines()) <= 100
    if loaded.edition:
        assert run_json("diff", path)["terms"]
        assert loaded.name in kupon.diff_html(loaded.in_edition(0), loaded)


def test_instalments_add_up_to_the_coupon():
    days = "; ".join(f"end + {n}" for n in range(7))
    parts = payments(f"{THREE_YEARS}period 1: paid in equal instalments at {days}", "coupon")[:7]
    assert [amount for _, amount in parts] == [
        "14.29",
        "14.28",
        "14.29",
        "14.28",
        "14.29",
        "14.28",
        "14.29",
    ]


def test_a_fixed_instalment_of_an_unknown_coupon_is_known():
    text = HEAD + "period 1: 30 days, set by issuer, paid in instalments 5 at end; rest at end + 9"
    assert [amount for _, amount in payments(text, "coupon")] == ["5.00", None]


def test_redemption_pays_the_unpaid_instalments_with_interest_so_far():
    text = (
        THREE_YEARS
        + "period 1: paid in instalments 40% at end; rest at end(2), deferred interest 20%"
    )
    assert payments(text, "interest") == [("2023-01-01", "12.00")]
    assert str(bond(text).redeem(day("2022-03-15")).unpaid_coupons) == "62.40"


def test_a_forgiven_coupon_accrues_nothing_even_beside_a_rate():
    text = THREE_YEARS + "period 2: coupon forgiven"
    assert (coupons(text)[1], accrued(text, "2022-06-01")) == ("0.00", "0.00")


def test_capitalised_coupons():
    loaded = pattern("capitalised-coupons")
    assert payments(loaded, "coupon") == [("2024-01-01", "121.00")]
    assert payments(loaded, "principal") == [("2024-01-01", "1210.00")]
    assert str(loaded.redeem(day("2023-01-01")).total) == "1210.00"


def test_a_capitalised_last_coupon_joins_the_principal():
    assert (
        payments(THREE_YEARS + "periods 1..3: coupon capitalised", "principal")[0][1] == "1331.00"
    )


@pytest.mark.parametrize(
    ("repay", "amounts"), [("50%", ["550.00", "550.00"]), ("1050", ["1050.00", "50.00"])]
)
def test_repaying_a_grown_nominal(repay, amounts):
    text = THREE_YEARS + f"period 1: coupon capitalised\nperiod 2: repay {repay}"
    assert [amount for _, amount in payments(text, "principal")] == amounts


def test_an_unknown_capitalised_coupon_makes_the_nominal_unknown():
    text = (
        HEAD
        + "periods 1..2: 30 days\nperiod 1: set by issuer, coupon capitalised\nperiod 2: fixed 5%"
    )
    assert payments(text, "principal")[0][1] is None and coupons(text) == [None, None]


def test_a_write_down_is_an_event_and_no_payment():
    loaded = pattern("write-down")
    assert payments(loaded, "principal") == [("2024-01-01", "600.00")]
    [event] = [event for event in loaded.events() if event.kind == "write_down"]
    assert (str(event.date), str(event.amount)) == ("2022-03-15", "400.00")


def test_calls_and_a_put_with_its_own_purchase_date():
    events = pattern("call-and-put").events()
    assert [(e.kind, str(e.date), str(e.amount)) for e in events if e.kind in ("call", "put")] == [
        ("call", "2025-01-15", "1010.00"),
        ("call", "2025-04-15", "1010.00"),
        ("put", "2026-01-16", "1000.00"),
        ("call", "2026-07-15", "1000.00"),
    ]


def test_payment_in_roubles_rounds_each_bond_once(write):
    rates = write("date,value\n2023-08-30,95.7070\n2023-08-31,95.9283\n", "usd.csv")
    loaded = pattern("currency", series={"usd_rub": rates})
    first, second = loaded.flows().flows[:2]
    # 24.75 × 95.9283 = 2374.2254
    assert (str(first.roubles.rate_date), str(first.roubles.amount)) == ("2023-08-31", "2374.23")
    assert (second.status, second.roubles.status) == ("known", "unknown")
    # 180 days of 30/360 on 2023-08-31, at the rate of the business day before: 24.75 × 95.707.
    assert str(loaded.accrued(day("2023-08-31")).roubles.amount) == "2368.75"
    assert any("95.9283" in step.text for step in steps_of(loaded.explain(period=1)))


@pytest.mark.parametrize("currency", ["USD", "EUR", "CNY", "CHF"])
def test_a_nominal_in_a_currency(currency):
    text = THREE_YEARS.replace("RUB", currency) + "paid in roubles at the rate on T"
    flows = bond(text, assume=f"{currency.lower()}_rub=12.5").flows()
    roubles = flows.flows[0].roubles
    assert (flows.currency, str(roubles.amount), roubles.status) == (
        currency,
        "1250.00",
        "projected",
    )


def test_a_recurring_deadline_does_not_drift():
    text = THREE_YEARS + 'event "E" at T, every 1 month from 2021-01-31 until 2021-03-31'
    assert [str(e.date) for e in bond(text).events() if e.name] == [
        *("2021-01-31", "2021-02-28", "2021-03-31")
    ]


def test_a_discount_bond_has_only_its_principal():
    flows = pattern("discount").flows()
    assert not flows.periods
    assert [(f.kind, f.period, str(f.amount)) for f in flows.flows] == [
        ("principal", None, "1000.00")
    ]


def test_a_perpetual_is_listed_up_to_a_horizon():
    loaded = pattern("perpetual")
    assert loaded.maturity is None
    assert len(loaded.flows().periods) == 60  # 30 years hold 60 periods of 182 days.
    assert [f.kind for f in loaded.flows(horizon=day("2021-01-13")).flows] == ["coupon", "coupon"]
    assert accrued(loaded, "2120-01-15") == "37.37"  # 36524 days are 124 into a period, at 11%.


def test_a_perpetual_can_be_given_a_maturity():
    text = HEAD + 'perpetual\nperiods from 1: 1 year, fixed 10%\namendment "A"\n'
    text += "remove periods from 3\nmaturity 2023-01-01"
    assert payments(text, "principal") == [("2023-01-01", "1000.00")]


def test_an_own_series_ends_with_its_values_and_goes_on_from_a_file(write):
    assert coupons(pattern("own-series"))[3] is None
    later = write("date,value\n2024-02-29,12.5\n2025-02-21,16.5\n", "curve.csv")
    assert coupons(pattern("own-series", series={"ofz_5y": later}))[1:] == [
        "116.50",
        "139.00",
        "180.00",
    ]
    assert coupons(pattern("own-series", assume="ofz_5y=8.5%"))[3] == "100.00"


def test_a_monthly_own_series_and_one_known_through_a_day():
    text = HEAD + "series P monthly: 2021-01 = 110; 2021-02 = 120\n"
    text += "series R in percent known through 2021-12-31: 2020-01-01 = -2%\n"
    text += "period 1: 365 days, floating growth(P; 2021-01; 2021-02) + R(2021-12-31)"
    assert coupons(text) == ["300.00"]


def test_the_ruonia_patterns_on_made_up_data(write):
    rates = write("date,value\n2022-01-01,7.3\n2023-01-01,10.95\n2026-01-01,10.95\n", "ruonia.csv")
    index = write("date,value\n2024-11-27,2\n2025-01-01,2.02\n2025-02-25,2.1\n", "index.csv")
    market = {"series": {"ruonia": rates, "ruonia_index": index}}
    # 52 days at 0.20 and 25 days at 0.30; 12.25% for 182 days; 5% of growth.
    assert coupons(pattern("ofz-ruonia-daily", **market))[0] == "17.90"
    assert coupons(pattern("ofz-ruonia-average", **market))[0] == "61.08"
    assert coupons(pattern("ofz-ruonia-index", **market))[0] == "50.00"
    assert accrued(pattern("ofz-ruonia-index", **market), "2025-01-08") == "10.00"

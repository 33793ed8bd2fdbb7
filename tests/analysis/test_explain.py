"""Explanations hold what an auditor needs to redo an amount."""

from decimal import Decimal

import kupon
from support import (
    CITYMATIC,
    GARANT,
    HEAD,
    OVK,
    REAL_BONDS,
    STM,
    THREE_YEARS,
    bond,
    day,
    run_json,
    steps_of,
)


def of_kind(root, kind):
    return [step for step in steps_of(root) if step.kind == kind]


def test_a_split_coupon_shows_its_parts_and_one_rounding():
    root = kupon.load(STM).explain(period=4)
    rows = of_kind(root, "days")
    assert [row.days for row in rows] == [126, 239]
    assert "1000.00 × 11.5% × 126 / 365 = 39.698630…" in rows[0].text
    assert (rows[0].steps[0].line, rows[0].steps[0].clause) == (25, "9.3")
    own = [(step.kind, str(step.value)[:10]) for step in root.steps if "round" in step.kind]
    assert own == [("unrounded", "101.904109"), ("rounding", "101.90")]


def test_a_fixing_shows_its_date_the_months_and_the_floor():
    root = kupon.load(OVK).explain(period=16)
    assert of_kind(root, "fixing")[0].value == day("2021-05-19")
    assert [f"{step.date:%Y-%m}" for step in of_kind(root, "market")] == [
        *("2020-11", "2020-12", "2021-01", "2021-02", "2021-03", "2021-04")
    ]
    assert any("max(12.62%; 0.1%) = 12.62%" in step.text for step in steps_of(root))


def test_days_at_one_rate_collapse_into_one_row():
    # The rate of 16 September 2024 reaches the bond on the 23rd.
    rows = of_kind(kupon.load(GARANT).explain(period=2), "days")
    assert [(row.days, str(of_kind(row, "market")[0].date)) for row in rows] == [
        (14, "2024-07-29"),
        (16, "2024-09-16"),
    ]
    capped = bond(HEAD + "period 1: 3 years, daily min(key_rate(T - 2 business days); 4%)")
    [row] = of_kind(capped.explain(period=1), "days")
    assert row.days == 1095 and len(of_kind(row, "market")) == 21


def test_an_unknown_is_traced_to_the_missing_value_and_an_assumed_one_is_marked():
    def key_rate(**market):
        root = kupon.load(CITYMATIC, market=kupon.Market(**market)).explain(period=9)
        [step] = [step for step in of_kind(root, "market") if "key_rate" in step.text]
        return root.status, step

    status, missing = key_rate()
    assert (status, missing.status, str(missing.date)) == ("unknown", "unknown", "2028-04-21")
    assert "--assume key_rate" in missing.text
    status, assumed = key_rate(assume="key_rate=10%")
    assert (status, assumed.status, assumed.value) == ("projected", "projected", 10)


def test_accrued_interest_as_json():
    root = run_json("explain", OVK, "--on", "2021-08-25")["explanation"]
    assert root["value"] == "58.09"
    assert any("12.62% * 1000.00 * (2021-08-25 - 2021-05-26)" in s["text"] for s in root["steps"])


def test_an_explanation_ends_in_the_amount_that_flows_gives():
    for path in REAL_BONDS:
        for edition in (0, 1):
            loaded = kupon.load(path, edition=edition)
            for period in loaded.flows().periods:
                root = loaded.explain(period=period.number)
                assert (root.value, root.status) == (period.coupon, period.status)
                rows = [step.value for step in root.steps if step.kind == "days"]
                if rows and root.value is not None:
                    assert abs(sum(rows) - root.value) <= Decimal("0.005")


def test_a_rule_with_hundreds_of_dates_is_cut_short():
    days = "; ".join(f"day {number}" for number in range(1, 365))
    root = bond(f"{THREE_YEARS}call at 100% on {days}").explain(period=1)
    rules = {step.text for step in steps_of(root) if step.line == 5}
    assert [(len(text) < 2100, text[-1]) for text in rules] == [(True, "…")]


def test_a_known_nominal_is_not_projected_by_the_rate_beside_it():
    text = HEAD + "series X in percent\nperiods 1..2: 365 days, floating X(start)\n"
    root = bond(text + "repay 50% at end(1)", assume="X=10%").explain(period=2)
    assert (root.value, root.status) == (50, "projected")
    assert {(step.value, step.status) for step in of_kind(root, "nominal")} == {(500, "known")}

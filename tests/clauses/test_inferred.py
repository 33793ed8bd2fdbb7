"""An inferred rule gives the same amounts, and none of them as known."""

import pytest

import kupon
from support import HEAD, THREE_YEARS, bond, day, run_json

SECOND = THREE_YEARS + "period 2: inferred\n"


def statuses(text, **market):
    return [period.status for period in bond(text, **market).flows().periods]


def test_only_that_periods_amounts_are_projected(write):
    first, second, _, principal = run_json("flows", write(SECOND))["bonds"][0]["flows"]
    assert (second["amount"], second["status"]) == ("100.00", "projected")
    assert "inferred" in second["reason"] and first["status"] == principal["status"] == "known"
    days = ["2021-07-01", "2022-03-15", "2023-07-01"]
    assert [bond(SECOND).accrued(day(on)).status for on in days] == ["known", "projected", "known"]


def test_what_rests_on_it_is_projected_too():
    loaded = bond(SECOND)
    assert loaded.yield_at(100, on=day("2021-01-01")).status == "projected"
    assert loaded.redeem(day("2022-03-15")).status == "projected"
    assert statuses(SECOND + "КД3 = КД2 + 1")[2] == "projected"
    assert statuses(SECOND + "period 2: coupon capitalised")[2] == "projected"


def test_it_makes_nothing_of_an_unknown_amount():
    text = HEAD + "period 1: 90 years, daily key_rate(T), inferred"
    assert statuses(text) == ["unknown"]
    [period] = bond(text, assume="key_rate=10%").flows().periods
    assert "inferred" in period.reason and "key_rate" in period.reason


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ("period 2: fixed 9%", "known"),
        ("КД2 = 90", "known"),
        ("period 2: remove inferred", "known"),
        ("period 2: 400 days", "projected"),
    ],
)
def test_an_amendment_that_states_the_income_ends_the_inference(change, status):
    assert statuses(f'{SECOND}amendment "A" effective 2021-06-01\n{change}')[1] == status


def test_in_russian():
    text = THREE_YEARS + "период 2: предположительно\nпериод 3: НКД предположительно"
    assert statuses(text) == ["known", "projected", "known"]


def test_inferred_accrual_leaves_the_coupon_known():
    loaded = bond(HEAD + "period 1: 100 days, coupon = 30, accrued inferred")
    found = loaded.accrued(day("2021-01-11"))
    assert (str(found.amount), found.status) == ("3.00", "projected")
    assert loaded.flows().periods[0].status == loaded.accrued(day("2021-01-01")).status == "known"


def test_an_inferred_price_projects_the_yield_to_that_put():
    loaded = bond(THREE_YEARS + "put at 100% on 2022-01-01, inferred")
    assert loaded.yield_at(100, on=day("2021-01-01"), to="put").status == "projected"
    assert loaded.yield_at(100, on=day("2021-01-01")).status == "known"


def test_a_file_that_has_the_word_as_a_name_still_opens():
    text = HEAD + "inferred = 7%\nperiod 1: 365 days, fixed inferred"
    [period] = kupon.loads(text).flows().periods
    assert (str(period.coupon), period.status) == ("70.00", "known")

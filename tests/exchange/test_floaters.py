"""A floater's formula is found from its first coupons, and gives the ones that were hidden."""

from datetime import date, timedelta
from fractions import Fraction

import pytest
from schedules import imported, interest, offer, schedule, to_kopeck

from kupon.market.calendar import Calendar
from support import bond, day

START, DAYS, COUNT, SHOWN = date(2024, 6, 5), 30, 17, 9
FLOATER = {"BOND_TYPE": "Флоатер"}
# The Bank of Russia's decisions, by the day that each took effect.
KEY_RATE = {
    "2023-12-18": 16,
    "2024-07-29": 18,
    "2024-09-16": 19,
    "2024-10-28": 21,
    "2025-06-09": 20,
    "2025-07-28": 18,
    "2025-09-15": 17,
    "2025-10-27": 16.5,
}
CALENDAR = Calendar()


def key_rate(when):
    return Fraction([rate for since, rate in KEY_RATE.items() if day(since) <= when][-1])


def back(when, business_days):
    return date.fromordinal(CALENDAR.shift(when.toordinal(), -business_days))


def ruonia(when):
    """Made up: it wanders below the key rate, and holds over days off."""
    fixed = back(when + timedelta(1), 1)
    return key_rate(fixed) - Fraction(fixed.toordinal() * 37 % 61, 100)


@pytest.fixture
def series(write):
    days = (date(2024, 1, 9) + timedelta(n) for n in range(700))
    rows = [f"{d},{to_kopeck(ruonia(d))}" for d in days if CALENDAR.is_business(d.toordinal())]
    return {"ruonia": write("\n".join(["date,value", *rows]), "ruonia.csv")}


def daily(income):
    return lambda start: sum(income(start + timedelta(n)) for n in range(1, DAYS + 1))


def set_ahead(rate):
    return lambda start: interest(rate(start), DAYS)


def week_before(when):
    return when - timedelta(7)


def ofz_income(when):
    fixing = week_before(when)
    return interest(ruonia(fixing), 1, year=366 if fixing.year == 2024 else 365)


USUAL = "daily key_rate(T - 7 days) + 2.5%"
FORMULAS = {
    USUAL: daily(lambda t: interest(key_rate(week_before(t)) + Fraction(5, 2), 1)),
    "daily income round(Nom * (key_rate(T - 7 days) + 3%) / 365; 0.01)": daily(
        lambda t: Fraction(to_kopeck(interest(key_rate(week_before(t)) + 3, 1)))
    ),
    "floating key_rate(start - 5 business days) + 4%": set_ahead(
        lambda start: key_rate(back(start, 5)) + 4
    ),
    "floating min(key_rate(start - 5 business days) + 4%; 24%)": set_ahead(
        lambda start: min(key_rate(back(start, 5)) + 4, 24)
    ),
    "daily ruonia(T - 7 days) + 1.3%": daily(
        lambda t: interest(ruonia(week_before(t)) + Fraction(13, 10), 1)
    ),
    "daily income Nom * ruonia(T - 7 days) / days_in_year(T - 7 days)": daily(ofz_income),
}


def amounts_by(rule):
    return [to_kopeck(FORMULAS.get(rule, rule)(START + timedelta(DAYS * n))) for n in range(COUNT)]


def published(amounts, shown=SHOWN, **more):
    values = [*map(str, amounts[:shown]), *[None] * (COUNT - shown)]
    return schedule(values, start=START, days=DAYS, **more)


def outcome(text, **market):
    return [(period.coupon, period.status) for period in bond(text, **market).flows().periods]


@pytest.mark.parametrize("rule", FORMULAS)
def test_the_hidden_coupons_are_right_and_projected(rule, series, write):
    amounts, secid = amounts_by(rule), "SU29014RMFS6" if "days_in_year" in rule else ""
    result = imported(write, published(amounts, description=FLOATER, secid=secid), series=series)
    assert f"periods 1..{COUNT}: {rule}\n" in result.text and result.inferred
    assert f"expect КД{SHOWN} = {amounts[SHOWN - 1]}" in result.text
    statuses = ["known"] * SHOWN + ["projected"] * (COUNT - SHOWN)
    assert outcome(result.text, series=series) == list(zip(amounts, statuses, strict=True))


def test_a_first_coupon_may_have_a_rate_of_its_own(write):
    amounts = [to_kopeck(interest(17, DAYS)), *amounts_by(USUAL)[1:]]
    text = imported(write, published(amounts, rates=[17] + [None] * (COUNT - 1))).text
    assert f"period 1: fixed 17%\nperiods 2..{COUNT}: {USUAL}\n" in text
    assert [amount for amount, _ in outcome(text)] == amounts


def test_a_rule_that_fits_as_well_is_named_until_a_coupon_tells_them_apart(write):
    rule = "daily key_rate(T - 5 business days) + 2%"
    amounts = amounts_by(daily(lambda t: interest(key_rate(back(t, 5)) + 2, 1)))
    assert f"#   {rule}\n#     coupon 13 would be {amounts[12]}, not" in (
        imported(write, published(amounts)).text
    )
    assert f"periods 1..{COUNT}: {rule}\n" in imported(write, published(amounts, 15)).text


@pytest.mark.parametrize("description", [FLOATER, None])
def test_a_single_coupon_is_never_a_fixed_rate(description, write):
    text = imported(
        write, published([to_kopeck(interest(20, DAYS))], 1, description=description)
    ).text
    assert "fixed" not in text and bond(text).accrued(day("2024-06-20")).status == "projected"
    assert all(status != "known" for _, status in outcome(text)[1:])


def test_a_fixed_rate_is_not_taken_for_a_floater(write):
    result = imported(write, schedule([20.96] * 4, start=date(2024, 11, 7), days=30))
    assert "periods 1..4: fixed 25.5%" in result.text and not result.inferred


def test_the_formula_stops_at_the_next_put(write):
    put = offer(str(START + timedelta(12 * DAYS + 3)))
    found = outcome(imported(write, published(amounts_by(USUAL), offers=[put])).text)
    assert [status for _, status in found[SHOWN:]] == ["projected"] * 3 + ["unknown"] * 5


def test_without_ruonia_it_names_the_command_that_gets_it(write):
    amounts = amounts_by("daily ruonia(T - 7 days) + 1.3%")
    result = imported(write, published(amounts, description=FLOATER))
    assert "`kupon data update ruonia" in result.warnings[0]
    assert "`kupon data import g_curve FILE`" in result.warnings[0]
    expected = [(amount, "known") for amount in amounts[:SHOWN]]
    assert outcome(result.text) == expected + [(None, "unknown")] * (COUNT - SHOWN)


def test_an_assumption_is_no_evidence(write):
    reply = published([to_kopeck(interest(Fraction(1237, 100), DAYS))] * 3, 3, description=FLOATER)
    assert "ruonia(" not in imported(write, reply, assume="ruonia=11.12%").text

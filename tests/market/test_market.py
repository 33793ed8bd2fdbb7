"""Series, the calendar, --as-of, --series and --assume."""

from datetime import date, timedelta
from fractions import Fraction

import pytest

import kupon
from kupon.market.assumptions import monthly_index
from kupon.market.calendar import Calendar
from support import GARANT, HEAD, OVK, STM, THREE_YEARS, bond, coupons, day, holds, run, run_json


def value_of(expression, **market):
    """The expression as a period's rate, with its status."""
    text = HEAD + f"period 1: 365 days, floating {expression}"
    period = bond(text, **market).flows().periods[0]
    return period.rate if period.rate is None else str(period.rate), period.status


@pytest.mark.parametrize(
    ("when", "is_business"),
    [
        ("2014-03-10", False),
        ("2020-04-15", True),  # Non-working by decree, but payments ran.
        ("2024-04-27", True),
        ("2024-04-29", False),
        ("2026-01-09", False),
        ("2027-02-20", True),
        ("2031-03-10", False),  # 8 March is a Saturday: the Labour Code moves it.
        ("2031-01-09", True),
        ("2150-06-12", False),
    ],
)
def test_business_days(when, is_business):
    assert Calendar().is_business(day(when).toordinal()) == is_business


def test_years_not_yet_decreed_are_provisional(write):
    text = HEAD + "period 1: until 2027-06-01\nperiod 2: until 2090-06-01\nperiods 1..2: fixed 1%"
    assert [flow.provisional for flow in bond(text).flows().flows] == [False, True, True]
    assert "provisional" in run("flows", write(text)).out
    assert "provisional" not in run("flows", STM).out


def test_a_daily_series_is_known_only_between_its_first_and_last_days():
    assert value_of("key_rate(2026-11-10)") == ("14.00", "known")
    assert value_of("key_rate(2100-01-01)") == value_of("key_rate(2013-09-16)") == (None, "unknown")


def test_latest_is_unknown_when_a_month_should_be_out():
    assert value_of("cpi(latest(cpi; 2026-10-14)) * 1%") == ("99.92", "known")
    assert value_of("cpi(latest(cpi; 2090-01-15)) * 1%") == (None, "unknown")


def test_latest_uses_publication_dates(write):
    table = write(
        "month,value,published\n2021-03,100.66,2021-04-06\n2021-04,100.58,2021-05-07", "c.csv"
    )
    assert holds("latest(cpi; 2021-05-07) = 2021-04", series={"cpi": table})
    assert holds("latest(cpi; 2021-05-06) = 2021-03", series={"cpi": table})


def test_as_of_hides_later_data(write):
    # Coupon 2 ends on 2024-10-08 and needs the key rate of 10-01.
    for as_of, expected in (("2024-10-01", ["18.93", None]), ("2024-09-30", [None, None])):
        assert coupons(kupon.load(GARANT, market=kupon.Market(as_of=day(as_of))))[1:3] == expected
    assert value_of("cpi(2021-04) * 1%", as_of=day("2021-05-14"))[1] == "unknown"
    assert value_of("cpi(2021-04) * 1%", as_of=day("2021-05-15"))[1] == "known"
    series = {"ruonia": write("date,value\n2021-06-03,5\n2021-06-04,6\n2021-06-07,7", "r.csv")}
    assert value_of("ruonia(2021-06-04)", series=series, as_of=day("2021-06-06"))[0] is None
    assert value_of("ruonia(2021-06-04)", series=series, as_of=day("2021-06-07"))[0] == "6.00"


def test_a_series_file_rules_from_its_first_row(write):
    series = {"key_rate": write("date,value\n2022-01-01,3\n2022-06-01,4", "k.csv")}
    days = ("2021-12-31", "2022-05-31", "2022-06-02")
    assert [value_of(f"key_rate({d})", series=series)[0] for d in days] == ["8.50", "3.00", None]


def test_a_gap_before_a_series_file_is_unknown(write):
    series = {"key_rate": write("date,value\n2090-01-10,3", "k.csv")}
    assert value_of("key_rate(2089-06-01)", series=series)[0] is None


def test_assumptions_apply_only_where_data_ends():
    assert value_of("key_rate(2022-03-01)", assume="key_rate=9%") == ("20.00", "known")
    assert value_of("key_rate(2090-01-01)", assume="ключевая_ставка=9,5%") == ("9.50", "projected")
    assert value_of("key_rate(2090-01-01)", assume="last") == ("14.00", "projected")
    assert value_of("1% + 0 * key_rate(2090-01-01)", assume="last") == ("1.00", "known")
    condition = "if key_rate(2090-01-01) > 1% and j > 5 then 1% else 2%"
    assert value_of(condition, assume="last") == ("2.00", "known")


@pytest.mark.parametrize(
    ("inflation", "index"), [(4, "100.33"), (0, "100"), (10, "100.80"), (-5, "99.57")]
)
def test_inflation_gives_each_month_the_rounded_twelfth_root(inflation, index):
    assert monthly_index(Fraction(inflation, 100)) == Fraction(index)


def test_inflation_carries_the_price_level_on():
    # 981.0 × 99.92% = 980.2, by August's published index; × 100.33% = 983.4.
    assert value_of("cpi_2000(2026-09) * 0.01%", assume="inflation=4%") == ("9.834", "projected")


def test_the_ruonia_index_compounds_on_business_days(write):
    series = {"ruonia_index": write("date,value\n2025-03-06,1", "i.csv")}
    # From Thursday at 0.1% a day: one day, then three days of simple interest.
    rate = "(ruonia_index(2025-03-10) - 1) * 100%"
    assert value_of(rate, series=series, assume="ruonia=36.5%") == ("0.4003", "projected")
    assert value_of(rate, series=series, assume="last")[1] == "unknown"


def test_assume_last_carries_on_an_issuers_rate():
    market = kupon.Market(assume="last")
    assert coupons(kupon.load(STM, market=market))[4:] == ["95.26", "95.00"]
    assert coupons(kupon.load(OVK, market=market))[1:14] == ["43.38"] * 13


@pytest.mark.parametrize(
    ("option", "said"),
    [
        ("--assume=key_rate=14", "add the % sign"),
        ("--assume=usd_rub=90%", "drop the % sign"),
        ("--assume=soon", "cannot assume"),
        ("--assume=keyrate=14%", "did you mean `key_rate`"),
        ("--series=key_rate", "NAME=FILE"),
    ],
)
def test_a_wrong_market_option_is_wrong_usage(option, said, write):
    result = run("flows", write(THREE_YEARS), option)
    assert result.status == 2 and said in result.err


def test_the_listing_gives_sources_and_dates():
    listing = {series["name"]: series for series in run_json("data")["series"]}
    assert listing["key_rate"]["known_through"] == "2026-11-10"
    assert listing["ruonia"]["known_through"] is None
    assert date.fromisoformat(listing["calendar"]["known_through"]) >= date(2027, 12, 31)
    for form in ("table", "json", "csv"):
        assert "reconstructed" in run("data", "--format", form).out


def test_a_value_for_a_day_that_has_not_come_is_a_scenario(write):
    today = date.today()
    days = [today + timedelta(offset) for offset in range(-20, 60)]
    for name in ("key_rate", "usd_rub"):
        table = write("date,value\n" + "".join(f"{each},9\n" for each in days), f"{name}.csv")
        unit = "1" if name == "key_rate" else "1%"
        text = f'bond "A"\nnominal 1000 RUB\nplacement {today - timedelta(9)}\n'
        text += f"periods 1..4: 10 days, daily {name}(T) * {unit}"
        flows = bond(text, series={name: table}).flows().periods
        # Period 1 ends tomorrow, whose rate is out today.
        assert [flows[0].status, flows[3].status] == ["known", "projected"]
        assert [str(each.coupon) for each in flows] == ["2.47"] * 4


def test_a_files_own_future_values_are_a_scenario_too():
    text = (
        'bond "A"\nnominal 1000 RUB\nplacement 2190-01-01\nperiod 1: 365 days, floating r(start)\n'
    )
    [period] = bond(text + "series r in percent: 2190-01-01 = 7%").flows().periods
    assert (str(period.coupon), period.status) == ("70.00", "projected")

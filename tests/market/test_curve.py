"""The OFZ curve, from tables of yields and from the exchange's parameters."""

import json
import math

import pytest

import kupon
from support import THREE_YEARS, bond, coupons, holds, run

pytestmark = pytest.mark.usefixtures("data_folder")

FLOATER = (
    'bond "x"\nnominal 1000 RUB\nplacement 2024-01-17\n'
    "periods 1..2: 73 days, floating g_curve_7y(start - 1 business day) + 1%\n"
)
PARAMETERS = "tradedate,B1,B2,B3,T1,G1,G2,G3,G4,G5,G6,G7,G8,G9\n"


@pytest.mark.parametrize(
    "table",
    [
        "date,0.25,1,7\n2024-01-16,15.1,13.2,11.5\n",
        "Дата;0,25;1;7\r\n16.01.2024;15,1;13,2;11,5\r\n",
        "tradedate,period_0.25,period_1.0,period_7.0\n2024-01-16,15.1,13.2,11.5\n",
        "date,3m,1y,7y\n2024-01-16,15.1,13.2,11.5\n",
    ],
)
def test_one_import_stores_every_tenor(table, write):
    assert run("data", "import", "g_curve", write(table, "curve.csv")).status == 0
    assert coupons(FLOATER) == ["25.00", None]
    assert holds("g_curve_3m(2024-01-16) - КБД_1г(2024-01-16) = 1.9%")
    assert not holds("g_curve_4y(2024-01-16) = 12%"), "nothing is interpolated"


@pytest.mark.parametrize(("tenor", "years"), [("3m", 0.25), ("4y", 4), ("30y", 30)])
def test_parameters_give_any_tenor(tenor, years, write):
    row = "2024-01-16,1100,250,-180,2.5,0,0,40,0,0,0,0,0,0\n"
    kupon.import_data("g_curve", write(PARAMETERS + row, "curve.csv"))
    decay = math.exp(-years / 2.5)
    points = 1100 + 70 * (2.5 / years) * (1 - decay) + 180 * decay
    points += 40 * math.exp(-(((years - 1.56) / 1.536) ** 2))
    assert holds(f"g_curve_{tenor}(2024-01-16) = {math.expm1(points / 10000):.2%}")


YIELDS = [["2024-01-16", "18:39:58", period, value] for period, value in ((0.25, 15.1), (7, 11.5))]
OF_YIELDS = ["tradedate", "tradetime", "period", "value"]
# A level of 10,000 × ln 1.115 basis points is 11.5% at every tenor.
FLAT = ["2024-01-16", 1088.544, 0, 0, 2.5, *[0] * 9]
OF_FLAT = PARAMETERS.strip().split(",")


@pytest.mark.parametrize(
    "reply",
    [
        {"yearyields": {"metadata": {}, "columns": OF_YIELDS, "data": YIELDS}},
        {
            "securities": {"columns": ["tradedate", "secid"], "data": [["2024-01-16", None]]},
            "yearyields": {"columns": OF_YIELDS, "data": []},
            "params": {"columns": OF_FLAT, "data": [FLAT]},
        },
        [{"charsetinfo": {"name": "utf-8"}}, {"params": [dict(zip(OF_FLAT, FLAT, strict=True))]}],
    ],
    ids=["yields", "parameters", "extended"],
)
def test_the_exchanges_own_reply(reply, write):
    assert run("data", "import", "g_curve", write(json.dumps(reply), "zcyc.json")).status == 0
    assert coupons(FLOATER) == ["25.00", None]
    cut = run("data", "import", "g_curve", write(json.dumps(reply)[:-9], "zcyc.json"))
    assert cut.status == 1 and "cut short" in cut.err


def test_the_curve_can_be_given_for_one_run_or_assumed(write):
    table = write("date,7y\n2024-01-16,11.5\n", "curve.csv")
    loaded = bond(FLOATER, series={"g_curve": table}, assume="g_curve=9%")
    assert coupons(loaded) == ["25.00", "20.00"]


def test_with_no_curve_the_reason_names_the_command():
    assert "kupon data import g_curve" in bond(FLOATER).flows().flows[0].reason


@pytest.mark.parametrize("name", ["g_curve", "g_curve_7y"])
def test_a_files_own_series_of_that_name_is_still_its_own(name, write):
    text = f"{THREE_YEARS}series {name} in percent\n"
    table = write("date,value\n2021-01-01,7\n", "own.csv")
    assert holds(f"{name}(placement) = 7%", text, series={name: table})


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("date,value\n2024-01-16,11.5\n", "not a table of the OFZ curve"),
        ("date,1,7\n2024-01-16,13.2,abc\n", "abc"),
        ("date,1,7\n2024-01-16,13.2,1150\n", "1150"),
        ("date,7,7y\n2024-01-16,13.2,11\n", "twice"),
        (PARAMETERS + "2024-01-16,1100,250,-180,0,0,0,0,0,0,0,0,0,0\n", "no curve"),
        (PARAMETERS.replace(",G9", "") + "2024-01-16,1100,250,-180,2,0,0,0,0,0,0,0,0\n", "G9"),
    ],
)
def test_a_faulty_table_stores_nothing(table, cause, write):
    result = run("data", "import", "g_curve", write(table, "curve.csv"))
    assert result.status == 1 and cause in result.err
    assert coupons(FLOATER) == [None, None]

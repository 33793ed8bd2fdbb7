"""What a holder books, and the price at a yield."""

from decimal import Decimal
from itertools import pairwise

import pytest

import kupon
from support import CITYMATIC, GARANT, HEAD, REAL_BONDS, STM, THREE_YEARS, bond, day, run, run_json

# 1100 in a year becomes 50, and then 1050.
EXTENDED = HEAD + (
    'periods 1..2: 365 days, fixed 10%\namendment "A" effective 2022-01-01\n'
    "periods 2..3: 365 days, fixed 5%\n"
)


def booked(path, amount, *flags):
    return run_json("diff", path, "--carrying-amount", amount, *flags)


def test_the_standards_arithmetic(write):
    diff = booked(write(EXTENDED), "1000.00")
    found = diff["modification"]
    keys = ("carrying_amount", "rate", "new_carrying_amount", "change")
    assert [found[key] for key in keys] == ["1000.00", "10.0000", "913.22", "-86.78"]
    # 1050 / 1.1 is 954.545…
    assert [list(row.values()) for row in found["schedule"]] == [
        ["2023-01-01", "913.22", "91.33", "50.00", "954.55"],
        ["2024-01-01", "954.55", "95.45", "1050.00", "0.00"],
    ]
    assert "before fees and credit losses" in diff["sentences"][-1]


def test_a_holding_beyond_a_floats_kopecks(write):
    found = booked(write(EXTENDED), 10**15, f"--quantity={10**12}")["modification"]
    # (55 + 1050) / 1.21 = 913.223140495867768…
    assert found["new_carrying_amount"] == "913223140495867.77"


@pytest.mark.parametrize("path", REAL_BONDS, ids=lambda path: path.stem)
def test_the_schedule_adds_up_at_the_rate(path):
    found = booked(path, "970 000,00", "--quantity=1000")["modification"]
    rows = [{k: v if k == "date" else Decimal(v) for k, v in r.items()} for r in found["schedule"]]
    assert (rows[0]["opening"], rows[-1]["closing"]) == (Decimal(found["new_carrying_amount"]), 0)
    start = {"date": found["on"], "closing": rows[0]["opening"]}
    for before, row in pairwise([start, *rows]):
        assert before["closing"] + row["interest"] - row["payment"] == row["closing"]
        years = (day(row["date"]) - day(before["date"])).days / 365
        growth = (1 + float(found["rate"]) / 100) ** years - 1
        assert float(row["interest"]) == pytest.approx(float(row["opening"]) * growth, rel=1e-4)


def test_it_rests_on_what_was_known_on_the_day():
    found = booked(GARANT, "1000")["modification"]
    assert (found["rate"], found["new_carrying_amount"]) == ("28.7082", "505.23")
    assert found["status"] == "projected" and found["assumptions"]
    assert (
        booked(CITYMATIC, "1500", "--rate=1%")["modification"]
        == booked(CITYMATIC, "1500")["modification"]
    )


def test_inferred_accrued_interest_has_no_bearing_on_it(write):
    text = THREE_YEARS + 'periods 1..3: accrued inferred\namendment "A" effective 2022-02-01\n'
    diff = booked(write(text + "period 3: fixed 5%\n"), "1000")
    assert (diff["modification"]["status"], diff["modification"]["assumptions"]) == ("known", [])
    assert diff["present_value_as_known"]["status"] == "projected"


def test_an_overdue_payment_counts_at_face(write):
    text = THREE_YEARS + 'amendment "A" effective 2023-01-01\nperiod 2: paid at end(3)\n'
    found = booked(write(text), "1100")["modification"]
    # 100 now and 1100 in a year become 1200 in a year.
    assert (found["rate"], found["new_carrying_amount"]) == ("10.0000", "1090.91")
    assert "due already" in booked(write(text), "100")["modification_reason"]


@pytest.mark.parametrize("amount", ["0", "-5", "98%", "1,000", "1.000", "1000.001", "many", ""])
def test_a_bad_amount_is_wrong_usage(amount):
    assert run("diff", GARANT, "--carrying-amount", amount).status == 2


def test_one_bonds_amount_for_a_holding_is_doubted():
    done = run("diff", GARANT, "--carrying-amount=1000", "--quantity=1200")
    assert "taken for 1200 bonds" in done.err
    assert not run("diff", GARANT, "--carrying-amount=1000").err


def test_with_no_day_there_is_a_reason(write):
    diff = booked(write(EXTENDED.replace(" effective 2022-01-01", "")), "1000")
    assert diff["modification"] is None and "--on" in diff["modification_reason"]


def test_a_price_at_a_yield():
    # 100 / 1.25 + 1100 / 1.25 ** 2 = 784.
    result = bond(THREE_YEARS).price_at(25, on=day("2022-01-01"))
    assert (result.price, result.dirty_price) == (Decimal("78.40"), Decimal("784.00"))


@pytest.mark.parametrize("to", [[], ["--to=put"], ["--to=maturity", "--assume=last"]])
def test_price_is_the_inverse_of_yield(to):
    common = [STM, "--on=2019-09-30", "--quantity=7", *to]
    [there] = run_json("yield", *common, "--price=99.5")["bonds"]
    [back] = run_json("price", *common, f"--yield={there['effective_yield']:.12f}")["bonds"]
    assert back == {k: pytest.approx(v) if isinstance(v, float) else v for k, v in there.items()}


def test_an_amortised_bond_is_priced_on_what_is_left():
    loaded = bond(THREE_YEARS + "repay 50% at end(1)\n")
    assert loaded.price_at("10%", on=day("2022-01-01")).price == 100


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (["--on=2019-09-30", "--yield=10", "--to=maturity"], "has not set the rate"),
        (["--on=2030-01-01", "--yield=10"], "after the bond's last day"),
        (["--on=2019-09-30", "--yield=99999999999"], "no more than the accrued"),
    ],
)
def test_with_no_price_there_is_a_reason(flags, reason):
    [result] = run_json("price", STM, *flags)["bonds"]
    assert (result["price"], result["status"]) == (None, "unknown") and reason in result["reason"]


def test_a_yield_that_looks_like_a_ratio_or_is_impossible():
    common = ["price", STM, "--on=2019-09-30"]
    assert "--yield 12" in run(*common, "--yield=0.12").err
    assert not run(*common, "--yield=0.12%").err
    assert run(*common, "--yield=-100").status == 2
    with pytest.raises(kupon.UsageError):
        kupon.load(STM).price_at(10, on=day("2019-09-30"), to="never")

"""What counts in a present value, and the roubles of a currency bond."""

import csv
import io
from decimal import Decimal

import pytest
from openpyxl import load_workbook

import kupon
from support import HEAD, THREE_YEARS, bond, day, run, run_json

# 100 and 500 are due on 2022-01-01, and 550 a year later.
HALF = HEAD + "periods 1..2: 365 days, fixed 10%\nrepay 50% at end(1)\n"


def compared(text, **options):
    return kupon.diff(bond(text, "original"), bond(text), **options)


def amended(base, effective, change):
    return f'{base}amendment "A" effective {effective}\n{change}\n'


def values(diff):
    return str(diff.present_value.old), str(diff.present_value.new)


def test_a_repayment_put_off_on_its_day_counts_and_the_coupon_beside_it_does_not():
    diff = compared(amended(HALF, "end(1)", "repay 50% at end(1) + 182"))
    # 500 + 550 / 1.1, against 500 / 1.1^(182/365) + 574.93 / 1.1.
    assert values(diff) == ("1000.00", "999.46") and not diff.present_value.reaches_threshold
    assert diff.present_value.change_percent == Decimal("-0.05")
    assert (str(diff.summary.average_life.old), str(diff.summary.average_life.new)) == (
        "0.50",
        "0.75",
    )
    assert any("count at face" in sentence for sentence in diff.sentences)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("period 1: coupon forgiven", ("600.00", "500.00")),
        ("period 1: paid at end(2)", ("600.00", "590.91")),
        ("period 1: paid in instalments 45 at end; rest at end(2)", ("600.00", "595.00")),
        ("period 2: fixed 21%", ("500.00", "550.00")),
    ],
)
def test_a_coupon_due_on_the_day_counts_if_it_changes(change, expected):
    assert values(compared(amended(HALF, "end(1)", change))) == expected


def test_an_overdue_coupon_counts_at_face():
    diff = compared(amended(HALF, "end(1) + 30", "period 1: paid at end(2)"), rate=0)
    assert values(diff) == ("650.00", "650.00")


def test_an_extension_on_the_maturity_date_is_valued_at_the_last_periods_yield():
    change = "period 4: 365 days, fixed 4.5%"
    for effective in ("end(3)", "end(3) + 1"):
        assert compared(amended(THREE_YEARS, effective, change)).present_value.rate == 10
    assert values(compared(amended(THREE_YEARS, "end(3)", change))) == ("1000.00", "950.00")


def test_a_past_rate_that_is_only_restated_stays_out():
    base = HEAD + "period 1: 365 days, set by issuer\nperiod 2: 365 days, fixed 10%\n"
    diff = compared(amended(base, "end(1) + 1", "period 1: fixed 7%"), rate=0)
    assert values(diff) == ("1100.00", "1100.00")


def test_a_later_day_leaves_out_what_was_settled_and_says_so():
    text = amended(THREE_YEARS, "placement", "periods 1..3: fixed 21%")
    diff = compared(text, on=day("2023-01-01"))
    assert values(diff) == ("1000.00", "1100.00")
    assert any("leaves out changed payments" in sentence for sentence in diff.sentences)


def test_of_two_files_a_payment_put_off_counts_but_a_different_past_does_not():
    deferred, dearer = THREE_YEARS + "period 1: paid at end(3)", THREE_YEARS.replace("10%", "20%")
    old, options = bond(THREE_YEARS), {"on": day("2022-06-01"), "rate": 0}
    assert values(kupon.diff(old, bond(deferred), **options)) == ("1300.00", "1300.00")
    assert values(kupon.diff(old, bond(dearer), **options)) == ("1200.00", "1400.00")


DOLLARS = HEAD.replace("RUB", "USD") + "period 1: 365 days, fixed 10%\n"
IN_ROUBLES = DOLLARS + "paid in roubles at the rate on T\n"
FROZEN = "paid in roubles at the rate on 2021-06-01"


@pytest.fixture
def frozen_rate(write):
    rates = write("date,value\n2021-06-01,80\n2022-01-01,90", "usd.csv")
    return "diff", write(amended(IN_ROUBLES, "2021-06-01", FROZEN)), f"--series=usd_rub={rates}"


def test_roubles_are_in_the_payments_the_totals_and_the_sentences(frozen_rate):
    diff = run_json(*frozen_rate)
    pairs = [(f["kind"], f["roubles"]["old"], f["roubles"]["new"]) for f in diff["flows"]]
    assert pairs == [("coupon", "9000.00", "8000.00"), ("principal", "90000.00", "80000.00")]
    assert [diff["summary"]["roubles"][side] for side in ("old", "new")] == ["99000.00", "88000.00"]
    assert "from 99000.00 to 88000.00 RUB (-11000.00)" in " ".join(diff["sentences"])
    assert "No known payment changes." not in diff["sentences"]


def test_every_format_shows_the_roubles(frozen_rate):
    for format in ("table", "html"):
        out = run(*frozen_rate, f"--format={format}").out
        assert all(figure in out for figure in ("9000.00", "80000.00", "-11000.00"))
    rows = csv.DictReader(run(*frozen_rate, "--format=csv").out.splitlines())
    assert [(row["old_rub"], row["new_rub"]) for row in rows][1] == ("90000.00", "80000.00")
    book = load_workbook(io.BytesIO(run(*frozen_rate, "--format=xlsx").data))
    assert ("Total paid in roubles", 99000, 88000, -11000) in book["Totals and value"].values


def test_roubles_that_are_not_known_are_not_called_unchanged():
    diff = compared(amended(DOLLARS, "2021-06-01", FROZEN))
    assert [(f.roubles.old_status, f.roubles.new_status) for f in diff.flows] == [
        (None, "unknown")
    ] * 2
    assert any("total in roubles is unknown" in sentence for sentence in diff.sentences)


def test_another_rate_for_a_past_payment_changes_the_past(write):
    rates = write("date,value\n2021-06-01,80\n2022-01-01,90", "usd.csv")
    text = amended(IN_ROUBLES + "period 2: 365 days, fixed 10%\n", "2022-02-01", FROZEN)
    [warning] = bond(text, series={"usd_rub": rates}).warnings()
    assert "9000.00 becomes 8000.00" in warning.message

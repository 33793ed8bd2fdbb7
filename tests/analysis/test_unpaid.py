"""What a diff says of coupons and principal that are not paid, and of a maturity in doubt."""

import pytest

import kupon
from support import HEAD, THREE_YEARS, bond, run

AMENDED = 'amendment "A" effective day 100\n'
AUTOCALL = "series px sparse\nredeem early at 100% on end(1) if px(T) > 100\n"


def compared(text):
    return kupon.diff(bond(text, "original"), bond(text))


@pytest.mark.parametrize("size", ["50%", "500"])
def test_a_capitalised_coupon_changes_no_repayment(size):
    result = compared(f"{THREE_YEARS}period 2: repay {size}\n{AMENDED}period 1: coupon capitalised")
    assert [term.subject for term in result.terms] == ["payment"]
    assert result.flows[0].change == "capitalised"
    assert "Coupons capitalised: 100.00 RUB." in result.sentences


def test_the_summary_gives_what_is_forgiven_and_written_off(write):
    text = f"{THREE_YEARS}{AMENDED}periods 1..2: coupon forgiven\nwrite down 30% at end(2)"
    result = compared(text)
    assert [flow.change for flow in result.flows[:2]] == ["forgiven"] * 2
    summary = result.summary
    assert [str(summary.forgiven.new), str(summary.written_down.new)] == ["200.00", "300.00"]
    assert summary.forgiven.old == 0 and summary.capitalised is None
    assert "прощён" in run("diff", write(text), "--lang=ru").out


def test_an_undecided_autocall_leaves_the_maturity_unknown(write):
    text = THREE_YEARS + AUTOCALL + AMENDED + "period 4: 365 days, fixed 10%"
    result = compared(text)
    assert (result.summary.maturity_status.old, bond(text).maturity_status) == ("unknown",) * 2
    assert not any("Maturity moves" in sentence for sentence in result.sentences)
    for page in (kupon.flows_html(bond(text)), run("diff", write(text)).out):
        assert "unknown, 2024-12-31 at the latest" in page
    assert bond(text).yield_at(100, on="2021-06-01").to_date is None
    assert bond(text, assume="px=90").maturity_status == "projected"
    assert bond(text.replace("sparse", "sparse: 2022-01-01 = 90")).maturity_status == "known"


@pytest.mark.parametrize(
    "twice",
    [
        "period 3: until 2024-01-0{}",
        "periods 1..3: until placement + 365 * j + {} - 1",
        "maturity day 1095\nmaturity 2024-01-0{}",
    ],
)
def test_a_term_that_is_stated_in_two_ways_is_checked(twice, write):
    assert run("check", write(THREE_YEARS + twice.format(1)), "--strict").status == 0
    assert "difference -3 days" in run("check", write(THREE_YEARS + twice.format(4))).err


@pytest.mark.parametrize(("years", "status"), [(5, 0), (4, 1)])
def test_a_perpetuals_open_range_may_state_its_length_twice(years, status, write):
    periods = f"periods from 1: 5 years, until start + {years} years, fixed 10%"
    path = write(f"{HEAD}perpetual\n{periods}")
    assert [run(command, path).status for command in ("check", "flows")] == [status] * 2

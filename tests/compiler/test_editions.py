"""How an amendment is laid over the edition before it."""

import pytest

import kupon
from support import HEAD, THREE_YEARS, accrued, bond, checked, coupons, day, payments

SPLIT = THREE_YEARS + "КД1 = split at day 73\nperiod 1.1: fixed 20%\n"


def amended(text, lines, effective=""):
    return f'{text}\namendment "A" {effective}\n{lines}\n'


def test_only_the_named_aspect_of_the_named_period_changes():
    text = amended(THREE_YEARS, "period 2: 73 days")
    assert coupons(text) == ["100.00", "20.00", "100.00"]
    assert coupons(bond(text, "original")) == ["100.00"] * 3


def test_order_within_an_edition_does_not_matter():
    lines = (SPLIT + "S = 2%\nperiod 1.2: fixed S\nrepay 10% at end(1)").splitlines()
    assert (
        coupons("\n".join(lines))
        == coupons("\n".join(reversed(lines)))
        == ["56.00", "90.00", "90.00"]
    )


def test_a_new_rate_drops_the_split_and_the_coupon_formula():
    assert coupons(amended(SPLIT + "КД2 = 7", "periods 1..2: fixed 5%"))[:2] == ["50.00", "50.00"]


def test_a_new_rate_of_a_part_keeps_the_split():
    assert coupons(amended(SPLIT, "period 1.2: fixed 5%"))[0] == "80.00"


def test_a_new_coupon_formula_drops_the_split_the_accrued_formula_and_the_rate():
    loaded = bond(amended(SPLIT + "period 1: accrued = 1", "КД1 = 50"))
    first = loaded.flows().periods[0]
    assert (str(first.coupon), first.rate, accrued(loaded, "2021-03-15")) == (
        "50.00",
        None,
        "10.00",
    )


def test_a_coupon_formula_that_uses_the_rate_keeps_it():
    loaded = bond(amended(THREE_YEARS, "HALF = rate / 2\nКД1 = Nom * HALF"))
    assert (coupons(loaded)[0], loaded.flows().periods[0].rate) == ("50.00", 10)


REPAID = THREE_YEARS + "repay 10% at day 100\nperiods 1..2: repay 20%"


@pytest.mark.parametrize(
    ("effective", "line", "amounts"),
    [
        ("effective day 400", "repay 5% at day 800", ["100.00", "200.00", "50.00", "650.00"]),
        ("effective day 365", "repay 5% at day 800", ["100.00", "50.00", "850.00"]),
        ("effective day 400", "repay 5% at day 200", ["100.00", "50.00", "850.00"]),
        ("", "period 2: repay 5%", ["50.00", "950.00"]),
        ("effective day 400", "remove repayments", ["1000.00"]),
        ("", "period 1: fixed 1%", ["100.00", "200.00", "200.00", "500.00"]),
        ("", "remove periods 2..3", ["100.00", "900.00"]),
    ],
)
def test_which_repayments_an_amendment_replaces(effective, line, amounts):
    assert [a for _, a in payments(amended(REPAID, line, effective), "principal")] == amounts


def test_removals():
    text = THREE_YEARS + 'nominal indexed by 2\nperiods 1..2: put at 100%, event "E" at end\n'
    loaded = bond(
        amended(text, 'remove indexation\nperiod 1: remove put\nperiod 2: remove event "E"')
    )
    assert coupons(loaded) == ["100.00"] * 3
    assert [(e.kind, e.period) for e in loaded.events() if e.kind in ("put", "event")] == [
        ("event", 1),
        ("put", 2),
    ]


def test_removing_a_fixing_and_an_accrued_formula_restores_the_defaults():
    text = THREE_YEARS + "period 1: fixing start - 5, accrued = 1"
    loaded = bond(amended(text, "period 1: remove fixing, remove accrued"))
    assert accrued(loaded, "2021-03-15") == "20.00"
    assert "fixing" not in {event.kind for event in loaded.events()}


def test_a_removed_period_can_be_stated_anew():
    text = amended(
        THREE_YEARS + "period 3: put at 100%", "remove period 3\nperiod 3: 73 days, fixed 5%"
    )
    assert coupons(text)[2] == "10.00"
    assert "put" not in {event.kind for event in bond(text).events()}


DEFINED = HEAD + "S = 10%\nperiods 1..3: 365 days, fixed S\nexpect КД1 = 100"


def test_a_definition_is_replaced_for_all_periods_with_a_warning():
    text = amended(DEFINED, "S = 5%", "effective 2022-06-01")
    assert coupons(text) == ["50.00"] * 3
    result = checked(text)
    [warning] = result.diagnostics
    assert result.ok and result.expects_held == 1  # The expect belongs to the original.
    assert "2022-01-01, 100.00 becomes 50.00" in warning.message
    [warning] = checked(amended(DEFINED, "S = 5%", "effective 2022-01-01")).diagnostics
    assert "interest accrued" in warning.message and "0.27 becomes 0.14" in warning.message
    assert not checked(amended(DEFINED, "S = 5%", "effective 2021-01-01")).diagnostics


CHAIN = THREE_YEARS + (
    'amendment "First" effective 2021-06-01\nperiod 3: fixed 1%\n'
    'amendment "Second" effective 2022-06-01\nperiod 3: fixed 2%\n'
)


@pytest.mark.parametrize(
    ("edition", "last"),
    [
        (None, "20.00"),
        ("latest", "20.00"),
        ("original", "100.00"),
        (1, "10.00"),
        ("1", "10.00"),
        ("First", "10.00"),
    ],
)
def test_choosing_an_edition(edition, last):
    assert coupons(bond(CHAIN, edition))[2] == last


@pytest.mark.parametrize(
    ("as_of", "edition"), [("2021-05-31", 0), ("2021-06-01", 1), ("2030-01-01", 2)]
)
def test_as_of_takes_the_edition_in_force(as_of, edition):
    assert bond(CHAIN, as_of=day(as_of)).edition == edition


def test_as_of_needs_effective_dates():
    with pytest.raises(kupon.KuponError, match="no effective date"):
        bond(amended(THREE_YEARS, ""), as_of=day("2022-01-01"))


def test_a_missing_edition_lists_the_others():
    with pytest.raises(kupon.KuponError, match="2 «Second»"):
        bond(CHAIN, "Third")


def test_amendments_take_effect_in_order():
    with pytest.raises(kupon.KuponError, match="before the one above it"):
        bond(CHAIN.replace("2022-06-01", "2021-02-01"))

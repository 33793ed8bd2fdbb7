"""The diff: terms by meaning, payments, and value."""

import pytest

import kupon
from support import CITYMATIC, GARANT, HEAD, OVK, STM, THREE_YEARS, bond, day, run, run_json


def amendment(old, lines, effective="effective 2021-01-01", **options):
    new = bond(f'{old}\namendment "A" {effective}\nclause "7"\n{lines}')
    return kupon.diff(new.in_edition(0), new, **options)


def test_garant_invest():
    diff = run_json("diff", GARANT)
    summary, value = diff["summary"], diff["present_value"]
    assert summary["maturity"] == {"old": "2026-07-30", "new": "2030-07-30"}
    assert summary["coupons"] == {"old": "445.62", "new": "662.10"}
    assert summary["average_life"] == {"old": "1.15", "new": "5.15"}  # 420 and 1881 days
    keys = ("on", "rate", "old", "new", "change_percent", "reaches_threshold")
    assert [value[key] for key in keys] == [
        "2025-06-05",
        "23.3281",
        "1000.00",
        "598.56",
        "-40.14",
        True,
    ]
    assert len(diff["terms"]) <= 10
    assert {
        "subject": "rate",
        "name": None,
        "periods": list(range(12, 25)),
        "old": "daily key_rate(T - 7 days) + S, where S = 4.5%",
        "new": "fixed 10%",
        "clause": "5.4 В",
    } in diff["terms"]
    assert [period["change"] for period in diff["periods"]] == ["changed"] * 14 + ["added"] * 43
    at_25 = run_json("diff", GARANT, "--rate", "25%")["present_value"]
    assert (at_25["old"], at_25["new"]) == ("986.30", "567.13")


def test_the_terminal_opens_with_sentences():
    opening = run("diff", GARANT).out.partition("Terms\n")[0]
    for said in (
        "2026-07-30 to 2030-07-30",
        "IFRS 9 B3.3.6",
        "before fees, not an accounting opinion",
    ):
        assert said in opening


def test_a_deferred_payment_reads_as_moved():
    diff = run_json("diff", OVK)
    assert diff["moves"] == [
        {
            "kind": "coupon",
            "period": 15,
            "amount": "26.63",
            "old_due": "2021-05-26",
            "new_due": "2021-11-24",
        }
    ]
    assert [(f["due"], f["change"], f["old"], f["new"]) for f in diff["flows"]] == [
        ("2021-05-26", "moved", "26.63", None),
        ("2021-11-24", "changed", None, "89.56"),
    ]
    assert diff["summary"]["coupons"] == {"old": None, "new": None}


@pytest.mark.parametrize(
    ("path", "flags"),
    [(STM, "--assume last"), (CITYMATIC, "--assume inflation=4% --assume key_rate=14%")],
)
def test_the_named_flags_project_what_is_unknown(path, flags):
    diff = run_json("diff", path)
    assert diff["present_value"] is None and f"`{flags}`" in diff["present_value_reason"]
    assert run_json("diff", path, *flags.split())["present_value"]["status"] == "projected"


BASE = "S = 0,1%\nperiods 1..4: 30 days, daily key_rate(T - 7 days) + S"
TEN = "periods 1..4: 30 days, fixed 10%"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (BASE, "periods 3..4, 1..2: daily key_rate(T - 7 days) + 0.10%\nperiods 1..4: 30 days"),
        (BASE, "периоды 1-4: 30 дней, ежедневно Спред + ключевая_ставка(D - 7)\nСпред = 1% / 10"),
        (BASE, BASE.replace("30 days", "until placement + 30 * j") + "\nmaturity day 120"),
        (TEN, TEN.replace("fixed", "floating")),
        (
            TEN,
            TEN + ", paid at end, redeem at 100%, record end - 1 business day, day count ACT/365",
        ),
        (
            TEN,
            TEN
            + ", coupon = 10% * Nom * 30 / 365 / 100%, accrued = Nom * rate * (T - start) / 365",
        ),
        (TEN + ", repay 250", TEN + "\nperiods 1..3: repay 25%"),
        (TEN + "\nperiod 1: paid at end(4)", TEN + "\nperiod 1: paid at 2021-05-01"),
        (TEN + "\nperiod 1: put at 100%", TEN + "\nperiod 1: put at Nom, purchase at end"),
        (TEN + ", accrued pro rata, coupon = 5", TEN + ", accrued pro rata, coupon = 5.00 RUB"),
        (
            "periods 1..2: 1 year, fixed j * 1%",
            "periods 1..2: 12 months\nperiod 1: fixed 1%\nperiod 2: fixed 2%",
        ),
        (
            "period 1: 9 days, floating max((key_rate(start) + 1%) * 2; 3%)",
            "period 1: 9 days, floating max(3%; 2% + 2 * key_rate(start))",
        ),
    ],
)
def test_rewording_is_no_change(old, new):
    diff = kupon.diff(bond(HEAD + old), bond(HEAD + new))
    assert not diff.differs, diff.terms


UNKNOWN = HEAD + 'periods 1..3: 365 days, set by issuer, event "E" at end\nperiod 1: put at 100%'


@pytest.mark.parametrize(
    ("line", "subject", "periods"),
    [
        ("quantity 5", "quantity", ()),
        ("nominal 500", "nominal", ()),
        ("period 3: 300 days", "maturity", ()),
        ("period 3: 300 days", "length", (3,)),
        ("periods 2..3: floating ruonia(start)", "rate", (2, 3)),
        ("КД2 = split at day 400", "split", (2,)),
        ("КД2 = unknown", "coupon", (2,)),
        ("period 2: accrued pro rata", "accrued", (2,)),
        ("period 1: paid at end(2)", "payment", (1,)),
        ("period 1: paid at end(2), deferred interest 1%", "interest", (1,)),
        ("period 1: record end - 9", "record", (1,)),
        ("period 2: fixing start - 9", "fixing", (2,)),
        ("day count 30/360", "day_count", (1, 2, 3)),
        ("nominal indexed by cpi(T) / 100", "indexation", ()),
        ("repay 10% at day 5", "repay", ()),
        ("write down 10% at day 5", "write_down", ()),
        ("period 2: redeem at 101%", "redeem", (2,)),
        ("period 1: put at 100%, notice in last 9 days", "put", (1,)),
        ("period 1: remove put", "put", (1,)),
        ("call at 100% on day 5", "call", ()),
        ('periods 1..2: event "E" at end - 1', "event", (1, 2)),
        ('period 3: remove event "E"', "event", (3,)),
        ('event "F" at T, every 1 year from day 1 until day 900', "event", ()),
        ("remove period 3", "period", (3,)),
        ("series X: 2021-01-01 = 5", "series", ()),
    ],
)
def test_every_statement_shows_with_its_clause_though_amounts_are_unknown(line, subject, periods):
    rows = [(t.subject, t.periods, t.clause) for t in amendment(UNKNOWN, line).terms]
    assert (subject, periods, "7") in rows and len(rows) <= 2


def test_a_changed_definition_shows_on_the_rules_that_use_it():
    [term] = amendment(HEAD + 'clause "1"\n' + BASE, "S = 2%").terms
    assert (term.subject, term.periods, term.clause) == ("rate", (1, 2, 3, 4), "7")
    assert term.old.endswith("S = 0.1%") and term.new.endswith("S = 2%")


def test_a_rule_does_not_change_because_its_period_moves():
    diff = amendment(
        THREE_YEARS + "periods 1..3: fixing start - 5, put at 100%", "period 1: 300 days"
    )
    assert [term.subject for term in diff.terms] == ["maturity", "length"]


@pytest.mark.parametrize(("share", "reaches"), [("10%", True), ("9.99%", False)])
def test_the_threshold(share, reaches):
    diff = amendment(HEAD + "maturity 2022-01-01", f"write down {share} at day 1", rate=25)
    assert str(diff.present_value.old) == "800.00"
    assert diff.present_value.reaches_threshold == reaches


def test_without_an_effective_date_the_day_must_be_given():
    assert "--on" in amendment(THREE_YEARS, "КД1 = 0", "").present_value_reason
    value = amendment(THREE_YEARS, "КД3 = 210", "", on=day("2023-01-01")).present_value
    assert [str(x) for x in (value.rate, value.old, value.new)] == ["10.0000", "1000.00", "1100.00"]


def test_the_warning_about_the_past_is_repeated(write):
    path = write(THREE_YEARS + 'amendment "A" effective 2023-06-01\nperiods 1..3: fixed 5%')
    result = run("diff", path)
    assert result.status == 0 and "changes 2 payments due before its effective date" in result.err


def test_any_two_editions_or_files_and_the_exit_code(write):
    path = write(THREE_YEARS + 'amendment "A"\nКД1 = 1\namendment "B"\nКД2 = 2')
    dues = [
        [f["due"] for f in run_json("diff", path, *o)["flows"]]
        for o in ([], ["--old=0"], ["--new=A"])
    ]
    assert dues == [["2023-01-01"], ["2022-01-01", "2023-01-01"], ["2022-01-01"]]
    other = write(THREE_YEARS, "other.terms")
    assert run("diff", other, path).status == 0
    assert run("diff", other, path, "--exit-code").status == 1
    assert run("diff", other, path, "--new", "original", "--exit-code").status == 0
    assert "no earlier edition" in run("diff", other).err

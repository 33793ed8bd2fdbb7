"""Checks against published material in ../shared, which is not part of the repository."""

import csv
import gzip
import json
from collections import Counter
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal

import pytest

import kupon
from kupon.market.calendar import Calendar
from support import CITYMATIC, GARANT, ROOT, TERMS, run, run_json

SHARED = ROOT.parent / "shared"
MARKET, MOEX = SHARED / "market", SHARED / "moex"


def table(path):
    with open(path, encoding="utf-8") as file:
        return [row[:2] for row in csv.reader(file)][1:]


def test_the_calendar_agrees_on_every_day():
    kinds, calendar = dict(table(MARKET / "calendar_ru.csv")), Calendar()
    day = date(2013, 1, 1)
    while day.year <= 2027:
        expected = {"holiday": False, "working": True}.get(kinds.get(str(day)), day.weekday() < 5)
        assert calendar.is_business(day.toordinal()) == expected, day
        day += timedelta(1)


@pytest.mark.parametrize("path", sorted((SHARED / "spec/examples").iterdir()), ids=lambda p: p.stem)
def test_the_examples_of_the_spec_pay_what_the_shipped_files_do(path):
    assert kupon.check(path).ok
    assert kupon.load(path).flows().flows == kupon.load(TERMS / path.name).flows().flows


@pytest.mark.parametrize("sample", ["tenors", "dynamic"])
def test_each_table_of_the_curve_gives_rosnanos_coupons(data_folder, sample):
    assert run("data", "import", "g_curve", MARKET / f"samples/zcyc_{sample}.csv").status == 0
    periods = kupon.load(TERMS / "patterns/g-curve.terms").flows().periods
    assert [str(period.coupon) for period in periods[1:]] == ["42.38", "42.18", "38.20"]


def test_with_market_data_every_expect_of_the_patterns_holds():
    series = [f"--series={name}={MARKET / name}.csv" for name in ("ruonia", "ruonia_index")]
    series.append(f"--series=g_curve={MARKET}/samples/zcyc_tenors.csv")
    files = run_json("check", TERMS, *series)["files"]
    assert all(file["expects_held"] and not file["diagnostics"] for file in files)


@pytest.mark.parametrize(
    ("name", "sample", "count"),
    [
        ("ruonia", "RC_F11_01_2010_T04_07_2025.xlsx", 3812),
        ("ruonia_index", "cbr_ruonia_index.xlsx", 2282),
        ("cpi", "ipc_mes_02-2026.xlsx", 314),
    ],
)
def test_workbooks_import_to_the_published_values(data_folder, name, sample, count):
    assert run("data", "import", name, MARKET / "samples" / sample).status == 0
    stored, published = (
        dict(table(data_folder / f"{name}.csv")),
        dict(table(MARKET / f"{name}.csv")),
    )
    common = stored.keys() & published.keys()
    assert len(common) == count
    assert all(Decimal(stored[key]) == Decimal(published[key]) for key in common)


@pytest.mark.parametrize("sample", ["cbr_keyrate_table.html", "KeyRateXML_response.xml"])
def test_key_rate_samples_revise_nothing(data_folder, sample):
    change = kupon.import_data("key_rate", MARKET / "samples" / f"EXCERPT_{sample}")
    assert change.values >= 5 and not change.revisions and not change.has_gaps


def test_the_monthly_workbook_is_refused_as_the_key_rate(data_folder):
    [sample] = (MARKET / "samples").glob("cbr_inflation*")
    result = run("data", "import", "key_rate", sample)
    assert result.status == 1 and "no effective dates" in result.err


@pytest.mark.parametrize("year", [2020, 2024])
def test_xmlcalendar_agrees_with_the_library(data_folder, year):
    assert not kupon.import_data(
        "calendar", MARKET / f"samples/xmlcalendar_ru_{year}.xml"
    ).revisions
    published = [row for row in table(MARKET / "calendar_ru.csv") if row[0].startswith(str(year))]
    assert table(data_folder / "calendar.csv") == published


def rows(reply, block):
    return [dict(zip(reply[block]["columns"], row, strict=True)) for row in reply[block]["data"]]


def cents(value):
    return value if value is None else Decimal(str(value)).quantize(Decimal("0.01"), ROUND_HALF_UP)


def test_every_reply_imports_or_says_why_not(write):
    outcomes = Counter()
    with gzip.open(MOEX / "replies.jsonl.gz") as file:
        cases = [json.loads(line) for line in file]
    for case in cases:
        result = run("import", "moex", write(json.dumps(case["reply"]), "reply.json"))
        doubts = [line for line in result.err.splitlines() if "kupon data" not in line]
        outcomes[case["shape"], result.status, any("warning" in line for line in doubts)] += 1
        if result.status:
            assert ("limit=unlimited" in result.err) == (case["shape"] == "cut short"), case["id"]
            continue
        path = write(result.out)
        assert kupon.check(path).ok, case["id"]
        flows = kupon.load(path).flows(horizon=date(2150, 1, 1)).flows
        ours = {(f.kind, str(f.due)): f for f in flows}
        for row in rows(case["reply"], "coupons"):
            flow = ours["coupon", row["coupondate"]]
            if row["value"] is None:
                assert flow.status != "known", case["id"]
            elif "indexed by INDEX" not in result.out or flow.status == "known":
                assert flow.amount == cents(row["value"]), case["id"]
        repaid = {r["amortdate"]: cents(r["value"]) for r in rows(case["reply"], "amortizations")}
        assert {due: f.amount for (kind, due), f in ours.items() if kind == "principal"} == {
            due: None if "indexed by INDEX" in result.out else amount
            for due, amount in repaid.items()
            if amount
        }, case["id"]
    assert outcomes == {
        ("whole", 0, False): 656,
        ("no coupons", 0, False): 134,
        ("cut short", 1, False): 178,
        ("no redemption", 0, True): 18,
        ("principal differs", 0, True): 1,
        # These are ОФЗ-ИН, whose index is found.
        ("principal differs", 0, False): 2,
    }


def from_the_market(isin, write):
    with gzip.open(MOEX / "market.jsonl.gz") as file:
        case = next(json.loads(line) for line in file if isin.encode() in line)
    return case, kupon.import_moex(write(json.dumps(case["reply"]))).text


def test_the_yield_to_a_put_is_the_exchanges(write):
    case, text = from_the_market("RU000A0JXTY7", write)
    result = kupon.loads(text).yield_at(str(case["price"]), on=date(2026, 2, 24))
    assert (round(result.effective_yield, 2), result.to) == (15.60, "put")


def test_an_offer_at_34_is_for_all_that_is_outstanding(write):
    _, text = from_the_market("RU000A106144", write)
    assert "# call at 100% on 2026-03-26  # this is the redemption at maturity" in text


def test_the_xml_reply_imports_and_a_missing_block_is_named():
    assert kupon.loads(kupon.import_moex(MOEX / "bondization_recast.xml").text).flows().periods
    result = run("import", "moex", SHARED / "faults/data/iss-coupons-only.json")
    assert result.status == 1 and "`amortizations` is missing" in result.err


def test_citymatic_reconciles_but_for_the_repayment():
    result = kupon.reconcile(kupon.load(CITYMATIC), MOEX / "bondization_RU000A0JWJF9.json")
    assert result.coupons_agreed == 6
    assert [(m.problem, str(m.date), str(m.terms)) for m in result.mismatches] == [
        ("only_in_terms", "2023-04-30", "439.78")
    ]


def test_garant_agrees_with_the_rows_of_its_cut_reply():
    result = kupon.reconcile(kupon.load(GARANT), MOEX / "bondization_RU000A109791.json")
    assert result.partial and not result.mismatches
    assert result.coupons_agreed + result.unpublished == 20


@pytest.mark.parametrize(
    "sample", ["SU26233_with_metadata", "long", "RU000A108YZ4_amortising_20rows"]
)
def test_cut_samples_are_refused(sample):
    result = run("import", "moex", MOEX / f"bondization_{sample}.json")
    assert result.status == 1 and "limit=unlimited" in result.err


def test_few_real_bonds_get_a_warning():
    with open(SHARED / "conformance/cases.jsonl", encoding="utf-8") as file:
        texts = [json.loads(line)["terms"] for line in file]
    market = kupon.Market()
    warned = [text for text in texts if kupon.loads(text, market=market).warnings()]
    assert len(warned) < len(texts) / 100


@pytest.mark.parametrize("name", ["ruonia", "ruonia_index", "key_rate", "cpi", "cpi_2000"])
def test_no_guard_doubts_the_published_series(name, data_folder):
    change = kupon.import_data(name, MARKET / f"{name}.csv")
    assert (change.warnings, change.revisions, change.has_gaps) == ((), (), False)

"""Importing the exchange's replies. The schedules are made up, unless a bond is named."""

import json
from datetime import date

import pytest
from schedules import ISIN, VARIED, as_csv, as_json, as_xml, imported, offer, schedule

import kupon
from support import accrued, bond, coupons, day, payments, run

IMPORTED = f'''\
# From the Moscow Exchange's schedule; check it against the decision.
bond """Ромашка"" ООО 01"
isin {ISIN}
nominal 1000 RUB
placement 2021-01-01
maturity 2022-01-01

periods 1..5: 73 days

periods 1..2: fixed 10%
period 3: fixed 8%
period 4: fixed 6.17%
period 5: set by issuer
# Inferred: the schedule does not show how these coupons accrue from day to day.
period 4: accrued inferred

periods 2..3: repay 250

put at 100% on 2021-08-10, notice from 2021-08-02 to 2021-08-06
put at unknown on 2021-09-01
# put at 100% on 2021-10-01  # cancelled, repeated or outside the bond's life
'''


@pytest.mark.parametrize(
    "form",
    [as_json, as_csv, as_xml, lambda blocks: json.dumps([{"charsetinfo": {}}, blocks])],
    ids=["json", "csv", "xml", "extended"],
)
def test_each_form_imports_to_the_same_short_file(form, write):
    assert run("import", "moex", write(form(VARIED), "reply"))[:2] == (0, IMPORTED.encode())
    assert coupons(IMPORTED) == ["20.00", "20.00", "12.00", "6.17", None]
    assert not kupon.format_file(write(IMPORTED), write=False)


def test_rows_that_a_spreadsheet_saved_as_single_cells(write):
    lines = as_csv(VARIED).decode("cp1251").splitlines()
    saved = ['"{}"'.format(line.replace('"', '""')) if '"' in line else line for line in lines]
    assert kupon.import_moex(write("\n".join(saved), "reply.csv")).text == IMPORTED


def test_an_amount_stands_where_no_rate_gives_it(write):
    assert "period 1: coupon = 20.01" in imported(write, schedule([20.01])).text


def test_a_bond_with_no_coupons(write):
    text = imported(write, schedule([], {100: 400, 200: 600})).text
    assert payments(text, "principal") == [("2021-04-11", "400.00"), ("2021-07-20", "600.00")]


def test_a_principal_that_differs_from_the_nominal_draws_a_warning(write):
    result = imported(write, schedule([20], {73: 1026.15}))
    assert "1026.15" in result.warnings[0] and "# Warning" in result.text
    [principal] = [flow for flow in bond(result.text).flows().flows if flow.kind == "principal"]
    assert (str(principal.amount), principal.status) == ("1026.15", "projected")
    assert bond(result.text).accrued(day("2021-02-01")).status != "known"


def test_an_ofz_that_follows_prices_is_written_as_indexed(write):
    """ОФЗ-ИН 52003: its first three coupons, and two at a later day's nominal."""
    ends = [date(2021, 1, 27), date(2021, 7, 28), date(2022, 1, 26), date(2022, 7, 27)]
    published = schedule(
        [11.62, 13.13, 13.59, 13.8, 13.8],
        {896: 1107.03},
        start=date(2020, 8, 12),
        ends=[*ends, date(2023, 1, 25)],
        rates=[2.5] * 5,
        secid="SU52003RMFS9",
    )
    text = imported(write, published).text
    assert "nominal indexed by INDEX" in text and "expect КД3 = 13.59" in text
    later = bond(text).flows().periods[3]
    assert (str(later.coupon), later.status) == ("15.45", "projected")
    result = kupon.reconcile(bond(text), write(as_json(published), "reply.json"))
    assert not result.mismatches and any("15.45 in the terms, and 13.80" in n for n in result.notes)
    wrong = bond(text.replace("periods 1..5: fixed", "period 4: fixed 3%\nperiods 1..3, 5: fixed"))
    assert [m.period for m in kupon.reconcile(wrong, write(as_json(published))).mismatches] == [4]


@pytest.mark.parametrize(("secid", "expected"), [("SU26232RMFS7", "23.02"), (ISIN, "23.01")])
def test_a_fixed_ofz_accrues_pro_rata(secid, expected, write):
    """The exchange's figure for ОФЗ 26232."""
    published = schedule([29.92] * 4, start=date(2025, 10, 8), days=182, rates=[6] * 4, secid=secid)
    assert accrued(imported(write, published).text, "2026-02-25") == expected


def test_a_yearly_coupon_in_euros_accrues_by_its_days(write):
    ends = [date(year, 3, 20) for year in (2023, 2024, 2025)]
    published = schedule(
        [25] * 3, start=date(2022, 3, 20), ends=ends, rates=[2.5] * 3, faceunit="EUR"
    )
    # 25 × 184 / 366, where 30/360 gives 12.50.
    assert accrued(imported(write, published).text, "2023-09-20") == "12.57"


PERPETUAL = {"BOND_SUBTYPE": "Бессрочные"}


def test_a_perpetual_has_later_periods_whose_rate_is_unknown(write):
    result = imported(write, schedule([20] * 3, {}, rates=[10] * 3, description=PERPETUAL))
    flows = bond(result.text).flows(horizon=day("2021-10-20"))
    assert [str(period.coupon) for period in flows.periods[:4]] == ["20.00"] * 3 + ["None"]
    assert {flow.kind for flow in flows.flows} == {"coupon"} and not result.warnings


def test_a_perpetual_with_equal_coupons_is_on_30_360(write):
    ends = [date(2021, 7, 1), date(2022, 1, 1), date(2022, 7, 1)]
    published = schedule([45] * 3, {}, ends=ends, rates=[9] * 3, description=PERPETUAL)
    assert accrued(imported(write, published).text, "2021-03-01") == "15.00"


def test_with_no_description_a_perpetual_draws_a_warning(write):
    result = imported(write, schedule([20] * 3, {}))
    assert "\nperpetual\n" in result.text and "taken to be perpetual" in result.warnings[0]


def options(write, *offers, repayments=None, **description):
    published = schedule([None] * 5, repayments, offers=offers, description=description)
    text = imported(write, published).text
    events = [event for event in bond(text).events() if event.kind in ("put", "call")]
    return text, [(event.kind, str(event.due), str(event.amount)) for event in events]


def test_a_redemption_offer_is_a_call_before_maturity_and_nothing_on_it(write):
    offers = [offer(due, kind="Оферта/Погашение") for due in ("2021-08-08", "2022-01-01")]
    assert options(write, *offers)[1] == [("call", "2021-08-08", "1000.00")]


@pytest.mark.parametrize(
    ("price", "value", "paid"), [(34, None, "340.00"), (100, None, "340.00"), (17, 170, "170.00")]
)
def test_a_price_may_be_a_share_of_the_initial_nominal(price, value, paid, write):
    found = options(write, offer("2021-08-10", price, value=value), repayments={73: 660, 365: 340})
    assert found[1] == [("put", "2021-08-10", paid)]


def test_a_call_that_has_no_row_gets_a_comment(write):
    text, found = options(write, BOND_SUBTYPE="До оферты (call)")
    assert "# The exchange says that the issuer may call" in text and not found


def test_a_put_that_only_the_description_has_is_at_an_inferred_price(write):
    text, found = options(write, BUYBACKDATE="2021-08-10")
    assert "put at 100% on 2021-08-10, inferred" in text
    assert found == [("put", "2021-08-10", "1000.00")]


def test_record_dates_are_the_usual_rule_and_its_exceptions(write):
    # Periods end on Wednesdays, so four business days earlier is a Thursday.
    records = ["2021-07-01", "2021-07-29", "2021-08-16", "2021-09-23", "2021-10-21", None]
    published = schedule([7.67] * 6, start=date(2021, 6, 9), days=28, records=records)
    text = imported(write, published).text
    assert "periods 1..2, 4..6: record end - 4 business days\nperiod 3: record 2021-08-16" in text
    found = [str(flow.record) for flow in bond(text).flows().flows if flow.kind == "coupon"]
    assert found == [*records[:5], "2021-11-18"]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (as_json(schedule([20] * 20, {73 * 30: 1000})), "limit=unlimited"),
        (as_json(schedule([20] * 20, {73 * n: 25 for n in range(1, 21)})), "limit=unlimited"),
        (as_json(schedule([20] * 20) | {"amortizations": []}), "limit=unlimited"),
        (as_json({"coupons": schedule([20])["coupons"]}), "block `amortizations` is missing"),
        (as_json(schedule([20], {}, description={"MATDATE": "2021-03-15"})), "no redemption"),
        (as_json(schedule([20], description={"ISIN": "US0378331005"})), "description is of"),
        (as_xml(schedule([20]))[:-30], "XML"),
        (as_json(schedule([20], {73: None})), "has no amount"),
        (as_json(schedule([20] * 2, {73: 1200, 146: 1})), "contradicts itself"),
        (as_json(schedule([20])).replace("SUR", "GBP"), "GBP"),
        (as_json(schedule([20]))[:-40], "cut short or malformed"),
        (as_json({"coupons": [], "amortizations": []}), "may not know this bond"),
        ('{"coupons": 5}', "not a schedule"),
        ("[" * 100_000, "not a schedule"),
    ],
    ids=lambda value: value[:20],
)
def test_a_reply_that_cannot_be_imported_names_the_cause(content, said, write):
    result = run("import", "moex", write(content, "reply.json"))
    assert (result.status, result.out) == (1, "") and said in result.err


def test_a_name_cannot_add_lines_to_the_file(write):
    content = as_json(schedule([20])).replace("01", "01\\nrepay 50% at day 9", 1)
    text = kupon.import_moex(write(content, "reply.json")).text
    assert payments(text, "principal") == [("2021-03-15", "1000.00")]

"""Importing and reconciling schedules in the exchange's formats. The schedules are made up."""

import json
from datetime import date, timedelta

import pytest

import kupon
from support import HEAD, bond, coupons, payments, run, serving

ISIN = "RU000A109791"
NAME = '"Ромашка" ООО 01'


def schedule(values, repayments=None, *, start=date(2021, 1, 1), days=73, rates=None, offers=()):
    ends = [start + timedelta(days * n) for n in range(len(values) + 1)]
    common = {"isin": ISIN, "name": NAME, "initialfacevalue": 1000, "faceunit": "SUR"}
    return {
        "amortizations": [
            {**common, "amortdate": str(start + timedelta(offset)), "value": value}
            for offset, value in (repayments or {days * len(values): 1000}).items()
        ],
        "coupons": [
            {
                **common,
                "startdate": str(ends[n]),
                "coupondate": str(ends[n + 1]),
                "value": value,
                "valueprc": rate,
            }
            for n, (value, rate) in enumerate(
                zip(values, rates or [None] * len(values), strict=True)
            )
        ],
        "offers": [{"isin": ISIN, **offer} for offer in offers],
    }


def as_json(blocks):
    return json.dumps(
        {
            name: {
                "columns": list(rows[0]) if rows else [],
                "data": [list(r.values()) for r in rows],
            }
            for name, rows in blocks.items()
        }
    )


def as_csv(blocks):
    lines = []
    for name, rows in blocks.items():
        cells = [["" if cell is None else str(cell) for cell in row.values()] for row in rows]
        lines += [name, "", ";".join(rows[0]), *map(";".join, cells), ""]
    return "\r\n".join(lines).encode("cp1251")


OFFERS = [
    {
        "offerdate": "2021-08-10",
        "offerdatestart": "2021-08-02",
        "offerdateend": "2021-08-06",
        "price": 100,
        "offertype": "Оферта",
    },
    {
        "offerdate": "2021-09-01",
        "offerdatestart": "0000-00-00",
        "offerdateend": None,
        "price": None,
        "offertype": "Оферта",
    },
    {
        "offerdate": "2021-10-01",
        "offerdatestart": None,
        "offerdateend": None,
        "price": 100,
        "offertype": "Оферта (отменено)",
    },
]
VARIED = schedule(
    [20, 20.000012, 12, 6.17, None],
    {146: 250, 219: 250, 365: 500},
    rates=[10, 10, None, 9.99, None],
    offers=OFFERS,
)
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

periods 2..3: repay 250

put at 100% on 2021-08-10, notice from 2021-08-02 to 2021-08-06
put at unknown on 2021-09-01
# put at 100% on 2021-10-01  # cancelled, repeated or outside the bond's life
'''


@pytest.mark.parametrize(
    "form",
    [as_json, as_csv, lambda blocks: json.dumps([{"charsetinfo": {}}, blocks])],
    ids=["json", "csv", "extended"],
)
def test_each_form_imports_to_the_same_short_file(form, write):
    assert run("import", "moex", write(form(VARIED), "reply"))[:2] == (0, IMPORTED.encode())
    assert coupons(IMPORTED) == ["20.00", "20.00", "12.00", "6.17", None]
    assert not kupon.format_file(write(IMPORTED), write=False)


def imported(write, blocks):
    return kupon.import_moex(write(as_json(blocks), "reply.json"))


def test_an_amount_stands_where_no_rate_gives_it(write):
    assert "period 1: coupon = 20.01" in imported(write, schedule([20.01])).text


def test_a_key_rate_floater_is_recognised_and_marked_as_inferred(write):
    published = schedule([18.49, 18.93, 19.53, 20.96, None], start=date(2024, 8, 9), days=30)
    text = imported(write, published).text
    assert "# Inferred" in text and "periods 1..5: daily key_rate(T - 7 days) + 4.5%" in text


def test_a_fixed_rate_is_not_taken_for_a_floater(write):
    steady = schedule([20.96] * 4, start=date(2024, 11, 7), days=30)
    assert "periods 1..4: fixed 25.5%" in imported(write, steady).text


def test_a_bond_with_no_coupons(write):
    text = imported(write, schedule([], {100: 400, 200: 600})).text
    assert payments(text, "principal") == [("2021-04-11", "400.00"), ("2021-07-20", "600.00")]


def test_a_principal_that_differs_from_the_nominal_draws_a_warning(write):
    result = imported(write, schedule([20], {73: 1026.15}))
    assert "1026.15" in result.warnings[0] and "# Warning" in result.text
    assert payments(result.text, "principal") == [("2021-03-15", "1026.15")]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (as_json(schedule([20] * 20, {73 * 30: 1000})), "limit=unlimited"),
        (as_json(schedule([20] * 20, {73 * n: 25 for n in range(1, 21)})), "limit=unlimited"),
        (as_json(schedule([20] * 20) | {"amortizations": []}), "limit=unlimited"),
        (as_json(schedule([20] * 3) | {"amortizations": []}), "may be perpetual"),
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


def test_an_isin_is_fetched_whole():
    paths = []

    def exchange(handler, body):
        paths.append(handler.path)
        return 200, as_json(VARIED).encode()

    with serving(exchange) as url:
        assert run("import", "moex", ISIN, "--base-url", url).out == IMPORTED
    assert paths == [f"/iss/securities/{ISIN}/bondization.json?limit=unlimited"]


def test_reconcile_lists_each_disagreement(write):
    terms = write(HEAD + "periods 1..3: 73 days, fixed 10%\nrepay 500 at day 146")
    reply = write(as_json(schedule([20, 20.5, None], {219: 500, 100: 500})), "reply.json")
    result = run("reconcile", terms, "--moex", reply, "--format", "json")
    report = json.loads(result.out)
    assert (result.status, report["coupons_agreed"], report["unpublished"]) == (1, 1, 1)
    assert [(m["date"], m["problem"], m["terms"], m["exchange"]) for m in report["mismatches"]] == [
        ("2021-04-11", "only_at_exchange", None, "500.00"),
        ("2021-05-27", "amount", "20.00", "20.50"),
        ("2021-05-27", "only_in_terms", "500.00", None),
    ]


def test_reconcile_compares_only_the_rows_of_a_cut_reply(write):
    reply = write(as_json(schedule([20] * 20, {73 * 30: 1000})), "reply.json")
    result = run("reconcile", write(HEAD + "periods 1..30: 73 days, fixed 10%"), "--moex", reply)
    assert result.status == 0 and "cut short" in result.out and "coupons 20" in result.out


def test_reconcile_refuses_another_bonds_schedule(write):
    other = bond(HEAD + "isin US0378331005\nperiod 1: 73 days, fixed 10%")
    with pytest.raises(kupon.KuponError, match=ISIN):
        kupon.reconcile(other, write(as_json(schedule([20])), "reply.json"))

"""Importing the tables that users keep."""

import io
from datetime import date

import openpyxl
import pytest

import kupon
from support import bond, coupons, day, payments, run

HEADER = "№ купона;Дата начала;Дата окончания;Ставка, %;Купон, руб.;Погашение номинала"
# 1000 × 14.5% × 91 / 365 = 36.150…, 1000 × 12% × 91 / 365 = 29.917…, and 600 of it 17.950…
ROWS = [
    (1, date(2024, 1, 16), date(2024, 4, 16), "14.5", "36.15", ""),
    (2, date(2024, 4, 16), date(2024, 7, 16), "14.5", "36.15", ""),
    (3, date(2024, 7, 16), date(2024, 10, 15), "14.5", "36.15", ""),
    (4, date(2024, 10, 15), date(2025, 1, 14), "12", "29.92", "400"),
    (5, date(2025, 1, 14), date(2025, 4, 15), "12", "17.95", "600"),
]
TERMS = """\
nominal 1000 RUB
placement 2024-01-16
maturity 2025-04-15

periods 1..5: 91 days

periods 1..3: fixed 14.5%
periods 4..5: fixed 12%

period 4: repay 400
"""


def table(header, row, after="", shift=0):
    """`row` is a template. With `shift`, a period starts the day after the last one's end."""
    lines = [
        row.format(n=n, a=date.fromordinal(a.toordinal() + shift), b=b, r=r, c=c, p=p)
        for n, a, b, r, c, p in ROWS
    ]
    return "\n".join([header, *lines, after])


RUSSIAN_ROW = "{n};{a:%d.%m.%Y};{b:%d.%m.%Y};{r};{c};{p}"
RUSSIAN = table(HEADER, RUSSIAN_ROW, "Итого;;;;156.32;1000")


def workbook(rate_format):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    for cells in (["График выплат"], [], HEADER.split(";")):
        sheet.append(cells)
    for number, start, end, rate, coupon, repaid in ROWS:
        sheet.append([number, start, end, float(rate) / 100, float(coupon), int(repaid or 0)])
        sheet.cell(sheet.max_row, 4).number_format = rate_format
    book.create_sheet("Заметки").append(["проверить"])
    book.save(saved)
    return saved.getvalue()


SAME_BOND = {
    "titled": f"Облигации Ромашка;;;\n\n{RUSSIAN}".replace("14.5", "14,5").encode("cp1251"),
    "english": table(
        'No.,Start date,End date,"Rate, %",Coupon,Principal', "{n},{a},{b},{r},{c},{p}", "Total"
    ),
    "rates only": table("Начало\tОкончание\tСтавка\tАмортизация", "{a}\t{b}\t{r}%\t{p}"),
    "amounts only": table("Начало;Окончание;Купон;Погашение", "{a};{b};{c} ₽;{p}"),
    "days": table("Дата выплаты;Дней;Ставка;Сумма купона;Погашение", "{b};91;{r};{c};{p}"),
    "one cell": table("Период;Ставка;Купон;Погашение", "{a:%d.%m.%Y} – {b:%d.%m.%Y};{r};{c};{p}"),
    "total last": table(f"{HEADER};", RUSSIAN_ROW, ";;;;156.32;1,000;Итого"),
    "grouped": f"Сведения;;;Выплаты\n{RUSSIAN}".replace("14.5", "1.45E+01"),
    "inclusive": table(HEADER, RUSSIAN_ROW, shift=1),
    "more columns": table(
        f"{HEADER};Купон на выпуск, руб.;Доходность, %", RUSSIAN_ROW + ";36150000;15,3"
    ),
    "page": table(
        "<table><tr><th rowspan=2>№<th colspan=2>Купонный период<th rowspan=2>Ставка"
        "<th rowspan=2>Купон<th rowspan=2>Погашение<tr><th>начало<th>окончание",
        "<tr><td>{n}<td>{a}<td>{b}<td>{r}%<td>{c}&nbsp;руб.<td>{p}",
        "</table>",
    ),
    "workbook": workbook("0.00%"),
    "shares": workbook("General"),
}


@pytest.mark.parametrize("name", SAME_BOND)
def test_each_layout_gives_the_same_terms(name, write):
    result = run("import", "table", write(SAME_BOND[name], "table"))
    assert (result.status, result.err) == (0, "") and result.out.endswith(TERMS)


def imported(write, text, **more):
    return kupon.import_table(write(text, "table.csv"), **more)


def test_the_title_gives_the_name_and_the_isin(write):
    title = "График выплат по облигациям Ромашка БО-01 (ISIN RU000A109791)"
    loaded = bond(imported(write, f"{title}\n{RUSSIAN}").text)
    assert (loaded.name, loaded.isin) == ("Ромашка БО-01", "RU000A109791")


def test_each_amount_that_does_not_follow_from_its_rate_is_pointed_out(write):
    slipped = RUSSIAN.replace("16.07.2024;14.5;36.15", "16.07.2024;14.5;36.51")
    result = run("import", "table", write(slipped.replace("17.95", "29.92"), "table.csv"))
    second, fifth, total = result.err.splitlines()
    assert ":3:1: warning: coupon 2" in second and "36.51" in second and "gives 36.15" in second
    assert ":6:1:" in fifth and "12% on 600.00" in fifth and "gives 17.95" in fifth
    assert "is 156.32, but its rows add up to 168.65" in total
    assert coupons(result.out) == ["36.15", "36.51", "36.15", "29.92", "29.92"]
    assert len(bond(result.out).warnings()) == 2


def test_a_row_with_no_rate_is_held_to_that_of_its_neighbours(write):
    text = SAME_BOND["amounts only"].replace("2024-07-16;36.15", "2024-07-16;36.51")
    [warning] = imported(write, text).warnings
    assert "coupon 2" in warning and "gives 36.15" in warning


def test_a_coupon_that_is_not_set_stays_unknown(write):
    text = imported(write, RUSSIAN.replace("12;17.95", "не определена;—")).text
    assert coupons(text)[3:] == ["29.92", None]


def test_a_floaters_table_goes_through_the_same_fitting(write):
    """The first coupons of ФПК Гарант-Инвест 002Р-10."""
    ends = ["2024-09-08;18.49", "2024-10-08;18.93", "2024-11-07;19.53", "2024-12-07;20.96"]
    text = "\n".join(["Дата;Купон", *ends, "2025-01-06;"])
    result = imported(write, text, nominal=1000, placement=day("2024-08-09"))
    assert "periods 1..5: daily key_rate(T - 7 days) + 4.5%\nperiod 5: inferred" in result.text


def test_repayments_in_percent_are_of_the_nominal_that_is_given(write):
    text = table("Начало;Окончание;Ставка;Погашение, %", "{a};{b};{r};{p}").replace("00\n", "0\n")
    result = run("import", "table", write(text, "table.csv"), "--nominal", "500 USD")
    assert payments(result.out, "principal") == [("2025-01-14", "200.00"), ("2025-04-15", "300.00")]
    assert "nominal 500 USD" in result.out


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a;b\n1;2", "no row of this table names its columns"),
        (table("Начало;Ставка;Погашение", "{a};{r};{p}"), "no column with the end"),
        (table("Начало;Окончание;Погашение", "{a};{b};{p}"), "the rates or the coupons"),
        (table("Начало;Окончание;Ставка", "{a};{b};{r}"), "--nominal 1000"),
        (table("Дата;Ставка;Погашение", "{b};{r};{p}"), "--placement DATE; if it is as long"),
        (table("Дата;Купон;Купон;Погашение", "{b};{c};{c};{p}"), "seem to hold the same"),
        (RUSSIAN.replace("17.95;600", "17.95;"), "coupons go on after the last repayment"),
        (RUSSIAN.replace("\n3;16.07.2024;15.10.2024;14.5;36.15;", ""), "a row may be missing"),
        (RUSSIAN.replace("15.04.2025", "31.04.2025"), ":6:1: error"),
        (RUSSIAN.replace("29.92", "29.9z"), "29.9z"),
        (RUSSIAN.replace("29.92", "$29.92"), "in RUB and in USD"),
        (RUSSIAN.replace(";600", ";1,600"), "thousands or decimals"),
        (RUSSIAN.replace(";600", ";1.600"), "thousands or decimals"),
        (RUSSIAN.replace("14.5", "0.145").replace(";12;", ";12%;"), "a share or a percentage"),
        (HEADER, "no rows of coupons"),
    ],
    ids=lambda value: value[:30],
)
def test_it_asks_for_what_the_table_lacks(text, said, write):
    result = run("import", "table", write(text, "table.csv"))
    assert (result.status, result.out) == (1, "") and said in result.err


@pytest.mark.parametrize(("nominal", "status"), [("900", 1), ("1100", 1), ("0", 2), ("1,000", 2)])
def test_a_nominal_that_cannot_be_is_refused(nominal, status, write):
    result = run("import", "table", write(RUSSIAN, "table.csv"), "--nominal", nominal)
    assert (result.status, result.out) == (status, "")

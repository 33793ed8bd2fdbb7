"""Holdings and prices. One bond of Гарант-Инвест gets 8.22 on 26 January, 25 February, 29 March."""

import pytest
from reports import ISIN, REPORTS, SHARE, rows_of

import kupon
from kupon.tables.prices import read_prices
from support import GARANT, day, run, workbook

JANUARY = day("2027-01-01"), day("2027-01-31")


@pytest.fixture
def held(write):
    def call(table, last=JANUARY[1]):
        return kupon.calendar([GARANT], write(table, "holdings.csv"), JANUARY[0], last)

    return call


def said(result, severity):
    return " ".join(each.message for each in result.diagnostics if each.severity == severity)


@pytest.mark.parametrize("broker", REPORTS)
def test_a_brokers_report_is_read_as_downloaded(broker, held, write):
    result = held(REPORTS[broker])
    assert [(row.quantity, str(row.amount)) for row in result.rows] == [(500, "4110.00")]
    assert {each.code for each in result.diagnostics} == {"passed-over"} and not result.left_out
    assert "Ромашка" in said(result, "note")
    flags = ["--from=2027-01-01", "--to=2027-01-31", "--holdings", write(REPORTS[broker], "r.xls")]
    assert run("calendar", GARANT, *flags).status == 0


@pytest.mark.parametrize(
    "table",
    [
        workbook(rows_of(f"ISIN|Остаток|Остаток на~конец периода\n{ISIN}|1400|500")),
        workbook(rows_of(f"ISIN|Количе-~ство,~шт.\n{ISIN}|500")),
        f'ISIN;Остаток;"Остаток на\r\nконец периода"\r\n{ISIN};1400;500\r\n',
        f"<table><tr><td>ISIN<td>Остаток<td>Остаток на<br>конец<tr><td>{ISIN}<td>1<td>500</table>",
        f"ISIN;Количество\n;на начало;на конец\n{ISIN};1;500\n",
        f";Начало периода;;Конец периода\nISIN;Кол-во;Стоимость;Кол-во;Стоимость\n{ISIN};1;2;500;4",
        f";;Конец периода\nISIN;Количество;Количество\n{ISIN};1;500\n",
        f"ISIN;Остаток;;;\n;Входящий;;Исходящий;\n;шт.;руб.;шт.;руб.\n{ISIN};1;2;500;4\n",
        f"ISIN;Начало;Начало;Конец;Конец\nISIN;шт.;руб.;шт.;руб.\n{ISIN};1;2;500;4\n",
        f"ISIN;Количество на 30.11.2026;Количество на 01.11.2026\n{ISIN};500;1\n",
        f"Клиент:;Начало, ООО\nISIN;Количество;Цена\n{ISIN};500;41\n",
        f"Отчёт по позициям;;Валюта\n\nISIN;Количество\n{ISIN};500\n\nПодготовил;Бухгалтерия\n",
        f"ISIN;Количество;Операция;Рекомендация\n{ISIN};500;держать;Sell\n",
        f"ISIN;Позиция;Количество\n{ISIN};длинная;500\n",
        f"ISIN;Количество;Остаток\n{ISIN};много;500\n",
        f"ISIN;Позиция по номиналу;Позиция, шт.\n{ISIN};500000;500\n",
        f"На начало дня\nISIN;Кол-во\n{ISIN};1\nНа конец дня\nISIN;Кол-во\n{ISIN};500",
        f"ISIN;Количество;Дата покупки\n{ISIN};200;01.03.2025\n{ISIN};300;02.03.2025\n",
        f"Дата сделки;ISIN;Операция;Количество\n01.03.2025;{ISIN};Покупка;500\n",
        workbook(
            rows_of(f"Дата сделки|ISIN|Вид|Количество\n01.03.2025|{ISIN}|Покупка|7"),
            rows_of(f"ISIN|Количество\n{ISIN}|500"),
        ),
    ],
    ids=range(20),
)
def test_the_closing_quantity_is_found(table, held):
    result = held(table)
    assert [row.quantity for row in result.rows] == [500]
    assert not said(result, "warning") + said(result, "error")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (f"ISIN;Вид;Количество\n{ISIN};Покупка;100\n{ISIN};Продажа;60\n", "trades"),
        (f"ISIN,B/S,Quantity\n{ISIN},Buy,100\n{ISIN},Sell,60\n", "trades"),
        (f"ISIN;Операция;Количество\n{ISIN};Зачисление;100\n{ISIN};Списание;60\n", "trades"),
        (f"ISIN,Position (face value)\n{ISIN},12000\n", "other units"),
        (f"ISIN;Количество\n;лотов\n{ISIN};12\n", "other units"),
        (f"ISIN;Остаток на конец, тыс. шт.\n{ISIN};12\n", "other units"),
        (f"ISIN;Количество на начало периода\n{ISIN};12\n", "one with a quantity"),
        (f"ISIN;Количество\n{ISIN};01.03.2027\n", "does not hold what its heading says"),
        (f"На 01.11.2026\nISIN;Кол-во\n{ISIN};1\nНа 30.11.2026\nISIN;Кол-во\n{ISIN};5", "second"),
    ],
    ids=range(9),
)
def test_what_is_not_a_number_of_bonds_held_is_refused(table, message, held):
    with pytest.raises(kupon.KuponError, match=message):
        held(table)


def test_a_unit_that_is_not_understood_is_reported(held):
    assert "`пачках`" in said(held(f"ISIN;Количество (в пачках)\n{ISIN};5\n"), "warning")
    assert held(f"ISIN;Количество;Ед. изм.\n{ISIN};5;лот\n").left_out == (ISIN,)


def test_a_lot_is_paid_if_it_is_held_on_the_record_date(held):
    # The record dates are 25 January, 24 February and 26 March. A trade settles a day later.
    table = (
        f"ISIN;Количество;Дата покупки;Дата продажи\n{ISIN};1;22.01.2027;24.02.2027\n"
        f"{ISIN};10;25.01.2027;\n{ISIN};100;01.03.2027;\n{ISIN};1000;01.01.2025;22.01.2027\n"
    )
    rows = held(table, day("2027-03-31")).rows
    assert [(r.quantity, str(r.amount)) for r in rows] == [
        (1, "8.22"),
        (11, "90.42"),
        (110, "904.20"),
    ]
    assert not held(f"ISIN;Количество;Дата покупки\n{ISIN};100;01.03.2027\n").rows
    assert "throughout" in said(held(f"ISIN;Кол-во;Дата покупки\n{ISIN};1;31.02.2026"), "warning")


@pytest.mark.parametrize(
    "row",
    ["Сбербанк ао;RU0009029540;30;", f"Ромашка;{SHARE};0,5;Пай", "RUB;;1500,75;", "GAZP;;1;"],
)
def test_shares_and_cash_are_passed_over_with_a_note(row, held):
    result = held(f"Бумага;ISIN;Количество;Тип\nГарант;{ISIN};100;Облигация\n{row}\n")
    [note] = result.diagnostics
    assert (note.severity, note.line, result.left_out) == ("note", 3, ())
    assert row.partition(";")[0] in note.message


def test_a_bond_is_never_passed_over_as_a_share(held):
    result = held(f"Бумага;Количество\nАкции\n{ISIN};5\nОблигации\nАО Ромашка;1\nКамаз обл;1\n")
    assert (result.rows[0].quantity, result.left_out) == (5, ("АО Ромашка", "Камаз обл"))


@pytest.mark.parametrize(
    "table", [REPORTS["Сбер"], f'ISIN;Цена (с НКД);"Цена,\n%"\n{ISIN};42;41,5\n'], ids=len
)
def test_the_clean_closing_price_is_found(table, write):
    assert str(read_prices(write(table, "prices.csv")).of(ISIN, "")) == "41.5"


@pytest.mark.parametrize(
    ("header", "message"),
    [("Цена (с НКД);Лот", "must be clean"), ("Цена (вчера);Цена (сегодня)", "more than one")],
)
def test_a_doubtful_price_is_refused(header, message, write):
    with pytest.raises(kupon.KuponError, match=message):
        read_prices(write(f"ISIN;{header}\n{ISIN};41;42\n", "prices.csv"))

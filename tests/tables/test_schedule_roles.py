"""Every column of a schedule is used or reported. 1000 × 14.5% × 91 / 365 is 36.15."""

import pytest
from reports import rows_of

import kupon
from support import bond, coupons, payments, workbook

PERIODS = ("16.01.2024;16.04.2024", "16.04.2024;16.07.2024", "16.07.2024;15.10.2024")


def table(headings, *cells, after=""):
    rows = (f"{dates};{own}" for dates, own in zip(PERIODS, cells, strict=True))
    return "\n".join([f"Дата начала;Дата окончания;{headings}", *rows, after])


def beside(heading, *cells, after=""):
    return table(f"Ставка, %;{heading}", *(f"14,5;{cell}" for cell in cells), after=after)


@pytest.fixture
def imported(write):
    return lambda text: kupon.import_table(write(text, "table.csv"), nominal=1000)


def doubts(result):
    return [each for each in result.warnings if "no repayment at its end" not in each]


@pytest.mark.parametrize(
    "text",
    [
        beside("Купонные периоды", 1, 2, 3),
        beside("Выплаты купона", 1, 2, 3),
        beside("Купон", *["Постоянный"] * 3),
        beside("Тип ставки", *["Фиксированная"] * 3),
        beside("Длительность, мес.", 3, 3, 3),
        beside("Дата выплаты", "16.04.2024", "16.07.2024", "15.10.2024"),
        beside("Валюта;Статус", *["руб.;Выплачен"] * 3),
        table("Ставка (ежеквартально)", *["14,5"] * 3),
        table("Размер купона", *["14,5% годовых"] * 3),
        "Эмитент;Тип купона\n" + table("%", *["14,5"] * 3),
        table("Ставка, б.п.", 1450, 1450, 1450),
        table("Ставка, % годовых (выплата ежеквартально)", *["14,5"] * 3),
        workbook(rows_of(table("Размер~купона,~% годовых", *["14,5"] * 3).replace(";", "|"))),
    ],
    ids=range(13),
)
def test_a_role_fits_the_cells(text, imported):
    result = imported(text)
    assert (coupons(result.text), doubts(result)) == (["36.15"] * 3, [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("Ставка, % в месяц", 1, 1, 1), "other units"),
        (table("Monthly rate", 1, 1, 1), "other units"),
        (table("Rate per period", 1, 1, 1), "other units"),
        (table("Ставка\n;;% в квартал", 1, 1, 1), "other units"),
        (table("Купон, тыс. руб.", 36, 36, 36), "other units"),
        ("Выплаты (в тыс. руб.)\n" + table("Купон", 36, 36, 36), "тыс. руб"),
        (table("Купон", *["Постоянный"] * 3), "no column with the rates"),
        (beside("Валюта", "USD", "USD", "EUR"), "in EUR and in USD"),
        (beside("Валюта", *["тенге"] * 3), "KZT is not supported"),
        (beside("ISIN", "RU000A109791", "RU000A109791", "RU000A106144"), "several bonds"),
        (beside("Put/Call", "", "да", ""), "a put or a call"),
        (beside("Купон", "", "", "", after="Дата;Погашение\n16.07.2024;500"), "a second table"),
    ],
    ids=range(12),
)
def test_what_would_change_the_answer_is_refused(text, message, imported):
    with pytest.raises(kupon.KuponError, match=message):
        imported(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (beside("Коэффициент", "1,1", "1,2", "1,3"), "«Коэффициент» is not used"),
        (beside("Ставка, % в месяц", *["1,2"] * 3), "в месяц» is not used"),
        (beside("Фактическая дата выплаты", "01.06.2024", "", ""), "выплаты» is not used"),
        (beside("Примечание", "", "капитализируется", ""), "`капитализируется`"),
        (beside("Купон", "", "", "", after="* Выплата 2-го купона перенесена"), "перенесена"),
    ],
    ids=range(5),
)
def test_what_is_not_used_is_reported(text, message, imported):
    [doubt] = doubts(imported(text))
    assert message in doubt


@pytest.mark.parametrize(
    "text",
    [beside("Валюта", *["USD"] * 3), "Бонд\nВалюта номинала: USD\n" + beside("", "", "", "")],
)
def test_the_currency_is_the_tables(text, imported, write):
    assert bond(imported(text).text).currency == "USD"


def test_a_coupon_is_paid_when_the_table_says(imported):
    paid = ("15.10.2024;10.10.2024", "16.07.2024;12.07.2024", "15.10.2024;11.10.2024")
    flows = bond(imported(beside("Дата выплаты;Дата фиксации", *paid)).text).flows().flows
    assert [(f.period, str(f.due), str(f.record)) for f in flows if f.kind == "coupon"] == [
        (2, "2024-07-16", "2024-07-12"),
        (1, "2024-10-15", "2024-10-10"),
        (3, "2024-10-15", "2024-10-11"),
    ]


def test_a_day_off_is_no_deferral_and_a_late_repayment_is_reported(imported):
    header = "Дата начала;Дата окончания;Дата выплаты;Ставка;Погашение\n"
    rows = "13.01.2024;13.04.2024;15.04.2024;14,5;\n13.04.2024;12.07.2024;{};14,5;1000"
    assert "paid at" not in imported(header + rows.format("12.07.2024")).text
    late = imported(header + rows.format("12.08.2024"))
    assert payments(late.text, "coupon")[1][0] == "2024-08-12"
    assert "the table pays it on 2024-08-12" in late.warnings[0]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (beside("Оферта, %", "", 100, ""), "put at 100% on 2024-07-16"),
        (beside("Оферта", "", "1000", ""), "put at 100% on 2024-07-16"),
        (beside("Оферта", "", "Call по 101%", ""), "call at 101% on 2024-07-16"),
        (beside("Оферта", "нет", "да", "нет"), "put at unknown on 2024-07-16"),
        (
            beside("Дата оферты;Цена, руб.", ";", "19.07.2024;995", ";"),
            "put at 99.5% on 2024-07-19",
        ),
        (
            beside("Дата колл-опциона;Цена", ";", "16.07.2024;100", ";"),
            "call at 100% on 2024-07-16",
        ),
        (
            beside("Тип;Цена", *["Купон;"] * 3, after=";19.07.2024;;Оферта;100%"),
            "put at 100% on 2024-07-19",
        ),
        (
            beside(
                "Купон", "", "", "", after="Оферты\nДата;Тип оферты;Цена, %\n19.07.2024;Call;102"
            ),
            "call at 102% on 2024-07-19",
        ),
        (
            beside("Купон", "", "", "")
            + "Дата оферты;Начало приёма заявок;Окончание приёма заявок;Цена, %\n"
            + "19.07.2024;10.07.2024;16.07.2024;100",
            "put at 100% on 2024-07-19, notice from 2024-07-10 to 2024-07-16",
        ),
    ],
    ids=range(9),
)
def test_offers_are_read(text, line, imported):
    result = imported(text)
    assert [each for each in result.text.splitlines() if each[:4] in ("put ", "call")] == [line]
    assert coupons(result.text) == ["36.15"] * 3 and len(doubts(result)) == ("unknown" in line)

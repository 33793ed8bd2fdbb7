"""Data files as users download and save them, and the folder that they are stored in."""

import io
import os
from datetime import date, datetime
from decimal import Decimal

import pytest
import xlwt
from openpyxl import Workbook

import kupon
from kupon.tables.prices import read_prices
from support import THREE_YEARS, bond, holds, run


def workbook(*sheets, number_format=None, styled_row=None):
    book, stream = Workbook(), io.BytesIO()
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet() if index else book.active
        for row in rows:
            sheet.append(row)
        for cell in sheet["B"] if number_format else ():
            cell.number_format = number_format
        if styled_row:
            sheet.cell(styled_row, 2).number_format = "0.00"
    book.save(stream)
    return stream.getvalue()


def old_workbook(rows, number_format="General"):
    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Лист1")
    for line, row in enumerate(rows):
        for column, value in enumerate(row):
            style = "DD.MM.YYYY" if isinstance(value, datetime) else number_format
            sheet.write(line, column, value, xlwt.easyxf(num_format_str=style))
    book.save(stream)
    return stream.getvalue()


FIRST, SECOND = datetime(2030, 1, 9), datetime(2030, 1, 21)
# Each says: 12.5 from 9 January 2030, and 13 on the 21st.
SAME_SERIES = {
    "clean": "date,value\n2030-01-09,12.5\n2030-01-21,13\n",
    "no header": "2030-01-09,12.5\n2030-01-21,13",
    "excel": "Ставка за 2030 год, %\r\n\r\nДата;Ставка, % годовых\r\n"
    "21.01.2030;13,00\r\n;\r\n09.01.2030;12,50\r\n".encode("cp1251"),
    "unicode text": "Дата\tЗначение\n09.01.2030 г.\t12,5 %\n21.01.2030 г.\t13\u00a0%\n".encode(
        "utf-16"
    ),
    "quoted": '\ufeffsep=,\n"value","date"\n'
    '"12,5","2030-01-09 00:00:00"\n"13","2030-01-21 00:00:00"\n',
    "other columns": "№;DT;vol;ruo\n1;9 января 2030;500;12,5\n2;21 января 2030;600;13\n"
    "* предварительно\n",
    "slashes, day first": "date,value\n09/01/2030,12.5\n21/01/2030,13\n",
    "slashes, month first": "date,value\n1/9/2030,12.5\n1/21/2030,13\n",
    "web page": "<p>x</p><table><tr><th>Дата</th><th>Ставка</th></tr>"
    "<tr><td>21.01.2030</td><td>13,00</td></tr><tr><td>09.01.2030</td><td>12,50</td></tr></table>",
    "workbook": workbook(
        [["Содержание"]], [["DT", "ruo", "vol"], [SECOND, 13, 1], [FIRST, 12.5, 2]]
    ),
    # Excel's day 47484 is 1 January 2030.
    "day numbers": "Дата;Ставка\n47492;12,5\n47504;13\n",
    "day numbers, no header": workbook([[47492, 12.5], [47504.5, 13]]),
    "day numbers after the values": "12.5,47492\n13,47504",
    "compact dates": "date,value\n20300109,12.5\n20300121,13\n",
    "two-digit years": "date;value\n09.01.30;12,5\n21.01.30;13\n",
    "two-digit years, month first": "date,value\n1/9/30,12.5\n1/21/30,13\n",
    "two-digit years in words": "09-Jan-30;12,5\n21.янв.30;13\n",
    "units": "Дата;Ставка\nдд.мм.гггг;% годовых\n1;2\n09.01.2030;12,5\n21.01.2030;13\n",
    "units, own headings": "День;Уровень\n;%\n09.01.2030;12,5\n21.01.2030;13\n",
    "totals": "Дата;Ставка\n09.01.2030;12,5\n21.01.2030;13\nИтого:;25,5\nСреднее;12,75\n",
    "bare total": "Дата;Ставка\n09.01.2030;12,5\n21.01.2030;13\n;25,5\n",
    "xls": old_workbook([["DT", "ruo"], [FIRST, 12.5], [SECOND, 13]]),
    "xls, percent cells": old_workbook([[FIRST, 0.125], [SECOND, 0.13]], "0.0%"),
    "percent cells": workbook(
        [["Дата", "Ставка"], [FIRST, 0.125], [SECOND, 0.13]], number_format="0.0%"
    ),
}


@pytest.mark.parametrize("form", SAME_SERIES)
def test_every_form_stores_the_same_table(form, write, data_folder):
    assert run("data", "import", "ruonia", write(SAME_SERIES[form], "download")).status == 0
    assert (
        data_folder / "ruonia.csv"
    ).read_text() == "date,value\n2030-01-09,12.50\n2030-01-21,13.00\n"
    assert holds("ruonia(2030-01-20) = 12.5%")


@pytest.mark.parametrize(
    ("content", "line", "said"),
    [
        ("date,value\n03/04/2019,7\n05/04/2019,8", 2, "the day or the month may come first"),
        ("date,value\n2019-04-03,7,5", 2, "decimal commas"),
        ("2019-04-03,7,5", 1, "decimal commas"),
        ("date,value\n2019-04-03,7\n2019-04-03,8", 3, "another value on line 2"),
        ("date,value\n2019-04-03,7\n2019-02-30,8", 3, "no such date"),
        ("2019-04-31,7\n2019-05-03,8", 1, "no such date"),
        ("date,value\n03/04/19,7\n04/04/19,7", 2, "the day or the month may come first"),
        ("date,value\n26.03.29,7\n26.03.30,7", 2, "the year may come first or last"),
        ("date,value\n#ЗНАЧ!,7\n2019-04-03,7", 2, "as a date"),
        ("date,value\n2019-04-03,7\n########,7", 3, "as a date"),
        ("date,value\n19-04-19,7", 2, "the year may come first or last"),
        ("date,value\n,б.п.\n2019-04-03,775", 2, "are in «б.п.»"),
        ("date,value\n2019-04-03,7\n2019-04-04,7\n,8", 4, "as a date"),
        (b"\xd0\xcf\x11\xe0 broken", 1, "cannot read the table"),
        ("date,value\n2019-04-03,7\n2019-04-04,", 3, "no value"),
        ("date,value\n2019-04-03,7\n2019-04-0", 3, "no such date"),
        ("date,value\n2019-04-03,n/a", 2, "as a number"),
        ('date,value\n2019-04-03,"1,025"', 2, "thousands or decimals"),
        ("date,value\n2019-04-03,0.14", 2, "look like ratios"),
        ("date,a,b\n2019-04-03,7,8", 1, "which column"),
        ("Дата;Ключевая ставка\n05.2025;21", 2, "no effective dates"),
        ("<table><tr><td>03.04.2019</td><td>7", 1, "cut short"),
        ('<!DOCTYPE x [<!ENTITY a "b">]><x>&a;</x>', 1, "malformed"),
        (b"PK\x03\x04 broken", 1, "cannot read the table"),
        ("", 1, "no dates"),
    ],
)
def test_a_doubtful_file_is_refused_and_nothing_is_stored(content, line, said, write, data_folder):
    path = write(content, "download")
    result = run("data", "import", "key_rate", path)
    assert result.status == 1 and result.err.startswith(f"{path}:{line}:1: ") and said in result.err
    assert not data_folder.exists()


def test_rosstats_workbook_without_its_second_december(write, data_folder):
    months = [
        "январь",
        "февраль",
        "март",
        "апрель",
        "май",
        "июнь",
        "июль",
        "август",
        "сентябрь",
        "октябрь",
        "ноябрь",
        "декабрь",
    ]
    rows = [["Индексы потребительских цен"], [None, 2030, 2031], ["к концу предыдущего месяца"]]
    rows += [
        [name, 100 + n / 10, "101,622)" if n == 1 else None] for n, name in enumerate(months, 1)
    ]
    rows += [["к декабрю предыдущего года"], ["декабрь", 108.1, "102,362)"]]
    assert (
        kupon.import_data("cpi", write(workbook([["Содержание"]], rows), "ipc.xlsx")).values == 13
    )
    assert holds("cpi(2030-12) + cpi(2031-01) = 101.2 + 101.62")


def test_a_two_digit_year_in_the_day_of_publication(write, data_folder):
    kupon.import_data("cpi", write("month,value,published\n2030-01,100.5,10.02.30", "c.csv"))
    assert (data_folder / "cpi.csv").read_text().split()[1] == "2030-01,100.50,2030-02-10"


def test_currency_rates_are_per_unit_and_of_the_right_currency(write, data_folder):
    path = write(
        workbook([["nominal", "data", "curs", "cdx"], [10, FIRST, 86.5, "Китайский юань"]]),
        "c.xlsx",
    )
    kupon.import_data("cny_rub", path)
    assert holds("cny_rub(2030-01-09) = 8.65")
    with pytest.raises(kupon.KuponError, match="Китайский юань"):
        kupon.import_data("usd_rub", path)


CALENDAR = """<?xml version="1.0" encoding="UTF-8"?>
<calendar year="2090" country="ru"><holidays><holiday id="9" title="Указ Президента"/></holidays>
<days><day d="03.01" t="1" h="9"/><day d="03.04" t="2"/><day d="03.05" t="3"/><day d="03.06" t="2"/>
{}</days></calendar>"""
SPRING = ["01.02", "01.03", "01.04", "01.05", "01.06", "02.23", "03.08", "05.01", "05.09"]


def calendar(*days_off):
    return CALENDAR.format("".join(f'<day d="{day}" t="1"/>' for day in days_off))


@pytest.mark.parametrize("decree", ["Указ Президента", "Presidential Decree"])
def test_an_imported_year_replaces_the_provisional_one(decree, write, data_folder):
    text = calendar(*SPRING, "06.12", "06.13").replace("Указ Президента", decree)
    kupon.import_data("calendar", write(text, "2090.xml"))
    # Wednesday 1 March to Monday the 6th are all worked.
    assert holds("2090-02-28 + 6 business days = 2090-03-06")
    flow = bond('bond "x"\nnominal 1\nmaturity 2090-06-13').flows().flows[0]
    assert (flow.paid, flow.provisional) == (date(2090, 6, 14), False)


def test_a_part_of_a_year_is_refused(write, data_folder):
    with pytest.raises(kupon.KuponError, match="all of 2090"):
        kupon.import_data("calendar", write(calendar(*SPRING), "c.xml"))


def test_a_year_without_a_statutory_holiday_is_refused_unless_forced(write, data_folder):
    path = write(calendar(*SPRING, "07.03").replace(' country="ru"', ""), "c.xml")
    result = run("data", "import", "calendar", path)
    assert result.status == 1 and "statutory holidays: 2090-06-12" in result.err
    assert not data_folder.exists()
    assert run("data", "import", "calendar", path, "--force").status == 0


def test_the_decree_days_of_2020_are_business_days_in_any_language(write, data_folder):
    days = ["01.01", "01.02", "01.03", "01.06", "01.07", "01.08", "05.01", "06.12", "11.04"]
    text = calendar(*days, "04.15").replace("2090", "2020")
    kupon.import_data("calendar", write(text, "c.xml"))
    assert holds("2020-04-14 + 1 business day = 2020-04-15")


def test_stored_data_lies_over_the_packaged_and_revisions_are_reported(write, data_folder):
    result = run(
        "data", "import", "key_rate", write("2022-03-01,19\n2022-03-02,19\n2022-03-03,20", "k.csv")
    )
    assert result.out.count("revised") == 1 and "2022-03-01 was 20.00, now 19.00" in result.out
    assert holds("key_rate(2022-02-28) + key_rate(2022-03-02) + key_rate(2022-04-11) = 56%")


def test_only_the_changes_of_the_key_rate_are_stored(write, data_folder):
    rows = "".join(f"2030-01-{day:02},{9 if day < 15 else 8}\n" for day in range(1, 31))
    kupon.import_data("key_rate", write(rows, "k.csv"))
    stored = (data_folder / "key_rate.csv").read_text().split()
    assert stored == ["date,value", "2030-01-01,9.00", "2030-01-15,8.00", "2030-01-30,8.00"]


def test_imports_accumulate_and_a_gap_stays_unknown(write, data_folder):
    for rows in ("2024-03-01,10", "2024-03-04,11", "2024-03-20,12"):
        change = kupon.import_data("ruonia", write(rows, "r.csv"))
    assert change.has_gaps
    assert holds("ruonia(2024-03-03) + ruonia(2024-03-20) = 22%")  # A weekend is no gap.
    assert not holds("ruonia(2024-03-12) = 11%")
    assert not kupon.import_data("ruonia", write("2024-03-05,13\n2024-03-19,13", "r.csv")).has_gaps


def test_a_write_that_dies_leaves_the_old_data_whole(write, data_folder, monkeypatch):
    kupon.import_data("ruonia", write("2024-03-01,10", "r.csv"))
    before = (data_folder / "ruonia.csv").read_bytes()

    def die(descriptor):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", die)
    assert run("data", "import", "ruonia", write("2024-03-04,11", "r.csv")).status == 130
    assert [path.read_bytes() for path in data_folder.iterdir() if path.name != ".lock"] == [before]


def test_damaged_stored_data_is_named(write, data_folder):
    write("date,value\n2030-01-01,x", "data/key_rate.csv")
    result = run("flows", write(THREE_YEARS.replace("fixed 10%", "daily key_rate(T)")))
    assert result.status == 1 and "key_rate.csv:2:1:" in result.err


@pytest.mark.parametrize(
    "content",
    [
        "bond,price\nТД СТМ КО-01,99.5\n",
        "Котировки\n\nЦена, %;Облигация\n99,50 %; тд стм  KO–01 \n;\n".encode("cp1251"),
        workbook([["ISIN", "Цена"], ["ТД СТМ КО-01", 99.5]]),
    ],
    ids=["clean", "excel", "workbook"],
)
def test_price_files(content, write):
    assert read_prices(write(content, "prices")).of(None, "ТД СТМ КО-01") == Decimal("99.5")


ISIN, OTHER = "RU000A1014N4", "RU000A0JX0J2"


@pytest.mark.parametrize(
    "content",
    [
        f"Полное наименование;Код ценной бумаги;Цена, %\nОФЗ;{ISIN};88,2\nОФЗ;{OTHER};99",
        f"ISIN;Цена\n{ISIN};88,2\n{OTHER};0\nX;н/д\nY;1\nY;2\nИтого;188,2",
        f"SECID;ISIN;Цена, руб.;Цена, % от номинала\nSU26232RMFS7;{ISIN};882;88,2",
        "SECID,Name,Last\nSU26232RMFS7,ОФЗ,88.2",
        workbook([["bond", "price"], [ISIN, 88.2]], styled_row=1_048_576),
        old_workbook([["ISIN", "Цена закрытия"], [ISIN, 88.2]]),
    ],
    ids=["screener", "others' faults", "two prices", "by name", "styled empty row", "xls"],
)
def test_a_price_is_found_whatever_else_the_table_holds(content, write):
    assert read_prices(write(content, "prices")).of(ISIN, "ОФЗ") == Decimal("88.2")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (f"ISIN;Цена\n{OTHER};99\n{ISIN};0", "3:1: error: a price must be above zero"),
        (f"ISIN;Цена\n{ISIN};88\nОФЗ;89", "3:1: error: ОФЗ has another value on line 2"),
        (f"ISIN;Цена, руб.\n{ISIN};882", "in percent of the nominal"),
    ],
)
def test_a_fault_in_the_bonds_own_price_is_named(content, said, write):
    with pytest.raises(kupon.KuponError, match=said):
        read_prices(write(content, "prices")).of(ISIN, "ОФЗ")

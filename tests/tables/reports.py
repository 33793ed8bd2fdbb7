"""Brokers' reports, laid out as theirs are, with invented contents. Each ends with 500 bonds."""

import io

from openpyxl import Workbook

ISIN, SHARE = "RU000A109791", "RU000A0ZZZZ1"


def workbook(*sheets):
    book, saved = Workbook(), io.BytesIO()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def rows_of(text, gap=0):
    """With so many empty columns before each, where a report merges cells."""
    rows = (line.replace("~", "\n").split("|") for line in text.strip("\n").split("\n"))
    typed = ([int(cell) if cell.isdigit() else cell or None for cell in row] for row in rows)
    return [[each for cell in row for each in (*[None] * gap, cell)] for row in typed]


PAPER = "Наименование ценной бумаги,~№ гос. регистрации, ISIN"
VTB = f"""
Отчет Банка за период с 01.11.2026 по 30.11.2026 о сделках, операциях и состоянии счетов
Клиент:|ООО «Пример»
№ субсчета:|10ABC

Отчёт об остатках денежных средств
Валюта|Входящий остаток|Исходящий остаток|Плановый исходящий остаток
RUR|100|2500|2400

Движение денежных средств
Дата|Сумма|Валюта|Тип операции|Комментарий
26.11.2026|2466|RUR|Купонный доход|Купон {ISIN}

Отчёт об остатках ценных бумаг
{PAPER}|Площадка|Входящий остаток~(шт)|Изменение~(шт)|Исходящий~остаток (шт)|\
Плановый исходящий остаток (шт)|Валюта цены|Цена|Номинал|Оценка исходящего остатка, руб.
АКЦИЯ
Ромашка, 1-01-00001-A, {SHARE}|Основной рынок|30|0|30|30|RUR|300||9000
ОБЛИГАЦИЯ
Гарант 2Р10, 4B02-10-71794-H-002P, {ISIN}|Основной рынок|300|200|500|550|RUR|41|1000|205000
ИТОГО:|||||||||214000

Заключенные в отчетном периоде сделки с ценными бумагами
{PAPER}|Дата и время заключения сделки|Вид сделки|Количество~(шт)|Цена
Гарант 2Р10, 4B02-10-71794-H-002P, {ISIN}|10.11.2026 12:00:01|Покупка|200|41

Уполномоченное лицо|__________
"""

MOVEMENTS = (
    "Сокращенное наименование актива|Код актива|Место хранения|Входящий остаток|Зачисление|"
    "Списание|Исходящий остаток|Плановый исходящий остаток"
)
T_BANK = f"""
Отчет о сделках и операциях за период 01.11.2026 - 30.11.2026
1.1 Информация о совершенных и исполненных сделках на конец отчетного периода
Номер сделки|Дата заключения|Вид сделки|Сокращенное наименование актива|Код актива|Количество
77001|10.11.2026|Продажа|Гарант 2Р10|GI2P10|40
2. Операции с денежными средствами
Валюта|Входящий остаток на начало периода:|Исходящий остаток на конец периода:
RUB|10|20
3.1 Движение по ценным бумагам инвестора
{MOVEMENTS}
Ромашка|ROMA1|НРД|30|0|0|30|30
||||||1 из 2
{MOVEMENTS}
Гарант 2Р10|GI2P10|НРД|540|0|40|500|500
3.2 Движение по производным финансовым инструментам
Наименование актива|Код актива|Входящий остаток|Исходящий остаток
Si-12.26|SiZ6|1|2
4.1 Информация о ценных бумагах
Сокращенное наименование актива|Код актива|ISIN|Тип|Номинал
Ромашка|ROMA1|{SHARE}|ао|1
Гарант 2Р10|GI2P10|{ISIN}|обл прочих рез|1000
"""


def cells(text):
    return "<tr>" + "".join(f"<td>{cell}</td>" for cell in text.split("|")) + "</tr>\n"


SBER = f"""<html><body><h3>Отчет брокера<br>за период с 01.11.2026 по 30.11.2026</h3>
<p>Оценка активов</p><table>
{cells("Торговая площадка|Оценка портфеля ЦБ, руб|Денежные средства, руб")}
{cells("Основной рынок|214 000.00|20.00")}</table>
<p>Портфель Ценных Бумаг<br>Торговый код: 4ABCD</p><table>
<tr><td colspan="3">Основной рынок</td><td colspan="3">Начало периода</td>
<td colspan="3">Конец периода</td><td>Изменение за период</td>
<td colspan="2">Плановые показатели</td></tr>
{
    cells(
        "Наименование|ISIN ценной бумаги|Валюта рыночной цены"
        + "|Количество,<br>шт|Номинал**|Рыночная цена***" * 2
        + "|Количество, шт|Плановые зачисления по сделкам, шт|Плановый исходящий остаток, шт"
    )
}
{cells("|".join(map(str, range(1, 13))))}
<tr><td colspan="12">Площадка: Фондовый рынок</td></tr>
{cells(f"Гарант 2Р10|{ISIN}|RUB|1 300|1 000|40.5|500|1 000|41.5|-800|50|550")}
{cells(f"Ромашка|{SHARE}|RUB|30|1|300|30|1|300|0|0|30")}
<tr><td colspan="3">Итого по площадке Фондовый рынок, RUB</td><td></td></tr></table>
<p>Сделки купли/продажи ценных бумаг</p><table>
{cells("Дата заключения|Наименование ЦБ|Код ЦБ|Вид|Количество, шт.|Цена")}
{cells(f"10.11.2026|Гарант 2Р10|{ISIN}|Продажа|800|39")}</table>
<p>Справочник Ценных Бумаг</p><table>
{cells("Наименование|Код|ISIN ценной бумаги|Эмитент|Вид, Категория, Тип, иная информация")}
{cells(f"Ромашка|ROMA|{SHARE}|ПАО «Ромашка»|Обыкновенная акция")}
{cells(f"Гарант 2Р10|{ISIN}|{ISIN}|АО «Пример»|Облигация")}</table></body></html>
"""

ALFA = f"""<?xml version="1.0" encoding="utf-8"?>
<Report xmlns="MyBroker" Name="MyBroker"><Positions><Report><Tablix1><active_type_Collection>
<active_type><Details_Collection>
<Details active_type="Валюта" active_name="RUB" income_rest="1.5" real_rest="20.75"/>
<Details active_type="Акции" active_name="Ромашка" ISIN1="{SHARE}" real_rest="30.00000000"/>
<Details active_type="Облигации" active_name="Гарант 2Р10" ISIN1="{ISIN}"
 income_rest="300.00000000" real_rest="500.00000000" forward_rest="550.00000000"/>
</Details_Collection></active_type></active_type_Collection></Tablix1></Report></Positions>
<Trades><Report><Details isin_reg="{ISIN}" qty="200"/></Report></Trades></Report>
"""

REPORTS = {
    "ВТБ": workbook(rows_of(VTB, gap=1)),
    "ВТБ as text": VTB.replace("~", " ").replace("|", ";").encode("cp1251"),
    "Т-Банк": workbook(rows_of(T_BANK, gap=3)),
    "Сбер": SBER,
    "Альфа": ALFA,
}

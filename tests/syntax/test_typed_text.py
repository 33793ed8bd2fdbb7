"""Files as people save them, and text as they paste it."""

import unicodedata
from fractions import Fraction

import pytest

import kupon
from kupon.figures.numerals import read_numeral
from support import HEAD, STM, THREE_YEARS, coupons, errors, holds

RUSSIAN = """\
облигация "ТД СТМ КО-01"
номинал 1 000 руб.
размещение 19.09.2016
погашение 25 декабря 2021 года

пункт "9.3"
период 1: до 25.12.2016
периоды с 2 по 6: 12 месяцев
периоды 1-2: ставка 16 % годовых
период 3: ставка 12 % годовых
периоды 4-6: определяет эмитент

изменения "Изменения от 18.04.2019" с 18.04.2019

КД4 = разбивка на 30.04.2019
период 4.1: ставка 11,50% годовых
период 4.2: ставка 9,50% годовых
проверить КД4 = 101 рубль 90 копеек
"""

SAVED = {
    "utf-8": RUSSIAN.encode(),
    "utf-8 with a mark": RUSSIAN.encode("utf-8-sig"),
    "utf-16": RUSSIAN.encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + RUSSIAN).encode("utf-16-be"),
    "utf-16 without a mark": RUSSIAN.encode("utf-16-le"),
    "windows-1251": RUSSIAN.replace("\n", "\r\n").encode("cp1251"),
    "carriage returns": RUSSIAN.replace("\n", "\r"),
    "tabs": RUSSIAN.replace(": ", ":\t").replace("\nп", "\n\tп"),
    "no last newline": RUSSIAN.rstrip(),
    "no-break spaces": RUSSIAN.replace(" ", "\u00a0"),
    "thin spaces": RUSSIAN.replace("1 000", "1\u2009000").replace(" %", "\u202f%"),
    "soft hyphens": RUSSIAN.replace("мещ", "ме\u00adщ"),
    "zero width": RUSSIAN.replace("1", "1\u200b").replace("КД", "\ufeffК\u200dД"),
    "decomposed": unicodedata.normalize("NFD", RUSSIAN.replace("12 месяцев", "1 год")),
    "dashes": RUSSIAN.replace("1-2", "1–2").replace("4-6", "4 − 6"),
    "subscript": RUSSIAN.replace("КД4", "КД₄"),
    "latin K": RUSSIAN.replace("КД4", "KД4"),
    "latin letters in keywords": RUSSIAN.replace("период", "пepиoд"),
    "years with г.": RUSSIAN.replace("на 30.04.2019", "на 30.04.2019 г."),
    "day in quotes": RUSSIAN.replace("25 декабря 2021 года", "«25» декабря 2021 г."),
    "spelt out": RUSSIAN.replace("12 месяцев", "12 (Двенадцать) месяцев")
    .replace("1 000 руб.", "1 000 (Одна тысяча) рублей")
    .replace("с 2 по 6", "со 2 (второго) по 6 (шестой)")
    .replace("12 %", "12% (двенадцать процентов)"),
}


@pytest.mark.parametrize("how", SAVED)
def test_the_russian_example_pays_what_the_english_one_does(how, write):
    path = write(SAVED[how])
    russian, english = kupon.load(path), kupon.load(STM)
    assert russian.flows().flows == english.flows().flows
    assert russian.name == english.name
    assert kupon.check(path).expects_held == 1


@pytest.mark.parametrize("encoding", ["koi8-r", "cp866"])
def test_another_code_page_is_refused(encoding):
    [error] = errors(RUSSIAN.encode(encoding))
    assert "encoding" in error.message


def test_damaged_utf8_is_not_read_as_windows_1251():
    [error] = errors(RUSSIAN.encode().replace(b"9.3", b"9\xff3"))
    assert "damaged" in error.message and error.line == 6


def test_a_formula_pasted_from_a_pdf():
    text = HEAD + "период 1: 210 (двести десять) дней\nКД₁= 0,1% × 𝑵𝒐𝒎 ∗ 210 / (𝟑𝟔𝟓 · 𝟏𝟎𝟎%) − 0\n"
    assert coupons(text) == ["0.58"]


def test_a_cyrillic_t_is_the_day_of_calculation():
    assert coupons(HEAD + "period 1: 73 days, daily key_rate(Т – 7 дней)") == ["8.50"]


def test_look_alike_and_yo_spellings_are_one_name():
    assert holds("Cтавкa_1 + расчет = 3", THREE_YEARS + "Ставка_1 = 1\nрасчёт = 2\n")


def test_ordinal_days():
    assert holds("2 912-й (Две тысячи девятьсот двенадцатый) день = day 2912")


def test_a_dashed_date_is_still_a_date():
    assert holds("2019–04–30 = 30.04.2019")


def test_columns_point_at_the_text_as_typed():
    line = "пери\u00adод 1:\t30\u00a0дне\u0438\u0306, ставка\u200b 𝟏𝟐"
    [error] = errors(HEAD + line)
    assert (error.line, error.column) == (4, line.index("𝟏") + 1)


@pytest.mark.parametrize(
    ("words", "number"),
    [
        ("двумстам десяти", 210),
        ("Семьсот двадцатый", 720),
        ("двадцати одному", 21),
        ("шестьдесят седьмого", 67),
        ("Одна тысяча четыреста шестьдесят", 1460),
        ("Один миллион восемьсот пятьдесят тысяч", 1_850_000),
        ("Три тысячи девятьсот восемьдесят четвёртый", 3984),
        ("Ста", 100),
        ("сорока", 40),
        ("одиннадцать целых пять десятых", Fraction(23, 2)),
        ("ноль целых двадцать пять сотых процента", Fraction(1, 4)),
        ("десять двести", None),
        ("примерно", None),
    ],
)
def test_numerals(words, number):
    assert read_numeral(words) == number

"""Natural wording: what is read, what is offered, and how it goes with the rest of a file."""

import random
from pathlib import Path

import pytest
from typed_lines import OFFERED, READ, REFUSED, around, rows, verdict

import kupon
from support import HEAD, THREE_YEARS, bond, checked, coupons, errors, payments, run

HERE = Path(__file__).parent
LINES = rows(HERE / "lines.tsv")
CARD = """Облигация: Ромашка БО-01
Эмитент: ООО «Ромашка»
Ставка купона: 14,6% годовых  # постоянная
Купонный период: 91 день
Выплата купона: ежеквартально
Номинал: 1 000 ₽
Дата размещения: 15.03.2025
"""


@pytest.mark.parametrize(("typed", "places", "means"), LINES, ids=[row[0][:50] for row in LINES])
def test_a_line_is_read_offered_or_refused(typed, places, means):
    assert verdict(typed, places, means) in ((REFUSED,) if means == "-" else (READ, OFFERED))


def test_a_day_of_the_bond_is_offered_in_the_right_case():
    [error] = errors(HEAD + "Датой окончания 1-го купона является 99-й день с даты размещения.")
    assert error.fixes[0].text == "период 1: до 99-го дня"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Номинльная стоимость: 1 000 рублей", "Номинальная стоимость: 1 000 рублей"),
        ("Дтаа начала размещения: 17.03.2025", "Дата начала размещения: 17.03.2025"),
        ("Купоны с 1 по 4: 91 день, 15% годвых", "Купоны с 1 по 4: 91 день, 15% годовых"),
        ("Coupons 1-4: 91 dyas, 15% per annum", "Coupons 1-4: 91 days, 15% per annum"),
        ("Copuons 1-4: 91 days, 15% per annum", "Coupons 1-4: 91 days, 15% per annum"),
    ],
)
def test_a_typo_is_put_right_in_the_users_own_words(typed, meant):
    found = [error for error in errors(f'bond "A"\n{typed}\n') if error.line == 2]
    assert [fix.text for error in found for fix in error.fixes] == [meant]


def test_a_typo_does_not_excuse_a_word_that_changes_the_meaning():
    [error] = errors(THREE_YEARS + "Купоны 1-2: не более 15% годвых\n")
    assert not any("годовых" in fix.text for fix in error.fixes)


@pytest.mark.parametrize("word", ["не", "кроме", "не ранее", "если", "примерно", "якобы", "not"])
def test_a_word_that_is_not_understood_stops_any_line_from_being_read(word):
    chance = random.Random(word)
    for typed, places, means in LINES:
        if means not in ("-", "#") and places != "name" and "(Приказ" not in typed:
            words = typed.split()
            words.insert(chance.randrange(1, len(words) + 1), word)
            found = checked(around(places) + " ".join(words) + "\n")
            assert not found.ok, " ".join(words)


@pytest.mark.parametrize(
    "last", ["Количество купонов: 4", "Дата погашения: 14.03.2026", "Срок обращения: 364 дня"]
)
def test_a_brokers_card_needs_no_numbers_of_periods(last):
    # 14.6% a year is 0.40 a day.
    assert coupons(CARD + last) == ["36.40"] * 4
    assert checked(CARD + last).diagnostics == ()


def test_with_nothing_to_count_periods_by_it_asks():
    assert "how many periods" in errors(CARD)[0].message


def test_a_maturity_that_the_length_does_not_reach_exactly_is_an_error():
    assert [e.code for e in errors(CARD + "Дата погашения: 20.03.2026")] == ["maturity-mismatch"]


def test_an_open_floater_has_a_fix_for_each_usual_reading():
    head = HEAD + "periods 1..3: 30 days\n"
    [error] = errors(head + "купоны 1-3: КС + 2%")
    assert error.code == "ambiguous"
    assert [fix.text.removeprefix("периоды 1-3: ") for fix in error.fixes] == [
        "ежедневная ставка ключевая_ставка(T - 7 дней) + 2%",
        "ежедневная ставка ключевая_ставка(T - 1 день) + 2%",
        "плавающая ставка ключевая_ставка(начало - 5 рабочих дней) + 2%",
        "плавающая ставка ключевая_ставка(начало - 3 рабочих дня) + 2%",
        "плавающая ставка ключевая_ставка(начало) + 2%",
    ]
    assert all(checked(head + fix.text).ok for fix in error.fixes)


def test_a_files_own_names_keep_their_meaning():
    text = HEAD + "КС = 7%\nоферта = 365 days\nperiod 1: оферта, fixed КС + 2%\n"
    assert coupons(text) == ["90.00"]
    assert coupons(text + "купон 2: 365 дней, ставка равна КС + 1 п.п.") == ["90.00", "80.00"]


def test_a_definition_that_looks_like_a_statement_is_only_warned_of():
    text = THREE_YEARS + "оферта = 01.01.2022\n"
    [warning] = checked(text).diagnostics
    assert warning.fixes[0].text == "оферта по 100% в дату 01.01.2022" and len(warning.fixes) == 2
    assert "put" not in [event.kind for event in bond(text).events()]


@pytest.mark.parametrize(
    ("rule", "coupon"),
    [("ставка – 5%", "50.00"), ("ставка -5%", "-50.00"), ("fixed - 5%", "-50.00")],
)
def test_a_dash_after_the_russian_label_is_no_minus(rule, coupon):
    assert coupons(HEAD + f"период 1: 365 дней, {rule}") == [coupon]


def test_a_line_goes_on_after_a_sign():
    text = HEAD + "Купоны с 1 по 2:  # оба\n  365 дней,\n  10% годовых\n"
    assert coupons(text) == ["100.00"] * 2


def test_an_empty_label_does_not_take_in_the_next_line():
    [error] = errors(THREE_YEARS + "Оферта:\nДата погашения: 01.01.2024\n")
    assert error.line == 5


def test_a_fault_in_what_was_read_points_at_the_typed_line():
    [error] = errors(THREE_YEARS + "пункт 9.2\n  Амортизация: 25% 01.01.2030  # позже\n")
    assert (error.line, error.column, error.end_column, error.clause) == (6, 3, 30, "9.2")
    assert "погасить 25% на 01.01.2030" in error.hint


def test_a_slip_in_what_was_read_has_a_fix_for_the_whole_line():
    head = HEAD.replace("01-01", "06-30")
    [warning] = checked(head + "Купоны 1-2: раз в полгода, 10%  # да").diagnostics
    assert warning.code == "month-end-drift"
    assert warning.fixes[0].text == (
        "периоды 1-2: до конец_месяца(начало + 6 месяцев), ставка 10%  # да"
    )


def test_an_amendment_in_natural_wording_is_compared_and_explained(write):
    text = THREE_YEARS + "Изменения № 1 с 01.06.2021\nп. 9.3\nСтавка 2-3 купонов: 8% годовых\n"
    [term] = kupon.diff(bond(text, "original"), bond(text)).terms
    assert (term.periods, term.new, term.clause) == ((2, 3), "fixed 8%", "9.3")
    assert "fixed 8%  [line 7, clause 9.3]" in run("explain", write(text), "--period=2").out


def test_rows_of_one_line_from_word():
    text = (CARD + "Количество купонов: 4\nАмортизация: 50% в дату 2 купона").replace("\n", "\v")
    assert payments(text, "principal") == [("2025-09-13", "500.00"), ("2026-03-14", "500.00")]


def test_fmt_keeps_the_wording_and_keywords_spell_it_out(write):
    text = CARD + "Количество купонов: 4\n"
    path = write(text)
    assert not kupon.format_file(path)
    assert kupon.format_file(path, keywords="en")
    assert "periods from 1: fixed 14,6%  # постоянная\nperiods 1-4: 91 days\n" in path.read_text()
    assert coupons(path.read_text()) == coupons(text)


def test_the_number_of_worded_lines_is_limited():
    found = errors(THREE_YEARS + "Эмитент: Ромашка\n" * 2001)
    assert [(error.code, error.line) for error in found] == [("limit", 2005)]

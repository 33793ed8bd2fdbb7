"""How text is read: lines, names, strings, numbers, dates and kinds."""

import pytest

from support import HEAD, THREE_YEARS, bond, checked, coupons, holds


@pytest.mark.parametrize(
    "equation",
    [
        "0.1 + 0,2 = 0.3",
        "1 000 000 = 1000 * 1000",
        "max(1; 2,5) = 2.5",
        "max(1, 5) = 5",
        "min(3, 2, 4) = 2",
        "2 + 3 * 4 - 10 / 4 = 11.5",
        "10 - 2 - 3 = 5",
        "-2 * -3 = 6",
        "10% * 1000 * 365 / 365 / 100% = 100",
        "1 / 8 * 100% = 12.5%",
        "5% / 10% = 0.5",
        "max(0; -1%) = 0%",
        "round(2.345; 0.01) = 2.35",
        "round(-2.345; 0.01) = -2.35",
        "round(4.305%; 0.01%) = 4.31%",
        "round(7.5; 1) = 8",
        "30.04.2019 = 2019-04-30",
        "30 апреля 2019 года = 2019-4-30",
        "day 31 = 2021-02-01",
        "2021-03-01 - 2021-01-01 = 59",
        "2021-01-31 + 1 = 2021-02-01",
        "2021-01-31 + 1 month = 2021-02-28",
        "2020-02-29 + 1 years = 2021-02-28",
        "2021-01-01 + 1 days = 2021-01-02",
        "2021-05-26 - 5 business days = 2021-05-19",
        "2025-12-30 + 1 business day = 2026-01-12",
        "2021-04 - 5 months = 2020-11",
        "апрель 2021 года = 2021-04",
        "day_of_month(2024-02-10) = 10",
        "days_in_month(2024-02-10) = 29",
        "days_in_year(2100-06-01) = 365",
        "ДНР = placement",
        "maturity = 2024-01-01",
        "ДНКП(2) = end(1)",
        "ДОКП(2) = start(3)",
        "КД1 = coupon(2)",
        "НКД(2021-03-15) = 20",
        "nominal(2021-03-15) = 1000",
        "key_rate(2022-03-01) = 20%",
        "key_rate(2022-02-27) = 9.5%",
        "cpi(2021-04) = 100.58",
        "cpi(2021-04-30) = 100.58",
        "cpi_2000(2016-02) = 518.5",
        "average(key_rate; 2022-02-27; 2022-03-01) = (9.5% + 20% + 20%) / 3",
        "growth(cpi; 2021-03; 2021-04) = (1.0066 * 1.0058 - 1) * 100%",
        "latest(cpi; 2021-05-14) = 2021-03",
        "latest(cpi; 2021-05-15) = 2021-04",
        "0 * key_rate(2100-01-01) = 0%",
        "(if 1 < 2 <= 2 and not 1 = 2 then 1 else 2) = 1",
        "(if 1 > 2 or 3 <> 3 then 1 else 2) = 2",
        "(if key_rate(2100-01-01) > 5% and 1 > 2 then 1 else 2) = 2",
    ],
)
def test_equation_holds(equation):
    assert holds(equation)


def test_a_wrong_equation_does_not_hold():
    assert not holds("0.1 + 0.2 = 0.31")


def test_a_line_goes_on_after_a_sign_a_comma_and_inside_brackets():
    text = (
        HEAD
        + "R = 4% +\n  # the spread\n  max(\n1%\n; 6%)\n"
        + "    periods 1..2: 365 days,\nfixed R # ten\n"
    )
    assert coupons(text) == ["100.00", "100.00"]


def test_keywords_mix_languages_and_case():
    text = 'BOND "x"\nНоминал 1000 руб\nPlacement 01.01.2021\nПЕРИОД 1: 365 Days, кд = 10% * NOM'
    assert coupons(text) == ["100.00"]


def test_own_names_are_case_sensitive():
    assert holds("a + A = 3", THREE_YEARS + "a = 1\nA = 2\n")


@pytest.mark.parametrize(
    "name",
    [
        "C",
        "с",
        "d",
        "t",
        "J",
        "fixed",
        "daily",
        "income",
        "at",
        "until",
        "if",
        "and",
        "day",
        "call",
        "series",
        "put",
        "set",
        "record",
        "unknown",
        "payment",
        "usd_rub",
        "perpetual",
        "event",
        "split",
        "каждые",
        "спред",
        "利率",
    ],
)
def test_any_other_word_can_be_a_name(name):
    text = HEAD + f"{name} = 5%\nperiod 1: 365 days, fixed {name} * 2\n"
    text += f"period 2: 365 days, daily {name} + {name}\nperiod 3: until day 1095, fixed {name}\n"
    assert coupons(text) == ["100.00", "100.00", "50.00"]


def test_a_definition_is_evaluated_where_it_is_used():
    text = HEAD + "R = j * 1% + (start - placement) * 0.01%\nperiods 1..2: 365 days, floating R"
    assert coupons(text) == ["10.00", "56.50"]


def test_a_definition_takes_parameters():
    mean = "MEAN(s; d) = average(s; d - 1; d)\n"
    assert holds("MEAN(key_rate; 2022-02-28) = 14.75%", THREE_YEARS + mean)
    assert holds("F(2; 3) + G(4) = 15", THREE_YEARS + "F(x; y) = x * y\nG(x) = F(x; 2) + 1\n")


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ('"ООО ""Ромашка"" # 1"', 'ООО "Ромашка" # 1'),
        ("«ООО «Ромашка» № 1»", "ООО «Ромашка» № 1"),
        ('«a "b" c»', 'a "b" c'),
        ('"a » b — c"', "a » b — c"),
        ("“a”", "a"),
        ("„a“", "a"),
    ],
)
def test_a_string_ends_only_at_its_own_quote(typed, name):
    assert bond(THREE_YEARS.replace('"Test"', typed)).name == name


def test_commas_in_a_list_of_periods_are_not_decimal():
    text = (
        HEAD
        + "periods 1..6: 365 days\nperiods 1,2: fixed 1%\n"
        + "periods 3-4,6: fixed 2%\nperiod 5: fixed 3%"
    )
    assert coupons(text) == ["10.00", "10.00", "20.00", "20.00", "30.00", "20.00"]


def test_part_ten_is_not_part_one():
    cuts = "; ".join(f"day {n}" for n in range(1, 10))
    text = HEAD + f"period 1: 374 days, fixed 0%\nКД1 = split at {cuts}\nperiod 1.10: fixed 10%"
    assert coupons(text) == ["100.00"]


def test_an_expect_with_an_unknown_side_is_unchecked():
    result = checked(THREE_YEARS + "expect key_rate(2100-01-01) = 5%")
    assert (result.ok, result.expects_unchecked, result.expects_held) == (True, 1, 0)


def test_an_expect_is_not_checked_against_an_assumption():
    result = checked(THREE_YEARS + "expect key_rate(2100-01-01) = 5%", assume="last")
    assert (result.ok, result.expects_unchecked) == (True, 1)

"""What keeps wrong or missing market data from becoming a known amount."""

import os
import subprocess
import sys
from datetime import timedelta
from decimal import Decimal

import pytest
from filelock import FileLock

import kupon
from kupon.market import store
from support import HEAD, THREE_YEARS, bond, coupons, day, holds, run


def table(*rows, heading="date,value"):
    return "\n".join([heading, *(f"{when},{value}" for when, value in rows)]) + "\n"


def weekdays(first, count, value):
    days = (day(first) + timedelta(n) for n in range(2 * count + 2))
    return [(each, value) for each in days if each.weekday() < 5][:count]


@pytest.fixture
def load(write, data_folder):
    return lambda name, text, *options: run("data", "import", name, write(text, "d.csv"), *options)


# The rate fell to 4.5% on 22 June 2020, and to 4.25% on 27 July.
MONTHLY = {
    "first days": [("2020-05-01", 5.5), ("2020-06-01", 5.5), ("2020-07-01", 4.5)],
    "last days": [("2020-05-31", 5.5), ("2020-06-30", 4.5), ("2020-07-31", 4.25)],
    "last business days": [("2020-05-29", 5.5), ("2020-06-30", 4.5), ("2020-07-31", 4.25)],
}


@pytest.mark.parametrize("form", MONTHLY)
def test_monthly_key_rates_are_refused(form, load, write):
    text = table(*MONTHLY[form])
    for result in (
        load("key_rate", text),
        run("flows", write(THREE_YEARS), f"--series=key_rate={write(text, 'k.csv')}"),
    ):
        assert result.status == 1 and "not the effective dates" in result.err
    assert holds("key_rate(2020-06-22) = 4.5%")


def test_a_monthly_forecast_may_be_used_for_one_run_with_a_warning(write):
    path = write(table(("2090-01-01", 9), ("2090-02-01", 8), ("2090-03-01", 7)), "k.csv")
    [warning] = kupon.Market(series={"key_rate": path}).warnings
    result = run("flows", write(THREE_YEARS), f"--series=key_rate={path}")
    assert (result.status, result.err) == (0, f"{warning}\n") and "monthly" in warning.message
    assert holds("key_rate(2090-02-15) = 8%", series={"key_rate": path})
    assert run("check", "--strict", write(THREE_YEARS), f"--series=key_rate={path}").status == 1


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("usd_rub", "Дата;Ставка\n09.01.2030;14,00"),
        ("ruonia", "Дата;Ключевая ставка, % годовых\n09.01.2030;14,00"),
        ("ruonia", "<h1>Ключевая ставка</h1><table><tr><td>09.01.2030<td>14,00</table>"),
        ("key_rate", "date,ruonia\n2030-01-09,14"),
        ("ruonia", "Дата;Индекс RUONIA\n09.01.2030;4,2"),
        ("usd_rub", "Динамика курса валюты Евро\nДата;Курс\n09.01.2030;99,1"),
        ("usd_rub", "date,GBP/RUB\n2030-01-09,110"),
        ("usd_rub", "date,value,currency\n2030-01-09,99.1,EUR"),
    ],
)
def test_a_table_that_names_another_series_is_refused(name, text, load, data_folder):
    result = load(name, text)
    assert result.status == 1 and f"not {name}" in result.err and not data_folder.exists()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("ruonia", "RUONIA и ключевая ставка\nДата;Ставка\n09.01.2030;14,00"),
        ("usd_rub", "Курсы\nДата;eur_rub;usd_rub\n09.01.2030;99;14"),
        ("usd_rub", "date,rate\n2030-01-09,14"),
    ],
)
def test_a_heading_that_fits_is_read(name, text, load):
    assert load(name, text).status == 0
    assert holds(f"{name}(2030-01-09) = 14{'%' * (name == 'ruonia')}")


HOLE = table(("2026-01-12", 15.5), ("2026-01-13", 15.6), ("2026-09-01", 13.9))
IN_THE_HOLE = HEAD.replace("2021-01-01", "2026-04-01") + "period 1: 91 days, daily ruonia(T)"


def test_missing_months_are_unknown(load, write):
    assert coupons(bond(IN_THE_HOLE, series={"ruonia": write(HOLE, "r.csv")})) == [None]
    result = load("ruonia", HOLE)
    assert result.status == 0 and "gap from 2026-01-14 to 2026-08-31" in result.err
    assert coupons(IN_THE_HOLE) == [None] and holds("ruonia(2026-01-13) = 15.6%")


def test_a_hole_leaves_what_was_known_there(load):
    load("ruonia", table(*weekdays("2026-04-01", 5, 14)))
    load("ruonia", HOLE)
    assert holds("ruonia(2026-04-02) = 14%") and not holds("ruonia(2026-05-04) = 14%")


def test_a_skipped_day_is_carried_over_with_a_warning_but_not_in_an_index(load):
    text = table(("2026-09-01", 4), ("2026-09-02", 5), ("2026-09-04", 6))
    assert "skips 2026-09-03" in load("ruonia", text).err and holds("ruonia(2026-09-03) = 5%")
    assert "gap from 2026-09-03" in load("ruonia_index", text).err
    assert not holds("ruonia_index(2026-09-03) = 5")


def test_a_daily_key_rate_that_changes_over_a_hole_has_no_effective_date(load):
    rows = weekdays("2030-09-02", 15, 9) + weekdays("2030-09-25", 5, 8)
    assert "gap from 2030-09-23" in load("key_rate", table(*rows)).err
    assert not holds("key_rate(2030-09-24) = 9%")


def test_steps_for_one_run_hold(write):
    series = {"ruonia": write(table(("2026-01-12", 14.6), ("2026-09-01", 1)), "r.csv")}
    assert coupons(bond(IN_THE_HOLE, series=series)) == ["36.40"]
    assert not kupon.Market(series=series).warnings


@pytest.mark.parametrize(
    ("last", "through"),
    [("2026-12-11", "2026-12-11"), ("2026-12-12", "2026-12-14"), ("2025-12-31", "2026-01-12")],
)
def test_a_currency_rate_holds_through_the_first_business_day_on_or_after_it(last, through, write):
    market = {"series": {"usd_rub": write(table((last, 80)), "u.csv")}}
    assert holds(f"usd_rub({through}) = 80", **market)
    assert not holds(f"usd_rub({through} + 1) = 80", **market)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("name", "days", "between", "has_gap"),
    [
        ("usd_rub", ("2026-12-12", "2026-12-15"), "2026-12-14", False),
        ("usd_rub", ("2026-12-11", "2026-12-15"), "2026-12-14", True),
        ("usd_rub", ("2026-12-12", "2026-12-16"), "2026-12-15", True),
        ("ruonia", ("2025-12-29", "2026-01-12"), "2025-12-30", False),
        ("ruonia", ("2025-12-26", "2026-01-12"), "2025-12-30", True),
    ],
)
def test_two_imports_join_where_no_value_was_due(name, days, between, has_gap, step, load):
    for row in list(zip(days, (15, 16), strict=True))[::step]:
        result = load(name, table(row))
    assert ("gap" in result.out) == has_gap
    assert holds(f"{name}({between}) = 15{'%' * (name == 'ruonia')}") != has_gap


def test_a_revised_saturday_also_holds_on_monday(load):
    load("usd_rub", table(("2026-12-12", 80), ("2026-12-15", 81)))
    load("usd_rub", table(("2026-12-12", 79)))
    assert holds("usd_rub(2026-12-14) + usd_rub(2026-12-15) = 160")


def test_a_gap_that_was_stored_needlessly_closes(write, data_folder):
    write(
        table(("2026-12-12", 80), ("2026-12-13", "unknown"), ("2026-12-15", 81)), "data/usd_rub.csv"
    )
    assert holds("usd_rub(2026-12-14) = 80")


def test_a_projected_index_does_not_compound_on_the_years_last_business_day(write):
    series = {"ruonia_index": write(table(("2025-12-29", 1)), "i.csv")}
    text = HEAD + "period 1: 365 days, floating (ruonia_index(2026-01-12) - 1) * 100%"
    # Fourteen days of simple interest at 0.1% a day.
    period = bond(text, series=series, assume="ruonia=36.5%").flows().periods[0]
    assert period.rate == Decimal("1.4")


@pytest.mark.parametrize("step", [1, -1])
def test_the_order_of_series_does_not_matter(step, write):
    files = [
        ("ruonia_index", write(table(("2025-03-06", 1)), "i.csv")),
        ("ruonia", write(table(("2025-03-06", 36.5)), "r.csv")),
    ]
    text = HEAD + "period 1: 365 days, floating (ruonia_index(2025-03-07) - 1) * 100%"
    assert coupons(bond(text, series=dict(files[::step]), assume="last")) == ["1.00"]


DAYS = ("2026-09-01", "2026-09-02", "2026-09-03")
DOLLARS, EUROS = (table(*zip(DAYS, v, strict=True)) for v in ((80, 81, 82), (93, 94, 95)))


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("usd_rub", EUROS, "2026-09-01 was 80.00, and would be 93.00"),
        ("eur_rub", DOLLARS, "«usd_rub», not eur_rub"),
        ("cpi", table(("2019-01", 105), ("2019-02", 102.2), ("2019-03", 102.3)), "contradicts"),
        ("cpi", table(("2090-01", 107), ("2090-02", 107.5), ("2090-03", 108)), "a year before"),
        (
            "key_rate",
            table(("2022-03-31", 20), ("2022-06-30", 9.5), ("2022-09-30", 7.5)),
            "2022-04-11 was 17.00, and would be 20.00",
        ),
    ],
    ids=["euros", "dollars again", "year on year", "year on year, ahead", "quarter ends"],
)
def test_a_contradiction_is_refused_unless_forced(name, text, said, load, data_folder):
    load("usd_rub", DOLLARS)
    result = load(name, text)
    assert result.status == 1 and said in result.err and "--force" in result.err
    assert [path.name for path in data_folder.glob("*.csv")] == ["usd_rub.csv"]
    assert holds("usd_rub(2026-09-01) = 80")
    assert load(name, text, "--force").status == 0


def test_a_few_revisions_are_no_contradiction(load):
    rows = weekdays("2026-08-03", 50, 14)
    load("ruonia", table(*rows))
    revised = [(when, 15 if n in (1, 8, 15) else value) for n, (when, value) in enumerate(rows)]
    assert load("ruonia", table(*revised)).out.count("revised") == 3


def test_reset_drops_even_a_damaged_file_and_keeps_each_copy(load, write, data_folder):
    load("usd_rub", DOLLARS)
    first = kupon.reset_data("usd_rub")
    assert not holds("usd_rub(2026-09-01) = 80")
    write("damaged", "data/usd_rub.csv")
    result = run("data", "reset", "usd_rub")
    [second] = set(first.parent.iterdir()) - {first}
    assert result.status == 0 and str(second) in result.out and second.read_text() == "damaged"
    assert "nothing is stored" in run("data", "reset", "usd_rub").out
    kupon.import_data("usd_rub", first)
    assert holds("usd_rub(2026-09-01) = 80")
    assert run("data", "reset", "../usd_rub").status == 2


def test_imports_at_once_are_all_kept(write, data_folder):
    rows = weekdays("2026-09-01", 6, 14)
    command = [sys.executable, "-m", "kupon", "data", "import", "ruonia"]
    files = [write(table(row), f"{row[0]}.csv") for row in rows]
    processes = [subprocess.Popen([*command, file], stdout=subprocess.DEVNULL) for file in files]
    assert [process.wait() for process in processes] == [0] * 6
    assert (data_folder / "ruonia.csv").read_text() == table(*((d, "14.00") for d, _ in rows))


def test_a_folder_that_stays_locked_is_reported(load, data_folder, monkeypatch):
    monkeypatch.setattr(store, "LOCK_SECONDS", 0)
    data_folder.mkdir()
    with FileLock(data_folder / ".lock"):
        result = load("usd_rub", DOLLARS)
    assert result.status == 1 and "another kupon" in result.err


def test_drafts_left_by_a_kill_are_cleared(load, write, tmp_path):
    in_store, old, fresh = (
        write("x", f"{name}.tmp") for name in ("data/.kupon-a", ".kupon-b", ".kupon-c")
    )
    os.utime(old, (0, 0))
    load("usd_rub", DOLLARS)
    run("flows", write(THREE_YEARS), "--output", tmp_path / "flows.csv")
    assert [path.exists() for path in (in_store, old, fresh)] == [False, False, True]


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        ("ruonia", "Ставка, б.п."),
        ("key_rate", "Ставка, % в месяц"),
        ("cny_rub", "Курс за 10 юаней"),
    ],
)
def test_a_unit_in_a_heading_is_never_dropped(name, heading, write):
    with pytest.raises(kupon.KuponError, match="the values are in"):
        kupon.Market(series={name: write(f"Дата;{heading}\n09.01.2024;16\n", "series.csv")})

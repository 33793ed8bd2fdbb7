"""What a portfolio receives."""

import csv
import io
import json
from datetime import date, timedelta

import pytest
from bonds import growing_bonds
from hypothesis import given
from icalendar import Calendar
from openpyxl import load_workbook

import kupon
from support import GARANT, HEAD, PATTERNS, REAL_BONDS, STM, TERMS, THREE_YEARS, day, run, workbook

ISIN = "RU000A109791"
QUARTER = ["--from=2027-01-01", "--to=2027-03-31"]
WHOLE_LIFE = ["--from=2021-01-01", "--to=2025-12-31"]


@pytest.fixture
def calendar(write):
    def call(table, *flags, paths=REAL_BONDS, format="json"):
        holdings = write(table, "holdings.csv")
        done = run(
            "calendar", *paths, "--holdings", holdings, "--format", format, *(flags or QUARTER)
        )
        assert "Traceback" not in done.err
        return done

    return call


def months(done):
    return [tuple(month.values()) for month in json.loads(done.out)["months"]]


def test_a_quarter_of_one_holding(calendar):
    done = calendar(
        f"Портфель на 24.12.2026\n\nISIN;Количество, шт.\n{ISIN};1 200\n", paths=[TERMS]
    )
    assert (done.status, done.err) == (0, "")
    assert months(done) == [(f"2027-0{n}", "RUB", "9864.00", "0.00", 0) for n in (1, 2, 3)]
    march = json.loads(done.out)["rows"][-1]
    assert (march["due"], march["date"], march["record"]) == (
        "2027-03-27",
        "2027-03-29",
        "2027-03-26",
    )


@pytest.mark.parametrize(
    "table",
    [
        f"{ISIN};1200\n",
        f"1200\t{ISIN.lower()}\n",
        "ISIN;Кол-во\nRU000А109791;1\u00a0200 шт.\n".encode("cp1251"),
        f'isin,quantity\n{ISIN},"1,200"\nTotal,"1,200"\n',
        f"№;Код;Цена, %;Количество\n1;{ISIN};45,5;1200,00\n;Итого:;;1200\n",
        f"Актив;Остаток на начало;Остаток на конец периода\n{ISIN};7;1200\n",
        f"Бумага;Количество\nОблигации\nГарант-Инвест ({ISIN});1200\n;1200\n",
        f"ISIN;Количество\n;шт.\n{ISIN};1200\nRU000A106144;0\n",
        "Наименование;Количество\nфпк гарант–инвест  БО 002P-10;1200\n",
        f"<table><tr><th>ISIN<th>Qty<tr><td>{ISIN}<td>1 200</table>",
        workbook([["Отчёт"]], [["ISIN", "Количество"], [ISIN, 1200]]),
    ],
    ids=range(11),
)
def test_tables_as_people_keep_them(table, calendar):
    done = calendar(table)
    assert (done.status, done.err, months(done)[0][2]) == (0, "", "9864.00")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (f"ISIN;Цена\n{ISIN};45\n", "one with a quantity"),
        (f"ISIN;Количество, лотов\n{ISIN};45\n", "not of lots"),
        (f"ISIN;Количество (вчера);Количество (сегодня)\n{ISIN};1;2\n", "more than one column"),
        (f"ISIN;Количество\n{ISIN};1\n;2\n", "but no bond"),
        (f"ISIN;Количество\n{ISIN};1\nДата;ISIN;Количество\n1;{ISIN};2", "second table"),
        (f"ISIN;Количество\n{ISIN};1,000\n", "ambiguous"),
        (f"ISIN;Количество\n{ISIN};1,5\n", "not a whole number"),
        (f"ISIN;Количество\n{ISIN};-5\n", "not a whole number"),
        (f"ISIN;Количество\n{ISIN};5\n{ISIN};\n", "quantity is missing"),
        (f"ISIN,Quantity\n{ISIN},1,200\n", "3 cells"),
        (f"ISIN;Количество\n{ISIN};{10**12}\n{ISIN};1\n", "from 1 to"),
        ("ISIN;Количество\n", "no holdings"),
        (workbook([["ISIN", "Qty"], [ISIN, 1.234]]), "not a whole number"),
        (workbook(*[[["ISIN", "Qty"], [ISIN, 1]]] * 2), "several sheets"),
    ],
    ids=range(14),
)
def test_a_doubtful_quantity_is_never_counted(table, message, calendar):
    done = calendar(table)
    assert done.status == 1 and message in done.err
    assert not done.out or months(done) == []


def test_two_rows_of_a_bond_add_up_with_a_warning(calendar):
    done = calendar(f"ISIN;Количество\n{ISIN};1000\n{ISIN};200\n")
    assert (done.status, months(done)[0][2]) == (0, "9864.00") and "lines 2, 3" in done.err


@pytest.mark.parametrize("format", ["table", "json", "html", "xlsx", "ics"])
def test_a_holding_with_no_file_is_an_error_and_the_rest_are_listed(format, calendar):
    done = calendar(f"ISIN;Количество\nRU000A106144;5\n{ISIN};1200\n", format=format)
    assert done.status == 1 and "holdings.csv:2:1" in done.err
    assert "kupon import moex RU000A106144" in done.err
    if format == "xlsx":
        text = str([list(sheet.values) for sheet in load_workbook(io.BytesIO(done.data))])
    else:
        text = done.out.replace("\r\n ", "")
    assert "9864" in text and "RU000A106144" in text


def test_two_files_of_one_bond_are_not_counted_twice(calendar, write):
    table, text = f"ISIN;Количество\n{ISIN};1200\n", GARANT.read_text("utf-8")
    assert (
        months(calendar(table, paths=[GARANT, GARANT, write(GARANT.read_bytes())]))[0][2]
        == "9864.00"
    )
    done = calendar(table, paths=[GARANT, write(text + "period 68: 1 day, fixed 1%\n")])
    assert (done.status, months(done)) == (1, []) and "several files" in done.err


def test_a_namesake_with_another_isin_is_not_the_holding(calendar):
    done = calendar("ISIN;Название;Количество\nRU000A106144;ФПК Гарант-Инвест БО 002Р-10;5\n")
    assert (done.status, months(done)) == (1, [])


def test_a_bad_file_matters_if_it_is_held(calendar, write):
    paths = [GARANT, write(THREE_YEARS + "maturity 2030-01-01\n")]
    assert calendar(f"{ISIN};1\n", paths=paths).err == ""
    done = calendar(f"{ISIN};1\nTest;1\n", paths=paths)
    assert (done.status, json.loads(done.out)["left_out"]) == (1, ["Test"])
    assert "bond.terms:5:1" in done.err and "import moex" not in done.err


def test_kinds_of_amounts_and_currencies_stay_apart(calendar, write):
    rules = {"A": "fixed 10%", "B": "fixed 20%, inferred", "C": "set by issuer", "D": "fixed 5%"}
    head = HEAD + "periods 1..2: 365 days, "
    paths = [
        write(
            head.replace("Test", name).replace("RUB", "USD" if name == "D" else "RUB") + rule,
            f"{name}.terms",
        )
        for name, rule in rules.items()
    ]
    done = calendar("A;1\nB;2\nC;3\nD;4\n", "--from=2022-01-01", "--to=2022-01-31", paths=paths)
    assert months(done) == [
        ("2022-01", "RUB", "100.00", "400.00", 1),
        ("2022-01", "USD", "200.00", "0.00", 0),
    ]


def test_a_payment_belongs_to_the_day_that_it_is_paid(calendar, write):
    # Due on Sunday, 31 October 2021.
    paths = [write(HEAD + "period 1: until 2021-10-31, coupon = 7\n")]
    assert months(calendar("Test;1\n", "--from=2021-10-01", "--to=2021-10-31", paths=paths)) == []
    done = calendar("Test;1\n", "--from=2021-11-01", "--to=2021-11-01", paths=paths)
    assert months(done) == [("2021-11", "RUB", "1007.00", "0.00", 0)]


def test_a_put_is_listed_with_its_window_but_not_counted(calendar):
    done = calendar("ТД СТМ КО-01;10\n", "--from=2019-12-23", "--to=2019-12-31", paths=[STM])
    rows = json.loads(done.out)["rows"]
    assert [(r["kind"], r["date"], r["until"], r["amount"]) for r in rows] == [
        ("put_window", "2019-12-19", "2019-12-25", None),
        ("put", "2019-12-25", None, None),
        ("coupon", "2019-12-25", None, "1019.00"),
    ]
    assert months(done) == [("2019-12", "RUB", "1019.00", "0.00", 0)]


def agrees_with_flows(path, folder):
    loaded, holdings = kupon.load(path, quantity=3), folder / "one.csv"
    holdings.write_text(f"name;quantity\n{loaded.name};3\n", "utf-8")
    flows = loaded.flows().flows
    days = sorted(flow.paid for flow in flows)
    for first, last in ((days[0], days[-1]), (days[len(days) // 2], days[-1] - timedelta(1))):
        rows = kupon.calendar([path], holdings, min(first, last), last).rows
        assert len({row.uid for row in rows}) == len(rows)
        assert sorted(
            (r.date, r.kind, str(r.amount), r.record) for r in rows if r.record
        ) == sorted(
            (f.paid, f.kind, str(f.amount), f.record)
            for f in flows
            if min(first, last) <= f.paid <= last
        )


@pytest.mark.parametrize("path", [*REAL_BONDS, *PATTERNS], ids=lambda path: path.stem)
def test_every_clause_pays_as_in_flows(path, tmp_path):
    agrees_with_flows(path, tmp_path)


@given(growing_bonds())
def test_and_so_do_clauses_together(tmp_path_factory, text):
    path = tmp_path_factory.mktemp("calendar") / "bond.terms"
    path.write_text(text, "utf-8")
    agrees_with_flows(path, path.parent)


def events(done):
    return {str(event["uid"]): event for event in Calendar.from_ical(done.data).walk("VEVENT")}


def test_an_event_keeps_its_uid_when_all_else_changes(calendar, write):
    before = events(calendar("Test;1\n", *WHOLE_LIFE, paths=[write(THREE_YEARS)], format="ics"))
    text = THREE_YEARS + 'amendment "A"\nbond "Other"\nperiod 2: paid at 2023-03-01\n'
    paths = [write(text + "period 4: 1 year, fixed 1%\n", "moved/new.terms")]
    flags = ["--from=2022-06-01", "--to=2025-12-31", "--lang=ru"]
    after = events(calendar("Other;9\n", *flags, paths=paths, format="ics"))
    moves = {(before[u].start, after[u].start) for u in before.keys() & after.keys()}
    assert (len(before), len(after)) == (4, 4)
    assert moves == {
        (day("2023-01-09"), day("2023-03-01")),
        (day("2024-01-09"), day("2024-01-09")),
        (day("2024-01-09"), day("2025-01-09")),
    }
    assert all(
        after[uid]["sequence"] >= before[uid]["sequence"] > 0
        for uid in before.keys() & after.keys()
    )


def test_a_window_is_an_event_of_several_days(calendar):
    done = calendar("ТД СТМ КО-01;1\n", "--from=2019-12-01", "--to=2019-12-20", format="ics")
    [window] = events(done).values()
    assert (window.start, window.end) == (date(2019, 12, 19), date(2019, 12, 26))


def test_a_name_stays_text(calendar, write):
    name = "=1+1, <b>; END:VEVENT"
    paths, table = [write(THREE_YEARS.replace("Test", name))], f'name\tquantity\n"{name}"\t1\n'
    ics, page, rows = (
        calendar(table, *WHOLE_LIFE, paths=paths, format=f) for f in ("ics", "html", "csv")
    )
    assert [str(e["summary"]).startswith(name) for e in events(ics).values()] == [True] * 4
    assert "<b>" not in page.out and "<svg" in page.out
    assert next(csv.DictReader(rows.out.splitlines()))["name"].startswith("'=")


def test_processes_give_the_same(calendar):
    table = f"{ISIN};1\nСитиматик БО-01;2\n"
    one, two = (calendar(table, *WHOLE_LIFE, f"--jobs={n}", paths=[TERMS]).out for n in (1, 2))
    assert one == two and "Ситиматик" in one


def test_the_holdings_are_never_overwritten(write):
    table = write(f"{ISIN};1\n", "h.csv")
    assert run("calendar", GARANT, "--holdings", table, *QUARTER, "--output", table).status == 2


def test_a_backslash_in_a_name_is_no_line_break(calendar, write):
    paths = [write(THREE_YEARS.replace('"Test"', r"«A\Nord\new»"))]
    done = calendar("A\\Nord\\new;1\n", *WHOLE_LIFE, paths=paths, format="ics")
    assert rb"SUMMARY:A\\Nord\\new: " in done.data


def test_a_calendar_with_no_payments_still_has_a_component(calendar, write):
    done = calendar("Test;1\n", paths=[write(THREE_YEARS)], format="ics")
    assert [each.name for each in Calendar.from_ical(done.data).subcomponents] == ["VTIMEZONE"]

"""CSV, workbooks and the terminal: users' text stays text, and files are written whole."""

import csv
import io
import json
from datetime import datetime

import pytest
from bonds import growing_bonds
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

import kupon
from kupon.report import sheets
from kupon.report.csv_format import to_csv
from kupon.report.json_format import to_json
from support import CITYMATIC, GARANT, PATTERNS, REAL_BONDS, STM, THREE_YEARS, day, run

NAME = "=1+1 <b>[bold]"
HOSTILE = THREE_YEARS.replace("Test", NAME) + (
    'amendment "@SUM(A1)" effective 2021-06-01\nclause "-2+3"\nКД2 = 5\n'
    'period 1: event "+1;=2 \x1b[31m\x9b" at end\n'
)
COMMANDS = [["flows"], ["accrued", "--on", "2021-06-01"], ["events"], ["diff"], ["compile"]]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_text_stays_text(command, write, tmp_path):
    path = write(HOSTILE)
    for form in ("table", "json", "csv"):
        out = run(command[0], path, *command[1:], "--format", form).out
        assert NAME in out and "\x1b" not in out and "\x9b" not in out
    for delimiter in ",;":
        cells = [cell for row in csv.reader(io.StringIO(out), delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
    assert run(command[0], path, *command[1:], "--output", tmp_path / "out.xlsx").status == 0
    cells = [
        cell for sheet in load_workbook(tmp_path / "out.xlsx") for row in sheet for cell in row
    ]
    assert NAME in [cell.value for cell in cells]
    assert all(cell.data_type != "f" for cell in cells)


def test_an_error_does_not_pass_control_characters_on(write):
    assert "\x1b" not in run("check", write('clause "\x1b[2J"\nfoo \x1b[2J', "\x1b.terms")).err


def test_a_workbook_has_real_dates_and_numbers(tmp_path):
    run("flows", STM, CITYMATIC, "--output", tmp_path / "flows.xlsx")
    sheet = load_workbook(tmp_path / "flows.xlsx")["Payments"]
    header, first, *rest = sheet.values
    row = dict(zip(header, first, strict=True))
    assert (row["due"], row["amount"], row["period"]) == (datetime(2016, 12, 25), 42.52, 1)
    assert (len(rest), rest[3][header.index("amount")], sheet.freeze_panes) == (25, None, "A2")
    assert all(
        11 < column.width < 70
        for letter, column in sheet.column_dimensions.items()
        if letter in "ABE"
    )


def test_an_amount_too_long_for_a_spreadsheet_is_not_rounded(write, tmp_path):
    path = write('bond "x"\nnominal 12345.67\nmaturity 2022-01-01')
    run("flows", path, "--quantity", 10**12 - 1, "--output", tmp_path / "out.xlsx")
    assert "12345669999987654.33" in list(load_workbook(tmp_path / "out.xlsx").active.values)[1]


def test_csv_in_a_file_has_a_byte_order_mark_for_excel(tmp_path):
    run("flows", STM, "--output", tmp_path / "flows.csv")
    on_screen = run("flows", STM, "--format", "csv").data
    assert on_screen.startswith(b"file,name,kind,period,due,paid,record,amount,status")
    assert (tmp_path / "flows.csv").read_bytes() == b"\xef\xbb\xbf" + on_screen


@pytest.mark.parametrize("path", [*REAL_BONDS, *PATTERNS], ids=lambda path: path.stem)
@pytest.mark.parametrize("assume", [[], ["last", "inflation=4%"]], ids=["plain", "assumed"])
def test_streamed_csv_equals_the_records(path, assume):
    loaded = kupon.load(path, market=kupon.Market(assume=assume), quantity=3)
    options = [path, "--quantity=3", "--format=csv", *(f"--assume={a}" for a in assume)]
    flows = sheets.flows_sheets(loaded.flows())[0]
    assert run("flows", *options).out == to_csv([flows.columns, *flows.rows])
    days = loaded.accrued_range(day("2020-12-01"), day("2027-06-01"))
    table = sheets.bond_sheet("accrued", "", loaded.file, loaded.name, days, loaded.currency)
    streamed = run("accrued", *options, "--from=2020-12-01", "--to=2027-06-01").out
    assert streamed == to_csv([table.columns, *table.rows])


def assert_streamed_json_equals_the_records(path, assume, language="en"):
    def document(record):
        return '{\n  "bonds": [\n    ' + to_json(record, "    ") + "\n  ]\n}\n"

    options = [path, "--quantity=3", "--format=json", f"--lang={language}"]
    options += [f"--assume={assumption}" for assumption in assume]
    with kupon.language(language):
        loaded = kupon.load(path, market=kupon.Market(assume=assume), quantity=3)
        flows, days = loaded.flows(), loaded.accrued_range(day("2020-12-01"), day("2027-06-01"))
    assert run("flows", *options).out == document(flows)
    identity = {key: getattr(loaded, key) for key in ("file", "name", "edition", "currency")}
    streamed = run("accrued", *options, "--from=2020-12-01", "--to=2027-06-01").out
    assert streamed == document({**identity, "accrued": days})


@pytest.mark.parametrize("path", [*REAL_BONDS, *PATTERNS], ids=lambda path: path.stem)
def test_streamed_json_equals_the_records(path):
    assert_streamed_json_equals_the_records(path, [], "ru")
    assert_streamed_json_equals_the_records(path, ["last", "inflation=4%"])


@given(growing_bonds(), st.sampled_from([[], ["last"]]))
def test_streamed_json_equals_the_records_of_any_bond(tmp_path_factory, text, assume):
    path = tmp_path_factory.mktemp("streamed") / "bond.terms"
    path.write_text(text, "utf-8")
    assert_streamed_json_equals_the_records(path, assume)


def test_a_failed_run_leaves_the_old_output_alone(write, tmp_path):
    output = write("old", "out.csv")
    assert run("flows", write("nonsense"), "--output", output).status == 1
    assert output.read_text() == "old" and len(list(tmp_path.iterdir())) == 2


def test_an_input_is_never_overwritten(write):
    path = write(THREE_YEARS)
    assert run("flows", path, "--format=json", "--output", path).status == 2
    assert path.read_text() == THREE_YEARS


def test_an_output_that_cannot_be_written(tmp_path):
    result = run("flows", STM, "--output", tmp_path / "missing" / "out.csv")
    assert result.status == 1 and "cannot write the file: no such file or folder" in result.err


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("path", REAL_BONDS, ids=lambda path: path.stem)
def test_tables_fit_100_columns(path, language):
    commands = [["flows"], ["events"], ["diff"], ["explain", "--period=4"]]
    commands += [["yield", "--on=2021-06-01", "--price=90"], ["accrued", "--on=2021-06-01"]]
    for name, *options in commands:
        out = run(name, path, *options, "--quantity=15000000", "--lang", language).out
        assert 0 < max(map(len, out.splitlines())) <= 100


def test_json_has_the_keys_that_scripts_rely_on():
    [flows] = json.loads(run("flows", GARANT, "--format=json", "--lang=ru").out)["bonds"]
    assert {"file", "name", "edition", "currency"} <= flows.keys()
    assert flows["periods"][10] == {
        **{"number": 11, "start": "2025-06-05", "end": "2026-01-01", "days": 210},
        **{"nominal": "1000.00", "rate": "0.10", "coupon": "0.58", "status": "known"},
    }
    assert flows["flows"][10] == {
        **{"kind": "coupon", "period": 11, "due": "2026-01-01", "paid": "2026-01-12"},
        **{"record": "2025-12-30", "amount": "0.58", "status": "known", "provisional": False},
    }

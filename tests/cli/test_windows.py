"""What Windows, its shells, Notepad and Excel do to a command."""

import csv
import errno
import os
import subprocess
import sys

import pytest

from support import GARANT, STM, THREE_YEARS, run, run_json


def test_wildcards_are_expanded(write, tmp_path):
    for name in ("b.terms", "a.terms", "[old]/c.terms", "notes.md"):
        write(THREE_YEARS, name)
    files = run_json("check", tmp_path / "*.terms", tmp_path / "[old]" / "?.terms")["files"]
    assert [os.path.basename(file["file"]) for file in files] == ["a.terms", "b.terms", "c.terms"]
    assert run("compile", tmp_path / "a*").status == 0
    assert "2 files match" in run("compile", tmp_path / "*.terms").err
    result = run("flows", tmp_path / "z*.terms")
    assert result.status == 1 and "no file matches" in result.err


def test_what_notepad_named_is_mentioned(write, tmp_path):
    write(THREE_YEARS, "x.terms.txt")
    for path in (tmp_path, tmp_path / "x.terms", tmp_path / "*.terms"):
        result = run("flows", path)
        assert result.status == 1 and "rename x.terms.txt to x.terms" in result.err
    write(THREE_YEARS, "y.terms")
    result = run("check", tmp_path)
    assert result.status == 0 and "x.terms.txt" in result.err
    assert run("check", "--strict", tmp_path).status == 1


@pytest.mark.parametrize("encoding", ["cp866", "cp1252", "ascii"])
@pytest.mark.parametrize(
    ("arguments", "status"),
    [(["diff", "--help"], 0), (["diff", GARANT], 0), (["flows", STM, "--edition=9"], 1)],
    ids=["help", "result", "error"],
)
def test_no_code_page_makes_a_command_fail(arguments, status, encoding):
    done = subprocess.run(
        [sys.executable, "-m", "kupon", *arguments, "--lang=ru"],
        env={**os.environ, "PYTHONIOENCODING": encoding},
        capture_output=True,
    )
    assert done.returncode == status and b"Traceback" not in done.stderr
    if status and encoding == "cp866":
        assert '1 "Изменения от 18.04.2019"' in done.stderr.decode(encoding)


def test_an_output_that_is_open_elsewhere_is_kept_and_named(write, monkeypatch):
    def refuse(*paths):
        raise PermissionError(errno.EACCES, "Access is denied")

    output = write("old", "flows.xlsx")
    monkeypatch.setattr(os, "replace", refuse)
    result = run("flows", STM, "--output", output)
    assert result.status == 1 and "open in Excel" in result.err and "close it" in result.err
    assert [path.read_text() for path in output.parent.iterdir()] == ["old"]


@pytest.mark.parametrize(
    "command",
    [
        ["flows"],
        ["accrued", "--on=2019-09-30"],
        ["events"],
        ["diff"],
        ["yield", "--on=2019-09-30", "--price=99.5"],
    ],
    ids=lambda command: command[0],
)
def test_csv_for_russian_excel_holds_the_same_cells(command):
    usual, russian = (run(*command, STM, f"--format={name}").out for name in ("csv", "csv-ru"))
    assert russian.startswith("\ufeff")
    rows = zip(
        csv.reader(usual.splitlines()),
        csv.reader(russian[1:].splitlines(), delimiter=";"),
        strict=True,
    )
    changed = [pair for row in rows for pair in zip(*row, strict=True) if pair[0] != pair[1]]
    assert changed
    # A number gets a comma, and the clause 9.3 an apostrophe, or it would become 9 March.
    assert all(new == ("'9.3" if old == "9.3" else old.replace(".", ",")) for old, new in changed)


@pytest.mark.parametrize(
    ("name", "is_guarded"),
    [
        *((name, True) for name in ("1E5", "TRUE", "Ложь", "#N/A", "15%", "май 2027", "1-Mar")),
        *((name, False) for name in ("Мартен 1", "001Р-02", "Е5", "True North", "Май")),
    ],
)
def test_a_name_that_excel_would_convert_stays_text(write, name, is_guarded):
    out = run("flows", write(THREE_YEARS.replace("Test", name)), "--format=csv-ru").out
    assert f";{chr(39) * is_guarded}{name};" in out

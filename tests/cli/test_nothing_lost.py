"""Commands that write over a user's file."""

import signal
import subprocess
import sys

import pytest

import kupon
from kupon.api import fixing, sources
from support import HEAD, THREE_YEARS, run

TYPO = HEAD + "periods 1..3:  365 days, fixed 10%\nperiod 1: repy 10%\n"
UNTIDY = HEAD + "periods 1..3:  365 days, fixed 10%\n"
SCHEDULE = "Начало;Окончание;Купон;Погашение\n01.01.2021;01.01.2022;100;1000\n"
OLD_AND_NEW = (
    "Текст изменяемой редакции:\n"
    "30% номинальной стоимости погашается в дату окончания первого купонного периода.\n"
    "Текст новой редакции:\n"
    "10% номинальной стоимости погашается в дату окончания второго купонного периода.\n"
)
PROSE = (
    "Облигации предоставляют их владельцам одинаковый объем прав вне зависимости от времени.\n" * 4
    + "30% номинальной стоимости погашается в дату окончания первого купонного периода.\n"
)
TITLE_PAGE = "Утверждено решением\nСовета директоров\n" * 60 + "period 1: repy 10%\n"


def beside(path):
    return {each.name: each.read_bytes() for each in path.parent.glob(f"{path.name}*.bak")}


def test_each_text_that_a_fix_replaces_can_be_had_back(write):
    first, second = TYPO.encode("utf-16"), (TYPO + "# Второй\n").encode("cp1251")
    for data, name in ((first, ".bak"), (second, ".2.bak"), (first, ".bak")):
        (path := write("")).write_bytes(data)
        assert f"the old text is kept in {path}{name}\n" in run("check", path, "--fix").err
    assert beside(path) == {f"{path.name}.bak": first, f"{path.name}.2.bak": second}


def test_a_copy_is_as_private_as_its_file(write):
    (path := write(TYPO)).chmod(0o600)
    kupon.fix_file(path)
    assert path.with_name(f"{path.name}.bak").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("pasted", [OLD_AND_NEW, PROSE, TITLE_PAGE], ids=len)
def test_a_pasted_document_is_left_alone_and_the_cause_is_told(write, pasted):
    path = write(TYPO + pasted)
    result = run("check", path, "--fix")
    assert result.status == 1 and "pasted document" in result.out + result.err
    assert (path.read_text(), beside(path)) == (TYPO + pasted, {})


@pytest.mark.parametrize(
    ("command", "text", "module", "work"),
    [(["check", "--fix"], TYPO, fixing, "fix_text"), (["fmt"], UNTIDY, sources, "format_text")],
)
def test_an_edit_that_is_saved_meanwhile_stays(write, monkeypatch, command, text, module, work):
    path, real = write(text), getattr(module, work)

    def interrupted(*arguments):
        path.write_text(THREE_YEARS + "# mine\n")
        return real(*arguments)

    monkeypatch.setattr(module, work, interrupted)
    result = run(*command, path)
    assert result.status == 1 and "was changed while" in result.err
    assert (path.read_text(), beside(path)) == (THREE_YEARS + "# mine\n", {})


@pytest.mark.parametrize("command", ["fix", "fmt", "import", "flows"])
def test_a_read_only_file_is_kept(write, command):
    text = TYPO if command == "fix" else UNTIDY
    (path := write(text)).chmod(0o444)
    arguments = {
        "fix": ["check", "--fix"],
        "fmt": ["fmt"],
        "import": ["import", "table", write(SCHEDULE, "a.csv"), "--output"],
        "flows": ["flows", write(THREE_YEARS, "b.terms"), "--format=csv", "--output"],
    }
    result = run(*arguments[command], path)
    assert result.status == 1 and "read-only" in result.err
    assert (path.read_text(), beside(path)) == (text, {})


def test_an_import_keeps_the_text_that_it_replaces(write):
    path, table = write(THREE_YEARS), write(SCHEDULE, "a.csv")
    first, again = (run("import", "table", table, "--output", path) for _ in range(2))
    assert (first.status, again.status) == (0, 0)
    assert f"{path}.bak" in first.err and ".bak" not in again.err
    assert beside(path) == {f"{path.name}.bak": THREE_YEARS.encode()}
    assert str(kupon.load(path).maturity) == "2022-01-01"


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_a_stopped_command_leaves_no_draft(write, number):
    path, output = write(THREE_YEARS), write("old", "out.csv")
    stop_while_writing = (
        "import os, signal; from kupon.cli import run\n"
        f"os.fsync = lambda _: signal.raise_signal({number.value})\nrun()"
    )
    arguments = ["-c", stop_while_writing, "flows", path, "--output", output]
    done = subprocess.run([sys.executable, *arguments], capture_output=True)
    assert (done.returncode, done.stderr, output.read_text()) == (-number, b"", "old")
    assert not list(output.parent.glob(".kupon-*"))

"""The command line: batches, exit statuses, help, and whole processes."""

import json
import os
import pty
import signal
import subprocess
import sys

import pytest

import kupon
from kupon.cli import progress
from kupon.cli.workers import process_count
from support import GARANT, HEAD, OVK, STM, THREE_YEARS, run, run_json

KUPON = [sys.executable, "-m", "kupon"]
COMMANDS = "check compile flows accrued redeem events diff explain yield import reconcile fmt"
WHOLE_LIFE = ["--from=2021-01-01", "--to=2030-01-01", "--format=csv"]


@pytest.mark.parametrize(
    "command", [*COMMANDS.split(), "data", "examples", "import moex", "data update", "data import"]
)
def test_help_has_an_example(command):
    result = run(*command.split(), "--help")
    assert result.status == 0 and f"kupon {command}" in result.out.partition("Example:")[2]
    assert command.split()[0] in run("--help").out


def test_version():
    assert run("--version").out == f"kupon {kupon.__version__}\n"


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["flow"],
        ["flows"],
        ["flows", STM, "--quantity=0"],
        ["events", STM, "--format=html"],
        ["flows", STM, "--output=flows.pdf"],
        ["accrued", STM],
        ["accrued", STM, "--on=2019-02-30"],
        ["accrued", STM, "--on=03/04/2019"],
        ["accrued", STM, "--from=2019-02-02", "--to=2019-02-01"],
        ["accrued", STM, "--on=2019-02-02", "--to=2019-03-01"],
        ["explain", STM],
        ["diff", GARANT, "--rate=25"],
        ["diff", GARANT, "--rate=-100%"],
        ["yield", STM, "--on=2019-02-02"],
        ["yield", STM, "--on=2019-02-02", "--price=0"],
        ["yield", STM, "--on=2019-02-02", "--price=99", "--to=soon"],
        ["data", "import", "gold", STM],
        ["data", "update", "cpi"],
    ],
    ids=lambda arguments: " ".join(a for a in arguments if isinstance(a, str)),
)
def test_wrong_usage_exits_2(arguments):
    result = run(*arguments)
    assert (result.status, result.out) == (2, "") and result.err


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (
            ["flows", "missing.terms"],
            "missing.terms:1:1: error: cannot read the file: no such file",
        ),
        (["compile", STM.parent], "a folder, not a file"),
        (["redeem", STM, "--on=2030-01-01"], "after the bond's last day"),
        (["explain", STM, "--period=7"], "no period 7"),
        (["flows", STM, "--series=cpi=missing.csv"], "missing.csv:1:1:"),
    ],
)
def test_bad_input_exits_1(arguments, said):
    result = run(*arguments)
    assert (result.status, result.out) == (1, "") and said in result.err


def test_a_failed_expect_fails_every_command_but_hides_no_result(write):
    result = run("flows", write(THREE_YEARS + "expect КД1 = 99"))
    assert result.status == 1 and "`expect` failed" in result.err and "100.00" in result.out


def test_a_range_is_clipped_to_each_life():
    bonds = run_json("accrued", STM, OVK, GARANT, "--from=2021-11-23", "--to=2021-12-31")["bonds"]
    assert [len(entry["accrued"]) for entry in bonds] == [33, 2, 0]


def test_redeem_as_json():
    assert run_json("redeem", OVK, "--on=2021-08-25", "--quantity=10") == {
        **{"date": "2021-08-25", "principal": "10000.00", "accrued": "580.90"},
        **{"unpaid_coupons": "0.00", "total": "10580.90", "status": "known"},
    }


def test_compile_gives_each_rule_with_its_line():
    period = run_json("compile", OVK)["periods"][14]
    assert {"subject": "payment", "text": "paid at end(16)", "line": 32, "clause": "9.4"} in period[
        "rules"
    ]


def test_examples_overwrite_nothing(write, tmp_path):
    mine = write("mine", STM.name)
    result = run("examples", tmp_path)
    assert result.status == 0 and STM.name in result.err and mine.read_text() == "mine"
    assert (tmp_path / GARANT.name).read_bytes() == GARANT.read_bytes()
    assert (tmp_path / "patterns" / "discount.terms").exists()
    assert run("examples", mine).status == 1


@pytest.fixture
def book(write, tmp_path):
    """Forty bonds at two depths, of which two are bad."""
    for number in range(40):
        rate = "1% / 0" if number == 7 else "5" if number == 31 else f"{number}%"
        text = f"{HEAD}periods 1..8: 365 days, floating {rate}\n"
        write(text, f"book/{'deep/' * (number >= 20)}{number:02}.terms")
    write("not a bond", "book/notes.txt")
    write("not a bond", "book/.venv/x.terms")
    return tmp_path / "book"


def test_a_bad_file_in_a_batch_is_reported_and_the_rest_run(book):
    result = run("flows", book, "--format=json")
    names = [os.path.basename(entry["file"]) for entry in json.loads(result.out)["bonds"]]
    assert names == [f"{number:02}.terms" for number in range(40) if number not in (7, 31)]
    assert result.status == 1 and result.err.count(": error:") == 2


def test_an_empty_folder_is_an_error(tmp_path):
    assert "no .terms files" in run("check", tmp_path).err


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes_give_the_same_output_and_errors(method, book, write):
    rates = write("date,value\n2021-01-01,5\n2040-01-01,5", "rates.csv")
    write(HEAD + "period 1: 1 year, daily ruonia(T)", "book/deep/floater.terms")
    script = (
        "import multiprocessing, kupon.cli\nif __name__ == '__main__':\n"
        f"    multiprocessing.set_start_method('{method}')\n    kupon.cli.run()"
    )
    for command in (["flows"], ["accrued", *WHOLE_LIFE], ["check", "--format=json"]):
        arguments = [*command, str(book), "--lang=ru", f"--series=ruonia={rates}"]
        launch = [sys.executable, write(script, "launch.py"), *arguments, "--jobs=3"]
        done = subprocess.run(launch, capture_output=True)
        assert (done.returncode, done.stdout, done.stderr.decode()) == run(*arguments, "--jobs=1")


def test_small_batches_stay_in_one_process():
    assert (process_count(100, None), process_count(100, 4), process_count(1, 4)) == (1, 4, 1)


def started(book, *options):
    """A batch that has begun to write, and cannot finish until its output is read."""
    command = [*KUPON, "accrued", book / "deep", *WHOLE_LIFE, *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    process = subprocess.Popen(command, **pipes, start_new_session=True)
    for _ in range(4000):
        assert process.stdout.readline()
    return process


def assert_ended_quietly(process, status):
    assert process.wait(30) == status and b"Traceback" not in process.stderr.read()
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


@pytest.mark.parametrize("jobs", ["--jobs=1", "--jobs=2"])
def test_a_closed_pipe_ends_it_quietly(jobs, book):
    with started(book, jobs) as process:
        process.stdout.close()
        assert_ended_quietly(process, 141)


def test_a_closed_standard_output_is_no_crash():
    done = subprocess.run(["sh", "-c", '"$@" >&-', "sh", *KUPON, "flows", STM], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_ctrl_c_ends_every_process(book):
    with started(book, "--jobs=2") as process:
        os.killpg(process.pid, signal.SIGINT)
        process.stdout.read()
        assert_ended_quietly(process, 130)


def test_the_progress_bar_shows_only_on_a_terminal(book, monkeypatch):
    monkeypatch.setattr(progress, "_PATIENCE_SECONDS", 0)
    assert "/40" not in run("check", book).err
    reader, writer = pty.openpty()
    with open(writer, "w") as terminal, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", terminal)
        progress.Progress(2).advance()
        assert os.read(reader, 100) == b"\r[###############               ] 1/2"
    os.close(reader)


def test_flows_as_csv_loads_no_heavy_library():
    run("check", STM)  # Fills the cache of the grammar's tables.
    script = (
        "import sys, kupon.cli; kupon.cli.main(sys.argv[1:]); print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "flows", STM, "--format=csv"], capture_output=True, text=True
    )
    heavy = {
        "attrs",
        "lark",
        "jinja2",
        "xlsxwriter",
        "openpyxl",
        "urllib.request",
        "multiprocessing",
    }
    assert "101.90" in done.stdout and not heavy & set(done.stderr.split())


@pytest.mark.parametrize("mode", [0o700, 0o777])
def test_the_cache_is_private_and_may_be_damaged(mode, write):
    cache = write("[damaged", "cache/grammar.json")
    cache.parent.chmod(mode)
    environment = {**os.environ, "KUPON_CACHE": str(cache.parent)}
    assert (
        subprocess.run([*KUPON, "check", STM], env=environment, capture_output=True).returncode == 0
    )
    assert (cache.read_text() == "[damaged") == (mode == 0o777)

"""Inputs beyond a limit are refused in a short message. tests/benchmarks/limits.py times them."""

import io
import zipfile

import pytest
from hostile import BEYOND_LIMITS

from support import HEAD, THREE_YEARS, coupons, holds, run


@pytest.mark.parametrize("name", BEYOND_LIMITS)
def test_the_refusal_names_the_file_and_the_limit(name, write):
    content, said = BEYOND_LIMITS[name]
    path = write(content)
    result = run("flows", path)
    assert (result.status, result.out) == (1, "")
    assert result.err.startswith(f"{path}:") and said in result.err
    assert len(result.err) < 1000


def test_inputs_at_the_limits_work():
    assert holds("(" * 100 + "1" + ")" * 100 + " = 1")
    assert holds("1 + (" * 99 + "1" + ")" * 99 + " = 100")
    assert holds(" + ".join(["1"] * 5000) + " = 5000")
    assert len(coupons(HEAD + "periods 1..10000: 1 day, fixed 1%")) == 10_000
    assert coupons(HEAD.replace("2021", "1900") + "period 1: until 2200-12-31, fixed 0%") == [
        "0.00"
    ]


def test_a_flood_of_errors_is_cut(write):
    result = run("check", write("what?\n" * 50_000))
    assert "only the first 100" in result.err and result.err.count(": error:") == 100


def test_data_files_have_limits(write):
    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(65 * 2**20))
    for content, said in (
        (bomb.getvalue(), "64 MiB"),
        (b" " * (16 * 2**20 + 1), "16 MiB"),
        ("2021-01-01,5\n" * 200_001, "200000 rows"),
    ):
        result = run("flows", write(THREE_YEARS), f"--series=ruonia={write(content, 'data')}")
        assert result.status == 1 and said in result.err


@pytest.mark.parametrize(
    "line", ['include "other.terms"', 'КД1 = open("x")', "КД1 = __import__(1)"]
)
def test_a_file_cannot_reach_outside_itself(line, write):
    assert run("check", write(THREE_YEARS + line)).status == 1

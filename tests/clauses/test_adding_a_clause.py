"""Follows the manual's steps for adding a clause, on a copy of the source."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from support import ROOT, THREE_YEARS

TERMS = (
    THREE_YEARS
    + """repay 50% at end(1)
fee 1% * nominal(2022-07-01) at 2022-07-01
amendment "More" effective 2022-02-01
премия 7 на 2022-07-01
amendment "None" effective 2022-03-01
remove fees
"""
)


@pytest.fixture(scope="module")
def kupon_with_fees(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    shutil.copytree(ROOT / "dsl", folder / "kupon")
    shutil.copytree(ROOT / "grammar", folder / "kupon/grammar")
    manual = (ROOT / "docs/architecture.md").read_text("utf-8")
    steps = re.findall(r"(?m)^--- (?:dsl/)?(.+)\n (.*\n)((?:\+.*\n)+)", manual)
    assert len({file for file, _, _ in steps}) == 4
    for file, anchor, added in steps:
        path = folder / "kupon" / file
        before, after = path.read_text("utf-8").split(anchor)
        path.write_text(before + anchor + re.sub(r"(?m)^\+", "", added) + after, "utf-8")

    def run(command, *options, text=TERMS):
        (folder / "bond.terms").write_text(text, "utf-8")
        arguments = [sys.executable, "-m", "kupon", command, "bond.terms", *options]
        settings = os.environ | {"KUPON_CACHE": str(folder / "cache"), "PYTHONUTF8": "1"}
        done = subprocess.run(arguments, cwd=folder, env=settings, capture_output=True)
        assert b"Traceback" not in done.stderr, done.stderr.decode()
        return json.loads(done.stdout) if "--format=json" in options else done.stdout.decode()

    return run


def test_it_is_paid_listed_and_explained(kupon_with_fees):
    for command in ("flows", "events"):
        [listed] = kupon_with_fees(command, "--edition=0", "--format=json")["bonds"]
        fees = [(row["due"], row["amount"]) for row in listed[command] if row["kind"] == "fee"]
        assert fees == [("2022-07-01", "5.00")]
    assert "fee due on 2022-07-01 = 7.00" in kupon_with_fees("explain", "--edition=1", "--period=2")
    assert "премия 7 на 01.07.2022" in kupon_with_fees("compile", "--edition=1", "--lang=ru")


def test_it_counts_in_a_yield(kupon_with_fees):
    options = ["--on=2023-01-01", "--price=100", "--format=json"]
    [answer] = kupon_with_fees("yield", *options, text=THREE_YEARS + "fee 20 at maturity")["bonds"]
    assert answer["effective_yield"] == pytest.approx(12)


def test_it_is_compared_and_removed(kupon_with_fees):
    def rows(*options):
        terms = kupon_with_fees("diff", *options, "--format=json")["terms"]
        return [(term["subject"], term["old"], term["new"]) for term in terms]

    assert rows("--old=0", "--new=1") == [
        ("fee", "1% * nominal(2022-07-01) on 2022-07-01", "7 on 2022-07-01")
    ]
    assert rows("--old=1", "--new=2") == [("fee", "7 on 2022-07-01", None)]
    assert "премии" in kupon_with_fees("diff", "--old=0", "--new=1", "--format=html", "--lang=ru")


def test_it_is_checked(kupon_with_fees):
    for line, code in (("fee 5% at day 9", "wrong-kind"), ("fee 5 at day 9999", "outside-life")):
        [report] = kupon_with_fees("check", "--format=json", text=THREE_YEARS + line)["files"]
        assert [found["code"] for found in report["diagnostics"]] == [code]


def test_it_is_put_in_words(kupon_with_fees):
    page = kupon_with_fees("flows", "--edition=1", "--format=html", "--lang=ru")
    assert "премия выплачивается 01.07.2022; она составляет 7,00 руб." in page

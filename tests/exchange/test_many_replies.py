"""Importing a folder of replies."""

import pytest
from schedules import VARIED, as_csv, as_json, as_xml, schedule

from support import coupons, run


@pytest.fixture
def replies(write):
    write(as_json(schedule([20], rates=[10])), "replies/a.json")
    write(as_csv(schedule([24], rates=[12])), "replies/Б.CSV")
    return write(as_xml(VARIED), "replies/deeper/c.xml").parent.parent


def written(folder):
    return {path.name: coupons(path.read_text("utf-8"))[0] for path in folder.iterdir()}


ALL = {"a.terms": "20.00", "Б.terms": "24.00", "c.terms": "20.00"}


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_reply_gives_a_file_of_its_name(jobs, replies, tmp_path):
    result = run("import", "moex", replies, "--output-dir", tmp_path / "new/out", "--jobs", jobs)
    assert (result.status, result.out) == (0, "2 exact, 1 inferred, 0 refused\n")
    assert written(tmp_path / "new/out") == ALL


def test_a_bad_reply_is_reported_and_the_rest_are_written(replies, write, tmp_path):
    write("{", "replies/0.json")
    result = run("import", "moex", replies, "--output-dir", tmp_path / "out")
    assert result.status == 1 and "0.json:1:2: error" in result.err and "1 refused" in result.out
    assert written(tmp_path / "out") == ALL


def test_only_force_overwrites(replies, write):
    own = write("my own work", "out/a.terms")
    result = run("import", "moex", replies, "--output-dir", own.parent)
    assert (result.status, own.read_text()) == (1, "my own work") and "--force" in result.err
    assert result.out.endswith("1 already there and kept\n")
    assert run("import", "moex", replies, "--output-dir", own.parent, "--force").status == 0
    kept = own.with_name("a.terms.bak")
    assert kept.read_text() == "my own work"
    kept.unlink()
    assert written(own.parent) == ALL


def test_two_replies_never_share_a_file(replies, write, tmp_path):
    write(as_json(schedule([30])), "replies/deeper/A.json")
    result = run("import", "moex", replies, "--output-dir", tmp_path / "out", "--force")
    assert result.status == 1 and "rename one of the two" in result.err
    assert written(tmp_path / "out") == ALL


@pytest.mark.parametrize(
    ("more", "said"), [([], "add --output-dir"), (["--output", "x", "--output-dir", "y"], "either")]
)
def test_several_bonds_need_a_folder(more, said, replies):
    result = run("import", "moex", replies, *more)
    assert (result.status, result.out) == (2, "") and said in result.err

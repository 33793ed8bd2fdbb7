"""Checking terms against the exchange's schedules, one bond or a folder at a time."""

import json

import pytest
from schedules import ISIN, as_json, offer, schedule

import kupon
from support import HEAD, bond, run, run_json


def test_reconcile_lists_each_disagreement(write):
    terms = write(HEAD + "periods 1..3: 73 days, fixed 10%\nrepay 500 at day 146")
    reply = write(as_json(schedule([20, 20.5, None], {219: 500, 100: 500})), "reply.json")
    result = run("reconcile", terms, "--moex", reply, "--format", "json")
    report = json.loads(result.out)
    assert (result.status, report["coupons_agreed"], report["unpublished"]) == (1, 1, 1)
    assert [(m["date"], m["problem"], m["terms"], m["exchange"]) for m in report["mismatches"]] == [
        ("2021-04-11", "only_at_exchange", None, "500.00"),
        ("2021-05-27", "amount", "20.00", "20.50"),
        ("2021-05-27", "only_in_terms", "500.00", None),
    ]


def test_reconcile_compares_only_the_rows_of_a_cut_reply(write):
    reply = write(as_json(schedule([20] * 20, {73 * 30: 1000})), "reply.json")
    result = run("reconcile", write(HEAD + "periods 1..30: 73 days, fixed 10%"), "--moex", reply)
    assert result.status == 0 and "cut short" in result.out and "coupons 20" in result.out


def test_reconcile_refuses_another_bonds_schedule(write):
    other = bond(HEAD + "isin US0378331005\nperiod 1: 73 days, fixed 10%")
    with pytest.raises(kupon.KuponError, match=ISIN):
        kupon.reconcile(other, write(as_json(schedule([20])), "reply.json"))


TWO_PERIODS = HEAD + "periods 1..2: 73 days, fixed 10%\n"
NOTICE = {"first": "2021-03-09", "last": "2021-03-15"}


@pytest.mark.parametrize(
    ("line", "more", "note"),
    [
        ("", {"records": ["2021-03-11", None]}, "2021-03-12 in the terms, and 2021-03-11"),
        ("", {"offers": [offer("2021-03-17")]}, "The exchange has a put on 2021-03-17"),
        ("", {"offers": [offer("2021-03-17", kind="Оферта/Погашение")]}, "has a call on"),
        ("put at 100% on 2021-03-17", {}, "The terms have a put on 2021-03-17"),
        ("put at 99% on 2021-03-17", {"offers": [offer("2021-03-17")]}, "990.00 in the terms"),
        ("put at 100% on 2021-03-17", {"offers": [offer("2021-03-17", **NOTICE)]}, "Notice for"),
    ],
)
def test_record_dates_and_offers_are_notes(line, more, note, write):
    reply = write(as_json(schedule([20, 20], **more)), "reply.json")
    [found] = run_json("reconcile", write(TWO_PERIODS + line), "--moex", reply)["notes"]
    assert note in found


def test_offers_that_agree_give_no_note(write):
    reply = write(as_json(schedule([20, 20], offers=[offer("2021-03-17", **NOTICE)])), "reply.json")
    terms = TWO_PERIODS + "period 1: put at 100%, notice from 2021-03-09 to 2021-03-15, "
    assert not kupon.reconcile(bond(terms + "purchase at end + 2 days"), reply).notes


@pytest.fixture
def folders(write, tmp_path):
    """One bond agrees, and one differs. No file's name says which reply is its own."""
    for number, (isin, value) in enumerate([(ISIN, 20), ("US0378331005", 21)]):
        write(f"{TWO_PERIODS}isin {isin}", f"bonds/{'agrees' if value == 20 else 'differs'}.terms")
        write(as_json(schedule([20, value], isin=isin)), f"replies/{number}.json")
    return tmp_path / "bonds", "--moex", tmp_path / "replies"


@pytest.mark.parametrize("form", ["table", "json", "csv"])
def test_a_folder_lists_only_what_disagrees(form, folders):
    result = run("reconcile", *folders, "--format", form)
    assert result.status == 1 and "differs.terms" in result.out and "21.00" in result.out
    assert "agrees.terms" not in result.out


def test_notes_and_spare_replies_leave_the_status_alone(folders, write):
    (folders[0] / "differs.terms").unlink()
    write(as_json(schedule([20, 20], records=["2021-03-11", None])), "replies/0.json")
    report = run_json("reconcile", *folders)
    assert (report["agreed"], report["disagreed"], len(report["bonds"][0]["notes"])) == (1, 0, 1)
    assert report["unpaired_replies"] == [str(folders[2] / "1.json")]


@pytest.mark.parametrize(
    ("name", "content", "said", "unchecked"),
    [
        ("bonds/new.terms", TWO_PERIODS, "add an `isin` line", 1),
        ("bonds/new.terms", TWO_PERIODS + "isin RU000A1014N4", "no reply is of RU000A1014N4", 1),
        ("bonds/new.terms", "bond", "new.terms:1", 1),
        ("replies/old.json", as_json(schedule([19, 20])), "they differ", 1),
        ("replies/bad.json", "{", "bad.json:1", 0),
    ],
    ids=["no isin", "no reply", "bad terms", "two replies", "bad reply"],
)
def test_what_cannot_be_checked_is_reported(name, content, said, unchecked, folders, write):
    write(as_json(schedule([20, 20], isin="US0378331005")), "replies/1.json")
    write(content, name)
    result = run("reconcile", *folders, "--format", "json")
    report = json.loads(result.out)
    assert (result.status, report["unchecked"], report["disagreed"]) == (1, unchecked, 0)
    assert said in result.err and report["agreed"]

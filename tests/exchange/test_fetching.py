"""Asking a local stand-in for the exchange's service."""

import json
from contextlib import contextmanager
from urllib.parse import parse_qs, urlsplit

import pytest
from schedules import ISIN, VARIED, as_json, schedule

from kupon.exchange import service
from support import coupons, run, serving

OFZ, SECID = "RU000A1014N4", "SU26232RMFS7"


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    asked = []
    monkeypatch.setattr(service, "sleep", asked.append)
    monkeypatch.setattr(service, "monotonic", lambda: 0.0)
    return asked


@contextmanager
def exchange(bonds, page=10_000, heeds_start=True, describes=True):
    """Yields its address, and the paths that were asked for."""
    paths = []

    def respond(handler, _):
        paths.append(handler.path)
        address = urlsplit(handler.path)
        query, code = parse_qs(address.query), address.path.split("/")[-1].removesuffix(".json")
        if code == "securities":
            found = [{"secid": SECID, "isin": OFZ}] if query["q"] == [OFZ] else []
            return 200, as_json({"securities": found}).encode()
        if code != "bondization":
            described = {"description": bonds[code].get("description", [])}
            return (200, as_json(described).encode()) if describes else (404, b"")
        start = int(query.get("start", [0])[0]) * heeds_start
        bond = bonds.get(address.path.split("/")[-2], {})
        names = ("coupons", "amortizations", "offers")
        return 200, as_json({n: bond.get(n, [])[start : start + page] for n in names}).encode()

    with serving(respond) as url:
        yield url, paths


def test_an_isin_is_fetched_whole_with_its_description(write):
    described = schedule([20], description={"REGNUMBER": "4B02-01"})
    with exchange({ISIN: described}) as (url, paths):
        result = run("import", "moex", ISIN.lower(), "--base-url", url)
    assert result == run("import", "moex", write(as_json(described), "reply.json"))
    assert 'registration "4B02-01"' in result.out
    assert paths == [
        f"/iss/securities/{ISIN}/bondization.json?limit=unlimited",
        f"/iss/securities/{ISIN}.json",
    ]


def test_without_a_description_it_imports_and_says_so():
    with exchange({ISIN: VARIED}, describes=False) as (url, _):
        result = run("import", "moex", ISIN, "--base-url", url)
    assert result.status == 0 and "description could not be fetched" in result.err


def test_an_ofz_is_looked_up_by_its_secid():
    with exchange({SECID: schedule([20], isin=OFZ, secid=SECID)}) as (url, paths):
        text = run("import", "moex", OFZ, "--base-url", url).out
    assert f"isin {OFZ}" in text and 'registration "26232RMFS"' in text
    assert paths[1:3] == [
        f"/iss/securities.json?q={OFZ}",
        f"/iss/securities/{SECID}/bondization.json?limit=unlimited",
    ]


@pytest.mark.parametrize("count", [100, 130, 200, 250])
def test_a_cut_reply_is_paged(count):
    with exchange({ISIN: schedule([20] * count)}, page=100) as (url, _):
        assert coupons(run("import", "moex", ISIN, "--base-url", url).out) == ["20.00"] * count


def test_a_service_that_repeats_its_first_page_is_not_believed():
    with exchange({ISIN: schedule([20] * 130)}, page=100, heeds_start=False) as (url, paths):
        result = run("import", "moex", ISIN, "--base-url", url)
    assert (result.status, len(paths)) == (1, 3) and "cut short" in result.err


def test_several_isins_are_asked_for_at_intervals(tmp_path, pauses):
    bonds = {ISIN: VARIED, SECID: schedule([20], isin=OFZ, secid=SECID)}
    with exchange(bonds) as (url, paths):
        codes = ISIN, "US0378331005", OFZ
        result = run("import", "moex", *codes, "--output-dir", tmp_path, "--base-url", url)
    assert {path.name for path in tmp_path.iterdir()} == {f"{ISIN}.terms", f"{OFZ}.terms"}
    assert result.status == 1 and "US0378331005" in result.err and "1 refused" in result.out
    assert len(pauses) == len(paths) and min(pauses[1:]) == 0.2


def test_a_service_that_is_down_is_asked_once(tmp_path):
    with exchange({}) as (url, _):
        pass
    result = run("import", "moex", ISIN, OFZ, "--output-dir", tmp_path, "--base-url", url)
    assert result.status == 1 and result.err.count("not asked for") == 1


def test_reconcile_fetches_too(write):
    with exchange({ISIN: VARIED}) as (url, _):
        terms = write(run("import", "moex", ISIN, "--base-url", url).out)
        result = run("reconcile", terms, "--moex", ISIN, "--base-url", url, "--format", "json")
    assert (result.status, json.loads(result.out)["coupons_agreed"]) == (0, 4)

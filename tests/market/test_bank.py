"""`kupon data update`, against a server of the tests' own."""

import re
import time

import pytest

from kupon.system import network
from support import holds, run, serving

ROWS = {
    "KeyRateXML": "<KeyRate xmlns=''><KR><DT>2026-11-12T00:00:00+03:00</DT><Rate>13.50</Rate></KR>"
    "<KR><DT>2026-11-10T00:00:00+03:00</DT><Rate>14.00</Rate></KR></KeyRate>",
    "RuoniaXML": "<Ruonia xmlns=''><ro><D0>2026-11-10T00:00:00+03:00</D0>"
    "<ruo>13.9100</ruo></ro></Ruonia>",
    "RuoniaSVXML": "<RuoniaSV xmlns=''><ra><DT>2026-11-10T00:00:00+03:00</DT>"
    "<RUONIA_Index>4.5123456789012345</RUONIA_Index></ra></RuoniaSV>",
    "GetCursDynamicXML": "<ValuteData xmlns=''><ValuteCursDynamic>"
    "<CursDate>2026-11-10T00:00:00+03:00</CursDate><Vcode>{code}   </Vcode>"
    "<Vnom>10</Vnom><Vcurs>115.5000</Vcurs></ValuteCursDynamic></ValuteData>",
}


def envelope(content):
    namespace = "http://schemas.xmlsoap.org/soap/envelope/"
    text = (
        f'<soap:Envelope xmlns:soap="{namespace}"><soap:Body>{content}</soap:Body></soap:Envelope>'
    )
    return f'<?xml version="1.0" encoding="utf-8"?>{text}'.encode()


def bank(handler, body):
    method = re.fullmatch('"http://web.cbr.ru/(.*)"', handler.headers["SOAPAction"])[1]
    first = "FromDate" if method == "GetCursDynamicXML" else "fromDate"
    asked = re.search(f'<{method} xmlns="http://web.cbr.ru/"><{first}>.*<ToDate>', body.decode())
    if not asked or handler.path != "/DailyInfoWebServ/DailyInfo.asmx":
        return 400, b""
    code = re.findall("<ValutaCode>(.*)</ValutaCode>", body.decode())
    return 200, envelope(ROWS[method].format(code="".join(code)))


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(network, "PAUSE_SECONDS", 0)


def test_update_fetches_every_series(data_folder, monkeypatch):
    with serving(bank) as url:
        monkeypatch.setenv("KUPON_CBR_URL", url)
        result = run("data", "update")
    assert (result.status, result.err, len(list(data_folder.glob("*.csv")))) == (0, "", 7)
    assert holds("key_rate(2026-11-11) + key_rate(2026-11-12) + ruonia(2026-11-10) = 41.41%")
    assert holds("ruonia_index(2026-11-10) = 4.5123456789012345")
    assert holds("cny_rub(2026-11-10) = 11.55")
    assert not holds("key_rate(2026-11-13) = 13.5%")


def cut_short(handler, body):
    handler.send_response(200)
    handler.send_header("Content-Length", "9999")
    handler.end_headers()
    handler.wfile.write(bank(handler, body)[1])


BAD_REPLIES = {
    "empty": (lambda handler, body: (200, b""), "malformed"),
    "no rows": (lambda handler, body: (200, envelope("<KeyRate/>")), "no values"),
    "half": (lambda handler, body: (200, bank(handler, body)[1][:-60]), "cut short"),
    "dropped": (cut_short, "cut short"),
    "bad value": (lambda h, body: (200, bank(h, body)[1].replace(b"13.50", b"-")), "as a number"),
    "fault": (
        lambda handler, body: (200, envelope("<faultstring>No</faultstring>")),
        "refused: No",
    ),
    "missing": (lambda handler, body: (404, b""), "HTTP 404"),
    "too large": (lambda handler, body: (200, b" " * (16 * 2**20 + 1)), "16 MiB"),
}


@pytest.mark.parametrize("name", BAD_REPLIES)
def test_a_bad_reply_leaves_the_old_data_whole(name, data_folder, write):
    stored = write("date,value\n2026-11-11,13.75\n", "data/key_rate.csv")
    with serving(BAD_REPLIES[name][0]) as url:
        result = run("data", "update", "key_rate", "--base-url", url)
    assert result.status == 1 and BAD_REPLIES[name][1] in result.err
    assert stored.read_text() == "date,value\n2026-11-11,13.75\n"


def test_a_silent_server_times_out_and_is_asked_for_no_more(data_folder, monkeypatch):
    monkeypatch.setattr(network, "SILENCE_SECONDS", 0.02)
    with serving(lambda handler, body: time.sleep(0.5)) as url:
        result = run("data", "update", "--base-url", url)
    assert result.status == 1 and result.err.count("timed out") == 1


@pytest.mark.parametrize(("failures", "status"), [(2, 0), (99, 1)])
def test_retries_are_bounded(failures, status, data_folder):
    calls = []

    def flaky(handler, body):
        calls.append(body)
        return (503, b"") if len(calls) <= failures else bank(handler, body)

    with serving(flaky) as url:
        assert run("data", "update", "key_rate", "--base-url", url).status == status
    assert len(calls) == 3


def test_one_failed_series_does_not_stop_the_rest_and_revisions_show(data_folder, write):
    write("date,value\n2026-11-12,13.75\n", "data/key_rate.csv")
    with serving(lambda h, body: (404, b"") if b"Ruonia" in body else bank(h, body)) as url:
        result = run("data", "update", "ruonia", "key_rate", "--base-url", url)
    assert result.status == 1 and "ruonia is left as it was" in result.err
    assert "2026-11-12 was 13.75, now 13.50" in result.out


def reply_with(status, content, **headers):
    def respond(handler, body):
        handler.send_response(status)
        for name, value in {"Content-Length": len(content), **headers}.items():
            handler.send_header(name, str(value))
        handler.end_headers()
        handler.wfile.write(content)

    return respond


FAULT = envelope("<soap:Fault><faultstring>Неверная\n дата</faultstring></soap:Fault>")
PAGE = b"<!DOCTYPE html><html><head><title>DDoS-Guard</title></head><body><br></body></html>"


@pytest.mark.parametrize(
    ("respond", "said"),
    [
        (reply_with(500, FAULT), "the service refused: Неверная дата"),
        (reply_with(200, PAGE), "a web page, not XML: «DDoS-Guard»"),
        (reply_with(403, PAGE), "HTTP 403; this is a web page, not XML"),
        (reply_with(302, b"", Location="/DailyInfoWebServ/DailyInfo.asmx"), "HTTP 302"),
    ],
    ids=["fault", "page", "forbidden", "endless redirect"],
)
def test_what_came_instead_of_data_is_named(respond, said, data_folder):
    with serving(respond) as url:
        result = run("data", "update", "key_rate", "--base-url", url)
    assert result.status == 1 and said in result.err


@pytest.mark.parametrize("status", [301, 302, 303, 307, 308])
def test_a_post_is_repeated_after_a_redirect_on_the_same_host(status, data_folder):
    def moved(handler, body):
        if handler.path.startswith("/old"):
            return reply_with(status, b"", Location=handler.path[4:])(handler, body)
        return bank(handler, body)

    with serving(moved) as url:
        assert run("data", "update", "key_rate", "--base-url", f"{url}/old").status == 0
    assert holds("key_rate(2026-11-12) = 13.5%")


def test_a_redirect_to_another_address_is_named_and_not_followed(data_folder):
    calls = []
    with (
        serving(lambda handler, body: calls.append(body) or bank(handler, body)) as other,
        serving(reply_with(307, b"", Location=f"{other}/new")) as url,
    ):
        result = run("data", "update", "key_rate", "--base-url", url)
    assert (result.status, calls) == (1, []) and f"another address: {other}/new" in result.err


def test_the_sites_own_xml_of_currency_rates(write, data_folder):
    rate = "<Nominal>10</Nominal><Value>115,5000</Value>"
    dynamic = (
        f'<ValCurs ID="R01375"><Record Date="09.01.2030" Id="R01375">{rate}</Record></ValCurs>'
    )
    daily = f'<ValCurs Date="10.01.2030"><Valute ID="R01375">{rate}</Valute></ValCurs>'
    for text in (dynamic, daily):
        assert run("data", "import", "cny_rub", write(text, "c.xml")).status == 0
    assert holds("cny_rub(2030-01-09) + cny_rub(2030-01-10) = 23.1")
    assert "cny_rub», not chf_rub" in run("data", "import", "chf_rub", write(dynamic, "c.xml")).err

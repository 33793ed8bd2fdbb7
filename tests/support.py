"""What the tests share: running the command, and small bonds to vary."""

import io
import json
import shutil
import tempfile
import threading
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from datetime import date
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import NamedTuple

import pytest
from openpyxl import Workbook

import kupon
from kupon.cli import main

ROOT = Path(__file__).parent.parent
TERMS = ROOT / "terms"
GARANT = TERMS / "garant-invest-002p-10.terms"
OVK = TERMS / "ovk-finans-01.terms"
STM = TERMS / "td-stm-ko-01.terms"
CITYMATIC = TERMS / "citymatic-bo-01.terms"
REAL_BONDS = (GARANT, OVK, STM, CITYMATIC)
PATTERNS = sorted((TERMS / "patterns").glob("*.terms"))

HEAD = 'bond "Test"\nnominal 1000 RUB\nplacement 2021-01-01\n'
# Three years of 365 days, each with a coupon of 100.00. The next line is line 5.
THREE_YEARS = HEAD + "periods 1..3: 365 days, fixed 10%\n"

CHROMIUM = shutil.which("chromium")
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="chromium is not on PATH")

day = date.fromisoformat


class Result(NamedTuple):
    status: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode()


def run(*arguments):
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = main([str(argument) for argument in arguments])
    return Result(status, out.buffer.getvalue(), err.getvalue())


def workbook(*sheets):
    book, saved = Workbook(), io.BytesIO()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def run_json(*arguments):
    result = run(*arguments, "--format", "json")
    assert result.status == 0, result.err
    return json.loads(result.out)


def bond(text, edition=None, **market):
    return kupon.loads(text, edition=edition, market=kupon.Market(**market))


def text_of(amount):
    return None if amount is None else str(amount)


def coupons(loaded):
    loaded = bond(loaded) if isinstance(loaded, str) else loaded
    return [text_of(period.coupon) for period in loaded.flows().periods]


def payments(loaded, kind):
    loaded = bond(loaded) if isinstance(loaded, str) else loaded
    return [(str(f.due), text_of(f.amount)) for f in loaded.flows().flows if f.kind == kind]


def accrued(loaded, on):
    loaded = bond(loaded) if isinstance(loaded, str) else loaded
    return text_of(loaded.accrued(day(on)).amount)


def checked(text, **market):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "bond.terms"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return kupon.check(path, market=kupon.Market(**market))


def errors(text):
    return [d for d in checked(text).diagnostics if d.severity == "error"]


def holds(equation, preamble=THREE_YEARS, **market):
    """Whether `expect equation` is checked and holds."""
    result = checked(f"{preamble}expect {equation}\n", **market)
    assert result.ok or result.expects_failed, "\n".join(map(str, result.diagnostics))
    return result.expects_held == 1


def steps_of(step):
    yield step
    for inner in step.steps:
        yield from steps_of(inner)


@contextmanager
def serving(respond):
    """A server on loopback. `respond(handler, body)` returns a status and bytes, or None."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            if reply := respond(self, body):
                self.send_response(reply[0])
                self.send_header("Content-Length", str(len(reply[1])))
                self.end_headers()
                self.wfile.write(reply[1])

        do_POST = do_GET

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        thread = threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.01})
        thread.start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
            thread.join()

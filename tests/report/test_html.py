"""The web pages, in headless Chromium."""

import html
import json
import os
import re
import subprocess
from itertools import product

import pytest
from test_reports import HOSTILE, NAME

from support import CHROMIUM, CITYMATIC, GARANT, REAL_BONDS, needs_chromium, run

# Loads each page in a frame of a phone's width, opens every payment, and reports what it finds.
PROBE = """<body><script>
const results = [];
Promise.all(PAGES.map(page => new Promise(done => {
  const frame = Object.assign(document.createElement("iframe"), {width: 360, srcdoc: page});
  frame.onload = () => {
    const doc = frame.contentDocument, all = query => [...doc.querySelectorAll(query)];
    const shut = all("details .steps").filter(list => list.checkVisibility()).length;
    all("summary").forEach(summary => summary.click());
    const heights = query => all(query).map(bar => bar.getBoundingClientRect().height);
    done({
      title: doc.querySelector("h1").textContent,
      overflow: doc.documentElement.scrollWidth - doc.documentElement.clientWidth,
      loaded: frame.contentWindow.performance.getEntriesByType("resource").length,
      injected: all("b, script").length,
      shut,
      opened: all("details").map(row => row.querySelector(".steps").checkVisibility()),
      lowest: Math.min(...heights("rect.bar")),
      fills: [...new Set(all("rect.new").map(bar => getComputedStyle(bar).fill))],
    });
  };
  document.body.append(frame);
}))).then(found => document.body.textContent = JSON.stringify(found));
</script>"""


def chromium(folder, *arguments):
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [CHROMIUM, *flags, f"--user-data-dir={folder / 'profile'}", *arguments]
    return subprocess.run(command, capture_output=True, check=True, timeout=90).stdout.decode()


def page(*arguments, command="diff"):
    result = run(command, *arguments, "--format", "html")
    assert result.status == 0, result.err
    return result.out


@pytest.mark.parametrize("path", REAL_BONDS, ids=lambda path: path.stem)
@pytest.mark.parametrize("command", ["diff", "flows"])
def test_the_page_refers_to_nothing_outside_itself(path, command):
    text = page(path, command=command)
    assert re.findall(r'(?:src|href)="([^"]*)"|@import|https?:', text) == ["data:,"]
    assert str(path.parent) not in text


@needs_chromium
def test_the_pages_on_a_phone(write, tmp_path):
    pages = [
        page(path, "--lang", language, command=command)
        for path, language, command in product(REAL_BONDS, ("en", "ru"), ("diff", "flows"))
    ]
    pages += [page(CITYMATIC, "--assume=last", "--quantity=1850000"), page(write(HOSTILE))]
    probe = write(PROBE.replace("PAGES", json.dumps(pages).replace("</", "<\\/")), "probe.html")
    dom = chromium(tmp_path, "--virtual-time-budget=20000", "--dump-dom", probe.as_uri())
    *_, projected, hostile = found = json.loads(
        html.unescape(re.search(r"<body>(.*)</body>", dom, re.S)[1])
    )
    for result in found:
        assert [result[key] for key in ("overflow", "loaded", "injected", "shut")] == [
            0,
            0,
            0,
            0,
        ], result
        assert result["opened"] and all(result["opened"])
        assert result["lowest"] >= 2
    assert hostile["title"] == NAME
    assert len(projected["fills"]) == 2 and any("hatch" in fill for fill in projected["fills"])


@needs_chromium
def test_the_page_prints_on_a4(write, tmp_path):
    chromium(
        tmp_path, f"--print-to-pdf={tmp_path / 'diff.pdf'}", write(page(GARANT), "d.html").as_uri()
    )
    sizes = re.findall(
        rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", (tmp_path / "diff.pdf").read_bytes()
    )
    assert 1 <= len(sizes) <= 6
    assert all(abs(float(w) - 595) < 2 and abs(float(h) - 842) < 2 for w, h in sizes)

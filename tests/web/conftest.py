import os

import pytest
from playwright.sync_api import expect, sync_playwright
from served import Served

from support import CHROMIUM

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def _one_server(tmp_path_factory, _isolated_session):
    with Served(tmp_path_factory.mktemp("served") / "bonds") as server:
        yield server


@pytest.fixture
def server(_one_server):
    """On an empty folder."""
    yield _one_server
    for path in sorted(_one_server.folder.rglob("*"), reverse=True):
        path.rmdir() if path.is_dir() and not path.is_symlink() else path.unlink()


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def visit(browser, request):
    """Opens a server's page in a new tab. No script may fail, or ask any other address.

    With KUPON_SCREENSHOTS set to a folder, `tab.note(state)` leaves a picture there.
    """
    context = browser.new_context(viewport={"width": 1280, "height": 720}, locale="en-GB")
    contexts, faults = [context], []

    def open_tab(server, route="", locale=None):
        if locale:
            contexts.append(
                browser.new_context(viewport={"width": 1280, "height": 720}, locale=locale)
            )
        tab, own = contexts[-1 if locale else 0].new_page(), server.address.partition("?")[0]
        tab.on("pageerror", faults.append)
        tab.on("console", lambda said: "Security Policy" in said.text and faults.append(said.text))
        tab.on("request", lambda sent: own in sent.url or faults.append(sent.url))
        tab.note = lambda state: _photograph(tab, f"{request.node.name}-{state}")
        tab.goto(server.address + route)
        return tab

    yield open_tab
    for each in contexts:
        each.close()
    assert faults == []


def _photograph(tab, name):
    sizes = tab.evaluate("[document.documentElement.scrollWidth, document.body.scrollHeight]")
    assert sizes == [1280, 720], "the page does not fit the window"
    if folder := os.environ.get("KUPON_SCREENSHOTS"):
        tab.screenshot(path=os.path.join(folder, f"{name}.png"))

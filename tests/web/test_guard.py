"""Who is let in, what they can reach, and how the server starts and stops."""

import os
import re
import socket
import sys

import pytest
from served import Served

from kupon.cli import server_commands
from kupon.web import server as listening
from kupon.web.app import create_app
from kupon.web.folder import Folder
from support import THREE_YEARS, run


def routes(folder):
    rules = create_app(Folder(folder), "token", 1).url_map.iter_rules()
    return [
        (r.rule.replace("<name>", "main.js"), b"{}" if "POST" in r.methods else None) for r in rules
    ]


def test_it_makes_the_folder_prints_its_address_and_ends_on_ctrl_c(tmp_path):
    with Served(tmp_path / "new") as server:
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{40,}", server.address)
        assert server.send("/").status == 200 and (tmp_path / "new").is_dir()
        assert server.stop() == (0, "The page is at this address until you press Ctrl-C.\n")


def test_a_folder_keeps_its_port_and_gets_a_new_token(tmp_path):
    with Served(tmp_path, port=None) as first, Served(tmp_path, port=None) as beside:
        assert beside.port != first.port
    with Served(tmp_path, port=None) as again:
        assert again.port == first.port and again.send("/", token=first.token).status == 403


def test_it_listens_on_loopback_alone_and_opens_the_browser(tmp_path, monkeypatch):
    seen = []

    class Stopped:
        def __init__(self, app, sockets, **settings):
            seen.extend(each.getsockname() for each in sockets)

        def run(self):
            pass

    monkeypatch.setattr(listening, "create_server", Stopped)
    monkeypatch.setattr(listening, "open_in_browser", seen.append)
    monkeypatch.setattr(listening.signal, "signal", lambda *_: None)
    monkeypatch.setattr(listening.sys, "setswitchinterval", lambda _: None)
    result = run("serve", tmp_path, "--port", 0)
    assert (seen[0][0], seen[1:]) == ("127.0.0.1", [result.out.strip()])


def test_a_port_that_is_taken_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = run("serve", tmp_path, "--port", port, "--no-browser")
    assert result.status and f"port {port}: another program has it" in result.err


@pytest.mark.parametrize(("command", "extra"), [("serve", "web"), ("lsp", "lsp")])
def test_without_its_extra_a_command_says_how_to_install_it(command, extra, monkeypatch):
    monkeypatch.setattr(server_commands, "find_spec", lambda name: None)
    result = run(command)
    assert result.status == 1 and sys.executable in result.err
    assert f'-m pip install "kupon[{extra}]"' in result.err


@pytest.mark.parametrize("token", [None, "", "wrong", "ключ"])
def test_every_route_needs_the_token(server, token):
    for path, body in [*routes(server.folder), ("/nowhere", None)]:
        reply = server.send(path, body, token=token)
        assert (reply.status, reply.headers["Set-Cookie"]) == (403, None), path


def test_the_token_sets_a_cookie_that_only_the_page_can_use(server):
    cookie, *settings = server.send("/").headers["Set-Cookie"].split("; ")
    assert {"HttpOnly", "SameSite=Strict"} <= set(settings)

    def status(**headers):
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        return server.send("/api/files", headers=named, token=None).status

    assert status(Cookie=cookie) == 200
    assert status(Cookie=cookie + "x") == 403
    assert status(Cookie=cookie, Sec_Fetch_Site="same-site") == 403


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Host", "example.test"),
        ("Host", "example.test:{port}"),
        ("Host", "127.0.0.1.example.test:{port}"),
        ("Origin", "http://example.test"),
        ("Origin", "http://127.0.0.1:{port}0"),
        ("Origin", "null"),
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_token(server, header, value):
    for path, body in routes(server.folder):
        reply = server.send(path, body, {header: value.format(port=server.port)})
        assert (reply.status, reply.headers["Set-Cookie"]) == (403, None), path


def test_the_policy_allows_nothing_inline_and_nothing_foreign(server):
    policy = server.send("/").headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'; script-src 'self';")
    assert {rule.split(maxsplit=1)[1] for rule in policy.split("; ")} == {"'none'", "'self'"}


def test_only_terms_files_inside_the_folder_are_read_or_written(server, tmp_path):
    folder, outside = server.folder, tmp_path / "outside.terms"
    for path in (outside, folder / "notes.txt", folder / "own.terms"):
        path.write_text(THREE_YEARS)
    (folder / "link.terms").symlink_to(outside)
    (folder / "dangling.terms").symlink_to(tmp_path / "new.terms")
    (folder / "renamed.terms").symlink_to(folder / "notes.txt")
    (folder / "away").symlink_to(tmp_path)
    os.mkfifo(folder / "pipe.terms")
    version = server.post("open", name="own.terms").json["version"]
    names = ["link", "dangling", "renamed", "pipe", "away/outside", "away/new", ".git/a", "a\0"]
    names += [os.path.relpath(tmp_path / "outside", folder), f"{tmp_path}/outside", "..\\outside"]
    for name in [*(f"{name}.terms" for name in names), "notes.txt", ""]:
        assert server.post("open", name=name).status == 403, name
        for known in ("", version):
            assert server.post("save", name=name, text="x", version=known).status == 403, name
    assert server.send("/api/files").json == {"names": ["own.terms"]}
    assert [*tmp_path.iterdir()] == [outside]
    assert outside.read_text() == (folder / "notes.txt").read_text() == THREE_YEARS


def test_an_isin_field_reads_no_file(server, write):
    reply = server.post("isin", isin=str(write("{}", "reply.json")))
    assert (reply.status, reply.json["field"]) == (422, "isin")


def test_uploads_and_texts_have_their_limits(server):
    reply = server.send("/api/import", b" " * (16 * 2**20 + 1), file="large.csv")
    assert reply.status == 413 and "16 MiB" in reply.json["messages"][0]
    for path in ("edit", "save"):
        assert server.post(path, name="large.terms", text="#" * (2**20 + 1)).status == 413
    assert [*server.folder.iterdir()] == []


@pytest.mark.parametrize("body", [b"", b"[]", b'{"text": 1}', b"\xff", b"[" * 100_000], ids=len)
def test_a_malformed_request_is_told_so(server, body):
    reply = server.send("/api/edit", body, {"Content-Type": "application/json"})
    assert (reply.status, reply.json) == (400, {"messages": ["The request is malformed."]})

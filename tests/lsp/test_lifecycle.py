"""The order of messages, and an editor that declares nothing."""

import json
import re
import subprocess
import sys

from editor import Editor
from lsprotocol import types

from support import THREE_YEARS

DOCUMENT = {"uri": "file:///a.terms", "languageId": "kupon", "version": 1, "text": "oops"}
OPEN = {"method": "textDocument/didOpen", "params": {"textDocument": DOCUMENT}}
START = {"method": "initialize", "params": {"capabilities": {}, "processId": None}}
PLACE = {"textDocument": {"uri": DOCUMENT["uri"]}, "position": {"line": 0, "character": 0}}
HOVER = {"method": "textDocument/hover", "params": PLACE}


def test_a_request_out_of_turn_gets_its_error_and_a_notification_is_dropped():
    requests = [HOVER, {"method": "shutdown"}, START, START, {"method": "shutdown"}, HOVER]
    numbered = [each | {"id": number} for number, each in enumerate(requests)]
    bodies = [
        json.dumps(each | {"jsonrpc": "2.0"})
        for each in (OPEN, *numbered, OPEN, {"method": "exit"})
    ]
    sent = "".join(f"Content-Length: {len(body)}\r\n\r\n{body}" for body in bodies).encode()
    done = subprocess.run([sys.executable, "-m", "kupon", "lsp"], input=sent, capture_output=True)
    replies = list(map(json.loads, re.split(rb"(?s)Content-Length.*?\r\n\r\n", done.stdout)[1:]))
    codes = [(reply["id"], reply.get("error", {}).get("code")) for reply in replies]
    assert codes == list(enumerate([-32002, -32002, None, -32600, None, -32600]))
    assert (done.returncode, done.stderr) == (0, b"")


def test_an_editor_gets_only_what_it_has_declared():
    with Editor(declares=False) as editor:
        assert not editor.capabilities.code_action_provider
        assert not editor.capabilities.semantic_tokens_provider
        editor.begin(THREE_YEARS + "period 1: fixed 5%\n")
        published = editor.wait(editor.published.get())
        [twice] = published.diagnostics
        assert (published.version, twice.related_information) == (None, None)
        assert re.search("\n4:[0-9]+: first set here", twice.message)
        editor.open(THREE_YEARS)
        shown = editor.at(types.TEXT_DOCUMENT_HOVER, 3, 2).contents
        assert shown.language == "text" and "100.00" in shown.value

"""An editor: pygls's own client, talking to `kupon lsp` in a process of its own."""

import asyncio
import sys
from urllib.parse import quote

from lsprotocol import types
from pygls.lsp.client import LanguageClient

URI = "file:///bonds/" + quote("облигация 1.terms")
PATIENCE = 60


class Editor:
    def __init__(self, *options, locale=None, encodings=None, markup=None, declares=True):
        self.loop, self.client = asyncio.new_event_loop(), LanguageClient("test", "1")
        self.published, self.shown, self.version = asyncio.Queue(), [], 0
        self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(
            lambda params: self.published.put_nowait(params)
        )
        self.client.feature(types.WINDOW_SHOW_MESSAGE)(
            lambda params: self.shown.append(params.message)
        )
        self.wait(self.client.start_io(sys.executable, "-m", "kupon", "lsp", *options))
        declared = types.TextDocumentClientCapabilities(
            hover=types.HoverClientCapabilities(content_format=markup or ["plaintext"]),
            publish_diagnostics=types.PublishDiagnosticsClientCapabilities(
                related_information=True, version_support=True
            ),
            code_action=types.CodeActionClientCapabilities(
                code_action_literal_support=types.ClientCodeActionLiteralOptions(
                    types.ClientCodeActionKindOptions(["quickfix"])
                )
            ),
            semantic_tokens=types.SemanticTokensClientCapabilities(
                types.ClientSemanticTokensRequestOptions(full=True),
                [each.value for each in types.SemanticTokenTypes],
                [],
                [types.TokenFormat.Relative],
            ),
        )
        capabilities = types.ClientCapabilities(
            general=types.GeneralClientCapabilities(position_encodings=encodings),
            text_document=declared if declares else None,
        )
        greeting = types.InitializeParams(capabilities, locale=locale)
        self.capabilities = self.wait(self.client.initialize_async(greeting)).capabilities
        self.notify(types.INITIALIZED, types.InitializedParams())

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.wait(self.client.shutdown_async(None))
        self.notify(types.EXIT, None)
        process = self.client._server
        errors = self.wait(process.stderr.read())
        self.wait(self.client.stop())
        self.loop.close()
        assert (process.returncode, errors) == (0, b""), (process.returncode, errors)

    def wait(self, awaitable):
        return self.loop.run_until_complete(asyncio.wait_for(awaitable, PATIENCE))

    def notify(self, method, params):
        async def send():
            self.client.protocol.notify(method, params)

        self.wait(send())

    def begin(self, text, uri=URI):
        self.version += 1
        item = types.TextDocumentItem(uri, "kupon", self.version, text)
        self.notify(types.TEXT_DOCUMENT_DID_OPEN, types.DidOpenTextDocumentParams(item))

    def open(self, text):
        """Gives the diagnostics."""
        self.begin(text)
        return self.diagnostics()

    def type(self, text):
        self.version += 1
        change = types.DidChangeTextDocumentParams(
            types.VersionedTextDocumentIdentifier(self.version, URI),
            [types.TextDocumentContentChangeWholeDocument(text)],
        )
        self.notify(types.TEXT_DOCUMENT_DID_CHANGE, change)

    def diagnostics(self):
        while (published := self.wait(self.published.get())).version not in (self.version, None):
            pass
        return list(published.diagnostics)

    def ask(self, method, uri=URI, **params):
        request = types.METHOD_TO_TYPES[method][2](types.TextDocumentIdentifier(uri), **params)

        async def send():
            return await self.client.protocol.send_request_async(method, request)

        return self.wait(send())

    def at(self, method, line, character):
        return self.ask(method, position=types.Position(line, character))

    def hover(self, line, character):
        found = self.at(types.TEXT_DOCUMENT_HOVER, line, character)
        return found and found.contents.value

    def formatting(self):
        return self.ask(types.TEXT_DOCUMENT_FORMATTING, options=types.FormattingOptions(4, True))


def extent(where):
    return where.start.line, where.start.character, where.end.line, where.end.character


def applied(text, edit):
    """As an editor that counts in UTF-16 makes the change."""
    lines = text.encode("utf-16-le").split("\n".encode("utf-16-le"))

    def offset(position):
        return sum(len(line) + 2 for line in lines[: position.line]) + 2 * position.character

    whole = text.encode("utf-16-le")
    before, after = whole[: offset(edit.range.start)], whole[offset(edit.range.end) :]
    return before.decode("utf-16-le") + edit.new_text + after.decode("utf-16-le")

"""Speaks the Language Server Protocol on standard input and output."""

import asyncio
import logging
import signal
import sys
from collections.abc import Callable
from typing import TypeVar

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.workspace import TextDocument

from ..core.errors import KuponError
from ..core.i18n import LANGUAGES, current_language, language, tr
from ..core.version import __version__
from .answers import Answers, token_legend
from .client import Client, client_of
from .lifecycle import StrictProtocol

T = TypeVar("T")

# Typing on within so many seconds puts the check off.
_PAUSE = 0.05


class _Server(LanguageServer):
    def __init__(self) -> None:
        # Whole texts: pygls would misplace a partial change after a form feed.
        super().__init__(
            "kupon",
            __version__,
            text_document_sync_kind=types.TextDocumentSyncKind.Full,
            protocol_cls=StrictProtocol,
        )
        self.client = Client()
        self.language = current_language()
        self.is_language_chosen = False
        self.was_shut_down = False
        self.checks: dict[str, asyncio.Task[None]] = {}

    def opened(self, uri: str) -> TextDocument | None:
        """For a document that is not open, pygls makes one that would read the disk."""
        document = self.workspace.get_text_document(uri)
        return None if document.version is None else document

    async def ask(self, uri: str, question: Callable[[Answers], T]) -> T | None:
        """In a thread, so that a file that runs to the limit of steps holds up no other."""
        if (document := self.opened(uri)) is None:
            return None
        answers = Answers(uri, document.source, self.workspace.position_codec, self.client)
        try:
            with language(self.language):
                return await asyncio.to_thread(question, answers)
        except KuponError:
            return None  # The diagnostics say why.

    def check_soon(self, uri: str) -> None:
        async def check() -> None:
            await asyncio.sleep(_PAUSE)
            document = self.opened(uri)
            found = await self.ask(uri, Answers.diagnostics) or []
            version = document.version if document and self.client.has_versions else None
            self.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(uri, found, version)
            )

        if earlier := self.checks.get(uri):
            earlier.cancel()
        self.checks[uri] = asyncio.create_task(check())


_server = _Server()


@_server.feature(types.INITIALIZE)
def _initialize(params: types.InitializeParams) -> None:
    code = (params.locale or "")[:2].lower()
    if code in LANGUAGES and not _server.is_language_chosen:
        _server.language = code
    _server.client = client = client_of(params.capabilities)
    if client.has_quick_fixes:
        options = types.CodeActionOptions(code_action_kinds=[types.CodeActionKind.QuickFix])
        _server.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)(_code_actions)
    if legend := token_legend(client):
        _server.feature(
            types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, types.SemanticTokensLegend(legend, [])
        )(_semantic_tokens)


@_server.feature(types.SHUTDOWN)
def _shutdown(params: None) -> None:
    _server.was_shut_down = True
    for check in _server.checks.values():
        check.cancel()


@_server.feature(types.TEXT_DOCUMENT_DID_OPEN)
@_server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
@_server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def _changed(
    params: types.DidOpenTextDocumentParams
    | types.DidChangeTextDocumentParams
    | types.DidCloseTextDocumentParams,
) -> None:
    _server.check_soon(params.text_document.uri)


async def _code_actions(params: types.CodeActionParams) -> list[types.CodeAction] | None:
    if params.context.only and types.CodeActionKind.QuickFix not in params.context.only:
        return []
    return await _server.ask(params.text_document.uri, lambda a: [*a.quick_fixes(params.range)])


@_server.feature(types.TEXT_DOCUMENT_COMPLETION)
async def _completion(params: types.CompletionParams) -> types.CompletionList:
    items = await _server.ask(params.text_document.uri, lambda a: [*a.completions(params.position)])
    # The first letter decides the language of the words, so the client must ask again.
    return types.CompletionList(is_incomplete=True, items=items or [])


@_server.feature(types.TEXT_DOCUMENT_HOVER)
async def _hover(params: types.HoverParams) -> types.Hover | None:
    return await _server.ask(params.text_document.uri, lambda a: a.hover(params.position))


@_server.feature(types.TEXT_DOCUMENT_DEFINITION)
async def _definition(params: types.DefinitionParams) -> list[types.Location] | None:
    return await _server.ask(params.text_document.uri, lambda a: a.definitions(params.position))


async def _semantic_tokens(params: types.SemanticTokensParams) -> types.SemanticTokens | None:
    return await _server.ask(params.text_document.uri, Answers.semantic_tokens)


@_server.feature(types.TEXT_DOCUMENT_FORMATTING)
async def _formatting(params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
    def edits_or_cause(answers: Answers) -> list[types.TextEdit] | str:
        try:
            return answers.formatting()
        except KuponError as error:
            fault = error.diagnostics[0]
            return tr("Not formatted. Line {line}: {text}.", line=fault.line, text=fault.message)

    result = await _server.ask(params.text_document.uri, edits_or_cause)
    if not isinstance(result, str):
        return result
    _server.window_show_message(types.ShowMessageParams(types.MessageType.Warning, result))
    return None


def serve(chosen_language: str | None) -> int:
    """The exit status: as the protocol has it, 0 only after a request to shut down."""
    logging.getLogger("pygls").setLevel(logging.CRITICAL)  # It tells the editor of a failure.
    # There is nothing to save, and pygls would wait for more input before it stopped.
    for name in {"SIGINT", "SIGTERM", "SIGHUP"} & {*dir(signal)}:
        signal.signal(getattr(signal, name), signal.SIG_DFL)
    _server.language = chosen_language or current_language()
    _server.is_language_chosen = bool(chosen_language)
    # pygls closes the stream that it is given, so it gets one of its own.
    _server.start_io(stdout=open(sys.stdout.fileno(), "wb", closefd=False))  # noqa: SIM115
    return 0 if _server.was_shut_down else 1

"""The answers about one version of one document, in the protocol's terms."""

from collections.abc import Iterator

from lsprotocol import types
from pygls.workspace import PositionCodec

from ..api.editing import Buffer, Colour
from ..api.pointing import Cursor
from ..core.caching import cached_property
from ..core.codes import ERROR, NOTE, WARNING
from ..core.diagnostics import Diagnostic
from ..core.errors import KuponError
from ..core.i18n import tr
from ..core.spans import Span
from .client import Client
from .positions import Positions

_TOKEN_TYPES = {
    Colour.KEYWORD: "keyword",
    Colour.NUMBER: "number",
    Colour.DATE: "enumMember",
    Colour.STRING: "string",
    Colour.COMMENT: "comment",
    Colour.NAME: "variable",
    Colour.BUILTIN: "function",
    Colour.SIGN: "operator",
}
_SEVERITIES = {
    ERROR: types.DiagnosticSeverity.Error,
    WARNING: types.DiagnosticSeverity.Warning,
    NOTE: types.DiagnosticSeverity.Information,
}
_ITEM_KINDS = {
    Colour.KEYWORD: types.CompletionItemKind.Keyword,
    Colour.NAME: types.CompletionItemKind.Variable,
    Colour.BUILTIN: types.CompletionItemKind.Function,
}


def token_legend(client: Client) -> list[str]:
    return [name for name in _TOKEN_TYPES.values() if name in client.token_types]


class Answers:
    """For a text above the limit of size, all but `diagnostics` raise KuponError."""

    def __init__(self, uri: str, text: str, codec: PositionCodec, client: Client) -> None:
        self._client = client
        self._uri, self._text, self._positions = uri, text, Positions(text, codec)

    @cached_property
    def _buffer(self) -> Buffer:
        return Buffer(self._text, self._uri)

    def diagnostics(self) -> list[types.Diagnostic]:
        try:
            found = self._buffer.checked.diagnostics
        except KuponError as error:
            found = error.diagnostics
        return list(map(self._diagnostic, found))

    def _diagnostic(self, found: Diagnostic) -> types.Diagnostic:
        is_own = found.file == self._uri
        message = found.message if is_own else f"{found.file}:{found.line}: {found.message}"
        related = [
            types.DiagnosticRelatedInformation(
                types.Location(self._uri, self._range(note)), note.message
            )
            for note in found.related
        ]
        lines = [message, *[tr("fix: {hint}", hint=found.hint)] * bool(found.hint)]
        if not self._client.has_related_places:
            lines += [f"{note.line}:{note.column}: {note.message}" for note in found.related]
            related = []
        return types.Diagnostic(
            range=self._range(found),
            message="\n".join(lines),
            severity=_SEVERITIES[found.severity],
            code=found.code,
            source="kupon",
            related_information=related or None,
        )

    def _range(self, found: Diagnostic) -> types.Range:
        span = Span(found.line, found.column, found.end_line, found.end_column)
        return self._positions.range(span if found.file == self._uri else Span(1, 1, 1, 1))

    def quick_fixes(self, within: types.Range) -> Iterator[types.CodeAction]:
        for found in self._buffer.checked.diagnostics:
            if found.line <= within.end.line + 1 and within.start.line + 1 <= found.end_line:
                for fix in found.fixes:
                    edit = self._positions.replacing(fix.text, fix.line)
                    yield types.CodeAction(
                        title=fix.title,
                        kind=types.CodeActionKind.QuickFix,
                        diagnostics=[self._diagnostic(found)],
                        edit=types.WorkspaceEdit(changes={self._uri: [edit]}),
                    )

    def completions(self, position: types.Position) -> Iterator[types.CompletionItem]:
        line, column = self._positions.place(position)
        for text, start, colour in self._buffer.completions(line, column):
            edit = types.TextEdit(self._positions.range(Span(line, start, line, column)), text)
            yield types.CompletionItem(label=text, kind=_ITEM_KINDS[colour], text_edit=edit)

    def hover(self, position: types.Position) -> types.Hover | None:
        if not (text := self._cursor(position).description()):
            return None
        if not self._client.hover_format:
            return types.Hover(types.MarkedStringWithLanguage("text", text))
        if self._client.hover_format != types.MarkupKind.Markdown:
            return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, text))
        # A fence keeps the columns in line, and nothing in the text can close this one.
        fence = "`" * (text.count("`") + 1) if "```" in text else "```"
        shown = f"{fence}text\n{text}\n{fence}"
        return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, shown))

    def definitions(self, position: types.Position) -> list[types.Location]:
        spans = self._cursor(position).definitions()
        return [types.Location(self._uri, self._positions.range(span)) for span in spans]

    def _cursor(self, position: types.Position) -> Cursor:
        return Cursor(self._buffer, *self._positions.place(position))

    def semantic_tokens(self) -> types.SemanticTokens:
        data, last, legend = list[int](), types.Position(0, 0), token_legend(self._client)
        for span, colour in self._buffer.highlights():
            if (name := _TOKEN_TYPES[colour]) not in legend:
                continue
            at = self._positions.range(span)
            down = at.start.line - last.line
            along = at.start.character - (0 if down else last.character)
            data += [down, along, at.end.character - at.start.character, legend.index(name), 0]
            last = at.start
        return types.SemanticTokens(data)

    def formatting(self) -> list[types.TextEdit]:
        edit = self._positions.replacing(self._buffer.formatted())
        return [edit] if edit.new_text != self._text else []

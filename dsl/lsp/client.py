"""What an editor has declared that it understands. Nothing else is sent to it."""

from collections.abc import Collection
from typing import NamedTuple

from lsprotocol import types


class Client(NamedTuple):
    has_quick_fixes: bool = False
    has_related_places: bool = False
    has_versions: bool = False
    hover_format: types.MarkupKind | None = None
    token_types: Collection[str] = ()


def client_of(capabilities: types.ClientCapabilities) -> Client:
    if not (declared := capabilities.text_document):
        return Client()
    diagnostics = declared.publish_diagnostics or types.PublishDiagnosticsClientCapabilities()
    formats = declared.hover.content_format if declared.hover else None
    return Client(
        bool(declared.code_action and declared.code_action.code_action_literal_support),
        bool(diagnostics.related_information),
        bool(diagnostics.version_support),
        formats[0] if formats else None,
        declared.semantic_tokens.token_types if declared.semantic_tokens else (),
    )

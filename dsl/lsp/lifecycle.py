"""What the protocol allows before `initialize` and after `shutdown`; pygls does not enforce it."""

from typing import Any

from lsprotocol import types
from pygls.protocol import LanguageServerProtocol

_Refusal = tuple[types.ErrorCodes, str]


class StrictProtocol(LanguageServerProtocol):
    """Out of turn, a request gets an error and a notification is dropped."""

    _is_initialized = False

    def handle_message(self, message: Any) -> None:
        method = getattr(message, "method", None)
        if method in (None, types.EXIT) or not (refusal := self._refusal(method)):
            self._is_initialized |= method == types.INITIALIZE
            super().handle_message(message)
        elif hasattr(message, "id"):
            self._send_response(message.id, None, types.ResponseError(refusal[0].value, refusal[1]))

    def _refusal(self, method: str | None) -> _Refusal | None:
        if self._shutdown:
            return types.ErrorCodes.InvalidRequest, "the server is shut down"
        if method == types.INITIALIZE and self._is_initialized:
            return types.ErrorCodes.InvalidRequest, "the server is already initialized"
        if method != types.INITIALIZE and not self._is_initialized:
            return types.ErrorCodes.ServerNotInitialized, "the server is not initialized"
        return None

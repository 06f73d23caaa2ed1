"""Where pygls does not follow the protocol, or does more than we want."""

from typing import Any

import attrs
from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidRequest
from pygls.protocol import LanguageServerProtocol

_TEXT_SYNCHRONISATION = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
)


class StrictProtocol(LanguageServerProtocol):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._is_initialized = False
        # Keep pygls from holding its own copy of each text: see `positions`.
        for method in _TEXT_SYNCHRONISATION:
            del self.fm.builtin_features[method]

    def structure_message(self, data: dict[str, Any]) -> Any:
        """pygls leaves a request with malformed parameters unanswered."""
        # lsprotocol's checks take longer than making a message does, so only what comes in gets them.
        attrs.validators.set_disabled(False)
        try:
            return super().structure_message(data)
        except JsonRpcException as error:
            if "id" in data and "method" in data:
                self._send_response(data["id"], error=error.to_response_error())
            raise
        finally:
            attrs.validators.set_disabled(True)

    def handle_message(self, message: Any) -> None:
        """A request out of turn gets an error, and such a notification is dropped."""
        method = getattr(message, "method", None)
        error = self._refusal(method) if method else None
        if error is None:
            self._is_initialized = self._is_initialized or method == types.INITIALIZE
            super().handle_message(message)
        elif hasattr(message, "id"):
            self._send_response(message.id, error=error.to_response_error())

    def _refusal(self, method: str) -> JsonRpcException | None:
        if method == types.EXIT:
            return None
        if self._shutdown:
            return JsonRpcInvalidRequest("the server has been shut down")
        if method == types.INITIALIZE:
            return (
                JsonRpcInvalidRequest("the server is initialized already") if self._is_initialized else None
            )
        if not self._is_initialized:
            return JsonRpcException("initialize must come first", types.ErrorCodes.ServerNotInitialized.value)
        return None

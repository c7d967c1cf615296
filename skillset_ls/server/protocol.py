"""The order of a session, which pygls does not enforce."""

from lsprotocol import types
from pygls.protocol import LanguageServerProtocol
from pygls.protocol.json_rpc import RPCMessage


class OrderedProtocol(LanguageServerProtocol):
    """Before `initialize` and after `shutdown`, a request gets an error and a notification is dropped."""

    def handle_message(self, message: RPCMessage) -> None:
        method = getattr(message, "method", None)
        error = self._refusal_of(method) if method not in (None, types.EXIT) else None
        if error is None:
            super().handle_message(message)
        elif (request := getattr(message, "id", None)) is not None:
            self._send_response(request, error=error)

    def _refusal_of(self, method: object) -> types.ResponseError | None:
        is_initialized = self._workspace is not None
        if self._shutdown:
            return types.ResponseError(types.ErrorCodes.InvalidRequest, "The server has been shut down.")
        if is_initialized and method == types.INITIALIZE:
            return types.ResponseError(types.ErrorCodes.InvalidRequest, "The server is initialized already.")
        if not is_initialized and method != types.INITIALIZE:
            return types.ResponseError(types.ErrorCodes.ServerNotInitialized, "Send 'initialize' first.")
        return None

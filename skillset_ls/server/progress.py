"""Work-done progress."""

from uuid import uuid4

from lsprotocol import types
from pygls.lsp.server import LanguageServer


class Progress:
    """One piece of work. Nothing is shown in a client that cannot show it, or that refuses the token."""

    def __init__(self, client: LanguageServer, title: str, token: types.ProgressToken | None = None) -> None:
        """`token` is one that the client sent with its request."""
        self.token = str(uuid4()) if token is None else token
        self._client = client
        self._title = title
        self._message: str | None = None
        self._has_begun = self._has_ended = False
        window = client.client_capabilities.window
        if token is not None:
            self._begin()
        elif window and window.work_done_progress:
            params = types.WorkDoneProgressCreateParams(self.token)
            client.window_work_done_progress_create(params, lambda _: self._begin())

    def report(self, message: str, percentage: int | None = None) -> None:
        if not self._has_ended and message != self._message:
            self._message = message
            self._send(types.WorkDoneProgressReport(cancellable=True, message=message, percentage=percentage))

    def end(self, message: str | None = None) -> None:
        self._has_ended, self._message = True, message
        self._send(types.WorkDoneProgressEnd(message=message))

    def _begin(self) -> None:
        self._has_begun = True
        self._send(types.WorkDoneProgressBegin(self._title, cancellable=True, message=self._message))
        if self._has_ended:
            self.end(self._message)

    def _send(self, value: object) -> None:
        if self._has_begun:
            self._client.progress(types.ProgressParams(self.token, value))

"""Starts and cancels checks at the user's word."""

from collections.abc import Sequence

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from skillset_ls.server.document import Document
from skillset_ls.server.features.configuration import reconfigure
from skillset_ls.server.server import Server

CHECK = "skillset-ls.check"
CANCEL = "skillset-ls.cancel"


def register(server: Server) -> None:
    @server.command(CHECK)
    def check(server: Server, *uris: object) -> None:
        documents = _documents(server, uris)
        reconfigure(server)
        for document in documents:
            server.checks.request(document, by_command=True)

    @server.command(CANCEL)
    def cancel(server: Server, *uris: object) -> None:
        for document in _documents(server, uris):
            server.checks.cancel(document)

    # pygls's own handler knows only the tokens that it keeps.
    server.protocol.fm.builtin_features.pop(types.WINDOW_WORK_DONE_PROGRESS_CANCEL, None)

    @server.feature(types.WINDOW_WORK_DONE_PROGRESS_CANCEL)
    def cancel_progress(params: types.WorkDoneProgressCancelParams) -> None:
        server.checks.cancel_progress(params.token)


def _documents(server: Server, uris: Sequence[object]) -> list[Document]:
    """With no argument, a command applies to every open document."""
    for uri in uris:
        if not isinstance(uri, str) or uri not in server.documents:
            raise JsonRpcInvalidParams(f"The argument must be the URI of an open document, not {uri!r:.200}.")
    return [document for uri, document in server.documents.items() if not uris or uri in uris]

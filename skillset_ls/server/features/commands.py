"""Dispatches commands, and starts and cancels checks at the user's word."""

from collections.abc import Sequence

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from skillset_ls.server.document import Document
from skillset_ls.server.server import Server

CHECK = "skillset-ls.check"
CANCEL = "skillset-ls.cancel"


def register(server: Server) -> None:
    async def check(params: types.ExecuteCommandParams) -> None:
        documents = _documents(server, params.arguments or ())
        server.notice_changes()
        if len(documents) == 1:
            server.scheduler.focus(documents[0])
            documents[0].is_deleted = False
        for document in documents:
            server.checks.request(document, by_command=True)

    async def cancel(params: types.ExecuteCommandParams) -> None:
        for document in _documents(server, params.arguments or ()):
            server.checks.cancel(document)
        if not params.arguments:
            server.workspace_check.cancel()

    server.add_command(CHECK, check)
    server.add_command(CANCEL, cancel)
    # pygls's own handlers pass on only a command's arguments, and know only the tokens that it keeps.
    for method in types.WORKSPACE_EXECUTE_COMMAND, types.WINDOW_WORK_DONE_PROGRESS_CANCEL:
        server.protocol.fm.builtin_features.pop(method, None)

    @server.feature(types.WORKSPACE_EXECUTE_COMMAND)
    async def execute_command(params: types.ExecuteCommandParams) -> None:
        if params.command not in server.commands:
            raise JsonRpcInvalidParams(f"There is no command {params.command!r:.200}.")
        await server.commands[params.command](params)

    @server.feature(types.WINDOW_WORK_DONE_PROGRESS_CANCEL)
    def cancel_progress(params: types.WorkDoneProgressCancelParams) -> None:
        server.on_progress_cancel.get(params.token, lambda: server.checks.cancel_progress(params.token))()


def _documents(server: Server, uris: Sequence[object]) -> list[Document]:
    """With no argument, a command applies to every open document."""
    for uri in uris:
        if not isinstance(uri, str) or uri not in server.documents:
            raise JsonRpcInvalidParams(f"The argument must be the URI of an open document, not {uri!r:.200}.")
    return [document for uri, document in server.documents.items() if not uris or uri in uris]

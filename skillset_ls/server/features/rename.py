"""Rename."""

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified

from skillset_ls.language.navigation import RenameRefused
from skillset_ls.server.queries import RequestFailed, open_target
from skillset_ls.server.server import Server
from skillset_ls.server.sources import UnsavedChanges
from skillset_ls.text.spans import Edit


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)(prepare_rename)
    server.feature(types.TEXT_DOCUMENT_RENAME)(rename)


async def prepare_rename(server: Server, params: types.PrepareRenameParams) -> types.Range | None:
    target = await open_target(server, params.text_document.uri)
    if target is None:
        return None
    try:
        span = await target.ask_at(params.position, lambda navigation, at: navigation.prepare_rename(at))
    except RenameRefused as refusal:
        raise RequestFailed(str(refusal)) from refusal
    return target.source.text.range(span) if span else None


async def rename(server: Server, params: types.RenameParams) -> types.WorkspaceEdit | None:
    target = await open_target(server, params.text_document.uri)
    if target is None:
        return None
    name = params.new_name
    try:
        spans = await target.ask_at(params.position, lambda navigation, at: navigation.rename(at, name))
        document = server.documents.get(target.source.uri)
        if document is None or document.version != target.source.version:
            raise JsonRpcContentModified
        return server.sources.workspace_edit(target.source, (Edit(span, name) for span in spans))
    except RenameRefused as refusal:
        raise RequestFailed(str(refusal)) from refusal
    except UnsavedChanges as cause:
        raise RequestFailed(f"Nothing was renamed, because {cause}") from cause

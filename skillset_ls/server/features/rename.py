"""Rename."""

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified
from pygls.lsp._capabilities import get_capability

from skillset_ls.language.navigation import RenameRefused
from skillset_ls.server.queries import RequestFailed, Source, open_target, sources_of
from skillset_ls.server.server import Server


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
    except RenameRefused as refusal:
        raise RequestFailed(str(refusal)) from refusal
    sources = await sources_of(server, target.source, spans)
    if any(_is_outdated(server, source) for source in (target.source, *sources.values())):
        raise JsonRpcContentModified
    edits: dict[Source, list[types.TextEdit]] = {}
    for span in spans:
        path = span.path
        if path not in sources:
            raise RequestFailed(f"Nothing was renamed, because {path} cannot be read.")
        if path and sources[path].unsaved:
            raise RequestFailed(
                f"Nothing was renamed, because {path.name} has unsaved changes. Save it first."
            )
        edits.setdefault(sources[path], []).append(types.TextEdit(sources[path].text.range(span), name))
    if not get_capability(server.client_capabilities, "workspace.workspace_edit.document_changes", False):
        return types.WorkspaceEdit(changes={source.uri: own for source, own in edits.items()})
    return types.WorkspaceEdit(
        document_changes=[
            types.TextDocumentEdit(
                types.OptionalVersionedTextDocumentIdentifier(uri=uri, version=version), own
            )
            for (uri, version, *_), own in edits.items()
        ]
    )


def _is_outdated(server: Server, source: Source) -> bool:
    document = server.documents.get(source.uri)
    return source.version != (document.version if document else None)

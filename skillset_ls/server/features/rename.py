"""Rename."""

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified
from pygls.lsp._capabilities import get_capability

from skillset_ls.language.navigation import RenameRefused
from skillset_ls.server.queries import Declined, Source, open_subject, sources_of
from skillset_ls.server.server import Server


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)(prepare_rename)
    server.feature(types.TEXT_DOCUMENT_RENAME)(rename)


async def prepare_rename(server: Server, params: types.PrepareRenameParams) -> types.Range | None:
    subject = await open_subject(server, params.text_document.uri)
    if subject is None:
        return None
    try:
        span = await subject.ask_at(params.position, lambda navigation, at: navigation.prepare_rename(at))
    except RenameRefused as refusal:
        raise Declined(str(refusal)) from refusal
    return subject.source.text.range(span) if span else None


async def rename(server: Server, params: types.RenameParams) -> types.WorkspaceEdit | None:
    subject = await open_subject(server, params.text_document.uri)
    if subject is None:
        return None
    name = params.new_name
    try:
        spans = await subject.ask_at(params.position, lambda navigation, at: navigation.rename(at, name))
    except RenameRefused as refusal:
        raise Declined(str(refusal)) from refusal
    sources = await sources_of(server, subject.source, spans)
    if any(_is_outdated(server, source) for source in (subject.source, *sources.values())):
        raise JsonRpcContentModified
    edits: dict[Source, list[types.TextEdit]] = {}
    for span in spans:
        path = span.path
        if path not in sources:
            raise Declined(f"Nothing was renamed, because {path} cannot be read.")
        if path and sources[path].unsaved:
            raise Declined(f"Nothing was renamed, because {path.name} has unsaved changes. Save it first.")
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

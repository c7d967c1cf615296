"""Fixes all the slips of a file in one edit: as a quick fix, and as `source.fixAll` for use on save."""

import asyncio
from collections.abc import Mapping, Sequence

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified
from pygls.lsp._capabilities import get_capability

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.slips import edits_for_all
from skillset_ls.server.document import Document
from skillset_ls.server.server import Server
from skillset_ls.server.sources import source_of

FIX_ALL = f"{types.CodeActionKind.SourceFixAll.value}.skillset-ls"
_TITLE = "Fix all slips in this file"


def register(server: Server) -> None:
    server.feature(types.CODE_ACTION_RESOLVE)(resolve)


def is_fix_all_wanted(only: Sequence[str] | None) -> bool:
    """A kind stands for all those beneath it."""
    return any(f"{FIX_ALL}.".startswith(f"{kind}.") for kind in map(_kind_name, only or ()))


async def source_actions(server: Server, document: Document) -> list[types.CodeAction]:
    analysis = (await server.analyser.current(document)).analysis
    edit = await _workspace_edit(server, document, analysis) if analysis else None
    return [types.CodeAction(_TITLE, FIX_ALL, edit=edit)] if edit else []


async def quick_fix_for_all(
    server: Server, document: Document, analysis: Analysis, findings: Sequence[Finding]
) -> list[types.CodeAction]:
    """Offered on a slip that is not alone. A client that can ask for the edit later gets the menu first."""
    if not any(finding.prevents_check for finding in findings):
        return []
    slips = await asyncio.to_thread(lambda: analysis.slips)
    places = {error.span for error, _ in slips}
    here = next((finding for finding in findings if finding.span in places), None)
    if here is None or len({fix.edits for _, fix in slips}) < 2:
        return []
    action = types.CodeAction(
        _TITLE, types.CodeActionKind.QuickFix, [server.diagnostics.diagnostic(document, here)]
    )
    lazy = get_capability(server.client_capabilities, "text_document.code_action.resolve_support.properties")
    if "edit" in (lazy or ()):
        action.data = {"uri": document.uri, "version": document.version}
    else:
        action.edit = await _workspace_edit(server, document, analysis)
    return [action] if action.data or action.edit else []


async def resolve(server: Server, action: types.CodeAction) -> types.CodeAction:
    if not isinstance(action.data, Mapping):
        return action
    document = server.documents.get(action.data.get("uri", ""))
    if document and (analysis := (await server.analyser.current(document)).analysis):
        action.edit = await _workspace_edit(server, document, analysis)
    if document is None or document.version != action.data.get("version"):
        raise JsonRpcContentModified("The file has changed. Open the quick fixes again.")
    return action


async def _workspace_edit(
    server: Server, document: Document, analysis: Analysis
) -> types.WorkspaceEdit | None:
    edits = await asyncio.to_thread(edits_for_all, analysis)
    if not edits or document.text.value != analysis.text:
        return None
    document.verdict.expect_fix(analysis.text, Fix(_TITLE, edits), analysis.slips[0][0])
    return server.sources.workspace_edit(source_of(document), edits)


def _kind_name(kind: str) -> str:
    return kind.value if isinstance(kind, types.CodeActionKind) else kind

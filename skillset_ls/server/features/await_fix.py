"""The command behind the menu's "Verifying a fix…": it waits for the fix, and applies it."""

import asyncio
from collections.abc import Sequence
from functools import partial

from lsprotocol import types
from pygls.lsp._capabilities import get_capability

from skillset_ls.diagnostics.findings import Fix
from skillset_ls.server.fixes import Verification
from skillset_ls.server.progress import Progress
from skillset_ls.server.server import Server
from skillset_ls.server.sources import UnsavedChanges, source_of

AWAIT_FIX = "skillset-ls.awaitFix"

_EDITED = "No fix was applied, because the file has changed. Open the quick fixes again."


def register(server: Server) -> None:
    async def command(params: types.ExecuteCommandParams) -> None:
        may_apply, *ids = params.arguments or [False]
        # Some editors block until a command returns, or give up on it.
        server.spawn(_await_fix(server, server.fixes.with_ids(ids), may_apply=may_apply is True))

    server.add_command(AWAIT_FIX, command)


async def _await_fix(server: Server, verifications: Sequence[Verification], *, may_apply: bool) -> None:
    """With `may_apply`, a preferred fix is applied unasked. The user chooses among any others."""
    tell = partial(_tell, server)
    if not verifications:
        return tell(_EDITED)
    document, snapshot = verifications[0].document, verifications[0].snapshot
    progress = Progress(server, f"Verifying a fix in {document.name}")
    waiting = asyncio.create_task(_first_safe_fix(verifications, may_apply))
    server.on_progress_cancel[progress.token] = waiting.cancel
    try:
        fix = await waiting
    finally:
        del server.on_progress_cancel[progress.token]
        progress.end()
    fixes = {each.title: each for verification in verifications for each in verification.fixes}
    if document.is_open and document.is_described_by(snapshot):
        if not fixes:
            return tell("No fix was found that a check of the edited file bears out.")
        if not get_capability(server.client_capabilities, "workspace.apply_edit"):
            return tell("A fix is ready. Open the quick fixes again.")
        if (fix := fix or await _chosen(server, fixes)) is None:
            return None
    if fix is None or not (document.is_open and document.is_described_by(snapshot)):
        return tell(_EDITED)
    try:
        edit = server.sources.workspace_edit(source_of(document), fix.edits)
    except UnsavedChanges as cause:
        return tell(f"No fix was applied, because {cause}")
    answer = await server.workspace_apply_edit_async(types.ApplyWorkspaceEditParams(edit, fix.title))
    return tell(f"Applied: {fix.title}" if answer.applied else "The editor did not apply the fix.")


async def _first_safe_fix(verifications: Sequence[Verification], may_apply: bool) -> Fix | None:
    """A preferred fix, or None once every search has ended. A search gives its preferred fix first."""
    for verification in verifications:
        await verification.has_answer.wait()
        if may_apply and verification.fixes and verification.fixes[0].preferred:
            return verification.fixes[0]
    await all_ended(verifications)
    return None


async def all_ended(verifications: Sequence[Verification]) -> None:
    for verification in verifications:
        await verification.has_ended.wait()


async def _chosen(server: Server, fixes: dict[str, Fix]) -> Fix | None:
    question = types.ShowMessageRequestParams(
        types.MessageType.Info,
        "Which of the verified fixes should be applied?",
        [types.MessageActionItem(title) for title in fixes],
    )
    answer = await server.window_show_message_request_async(question)
    return fixes.get(answer.title) if answer else None


def _tell(server: Server, message: str) -> None:
    server.window_show_message(types.ShowMessageParams(types.MessageType.Info, message))

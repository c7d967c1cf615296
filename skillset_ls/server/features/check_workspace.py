"""The command that checks every file of the workspace, with its progress and its summary."""

import asyncio

from lsprotocol import types

from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.server.document import Document
from skillset_ls.server.progress import Progress
from skillset_ls.server.server import Server
from skillset_ls.text.english import counted, listed

CHECK_WORKSPACE = "skillset-ls.checkWorkspace"
_POLL_SECONDS = 0.1


def register(server: Server) -> None:
    async def command(params: types.ExecuteCommandParams) -> None:
        server.notice_changes()  # Not every editor tells of changes on disk.
        if await _check(server, params.work_done_token, is_commanded=True):
            server.window_show_message(_summary(server))

    server.add_command(CHECK_WORKSPACE, command)


async def check_workspace_quietly(server: Server) -> None:
    if not server.workspace_check.is_active:
        await _check(server, None, is_commanded=False)


async def _check(server: Server, token: types.ProgressToken | None, *, is_commanded: bool) -> bool:
    """Waits until every file has its verdict. False if the user cancelled it."""
    workspace, progress = server.workspace_check, Progress(server, "Checking the workspace", token)
    cancelled = asyncio.Event()
    server.on_progress_cancel[progress.token] = cancelled.set
    started: list[Document] = []
    is_done = False
    try:
        await workspace.start()
        opened = [document for document in server.documents.values() if document.real_name in workspace.files]
        if is_commanded:
            started = [each for each in opened if not (each.verdict.is_final or each.is_being_checked)]
        for document in started:
            server.checks.request(document, by_command=True)
        while not (cancelled.is_set() or is_done):
            left = [workspace.files[name].name for name in workspace.queue]
            left += (each.name for each in opened if each.is_open and each.is_being_checked)
            if not (is_done := not left):
                total = max(len(workspace.files), len(left))
                done = total - len(left)
                progress.report(f"{done:,} of {total:,} done, now {left[0]}", 100 * done // total)
                await asyncio.sleep(_POLL_SECONDS)
    finally:
        del server.on_progress_cancel[progress.token]
        if not is_done:
            workspace.cancel()
            for document in started:
                server.checks.cancel(document)
        progress.end(None if is_done else "Cancelled")
    return is_done


def _summary(server: Server) -> types.ShowMessageParams:
    workspace = server.workspace_check
    results = [workspace.findings_of(name) for name in workspace.files]
    failing = sum(any(f.severity.fails and f.rule != INCOMPLETE for f in each or ()) for each in results)
    partial = sum(each is None or any(f.rule == INCOMPLETE for f in each) for each in results)
    noted = sum(any(f.is_advisory and not f.severity.fails for f in each or ()) for each in results)
    counts = {
        "with problems": failing,
        "with notes from a second check": noted,
        "not checked in full": partial,
    }
    parts = [f"{count:,} {kind}" for kind, count in counts.items() if count]
    message = f"Checked {counted(len(results), 'file')}: {listed(parts) or 'no problems are reported'}."
    if not results:
        message = "The workspace has no file to check." if server.sources.roots else "No folder is open."
    if workspace.unsearched:
        first = workspace.unsearched[0]
        names = listed(each.path.name for each in workspace.unsearched)
        message += f" Passed over: {names}. {first.path.name}: {first.reason}"
    is_clean = not (parts or workspace.unsearched)
    return types.ShowMessageParams(types.MessageType.Info if is_clean else types.MessageType.Warning, message)

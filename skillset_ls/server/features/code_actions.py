"""The quick-fix menu: verified fixes, then stepping through a trace, and last marking as intended."""

import asyncio
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain

from lsprotocol import types
from pygls.lsp._capabilities import get_capability

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.language.insight import Insight
from skillset_ls.language.view import ViewableModel
from skillset_ls.server.check_status import CheckStatus
from skillset_ls.server.document import Document
from skillset_ls.server.features.await_fix import AWAIT_FIX, all_ended
from skillset_ls.server.features.explain import EXPLAIN
from skillset_ls.server.features.fix_all import FIX_ALL, is_fix_all_wanted, quick_fix_for_all, source_actions
from skillset_ls.server.features.schedule_view import schedule_id
from skillset_ls.server.features.switch_option import switch_command
from skillset_ls.server.server import Server
from skillset_ls.server.sources import UnsavedChanges, source_of
from skillset_ls.server.status_notification import STATUS
from skillset_ls.text.spans import Edit, Span
from skillset_ls.worker.attach_fixes import MOST_WITH_FIXES

_KIND = types.CodeActionKind.QuickFix
_STEP_TRACE = "skillset-ls/stepTrace"
MENU_SECONDS = 0.15
"""Most fixes are verified within this time, so the menu waits for a search until it is that old."""


def register(server: Server) -> None:
    options = types.CodeActionOptions(code_action_kinds=[_KIND, FIX_ALL], resolve_provider=True)
    server.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)(code_action)


async def code_action(server: Server, params: types.CodeActionParams) -> list[types.CodeAction]:
    document = server.documents.get(params.text_document.uri)
    only = params.context.only
    if document is None:
        return []
    version, span = document.version, document.text.span(params.range)
    actions = await source_actions(server, document) if is_fix_all_wanted(only) else []
    if only and _KIND not in only and types.CodeActionKind.Empty not in only:
        return actions
    server.scheduler.focus(document)  # Editors ask whenever the cursor moves.
    await server.analyser.current(document)
    touched = _findings_at(server, document, span)
    for owner in dict.fromkeys(owner for owner, _ in touched):
        if document.version == version:
            actions += await _actions(server, owner, [finding for each, finding in touched if each is owner])
    return actions if document.version == version else []


async def _actions(server: Server, document: Document, findings: Sequence[Finding]) -> list[types.CodeAction]:
    """For findings of one document's analysis, in whichever file they lie."""
    snapshot = document.snapshot
    if snapshot is None or snapshot.analysis is None or not (document.is_open and document.is_analysed):
        return []
    verifications = server.fixes.request(document, findings)
    allowing = await server.analyser.allowing(snapshot.analysis, findings)
    for_all = await quick_fix_for_all(server, document, snapshot.analysis, findings)
    deadline = max((each.wanted_since for each in verifications), default=0) + MENU_SECONDS
    with suppress(asyncio.TimeoutError):
        await asyncio.wait_for(all_ended(verifications), deadline - time.monotonic())
    if not document.is_open or not document.is_described_by(snapshot):
        return []
    fixes = sorted(
        ((v.finding, fix) for v in verifications for fix in v.fixes), key=lambda o: not o[1].preferred
    )
    actions = _edit_actions(server, document, fixes)
    if pending := [verification for verification in verifications if not verification.has_ended.is_set()]:
        title = "Verifying more fixes…" if fixes else "Verifying a fix… (apply it when it is ready)"
        call = AWAIT_FIX, [not fixes, *(verification.id for verification in pending)]
        actions.append(_command_action(server, document, title, call, pending[0].finding))
    actions += for_all
    actions += _trace_actions(server, document, snapshot.analysis.insight, findings)
    advisory = next((finding for finding in findings if finding.is_advisory), None)
    if advisory and (switch := CheckStatus(document).switch()):
        command = switch_command(document, switch)
        call = command.command, list(command.arguments or ())
        actions.append(_command_action(server, document, command.title, call, advisory))
    offers = [(finding, fix) for finding, fix in zip(findings, allowing, strict=True) if fix]
    if offers and all(action.disabled for action in actions):
        # Editors select the first action, and Enter must never silence a finding.
        finding = offers[0][0]
        title = f"Explain '{finding.code}'"
        actions.append(
            _command_action(server, document, title, (EXPLAIN, [document.uri, finding.code]), finding)
        )
    return [*actions, *_edit_actions(server, document, offers)]


def _edit_actions(
    server: Server, document: Document, offers: Iterable[tuple[Finding, Fix]]
) -> list[types.CodeAction]:
    """Findings that share a fix share its action."""
    actions: dict[tuple[Edit, ...], types.CodeAction] = {}
    for finding, fix in offers:
        document.verdict.expect_fix(document.text.value, fix, finding)
        action = actions.setdefault(fix.edits, _action(server, document, fix))
        action.diagnostics = [*(action.diagnostics or ()), server.diagnostics.diagnostic(document, finding)]
    shows_disabled = get_capability(server.client_capabilities, "text_document.code_action.disabled_support")
    return [action for action in actions.values() if shows_disabled or not action.disabled]


def _command_action(
    server: Server, document: Document, title: str, call: tuple[str, Sequence[object]], finding: Finding
) -> types.CodeAction:
    """It names its diagnostic, since VS Code lists the actions that name none last."""
    command = types.Command(title, call[0], arguments=list(call[1]))
    return types.CodeAction(title, _KIND, [server.diagnostics.diagnostic(document, finding)], command=command)


def _trace_actions(
    server: Server, document: Document, insight: Insight, findings: Sequence[Finding]
) -> Iterator[types.CodeAction]:
    """Only a client that has a trace stepper and a schedule view gets these."""
    experimental = server.client_capabilities.experimental
    if not (
        isinstance(experimental, Mapping) and (experimental.get(_STEP_TRACE) or experimental.get(STATUS))
    ):
        return
    scheduled = [finding for finding in findings if finding.schedule]
    for finding in scheduled:
        title = "Show the schedule" + (f" of {finding.code}" if len(scheduled) > 1 else "")
        call = "skillset-ls.showSchedule", [{"uri": document.uri, "finding": schedule_id(finding)}]
        yield _command_action(server, document, title, call, finding)
    traced = [finding for finding in findings if finding.trace]
    for finding in traced:
        if model := _model_of_trace(insight, finding):
            title = "Step through the trace" + (f" of {finding.code}" if len(traced) > 1 else "")
            steps = [step.step for step in finding.trace]
            argument: dict[str, object] = {
                "uri": document.uri,
                "model": model.name,
                "steps": steps,
                "message": finding.message,
            }
            if finding.loop_start is not None:
                argument["loopStart"] = finding.loop_start
            yield _command_action(server, document, title, ("skillset-ls.stepTrace", [argument]), finding)


def _model_of_trace(insight: Insight, finding: Finding) -> ViewableModel | None:
    """A finding at the use of an imported model has the trace of that model."""
    imported = (m for m in insight.imported_models() if m.extent.covers(finding.trace[0].span))
    models = insight.advisory_models() if finding.is_advisory else insight.viewable_models()
    own = (model for model in models if model.extent.covers(finding.span))
    return next(chain(imported, own), None)


def _findings_at(server: Server, document: Document, span: Span) -> list[tuple[Document, Finding]]:
    """Each after the document that found it. A selection of the whole file gets the gravest ones."""
    wanted = document.text.range(span)
    touched = [
        (owner, finding)
        for owner, finding, at in server.diagnostics.placed_in(document)
        if at.start <= wanted.end and wanted.start <= at.end and finding.rule != INCOMPLETE
    ]
    return sorted(touched, key=lambda each: not each[1].severity.fails)[:MOST_WITH_FIXES]


def _action(server: Server, document: Document, fix: Fix) -> types.CodeAction:
    try:
        edit = server.sources.workspace_edit(source_of(document), fix.edits)
    except UnsavedChanges as cause:
        return types.CodeAction(fix.title, _KIND, disabled=types.CodeActionDisabled(str(cause)))
    return types.CodeAction(fix.title, _KIND, is_preferred=fix.preferred, edit=edit)

"""Quick fixes: the verified ones, marking a finding as intended, and stepping through its trace."""

from collections.abc import Iterator, Mapping, Sequence

from lsprotocol import types

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.language.insight import Insight
from skillset_ls.server.document import Document
from skillset_ls.server.server import Server
from skillset_ls.server.status_notification import STATUS
from skillset_ls.text.spans import Edit, Span
from skillset_ls.worker.attach_fixes import MOST_WITH_FIXES

_KIND = types.CodeActionKind.QuickFix
_STEP_TRACE = "skillset-ls/stepTrace"


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions(code_action_kinds=[_KIND]))(
        code_action
    )


async def code_action(server: Server, params: types.CodeActionParams) -> list[types.CodeAction]:
    document = server.documents.get(params.text_document.uri)
    only = params.context.only
    if document is None or (only and _KIND not in only and types.CodeActionKind.Empty not in only):
        return []
    version, span = document.version, document.text.span(params.range)
    snapshot = await server.analyser.current(document)
    findings = _findings_at(span, document.verdict.merged_with(snapshot.findings))
    if document.version != version or snapshot.analysis is None or not findings:
        return []
    allowing = await server.analyser.allowing(snapshot.analysis, findings)
    verified = await server.fixes.of(document, snapshot, findings, waits_for_checks=not any(allowing))
    if not document.is_open or document.version != version or not document.is_described_by(snapshot):
        return []
    offers = [(finding, fix) for finding, fixes in zip(findings, verified, strict=True) for fix in fixes]
    offers.sort(key=lambda offer: not offer[1].preferred)
    offers += ((finding, fix) for finding, fix in zip(findings, allowing, strict=True) if fix)
    # Findings that share a fix share its action.
    actions: dict[tuple[Edit, ...], types.CodeAction] = {}
    for finding, fix in offers:
        document.verdict.expect_fix(snapshot.text.value, fix, finding)
        action = actions.setdefault(fix.edits, _action(server, document, fix))
        action.diagnostics = [*(action.diagnostics or ()), server.diagnostics.diagnostic(document, finding)]
    return [*actions.values(), *_trace_actions(server, document, snapshot.analysis.insight, findings)]


def _trace_actions(
    server: Server, document: Document, insight: Insight, findings: Sequence[Finding]
) -> Iterator[types.CodeAction]:
    """For a client that has a trace stepper."""
    experimental = server.client_capabilities.experimental
    if not (
        isinstance(experimental, Mapping) and (experimental.get(_STEP_TRACE) or experimental.get(STATUS))
    ):
        return
    traced = [finding for finding in findings if finding.trace]
    for finding in traced:
        if model := next((m for m in insight.viewable_models() if m.extent.covers(finding.span)), None):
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
            yield types.CodeAction(
                title,
                _KIND,
                [server.diagnostics.diagnostic(document, finding)],
                command=types.Command(title, "skillset-ls.stepTrace", arguments=[argument]),
            )


def _findings_at(span: Span, findings: Sequence[Finding]) -> list[Finding]:
    """A cursor at either end of a finding is on it. A selection of the whole file gets the gravest ones."""
    touched = [
        finding
        for finding in findings
        if finding.span.start <= span.end and span.start <= finding.span.end and finding.rule != INCOMPLETE
    ]
    return sorted(touched, key=lambda finding: not finding.severity.fails)[:MOST_WITH_FIXES]


def _action(server: Server, document: Document, fix: Fix) -> types.CodeAction:
    edits = [types.TextEdit(document.text.range(edit.span), edit.new_text) for edit in fix.edits]
    workspace = server.client_capabilities.workspace
    if workspace and workspace.workspace_edit and workspace.workspace_edit.document_changes:
        identifier = types.OptionalVersionedTextDocumentIdentifier(uri=document.uri, version=document.version)
        change = types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(identifier, edits)])
    else:
        change = types.WorkspaceEdit(changes={document.uri: edits})
    return types.CodeAction(fix.title, _KIND, is_preferred=fix.preferred, edit=change)

"""Publishes a document's findings."""

import asyncio
from collections.abc import Iterator, Sequence

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from skillset_ls.diagnostics.findings import LOOP_MARK, Finding, Related
from skillset_ls.diagnostics.rules import Severity
from skillset_ls.server.analyser import Analyser
from skillset_ls.server.document import Document
from skillset_ls.server.status_notification import notify_status
from skillset_ls.text.spans import Span

SOURCE = "skillset-ls"
BURST_SECONDS = 0.03
"""Changes that arrive within this time share one analysis."""
MOST_NOTES_IN_MESSAGE = 30

_UNNECESSARY = types.DiagnosticTag.Unnecessary
_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.INFORMATION: types.DiagnosticSeverity.Information,
    Severity.HINT: types.DiagnosticSeverity.Hint,
}


class Diagnostics:
    def __init__(self, client: LanguageServer, analyser: Analyser) -> None:
        self._client = client
        self._analyser = analyser
        self._refreshing: dict[Document, asyncio.Task[None]] = {}

    def refresh(self, document: Document) -> None:
        """Publishes soon, for the version that the document has by then."""
        if document not in self._refreshing:
            self._refreshing[document] = asyncio.create_task(self._refresh(document))

    def publish(self, document: Document, *, even_if_unchanged: bool = False) -> None:
        """Does nothing while the quick findings are behind the text: a refresh is on its way then."""
        if (
            not document.is_open
            or document.snapshot is None
            or not document.is_described_by(document.snapshot)
        ):
            return
        findings = document.verdict.merged_with(document.snapshot.findings)
        if document.published != (document.version, findings) or even_if_unchanged:
            document.published = (document.version, findings)
            diagnostics = [self.diagnostic(document, finding) for finding in findings]
            diagnostics += self._dead_code_hints(document, findings)
            self._client.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(document.uri, diagnostics, document.version)
            )
        notify_status(self._client, document)

    def clear(self, document: Document) -> None:
        if task := self._refreshing.pop(document, None):
            task.cancel()
        self._client.text_document_publish_diagnostics(types.PublishDiagnosticsParams(document.uri, []))

    def diagnostic(self, document: Document, finding: Finding) -> types.Diagnostic:
        diagnostic = types.Diagnostic(
            range=document.text.range(finding.span),
            message=finding.message,
            severity=_SEVERITIES[finding.severity],
            code=finding.code,
            source=SOURCE,
        )
        if any(span.covers(finding.span) for span in self._dead_code(document, finding)):
            diagnostic.tags = [_UNNECESSARY]
        notes = _notes(finding)
        if notes and self._shows_related_information():
            diagnostic.related_information = [
                types.DiagnosticRelatedInformation(
                    types.Location(document.uri, document.text.range(note.span)), note.message
                )
                for note in notes
            ]
        elif notes:
            lines = [
                f"{note.message} (line {document.text.position(note.span.start).line + 1})"
                for note in notes[:MOST_NOTES_IN_MESSAGE]
            ]
            if len(notes) > len(lines):
                lines.append(f"... and {len(notes) - len(lines)} more, which `skillset-ls check` lists")
            diagnostic.message = "\n".join([finding.message, *lines])
        return diagnostic

    def _dead_code_hints(self, document: Document, findings: Sequence[Finding]) -> Iterator[types.Diagnostic]:
        """Hints that fade the rest of a dead clause, so that its finding's squiggle can stay small."""
        for finding in findings:
            for span in self._dead_code(document, finding):
                if span != finding.span:
                    yield types.Diagnostic(
                        range=document.text.range(span),
                        message="This never fires.",
                        severity=types.DiagnosticSeverity.Hint,
                        code=finding.code,
                        source=SOURCE,
                        tags=[_UNNECESSARY],
                    )

    def _dead_code(self, document: Document, finding: Finding) -> Sequence[Span]:
        documents = self._client.client_capabilities.text_document
        tags = documents and documents.publish_diagnostics and documents.publish_diagnostics.tag_support
        analysis = document.snapshot.analysis if document.snapshot else None
        return (
            analysis.insight.dead_code(finding)
            if analysis and tags and _UNNECESSARY in tags.value_set
            else ()
        )

    async def _refresh(self, document: Document) -> None:
        try:
            await asyncio.sleep(BURST_SECONDS)
            await self._analyser.current(document)
            self.publish(document)
        finally:
            self._refreshing.pop(document, None)

    def _shows_related_information(self) -> bool:
        documents = self._client.client_capabilities.text_document
        return bool(
            documents and documents.publish_diagnostics and documents.publish_diagnostics.related_information
        )


def _notes(finding: Finding) -> list[Related]:
    steps = (
        Related(f"{number}. {step.summary}{LOOP_MARK * (number - 1 == finding.loop_start)}", step.span)
        for number, step in enumerate(finding.trace, 1)
    )
    return [*finding.related, *steps]

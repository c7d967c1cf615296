"""Publishes each file's findings: its own, and those that other documents' checks place in it."""

import asyncio
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.server.analyser import Analyser
from skillset_ls.server.document import Document
from skillset_ls.server.lsp_diagnostic import diagnostics_of
from skillset_ls.server.sources import Source, Sources, source_of
from skillset_ls.server.status_notification import notify_status
from skillset_ls.text.files import real_name

BURST_SECONDS = 0.03
"""Changes that arrive within this time share one analysis."""


class PlacedFinding(NamedTuple):
    owner: Document
    """The document whose analysis gave the finding."""
    finding: Finding
    range: types.Range


class Diagnostics:
    def __init__(self, client: LanguageServer, analyser: Analyser, sources: Sources) -> None:
        self._client = client
        self._analyser = analyser
        self._sources = sources
        self._refreshing: dict[Document, asyncio.Task[None]] = {}
        self._elsewhere: dict[Document, dict[str, list[Finding]]] = {}
        """The findings of each document that lie in other files, by those files' real names."""
        self._published: dict[Document, tuple[int, list[PlacedFinding]]] = {}
        self._closed_uris: dict[str, str] = {}
        """By its real name, the URI of each file that is not open but has diagnostics."""

    def refresh(self, document: Document) -> None:
        """Publishes soon, for the version that the document has by then."""
        if document not in self._refreshing:
            self._refreshing[document] = asyncio.create_task(self._refresh(document))

    def publish(self, document: Document, *, even_if_unchanged: bool = False) -> None:
        """Does nothing while the snapshot is behind the text, since a refresh is on its way then."""
        if document.is_open and document.is_analysed:
            self.share(document, () if document.is_deleted else document.findings)
            self._publish_open(document, even_if_unchanged)
            notify_status(self._client, document)

    def clear(self, document: Document) -> None:
        """Withdraws all that a closed document found."""
        if task := self._refreshing.pop(document, None):
            task.cancel()
        self._published.pop(document, None)
        self._send(document.uri, [])
        self.share(document, ())
        if document.real_name:
            self._publish_file(document.real_name)

    def share(self, owner: Document, findings: Iterable[Finding], replaces: Document | None = None) -> None:
        """Publishes those of the findings whose spans name a file, in place of the owner's earlier ones.

        `replaces` is an earlier owner that stood for the same file.
        """
        earlier = self._elsewhere.pop(replaces, None) if replaces and replaces is not owner else None
        before, now = earlier or self._elsewhere.get(owner, {}), dict[str, list[Finding]]()
        for finding in findings:
            if path := finding.span.path:
                now.setdefault(real_name(path), []).append(finding)
        self._elsewhere[owner] = now
        if not now:
            del self._elsewhere[owner]
        for name in {*before, *now}:
            if before.get(name) != now.get(name):
                self._publish_file(name)

    def placed_in(self, document: Document) -> list[PlacedFinding]:
        if document.is_deleted:
            return []
        own = [
            PlacedFinding(document, f, document.text.range(f.span))
            for f in document.findings
            if not f.span.file
        ]
        return self._with_guests(own, document.real_name)

    def diagnostic(self, owner: Document, finding: Finding) -> types.Diagnostic:
        return next(self._diagnostics(owner, finding))

    def _with_guests(self, own: Sequence[PlacedFinding], name: str | None) -> list[PlacedFinding]:
        """Adds what other documents found in a file, unless it is there already or was edited since."""
        placed = list(own)
        guests = [(owner, f) for owner, files in self._elsewhere.items() for f in files.get(name or "", ())]
        seen = set(map(_identity, own)) if guests else set()
        for owner, finding in guests:
            home = self._home(owner, finding)
            guest = PlacedFinding(owner, finding, home.range(finding.span))
            if _identity(guest) not in seen and not home.is_edited_at(finding.span):
                seen.add(_identity(guest))
                placed.append(guest)
        return placed

    def _publish_file(self, name: str) -> None:
        if document := self._sources.open_document(name):
            if document.is_open and document.is_analysed:
                self._publish_open(document)
            return
        placed = self._with_guests((), name)
        if placed:
            self._closed_uris.setdefault(name, self._home(*placed[0][:2]).uri)
            self._send(self._closed_uris[name], placed)
        elif uri := self._closed_uris.pop(name, None):
            self._send(uri, [])

    def _publish_open(self, document: Document, even_if_unchanged: bool = False) -> None:
        if (uri := self._closed_uris.pop(document.real_name or "", document.uri)) != document.uri:
            self._send(uri, [])
        placed = self.placed_in(document)
        if self._published.get(document) != (document.version, placed) or even_if_unchanged:
            self._published[document] = document.version, placed
            self._send(document.uri, placed, document.version)

    def _send(self, uri: str, placed: Sequence[PlacedFinding], version: int | None = None) -> None:
        groups = [list(self._diagnostics(owner, finding)) for owner, finding, _ in placed]
        diagnostics = [*(group[0] for group in groups), *(hint for group in groups for hint in group[1:])]
        params = types.PublishDiagnosticsParams(uri, diagnostics, version)
        self._client.text_document_publish_diagnostics(params)

    def _diagnostics(self, owner: Document, finding: Finding) -> Iterator[types.Diagnostic]:
        analysis = owner.snapshot.analysis if owner.snapshot else None
        dead_code = analysis.insight.dead_code(finding) if analysis and not finding.span.file else ()
        capabilities = self._client.client_capabilities
        return diagnostics_of(
            finding, source_of(owner), dead_code, self._sources, capabilities, owner.language
        )

    def _home(self, owner: Document, finding: Finding) -> Source:
        return self._sources.of(source_of(owner), finding.span)

    async def _refresh(self, document: Document) -> None:
        try:
            await asyncio.sleep(BURST_SECONDS)
            await self._analyser.current(document)
            self.publish(document)
        finally:
            self._refreshing.pop(document, None)


def _identity(placed: PlacedFinding) -> tuple[object, ...]:
    finding, start = placed.finding, placed.range.start
    return finding.code, finding.subject or finding.message, start.line, start.character

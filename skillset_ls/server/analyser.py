"""Analyses documents as they are typed, on threads, so that the event loop keeps answering."""

import asyncio
import logging
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.options import Options
from skillset_ls.diagnostics.rules import Severity
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.declaration import Language
from skillset_ls.server.document import Document
from skillset_ls.server.positions import Text
from skillset_ls.server.snapshot import Snapshot, unchecked
from skillset_ls.text.decoding import MAX_BYTES, TOO_LARGE

log = logging.getLogger(__name__)

_THREADS = 4
"""With several, the analysis of a large file does not hold up that of another."""


class Analyser:
    def __init__(self) -> None:
        self._threads = ThreadPoolExecutor(max_workers=_THREADS, thread_name_prefix="analyse")
        self.listeners: list[Callable[[Document, Snapshot], None]] = []
        """They are told of each analysis that is of its document's current text."""
        self.on_outdated: list[Callable[[Document], None]] = []
        """They are told of each document that a change to another file has outdated."""
        self._disk_changes = 0

    def notice_disk_changes(self, documents: Iterable[Document]) -> None:
        """Outdates the documents that read a file which has changed."""
        self._disk_changes += 1
        for document in documents:
            self._outdate_if_stale(document)

    async def current(self, document: Document) -> Snapshot:
        """Analyses the text that the document has when this returns. It skips older versions."""
        async with document.analysing:
            self._outdate_if_stale(document)  # Not every editor tells of changes on disk.
            while document.snapshot is None or not document.is_described_by(document.snapshot):
                previous = document.snapshot.analysis if document.snapshot else None
                generation, disk_changes = document.generation, self._disk_changes
                snapshot = await asyncio.get_running_loop().run_in_executor(
                    self._threads, _analyse, document.language, document.text, document.options, previous
                )
                self._outdate_if_stale(document)
                document.snapshot = snapshot._replace(generation=generation)
                if disk_changes != self._disk_changes:  # It may have read a file just before that was saved.
                    self._outdate_if_stale(document)
                if document.is_analysed:
                    document.verdict.align(document.snapshot)
                    for listener in self.listeners:
                        listener(document, document.snapshot)
            return document.snapshot

    async def allowing(self, analysis: Analysis, findings: Sequence[Finding]) -> list[Fix | None]:
        return await asyncio.get_running_loop().run_in_executor(
            self._threads, lambda: [analysis.allowing(finding) for finding in findings]
        )

    def _outdate_if_stale(self, document: Document) -> None:
        # The checked version may read other files than the latest does, and an undo brings it back.
        versions = filter(None, (document.snapshot, document.verdict.last_checked))
        if document.is_open and any(
            snapshot.generation == document.generation and _is_stale(document.language, snapshot)
            for snapshot in versions
        ):
            document.generation += 1
            for listener in self.on_outdated:
                listener(document)


def _is_stale(language: Language, snapshot: Snapshot) -> bool:
    """Whether another file that it read has changed. It is cheap while none has."""
    if snapshot.analysis is None:
        return False
    try:
        return (
            language.analyse(snapshot.text.value, snapshot.analysis, snapshot.options)
            is not snapshot.analysis
        )
    except Exception:  # The analysis that follows reports it.
        return True


def _analyse(language: Language, text: Text, options: Options, previous: Analysis | None) -> Snapshot:
    if len(text.value.encode(errors="surrogatepass")) > MAX_BYTES:
        return Snapshot(text, options, None, [unchecked(f"{TOO_LARGE} It is not checked.", Severity.WARNING)])
    try:
        analysis = language.analyse(text.value, previous, options)
        return Snapshot(text, options, analysis, analysis.findings)
    except Exception as error:
        log.exception("The analysis failed")
        message = (
            f"This file is not checked, because of an internal error ({type(error).__name__}). "
            "The server's log has the details."
        )
        return Snapshot(text, options, None, [unchecked(message, Severity.WARNING)])

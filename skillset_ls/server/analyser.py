"""Analyses documents as they are typed, on a thread, so that the event loop keeps answering."""

import asyncio
import logging
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.options import Options
from skillset_ls.diagnostics.rules import INCOMPLETE, Severity
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.declaration import Language
from skillset_ls.server.document import Document, Snapshot
from skillset_ls.server.positions import Text
from skillset_ls.text.decoding import MAX_BYTES, TOO_LARGE
from skillset_ls.text.spans import Span

log = logging.getLogger(__name__)


class QuickAnalyser:
    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="analyse")
        self.listeners: list[Callable[[Document, Snapshot], None]] = []
        """Told of each analysis that is of its document's current text."""
        self.on_outdated: list[Callable[[Document], None]] = []
        """Told of each document that another file has outdated."""
        self._looks = 0

    def look_at_disk(self, documents: Iterable[Document]) -> None:
        """Files may have changed."""
        self._looks += 1
        for document in documents:
            self._outdate_if_stale(document)

    async def current(self, document: Document) -> Snapshot:
        """Of the text that the document has when this returns. Versions typed meanwhile are skipped."""
        async with document.analysing:
            self._outdate_if_stale(document)  # Not every editor tells of changes on disk.
            while document.quick is None or not document.is_described_by(document.quick):
                previous = document.quick.analysis if document.quick else None
                generation, looks = document.generation, self._looks
                quick = await asyncio.get_running_loop().run_in_executor(
                    self._thread, _analyse, document.language, document.text, document.options, previous
                )
                self._outdate_if_stale(document)
                document.quick = quick._replace(generation=generation)
                if looks != self._looks:  # It may have read a file just before that was saved.
                    self._outdate_if_stale(document)
                if document.is_analysed:
                    document.verdict.align(document.quick)
                    for listener in self.listeners:
                        listener(document, document.quick)
            return document.quick

    async def allowing(self, analysis: Analysis, findings: Sequence[Finding]) -> list[Fix | None]:
        return await asyncio.get_running_loop().run_in_executor(
            self._thread, lambda: [analysis.allowing(finding) for finding in findings]
        )

    def _outdate_if_stale(self, document: Document) -> None:
        # The checked version may read other files than the latest does, and an undo brings it back.
        versions = filter(None, (document.quick, document.verdict.last_checked))
        if document.is_open and any(
            quick.generation == document.generation and _is_stale(document.language, quick)
            for quick in versions
        ):
            document.generation += 1
            document.verdict.current = None
            for listener in self.on_outdated:
                listener(document)


def _is_stale(language: Language, quick: Snapshot) -> bool:
    """Whether another file that it read has changed. It is cheap while none has."""
    if quick.analysis is None:
        return False
    try:
        return language.analyse(quick.text.value, quick.analysis, quick.options) is not quick.analysis
    except Exception:  # The analysis that follows reports it.
        return True


def unchecked(message: str, severity: Severity = Severity.INFORMATION) -> Finding:
    """Says that the whole document has no verdict."""
    return Finding(INCOMPLETE, message, Span(0, 0), severity_override=severity)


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

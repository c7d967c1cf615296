"""Analyses documents as they are typed, on a thread, so that the event loop keeps answering."""

import asyncio
import logging
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from skillset_ls.language import Analysis
from skillset_ls.registry import Entry
from skillset_ls.server.document import Document, Quick
from skillset_ls.server.positions import Text
from skillset_ls.source.decoding import MAX_BYTES, TOO_LARGE
from skillset_ls.source.findings import Finding, Fix, Severity
from skillset_ls.source.options import Options
from skillset_ls.source.text import Span

log = logging.getLogger(__name__)


class QuickAnalyser:
    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="analyse")
        self.listeners: list[Callable[[Document, Quick], None]] = []
        """Told of each analysis that is of its document's current text."""

    async def current(self, document: Document) -> Quick:
        """Of the text that the document has when this returns. Versions typed meanwhile are skipped."""
        async with document.analysing:
            while document.quick is None or not document.is_described_by(document.quick):
                previous = document.quick.analysis if document.quick else None
                document.quick = await asyncio.get_running_loop().run_in_executor(
                    self._thread, _analyse, document.language, document.text, document.options, previous
                )
                if document.is_analysed:
                    document.verdict.align(document.quick)
                    for listener in self.listeners:
                        listener(document, document.quick)
            return document.quick

    async def allowing(self, analysis: Analysis, findings: Sequence[Finding]) -> list[Fix | None]:
        return await asyncio.get_running_loop().run_in_executor(
            self._thread, lambda: [analysis.allowing(finding) for finding in findings]
        )


def unchecked(message: str, severity: Severity = Severity.INFORMATION) -> Finding:
    """Says that the whole document has no verdict."""
    return Finding("incomplete", severity, message, Span(0, 0))


def _analyse(language: Entry, text: Text, options: Options, previous: Analysis | None) -> Quick:
    if len(text.value.encode(errors="surrogatepass")) > MAX_BYTES:
        return Quick(text, options, None, [unchecked(f"{TOO_LARGE} It is not checked.", Severity.WARNING)])
    try:
        analysis = language.load().analyse(text.value, previous, options)
        return Quick(text, options, analysis, analysis.findings)
    except Exception as error:
        log.exception("The analysis failed")
        message = (
            f"This file is not checked, because of an internal error ({type(error).__name__}). "
            "The server's log has the details."
        )
        return Quick(text, options, None, [unchecked(message, Severity.WARNING)])

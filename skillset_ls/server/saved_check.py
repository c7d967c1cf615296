"""The check of one file as it is on disk."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import replace
from typing import NamedTuple, cast

from lsprotocol import types

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import Report
from skillset_ls.diagnostics.rules import Severity
from skillset_ls.server.document import Document
from skillset_ls.server.project_options import DEFAULTS_APPLY
from skillset_ls.server.snapshot import unchecked
from skillset_ls.text.decoding import InputError, read_source
from skillset_ls.text.files import FileTracker
from skillset_ls.text.spans import SourceFile
from skillset_ls.worker.attach_fixes import is_cut_short
from skillset_ls.worker.client import Ending, WorkerFailed, final_report
from skillset_ls.worker.closed_file_job import ClosedFileJob
from skillset_ls.worker.job import Job

Perform = Callable[[Job, Callable[[object], None]], Awaitable[Ending]]


class SavedCheck(NamedTuple):
    document: Document
    """It stands for the file, with the text and the options that were checked. No editor has it open."""
    report: Report
    inputs: tuple[FileTracker, ...]
    """The file itself, and the files that it read."""

    @property
    def findings(self) -> list[Finding]:
        """Each names its file, as the findings that are published for another file do."""
        assert self.document.path
        own = SourceFile(self.document.path, self.document.text.value)
        return [replace(f, span=f.span.in_file(f.span.file or own)) for f in self.report.findings]

    @property
    def is_final(self) -> bool:
        """Whether another check would have nothing to add."""
        return not (self.report.lacks_advice or is_cut_short(self.report.findings))

    def is_current(self) -> bool:
        return all(tracker.is_current() for tracker in self.inputs)


async def check_saved(document: Document, limits: tuple[float, int], perform: Perform) -> SavedCheck:
    """Reads the document's text from its file, and checks it. What goes wrong becomes a finding."""
    own = _stamped(document)
    results: list[tuple[Report, FileTracker]] = []

    def keep_first_and_last(result: object) -> None:
        results[1:] = [cast("tuple[Report, FileTracker]", result)]

    try:
        if document.configuration_error:
            raise InputError(document.configuration_error.removesuffix(DEFAULTS_APPLY))
        assert document.path
        text = (await asyncio.to_thread(read_source, document.path, document.language.max_bytes)).text
        document.apply(types.TextDocumentContentChangeWholeDocument(text))
        job = ClosedFileJob(document.language.name, text, *limits, options=document.options)
        ending = await perform(job, keep_first_and_last)
        first, last = (results[0][0], results[-1][0]) if results else (None, None)
        report = final_report(first, last, ending, document.language.wording)
    except (InputError, WorkerFailed) as error:
        report = Report((unchecked(f"This file is not checked. {error}", Severity.WARNING),), ())
    return SavedCheck(document, report, (own, *(files for _, files in results[-1:])))


def saved_check_of(document: Document) -> SavedCheck | None:
    """The verdict of a document that is being closed, if that is also the verdict of its file."""
    own, result = _stamped(document), document.verdict.current
    analysis = result.snapshot.analysis if result else None
    if not (result and analysis) or result.lacks_advice:
        return None
    if document.configuration_error or not document.equals_file():
        return None
    stand_in = Document(document.uri, document.language, 0, document.text)
    stand_in.options = document.options
    report = Report(tuple(document.findings), tuple(result.models))
    return SavedCheck(stand_in, report, (own, analysis.files.stamps_only()))


def _stamped(document: Document) -> FileTracker:
    """Call it before reading the file, so that a change during the read is noticed."""
    tracker = FileTracker()
    if document.path:
        tracker.exists(document.path)
    return tracker

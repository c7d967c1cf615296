"""The job that checks a file which is not open in the editor."""

from collections.abc import Iterator
from dataclasses import dataclass

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.report import Report
from skillset_ls.text.files import FileTracker
from skillset_ls.worker.job import AnalysisCache, Job, OnProgress


@dataclass(frozen=True, slots=True)
class ClosedFileJob(Job):
    """The server does not analyse such a file, so each report comes with the other files that were read."""

    def perform(
        self, analyses: AnalysisCache, on_progress: OnProgress
    ) -> Iterator[tuple[Report, FileTracker]]:
        analysis = analyses.of(self.language, self.text, self.options)
        for report in analysis.check(Budget(self.seconds, self.megabytes, on_progress)):
            yield report, analysis.files.stamps_only()

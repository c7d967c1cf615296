"""The search behind `skillset-ls tune`."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.report import Report
from skillset_ls.language.tuning import CannotTune, Tuned, TuneRequest
from skillset_ls.worker.job import AnalysisCache, Job, OnProgress

TuneResult = Tuned | Report | CannotTune | LimitReached
"""A report holds the errors that keep the model from being searched."""


@dataclass(frozen=True, slots=True)
class TuneJob(Job):
    request: TuneRequest = field(kw_only=True)

    def perform(self, analyses: AnalysisCache, on_progress: OnProgress) -> Iterator[TuneResult]:
        analysis = analyses.of(self.language, self.text, self.options)
        if errors := tuple(finding for finding in analysis.findings if finding.prevents_check):
            yield Report(errors, ())
            return
        try:
            yield from analysis.tune(self.request, Budget(self.seconds, self.megabytes, on_progress))
        except (CannotTune, LimitReached) as refusal:
            yield refusal

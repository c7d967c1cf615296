"""The job that verifies the fixes of one finding."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.report import Report
from skillset_ls.worker.job import AnalysisCache, Job, OnProgress


@dataclass(frozen=True, slots=True)
class QuickFixJob(Job):
    finding: Finding = field(kw_only=True)
    """It may have been found in an earlier version, and moved with the text since."""

    def perform(self, analyses: AnalysisCache, on_progress: OnProgress) -> Iterator[Report | Fix]:
        budget = Budget(self.seconds, self.megabytes, on_progress)
        analysis = analyses.of(self.language, self.text, self.options)
        for report in analysis.check(budget):
            yield report
            if report.lacks_advice and not self.finding.is_advisory:
                break
        if finding := self._among(report.findings):
            with suppress(LimitReached):
                yield from analysis.fixes(finding, budget)

    def _among(self, findings: Sequence[Finding]) -> Finding | None:
        alike = [finding for finding in findings if finding.key == self.finding.key]
        in_place = (finding for finding in alike if finding.span == self.finding.span)
        return next(in_place, alike[0] if len(alike) == 1 and self.finding.subject else None)

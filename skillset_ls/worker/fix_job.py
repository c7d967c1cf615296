"""The job that applies preferred fixes until none is left, and what its caller makes of it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.report import Report
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.slips import mending_rounds
from skillset_ls.registry import LANGUAGES
from skillset_ls.text.spans import apply_edits
from skillset_ls.worker import wire
from skillset_ls.worker.attach_fixes import errors_then_warnings, with_fixes
from skillset_ls.worker.client import Worker, final_report
from skillset_ls.worker.job import AnalysisCache, Job, OnProgress

MOST_FIXES = 500


@dataclass(frozen=True, slots=True)
class AppliedEdit:
    code: str
    title: str
    offset: int
    """Where its first edit lies in the latest text."""


def _with_applied(
    earlier: Sequence[AppliedEdit], fixes: Sequence[tuple[Finding, Fix]]
) -> tuple[AppliedEdit, ...]:
    """The fixes are applied together, and do not overlap."""
    edits = sorted(edit for _, fix in fixes for edit in fix.edits)
    ends = [span.end for span, _ in edits]
    growth = [0, *accumulate(len(new) - (span.end - span.start) for span, new in edits)]
    applied = [
        replace(each, offset=each.offset + growth[bisect_right(ends, each.offset)]) for each in earlier
    ]
    for finding, fix in fixes:
        span, new = first = min(fix.edits)
        offset = span.start + growth[bisect_left(edits, first)] + len(new) - len(new.lstrip())
        applied.append(AppliedEdit(finding.code, fix.title, offset))
    return tuple(applied)


@dataclass(frozen=True, slots=True)
class FixState:
    text: str
    applied: tuple[AppliedEdit, ...]
    report: Report
    """The report on `text`."""
    stopped_by: str | None = None
    """What ended the search while a preferred fix might be left."""
    is_settled: bool = False
    """The search is over, and `stopped_by` is final."""


@dataclass(frozen=True, slots=True)
class FixJob(Job):
    def perform(self, analyses: AnalysisCache, on_progress: OnProgress) -> Iterator[FixState]:
        budget = Budget(self.seconds, self.megabytes, on_progress)
        search = _Search(self.text, budget)
        text = self.text
        applied: tuple[AppliedEdit, ...] = ()
        stopped_by = None
        for mended in mending_rounds(analyses.of(self.language, text, self.options)):
            text, applied = mended.result.text, _with_applied(applied, mended.fixes)
            yield FixState(text, applied, next(mended.result.check(budget)))
        while True:
            analysis = analyses.of(self.language, text, self.options)
            for report in analysis.check(budget):
                yield FixState(text, applied, report)
                if report.lacks_advice:
                    break
            try:
                found = search.next_fix(analysis, report)
            except LimitReached as limit:
                found, stopped_by = None, str(limit)
            if found is None:
                break
            finding, fix, text = found
            applied = _with_applied(applied, [(finding, fix)])
        yield FixState(text, applied, report, stopped_by, is_settled=True)
        if report.lacks_advice:
            *_, report = analysis.check(budget)
            yield FixState(text, applied, report, stopped_by, is_settled=True)
        for fuller in with_fixes(analysis, report, budget, for_hints=False):
            yield FixState(text, applied, fuller, stopped_by, is_settled=True)


class _Search:
    def __init__(self, text: str, budget: Budget) -> None:
        self._budget = budget
        self._seen = {hash(text)}
        self._fruitless: set[tuple[str, str]] = set()

    def next_fix(self, analysis: Analysis, report: Report) -> tuple[Finding, Fix, str] | None:
        """A finding, its fix, and the text that this gives, which is never one that came before."""
        # A finding that had no fix may have one now, but seldom has: it waits until the others are done.
        for finding in sorted(errors_then_warnings(report.findings), key=lambda f: f.key in self._fruitless):
            self._budget.spend()
            self._budget.progress(f"verifying fixes for {finding.code}")
            for fix in analysis.fixes(finding, self._budget, only_preferred=True):
                if any(edit.span.file for edit in fix.edits):
                    continue  # Only the file that the user named may be changed.
                text = apply_edits(analysis.text, fix.edits)
                if fix.preferred and hash(text) not in self._seen:
                    if len(self._seen) > MOST_FIXES:
                        raise LimitReached(f"the limit of {MOST_FIXES} fixes in one run")
                    self._seen.add(hash(text))
                    return finding, fix, text
            self._fruitless.add(finding.key)
        return None


def run_fix_job(worker: Worker, job: FixJob, on_progress: OnProgress | None = None) -> FixState:
    """Blocks until the job ends. The fixes that were verified before a limit or a crash are kept."""
    first: FixState | None = None
    last: FixState | None = None

    def on_result(state: object) -> None:
        nonlocal first, last
        assert isinstance(state, FixState)
        if first is None or len(first.applied) != len(state.applied):
            first = state
        last = state

    ending = worker.perform(job, on_result, on_progress)
    report = final_report(
        first.report if first else None,
        last.report if last else None,
        ending,
        LANGUAGES[job.language].wording,
    )
    assert last
    if last.is_settled or isinstance(ending, wire.Done):
        return last
    return replace(
        last, report=report, stopped_by=ending.cause if isinstance(ending, wire.Failed) else ending
    )

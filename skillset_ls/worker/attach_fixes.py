"""Chooses the findings of a report whose fixes are worth verifying, and verifies them."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import Report
from skillset_ls.diagnostics.rules import INCOMPLETE, Severity
from skillset_ls.language.analysis import Analysis

MOST_WITH_FIXES = 20
"""How many errors and warnings get their fixes unasked."""
HINT_SECONDS = 1.5
"""Notes and hints get their fixes only until all fixes together have taken this long."""


class _SubBudget(Budget):
    def __init__(self, seconds: float, whole: Budget) -> None:
        super().__init__(seconds, whole.megabytes, whole.progress)
        self._whole = whole

    def spend(self) -> None:
        self._whole.spend()
        super().spend()


def errors_then_warnings(findings: Iterable[Finding]) -> list[Finding]:
    return sorted((f for f in findings if f.severity.fails), key=lambda f: f.severity is not Severity.ERROR)


def is_cut_short(findings: Iterable[Finding]) -> bool:
    """Whether a limit ended the check, as it would that of an edited text."""
    return any(finding.rule == INCOMPLETE for finding in findings)


def with_fixes(
    analysis: Analysis, report: Report, budget: Budget, *, for_hints: bool = True
) -> Iterator[Report]:
    """Repeats the final report after each fix, so that none is lost if the process has to be killed."""
    if is_cut_short(report.findings):
        return
    short = _SubBudget(HINT_SECONDS, budget)
    queue = [(finding, budget) for finding in errors_then_warnings(report.findings)[:MOST_WITH_FIXES]]
    queue += ((finding, short) for finding in report.findings if for_hints and not finding.severity.fails)
    fixed = {id(finding): finding for finding in report.findings}
    with suppress(LimitReached):
        for finding, allowance in queue:
            allowance.spend()
            budget.progress(f"verifying fixes for {finding.code}")
            fixes = []
            for fix in analysis.fixes(finding, allowance):
                fixes.append(fix)
                fixed[id(finding)] = replace(finding, fixes=tuple(fixes))
                yield replace(report, findings=tuple(fixed[id(f)] for f in report.findings))

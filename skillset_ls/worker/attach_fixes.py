"""Chooses the findings of a report whose fixes are worth verifying, and verifies them."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from skillset_ls.budget import Budget, BudgetShare, LimitReached
from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import Report
from skillset_ls.diagnostics.rules import INCOMPLETE, Severity
from skillset_ls.language.analysis import Analysis

MOST_WITH_FIXES = 20
"""How many errors and warnings get their fixes unasked."""
HINT_SECONDS = 1.5
"""Notes and hints get their fixes only until all fixes together have taken this much processor time.

Advisory ones get twice that, since each of their fixes takes two checks.
"""


def errors_then_warnings(findings: Iterable[Finding]) -> list[Finding]:
    return sorted((f for f in findings if f.severity.fails), key=lambda f: f.severity is not Severity.ERROR)


def is_cut_short(findings: Iterable[Finding]) -> bool:
    """Whether a limit ended the check."""
    return any(finding.rule == INCOMPLETE for finding in findings)


def with_fixes(
    analysis: Analysis, report: Report, budget: Budget, *, for_hints: bool = True
) -> Iterator[Report]:
    """Repeats the final report after each fix, so that none is lost if the process has to be killed."""
    is_partial = is_cut_short(report.findings)
    short, longer = BudgetShare(budget, HINT_SECONDS), BudgetShare(budget, 2 * HINT_SECONDS)
    queue = [(finding, budget) for finding in errors_then_warnings(report.findings)[:MOST_WITH_FIXES]]
    notes = [finding for finding in report.findings if for_hints and not finding.severity.fails]
    queue += ((finding, longer) for finding in notes if finding.is_advisory)
    queue += ((finding, short) for finding in notes if not finding.is_advisory)
    fixed = {id(finding): finding for finding in report.findings}
    with suppress(LimitReached):
        for finding, allowance in queue:
            allowance.spend()
            budget.progress(f"verifying fixes for {finding.code}")
            fixes = []
            for fix in analysis.unasked_fixes(finding, allowance, is_cut_short=is_partial):
                fixes.append(fix)
                fixed[id(finding)] = replace(finding, fixes=tuple(fixes))
                yield replace(report, findings=tuple(fixed[id(f)] for f in report.findings))

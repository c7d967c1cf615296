"""Proposes and judges the fixes of one version of a document."""

from collections.abc import Iterator
from dataclasses import replace

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.rules import PROPERTY_VIOLATED, SYNTAX_ERROR, UNKNOWN_NAME
from skillset_ls.engine.symbolic.encoding import memory_guard
from skillset_ls.language.fixes import MOST_TRIES, clears_error
from skillset_ls.languages.skillset.analysis import SkillsetAnalysis
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis
from skillset_ls.languages.skillset.editing.edits import edits_for
from skillset_ls.languages.skillset.fixes.judging import Outcome, outcome
from skillset_ls.languages.skillset.fixes.proposals import remedies
from skillset_ls.languages.skillset.fixes.spelling import respellings
from skillset_ls.languages.skillset.verification import Verification
from skillset_ls.text.spans import Edit


class Fixes:
    def __init__(self, analysis: SkillsetAnalysis) -> None:
        self._analysis = analysis
        self._document = analysis.document
        self._outcomes: dict[tuple[Edit, ...], Outcome | None] = {}

    def proposals(self, finding: Finding, budget: Budget) -> Iterator[Fix]:
        if finding.rule in (UNKNOWN_NAME, SYNTAX_ERROR):
            yield from respellings(self._document, finding)
        elif finding.rule != PROPERTY_VIOLATED:
            with memory_guard(budget):
                yield from self._additions(finding, budget)

    def judge(self, finding: Finding, fix: Fix, budget: Budget) -> Fix | None:
        if finding.rule in (UNKNOWN_NAME, SYNTAX_ERROR):
            budget.spend()
            remaining = self._analysis.edited(fix.edits).findings
            return fix if clears_error(finding, fix.edits, remaining) else None
        with memory_guard(budget):
            if not (diagnosed := self._diagnosed(finding, budget)):
                return None
            index, before, diagnosis = diagnosed
            result = self._outcome(index, before, fix.edits, budget)
        if result and result.removes(diagnosis, before.diagnoses):
            return replace(fix, preferred=fix.preferred and not result.blocks_more)
        return None

    def _additions(self, finding: Finding, budget: Budget) -> Iterator[Fix]:
        if not (diagnosed := self._diagnosed(finding, budget)):
            return
        index, before, diagnosis = diagnosed
        offered: list[set[object]] = []
        others = self._analysis.shown_diagnoses(before)
        for remedy in remedies(diagnosis, others, before.exploration)[:MOST_TRIES]:
            additions: set[object] = set(remedy.additions)
            # Part of a fix that works, or that fix with more on top, is not worth offering as well.
            if not any(additions <= other or additions >= other for other in offered):
                edits = edits_for(self._document, self._document.skillsets[index], remedy.additions)
                fix = Fix(remedy.title, edits, finding.severity.fails and not remedy.changes_design)
                yield fix
                if self.judge(finding, fix, budget):
                    offered.append(additions)

    def _diagnosed(self, finding: Finding, budget: Budget) -> tuple[int, Verification, Diagnosis] | None:
        """The index of the finding's skillset, its complete check, and the finding's cause."""
        skillsets = self._document.skillsets
        earlier = [i for i, s in enumerate(skillsets) if s.locations.skillset().start <= finding.span.start]
        if not earlier or not skillsets[index := earlier[-1]].is_error_free:
            return None
        before = _finished(self._analysis, index, budget)
        causes = (d for d in before.diagnoses if finding.key in (f.key for f in (d.finding, *d.milder)))
        diagnosis = next(causes, None)
        return (index, before, diagnosis) if diagnosis and before.report.complete else None

    def _outcome(
        self, index: int, before: Verification, edits: tuple[Edit, ...], budget: Budget
    ) -> Outcome | None:
        if edits not in self._outcomes:
            edited, result = self._analysis.edited(edits), None
            document = edited.document
            if (
                len(document.findings) == len(self._document.findings)
                and document.skillsets[index].is_error_free
            ):
                after = _finished(edited, index, budget)
                if after.report.complete:
                    result = outcome(before, after, edited.shown_diagnoses(after), edits)
            self._outcomes[edits] = result
        return self._outcomes[edits]


def _finished(analysis: SkillsetAnalysis, index: int, budget: Budget) -> Verification:
    verification = analysis.verification(index, budget)
    if verification.limit:
        raise LimitReached(verification.limit)
    return verification

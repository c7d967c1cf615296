"""Proposes and judges the fixes of one version of a document."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.rules import (
    ASSUMPTION,
    NO_FAIR_RUN,
    PROPERTY_VIOLATED,
    SYNTAX_ERROR,
    UNKNOWN_NAME,
)
from skillset_ls.engine.symbolic.encoding import memory_guard
from skillset_ls.language.fixes import MOST_TRIES
from skillset_ls.languages.skillset.analysis import SkillsetAnalysis
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis
from skillset_ls.languages.skillset.editing.edits import edits_for
from skillset_ls.languages.skillset.fixes.judging import Outcome, outcome
from skillset_ls.languages.skillset.fixes.proposals import remedies
from skillset_ls.languages.skillset.fixes.slips import corrections, is_correction
from skillset_ls.languages.skillset.verification import Verification
from skillset_ls.text.spans import Edit


class _Diagnosed(NamedTuple):
    skillset: int
    check: Verification
    """The complete check that gave the finding."""
    diagnosis: Diagnosis
    merged_with: Diagnosis | None = None


class Fixes:
    def __init__(self, analysis: SkillsetAnalysis) -> None:
        self._analysis = analysis
        self._document = analysis.document
        self._outcomes: dict[tuple[tuple[Edit, ...], bool], Outcome | None] = {}

    def proposals(self, finding: Finding, budget: Budget) -> Iterator[Fix]:
        if finding.rule in (UNKNOWN_NAME, SYNTAX_ERROR):
            yield from corrections(self._document, finding)
        elif finding.rule not in (PROPERTY_VIOLATED, NO_FAIR_RUN, ASSUMPTION):
            with memory_guard(budget):
                yield from self._additions(finding, budget)

    def judge(self, finding: Finding, fix: Fix, budget: Budget) -> Fix | None:
        if finding.rule in (UNKNOWN_NAME, SYNTAX_ERROR):
            budget.spend()
            return (
                fix if is_correction(finding, fix, self._analysis, self._analysis.edited(fix.edits)) else None
            )
        with memory_guard(budget):
            if not (diagnosed := self._diagnosed(finding, budget)):
                return None
            index, before, diagnosis, _ = diagnosed
            result = self._outcome(index, fix.edits, budget, on_robot=finding.is_advisory)
            if not (result and result.removes(diagnosis, before.diagnoses)):
                return None
            # What mends the robot must do no harm to the net, which decides the exit code.
            if finding.is_advisory:
                in_net = self._outcome(index, fix.edits, budget, on_robot=False)
                if not (in_net and in_net.harmless):
                    return None
        return replace(fix, preferred=fix.preferred and not result.blocks_more)

    def _additions(self, finding: Finding, budget: Budget) -> Iterator[Fix]:
        if not (diagnosed := self._diagnosed(finding, budget)):
            return
        index, before, diagnosis, merged = diagnosed
        offered: list[set[object]] = []
        others = self._analysis.shown_diagnoses(before)
        causes = filter(None, (merged, diagnosis))
        proposed = dict.fromkeys(each for d in causes for each in remedies(d, others, before.exploration))
        for remedy in list(proposed)[:MOST_TRIES]:
            additions: set[object] = set(remedy.additions)
            # Part of a fix that works, or that fix with more on top, is not worth offering as well.
            if not any(additions <= other or additions >= other for other in offered):
                edits = edits_for(self._document, self._document.skillsets[index], remedy.additions)
                fix = Fix(remedy.title, edits, finding.severity.fails and not remedy.changes_design)
                yield fix
                if self.judge(finding, fix, budget):
                    offered.append(additions)

    def _diagnosed(self, finding: Finding, budget: Budget) -> _Diagnosed | None:
        skillsets = self._document.skillsets
        earlier = [i for i, s in enumerate(skillsets) if s.locations.skillset().start <= finding.span.start]
        if not earlier or not skillsets[index := earlier[-1]].is_error_free:
            return None
        before = _finished(self._analysis, index, budget, on_robot=finding.is_advisory)
        if not before.report.complete:
            return None
        if finding.is_advisory:
            notes = (note for note in self._analysis.notes(index, before) if note.finding.key == finding.key)
            return next((_Diagnosed(index, before, note.origin, note.merged_with) for note in notes), None)
        causes = (d for d in before.diagnoses if finding.key in (f.key for f in (d.finding, *d.milder)))
        return next((_Diagnosed(index, before, diagnosis) for diagnosis in causes), None)

    def _outcome(
        self, index: int, edits: tuple[Edit, ...], budget: Budget, *, on_robot: bool
    ) -> Outcome | None:
        if (edits, on_robot) not in self._outcomes:
            edited, results = self._analysis.edited(edits), dict[bool, Outcome]()
            document = edited.document
            # The second check needs the first, so both are judged at once.
            checks = {False, on_robot}
            if (
                len(document.findings) == len(self._document.findings)
                and document.skillsets[index].is_error_free
            ):
                for second in sorted(checks):
                    before, after = (
                        _finished(each, index, budget, on_robot=second) for each in (self._analysis, edited)
                    )
                    if after.report.complete:
                        results[second] = outcome(before, after, edited.shown_diagnoses(after), edits)
            self._outcomes.update({(edits, second): results.get(second) for second in checks})
        return self._outcomes[edits, on_robot]


def _finished(analysis: SkillsetAnalysis, index: int, budget: Budget, *, on_robot: bool) -> Verification:
    verification = analysis.verification(index, budget, on_robot=on_robot)
    if verification.limit:
        raise LimitReached(verification.limit)
    return verification

"""Proposes and judges fixes for the lockups of a skillset that could only be surveyed in parts."""

from collections.abc import Iterator

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.engine.symbolic.encoding import memory_guard
from skillset_ls.languages.skillset.analysis import SkillsetAnalysis
from skillset_ls.languages.skillset.causes.faults import Lockup
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis, identity
from skillset_ls.languages.skillset.editing.edits import edits_for
from skillset_ls.languages.skillset.fixes.proposals import remedies
from skillset_ls.languages.skillset.parts.survey import Survey


class SurveyedFixes:
    """For one lockup. The survey of the edited text must decide every verdict, and find none worse."""

    def __init__(self, analysis: SkillsetAnalysis, index: int, diagnosis: Diagnosis) -> None:
        self._analysis = analysis
        self._index = index
        self._diagnosis = diagnosis
        self._survey = analysis.surveys[index]
        self._skillset = analysis.document.skillsets[index]
        self._known = self._survey.diagnoses(self._skillset.locations)

    def proposals(self, finding: Finding, budget: Budget) -> Iterator[Fix]:
        lockup, document = self._diagnosis.cause, self._analysis.document
        assert isinstance(lockup, Lockup)
        # No survey shows that a property still holds.
        if document.properties[self._index]:
            return
        with memory_guard(budget):
            proposed = remedies(self._diagnosis, self._known, self._survey.part_showing(lockup.fault, budget))
        for remedy in proposed:
            edits = edits_for(document, self._skillset, remedy.additions)
            fix = Fix(remedy.title, edits, finding.severity.fails and not remedy.changes_design)
            yield fix
            # Each try costs seconds, so the first that works is the only one.
            if self.judge(finding, fix, budget):
                return

    def judge(self, finding: Finding, fix: Fix, budget: Budget) -> Fix | None:
        verdicts = self._analysis.surveyed_fixes
        if (key := (finding.key, fix.edits)) not in verdicts:
            with memory_guard(budget):
                verdicts[key] = self._mends(self._analysis.edited(fix.edits), budget)
        return fix if verdicts[key] else None

    def _mends(self, edited: SkillsetAnalysis, budget: Budget) -> bool:
        skillset, before = edited.document.skillsets[self._index], self._survey
        quick = {finding.key for finding in self._analysis.findings}
        if not skillset.is_error_free or any(finding.key not in quick for finding in edited.findings):
            return False
        after = Survey(skillset.model, budget, before.semantics)
        after.run()
        others = set(map(identity, self._known)) - {identity(self._diagnosis)}
        return (
            after.decides_all
            and set(map(identity, after.diagnoses(skillset.locations))) <= others
            and after.blockable <= before.blockable
            and all(clause.kind in ("precondition", "invariant") for clause in after.dead - before.dead)
        )

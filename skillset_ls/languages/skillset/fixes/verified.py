"""The fixes of one version of a document, each borne out by checking the edited text."""

from collections import Counter
from collections.abc import Iterator

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.engine.symbolic.encoding import memory_guard
from skillset_ls.languages.skillset.checks.formulas import check_formulas
from skillset_ls.languages.skillset.document import Document, read_document
from skillset_ls.languages.skillset.editing.edits import edits_for
from skillset_ls.languages.skillset.fixes.judging import Outcome, outcome, touches
from skillset_ls.languages.skillset.fixes.proposals import remedies
from skillset_ls.languages.skillset.fixes.spelling import respellings
from skillset_ls.languages.skillset.verification import Verification
from skillset_ls.languages.skillset.verifier import Verifier
from skillset_ls.text.spans import Edit, apply_edits

_MOST_FIXES = 3
_MOST_TRIES = 8


class Fixes:
    def __init__(self, verifier: Verifier) -> None:
        self._verifier = verifier
        self._document = verifier.document
        self._outcomes: dict[tuple[Edit, ...], Outcome | None] = {}

    def of(self, finding: Finding, budget: Budget, only_preferred: bool) -> Iterator[Fix]:
        if finding.code in ("unknown-name", "syntax-error"):
            fixes = self._respellings(finding, budget)
            yield from (fix for fix in fixes if fix.preferred or not only_preferred)
        elif finding.code != "property-violated" and (finding.severity.fails or not only_preferred):
            with memory_guard(budget):
                yield from self._additions(finding, budget, only_preferred)

    def _respellings(self, finding: Finding, budget: Budget) -> Iterator[Fix]:
        """The model could not be checked before, so only a finding on the new name counts against it."""
        known = Counter(other.key for other in self._document.findings)
        for fix in respellings(self._document, finding):
            budget.spend()
            edited = self._edited(fix.edits)
            formulas = (f for s in edited.skillsets for f in check_formulas(s.model, s.locations).findings)
            found = [other for other in (*edited.findings, *formulas) if other.severity.fails]
            gone = sum(other.key == finding.key for other in found) < known[finding.key]
            if gone and not any(touches(other, fix.edits) for other in found):
                yield fix

    def _additions(self, finding: Finding, budget: Budget, only_preferred: bool) -> Iterator[Fix]:
        skillsets = self._document.skillsets
        earlier = [i for i, s in enumerate(skillsets) if s.locations.skillset().start <= finding.span.start]
        if not earlier or not skillsets[index := earlier[-1]].sound:
            return
        before = _finished(self._verifier, index, budget)
        diagnosis = next(
            (d for d in before.diagnoses if finding.key in (f.key for f in (d.finding, *d.milder))), None
        )
        if diagnosis is None or not before.report.complete:
            return
        others = self._verifier.shown(before)
        found: list[Fix] = []
        offered: list[set[object]] = []
        for remedy in remedies(diagnosis, others, before.exploration)[:_MOST_TRIES]:
            if len(found) == _MOST_FIXES or (only_preferred and (found or remedy.changes_design)):
                return
            additions: set[object] = set(remedy.additions)
            # Part of a fix that works, or that fix with more on top, is not worth offering as well.
            if any(additions <= other or additions >= other for other in offered):
                continue
            edits = edits_for(self._document, skillsets[index], remedy.additions)
            result = self._outcome(index, before, edits, budget)
            if result and result.mends(diagnosis, before.diagnoses):
                preferred = finding.severity.fails and not (
                    found or remedy.changes_design or result.blocks_more
                )
                found.append(Fix(remedy.title, edits, preferred))
                offered.append(additions)
                if preferred or not only_preferred:
                    yield found[-1]

    def _outcome(
        self, index: int, before: Verification, edits: tuple[Edit, ...], budget: Budget
    ) -> Outcome | None:
        if edits not in self._outcomes:
            edited = self._edited(edits)
            result = None
            if len(edited.findings) == len(self._document.findings) and edited.skillsets[index].sound:
                verifier = Verifier(edited, self._verifier.options)
                after = _finished(verifier, index, budget)
                if after.report.complete:
                    result = outcome(before, after, verifier.shown(after), edits)
            self._outcomes[edits] = result
        return self._outcomes[edits]

    def _edited(self, edits: tuple[Edit, ...]) -> Document:
        return read_document(apply_edits(self._document.text, edits), self._document)


def _finished(verifier: Verifier, index: int, budget: Budget) -> Verification:
    verification = verifier.verification(index, budget)
    if verification.limit:
        raise LimitReached(verification.limit)
    return verification

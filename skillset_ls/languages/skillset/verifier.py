"""Runs and remembers the full checks of one version of a document."""

from dataclasses import replace

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Severity
from skillset_ls.diagnostics.options import Options
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis
from skillset_ls.languages.skillset.checks.formulas import check_formulas
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.suppressions import Suppressions
from skillset_ls.languages.skillset.verification import Verification


class Verifier:
    def __init__(self, document: Document, options: Options) -> None:
        self.document = document
        self.options = options
        self._suppressions = Suppressions(document)
        self._finished: dict[int, Verification] = {}

    def verification(self, index: int, budget: Budget) -> Verification:
        """Of the document's skillset at that index, which must be sound."""
        if finished := self._finished.get(index):
            finished.exploration.charge_to(budget)
            return finished
        skillset = self.document.skillsets[index]
        formulas = check_formulas(skillset.model, skillset.locations)
        verification = Verification(
            skillset.model,
            skillset.locations,
            formulas,
            budget,
            self.options.semantics,
            self.document.properties[index],
        )
        verification.run()
        if not verification.limit:
            self._finished[index] = verification
        return verification

    def shown(self, verification: Verification) -> list[Diagnosis]:
        """As the user sees them: less those that are allowed or off, and with the configured severities."""
        shown = []
        for diagnosis in verification.diagnoses:
            if findings := self.options.graded([diagnosis.finding, *diagnosis.milder]):
                gravest = min(findings, key=lambda finding: list(Severity).index(finding.severity))
                if not self._is_allowed(graded := replace(diagnosis, finding=gravest)):
                    shown.append(graded)
        return shown

    def _is_allowed(self, diagnosis: Diagnosis) -> bool:
        finding, permits = diagnosis.finding, self._suppressions.permits
        return permits(finding) or (
            diagnosis.home is not None and permits(replace(finding, span=diagnosis.home))
        )

"""Skillsets behind the language protocol.

The engine is imported on first use, so that a server, which leaves checks to its worker, never loads it.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.options import DEFAULT_OPTIONS, Options
from skillset_ls.diagnostics.report import ModelReport, Report
from skillset_ls.language import Analysis
from skillset_ls.language.insight import Insight
from skillset_ls.language.navigation import Navigation
from skillset_ls.languages.skillset.checks.formulas import check_formulas, remembering
from skillset_ls.languages.skillset.document import Document, ResolvedSkillset, read_document
from skillset_ls.languages.skillset.suppressions import Suppressions
from skillset_ls.languages.skillset.translate import translate
from skillset_ls.languages.skillset.verdicts import property_field, unknown_verdicts
from skillset_ls.petri.folded import FoldedNet

if TYPE_CHECKING:
    from skillset_ls.languages.skillset.exploration import Exploration
    from skillset_ls.languages.skillset.fixes.verified import Fixes
    from skillset_ls.languages.skillset.navigation.index import Indexed
    from skillset_ls.languages.skillset.verifier import Verifier


class SkillsetAnalysis:
    def __init__(
        self, document: Document, options: Options, previous: "SkillsetAnalysis | None" = None
    ) -> None:
        self.document = document
        self.text = document.text
        self.options = options
        self._suppressions = Suppressions(document)
        self._general = options.graded([*document.findings, *self._suppressions.findings])
        # All that are declared: a part that an error keeps out of the model is back once that is mended.
        self._remembered = [
            remembering(s.model.name, s.locations.names("event"), s.locations.names("skill"))
            for s in document.skillsets
        ]
        self._quick = [self._formula_findings(skillset) for skillset in document.skillsets]
        self.findings = self._in_order(self._quick)
        self._explorations: dict[int, Exploration] = {}
        self._indexed: Indexed = previous._indexed if previous else {}

    def check(self, budget: Budget) -> Iterator[Report]:
        skillsets = self.document.skillsets
        models = [
            ModelReport(
                s.model.name, s.locations.skillset(), False, unknown_verdicts() | property_field(own, {})
            )
            for s, own in zip(skillsets, self.document.properties, strict=True)
        ]
        findings = list(self._quick)
        yield Report(self.findings, tuple(models))
        for index, skillset in enumerate(skillsets):
            if skillset.sound:
                verification = self._verifier.verification(index, budget)
                models[index] = verification.report
                if not verification.limit:
                    self._explorations[index] = verification.exploration
                findings[index] = [diagnosis.finding for diagnosis in self._verifier.shown(verification)]
                yield Report(self._in_order(findings), tuple(models))

    def fixes(self, finding: Finding, budget: Budget, *, only_preferred: bool = False) -> Iterator[Fix]:
        return self._fixes.of(finding, budget, only_preferred)

    def allowing(self, finding: Finding) -> Fix | None:
        if finding.code == "property-violated":
            return None  # The comment would hide the violations of other properties too.
        edit = self._suppressions.edit_for(finding)
        return Fix(f"Mark as intended (@allow {finding.code})", (edit,)) if edit else None

    @cached_property
    def navigation(self) -> Navigation:
        from skillset_ls.languages.skillset.navigation import navigation_of

        return navigation_of(self.document, self._indexed)

    @cached_property
    def insight(self) -> Insight:
        from skillset_ls.languages.skillset.insight import SkillsetInsight

        return SkillsetInsight(self.document, self._explorations, self.options.semantics)

    def formatted(self) -> str | None:
        from skillset_ls.languages.skillset.formatting import formatted

        return formatted(self.document)

    def nets(self, *, events: bool = True) -> Sequence[FoldedNet]:
        return [translate(s.model, events=events) for s in self.document.skillsets if s.sound]

    @cached_property
    def _fixes(self) -> "Fixes":
        from skillset_ls.languages.skillset.fixes.verified import Fixes

        return Fixes(self._verifier)

    @cached_property
    def _verifier(self) -> "Verifier":
        from skillset_ls.languages.skillset.verifier import Verifier

        return Verifier(self.document, self.options)

    def _formula_findings(self, skillset: ResolvedSkillset) -> list[Finding]:
        findings = check_formulas(skillset.model, skillset.locations).findings
        return self.options.graded(finding for finding in findings if not self._suppressions.permits(finding))

    def _in_order(self, own: Iterable[list[Finding]]) -> tuple[Finding, ...]:
        return tuple(sorted(chain(self._general, *own), key=lambda finding: finding.span))


class SkillsetLanguage:
    def analyse(
        self, text: str, previous: Analysis | None = None, options: Options = DEFAULT_OPTIONS
    ) -> SkillsetAnalysis:
        if not isinstance(previous, SkillsetAnalysis):
            return SkillsetAnalysis(read_document(text), options)
        if previous.text == text and previous.options == options:
            return previous
        return SkillsetAnalysis(read_document(text, previous.document), options, previous)

"""Skillsets behind the language protocol."""

from collections.abc import Iterable, Iterator, Sequence

from skillset_ls.language import Analysis
from skillset_ls.petri.folded import FoldedNet
from skillset_ls.skillset.checks.formulas import check_formulas
from skillset_ls.skillset.document import Document, read_document
from skillset_ls.skillset.translate import translate
from skillset_ls.skillset.verdicts import unknown_verdicts
from skillset_ls.source.budget import Budget
from skillset_ls.source.findings import Finding
from skillset_ls.source.options import DEFAULT_OPTIONS, Options
from skillset_ls.source.report import ModelReport, Report


class SkillsetAnalysis:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.text = document.text
        self._formulas = [check_formulas(s.model, s.locations) for s in document.skillsets]
        self.findings = self._with_errors(f for formulas in self._formulas for f in formulas.findings)

    def check(self, budget: Budget) -> Iterator[Report]:
        skillsets = self.document.skillsets
        models = [
            ModelReport(s.model.name, s.locations.skillset(), False, unknown_verdicts()) for s in skillsets
        ]
        findings = [formulas.findings for formulas in self._formulas]
        yield Report(self.findings, tuple(models))
        # Here, so that a server, which leaves checks to its worker, never loads the engine.
        from skillset_ls.skillset.verification import Verification

        for index, skillset in enumerate(skillsets):
            if skillset.sound:
                verification = Verification(skillset.model, skillset.locations, self._formulas[index], budget)
                verification.run()
                models[index] = verification.report
                findings[index] = tuple(diagnosis.finding for diagnosis in verification.diagnoses)
                yield Report(self._with_errors(f for own in findings for f in own), tuple(models))

    def nets(self, *, events: bool = True) -> Sequence[FoldedNet]:
        return [translate(s.model, events=events) for s in self.document.skillsets if s.sound]

    def _with_errors(self, findings: Iterable[Finding]) -> tuple[Finding, ...]:
        return tuple(sorted([*self.document.findings, *findings], key=lambda finding: finding.span))


class SkillsetLanguage:
    def analyse(
        self, text: str, previous: Analysis | None = None, options: Options = DEFAULT_OPTIONS
    ) -> SkillsetAnalysis:
        earlier = previous.document if isinstance(previous, SkillsetAnalysis) else None
        return SkillsetAnalysis(read_document(text, earlier))

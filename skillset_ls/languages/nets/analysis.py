"""Nets behind the language protocol."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.options import DEFAULT_OPTIONS, Options
from skillset_ls.diagnostics.report import Report
from skillset_ls.language import Analysis
from skillset_ls.language.insight import Insight
from skillset_ls.language.navigation import Navigation
from skillset_ls.languages.nets.document import Document, Format, read_document
from skillset_ls.languages.nets.verifier import Verifier
from skillset_ls.petri.net import PetriNet


class NetAnalysis:
    def __init__(self, document: Document, options: Options) -> None:
        self.document = document
        self.text = document.text
        self.verifier = Verifier(document, options)
        self.findings = self.verifier.quick

    def check(self, budget: Budget) -> Iterator[Report]:
        return self.verifier.reports(budget)

    def fixes(self, finding: Finding, budget: Budget, *, only_preferred: bool = False) -> Iterator[Fix]:
        return iter(())

    def allowing(self, finding: Finding) -> Fix | None:
        edit = self.verifier.suppressions.edit_for(finding)
        return Fix(f"Mark as intended (@allow {finding.code})", (edit,)) if edit else None

    @cached_property
    def navigation(self) -> Navigation:
        from skillset_ls.languages.nets.navigation import NetNavigation

        return NetNavigation(self.document)

    @cached_property
    def insight(self) -> Insight:
        from skillset_ls.languages.nets.insight import NetInsight

        return NetInsight(self.verifier)

    def formatted(self) -> str | None:
        return None

    def nets(self, *, events: bool = True) -> Sequence[PetriNet]:
        return [located.net for located in self.document.nets if located.sound]


class NetLanguage:
    def __init__(self, language: Format) -> None:
        self._language = language

    def analyse(
        self, text: str, previous: Analysis | None = None, options: Options = DEFAULT_OPTIONS
    ) -> NetAnalysis:
        if isinstance(previous, NetAnalysis) and previous.text == text:
            is_same = previous.verifier.options == options
            return previous if is_same else NetAnalysis(previous.document, options)
        return NetAnalysis(read_document(text, self._language), options)

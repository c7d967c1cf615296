"""TDL behind the language protocol."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.options import DEFAULT_OPTIONS, Options
from skillset_ls.diagnostics.report import Report
from skillset_ls.language import Analysis
from skillset_ls.language.insight import Insight
from skillset_ls.language.navigation import Navigation
from skillset_ls.languages.tdl.document import Document, read_document
from skillset_ls.languages.tdl.fixes.verified import verified_fixes
from skillset_ls.languages.tdl.hierarchy.summary_cache import SummaryCache
from skillset_ls.languages.tdl.net.translate import TaskNet
from skillset_ls.languages.tdl.verifier import Verifier
from skillset_ls.petri.folded import FoldedNet


class TdlAnalysis:
    def __init__(self, document: Document, options: Options, memory: SummaryCache) -> None:
        self.document = document
        self.text = document.text
        self.verifier = Verifier(document, options, memory)
        self.findings = self.verifier.quick

    def check(self, budget: Budget) -> Iterator[Report]:
        return self.verifier.reports(budget)

    def fixes(self, finding: Finding, budget: Budget, *, only_preferred: bool = False) -> Iterator[Fix]:
        return verified_fixes(self.verifier, finding, budget, only_preferred)

    def allowing(self, finding: Finding) -> Fix | None:
        edit = self.verifier.suppressions.edit_for(finding)
        return Fix(f"Mark as intended (@allow {finding.code})", (edit,)) if edit else None

    @cached_property
    def navigation(self) -> Navigation:
        from skillset_ls.languages.tdl.navigation import navigation_of

        return navigation_of(self.document)

    @cached_property
    def insight(self) -> Insight:
        from skillset_ls.languages.tdl.insight import TdlInsight

        return TdlInsight(self.verifier)

    def formatted(self) -> str | None:
        return None

    def nets(self, *, events: bool = True) -> Sequence[FoldedNet]:
        """A net holds summaries of its subtasks, so this checks them. One too large is left out."""
        verification, _ = self.verifier.finished(Budget())
        nets = []
        for task in self.document.tasks:
            with suppress(LimitReached):
                if task.sound:
                    nets.append(TaskNet(task.model, verification.settings[task.model.key]).folded)
        return nets


class TdlLanguage:
    def analyse(
        self, text: str, previous: Analysis | None = None, options: Options = DEFAULT_OPTIONS
    ) -> TdlAnalysis:
        if not isinstance(previous, TdlAnalysis):
            return TdlAnalysis(read_document(text, options.path), options, SummaryCache())
        if previous.text == text and previous.verifier.options == options and previous.document.is_current():
            return previous
        document = read_document(text, options.path, previous.document)
        return TdlAnalysis(document, options, previous.verifier.memory)

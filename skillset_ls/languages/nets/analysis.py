"""Reads the nets of one document, and checks one after another."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import ClassVar, Self

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import Report
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.insight import Insight
from skillset_ls.language.navigation import Navigation
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.languages.nets.document import Document, Format, read_document
from skillset_ls.languages.nets.located import LocatedNet
from skillset_ls.languages.nets.outcome import Outcome, outcome_of, unchecked
from skillset_ls.languages.nets.suppressions import PnmlSuppressions, TinaSuppressions
from skillset_ls.petri.net import PetriNet


class NetAnalysis(Analysis):
    format: ClassVar[Format]
    document: Document
    _outcomes: Sequence[Outcome] | None = None

    def read(self, previous: Self | None) -> Iterable[Finding]:
        is_same = previous and previous.text == self.text
        self.document = previous.document if previous and is_same else read_document(self.text, self.format)
        return self.document.findings

    def unchecked(self) -> Report:
        return _report([unchecked(located) for located in self.document.nets])

    def explore(self, budget: Budget) -> Iterator[Report]:
        outcomes = [unchecked(located) for located in self.document.nets]
        for index, located in enumerate(self.document.nets):
            for outcomes[index] in _checked(located, budget) if located.sound else ():
                yield _report(outcomes)
        self._outcomes = outcomes

    def outcomes(self, budget: Budget) -> Sequence[Outcome]:
        """Those of the last check, or else of a new one."""
        if self._outcomes is None:
            list(self.explore(budget))
        return self._outcomes or ()

    @cached_property
    def navigation(self) -> Navigation:
        from skillset_ls.languages.nets.navigation import NetNavigation

        return NetNavigation(self.document)

    @cached_property
    def insight(self) -> Insight:
        from skillset_ls.languages.nets.insight import NetInsight

        return NetInsight(self)

    def nets(self, *, events: bool = True) -> Sequence[PetriNet]:
        return [located.net for located in self.document.nets if located.sound]


class PnmlAnalysis(NetAnalysis):
    format = "pnml"

    def read_suppressions(self) -> Suppressions:
        return PnmlSuppressions(self.document)


class TinaAnalysis(NetAnalysis):
    format = "tina"

    def read_suppressions(self) -> Suppressions:
        return TinaSuppressions(self.document)


def _report(outcomes: Sequence[Outcome]) -> Report:
    findings = tuple(finding for outcome in outcomes for finding in outcome.findings)
    return Report(findings, tuple(outcome.model for outcome in outcomes))


def _checked(located: LocatedNet, budget: Budget) -> Iterator[Outcome]:
    """The engines are slow to import, and the server reads nets without checking them."""
    from skillset_ls.engine.check import check_net

    budget.progress(f"checking {located.net.name}")
    yield outcome_of(located, check_net(located.net, budget))

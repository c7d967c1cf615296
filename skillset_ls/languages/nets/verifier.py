"""Checks the nets of one document, one after another."""

from collections.abc import Iterable, Iterator, Sequence

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.options import Options
from skillset_ls.diagnostics.report import Report
from skillset_ls.languages.nets.document import Document
from skillset_ls.languages.nets.located import LocatedNet
from skillset_ls.languages.nets.outcome import Outcome, outcome_of, unchecked
from skillset_ls.languages.nets.suppressions import Suppressions


class Verifier:
    def __init__(self, document: Document, options: Options) -> None:
        self.document = document
        self.options = options
        self.suppressions = Suppressions(document)
        self.quick = self._shown([*document.findings, *self.suppressions.findings])
        self._last: Sequence[Outcome] | None = None

    def reports(self, budget: Budget) -> Iterator[Report]:
        outcomes = [unchecked(located) for located in self.document.nets]
        yield self._report(outcomes)
        for index, located in enumerate(self.document.nets):
            for outcomes[index] in _checked(located, budget) if located.sound else ():
                yield self._report(outcomes)
        self._last = outcomes

    def outcomes(self, budget: Budget) -> Sequence[Outcome]:
        """Of the last check, or else of a new one."""
        if self._last is None:
            list(self.reports(budget))
        return self._last or ()

    def _report(self, outcomes: Sequence[Outcome]) -> Report:
        found = self._shown(finding for outcome in outcomes for finding in outcome.findings)
        findings = sorted([*self.quick, *found], key=lambda finding: finding.span)
        return Report(tuple(findings), tuple(outcome.model for outcome in outcomes))

    def _shown(self, findings: Iterable[Finding]) -> list[Finding]:
        kept = (finding for finding in findings if not self.suppressions.allows(finding))
        return sorted(self.options.graded(kept), key=lambda finding: finding.span)


def _checked(located: LocatedNet, budget: Budget) -> Iterator[Outcome]:
    """The engines are slow to import, and the server reads nets without checking them."""
    from skillset_ls.engine.check import check_net

    budget.progress(f"checking {located.net.name}")
    yield outcome_of(located, check_net(located.net, budget))

"""One version of a `.gen` file. With all that it includes, it is one model."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from skillset_ls.backports import Self
from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.report import ModelReport, Report
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.languages.genom.checks.async_conflict import check_async_codels
from skillset_ls.languages.genom.checks.service_order import check_service_order
from skillset_ls.languages.genom.checks.state_machine import check_state_machine
from skillset_ls.languages.genom.fixes import reading_fixes
from skillset_ls.languages.genom.insight import GenomInsight
from skillset_ls.languages.genom.navigation import GenomNavigation
from skillset_ls.languages.genom.nets import nets_of
from skillset_ls.languages.genom.options import INCLUDE
from skillset_ls.languages.genom.resolve.resolution import Resolution
from skillset_ls.languages.genom.syntax.source import Source
from skillset_ls.petri.net import PetriNet
from skillset_ls.text.spans import Span

MAX_FINDINGS = 200
"""Those of one rule."""


class GenomAnalysis(Analysis):
    def read(self, previous: Self | None) -> Iterable[Finding]:
        self.source = Source(self.text, self.options.path, self.options.folders_of(INCLUDE), self.files)
        self.resolution = resolution = Resolution(self.source)
        self.system = resolution.system
        own = [component for component in self.system.components if not component.span.file]
        self.name = self.options.path.stem if self.options.path else own[0].name if own else "system"
        self.name_span = own[0].span if own else self.system.scenario.platform_span or Span(0, 0)
        self.name_span = Span(0, 0) if self.name_span.file else self.name_span
        found = [*resolution.context.findings, *self._static_findings()]
        trusted = [finding for finding in found if resolution.is_trusted(finding.span)]
        findings = _distinct([*self.source.errors, *resolution.missing_includes(), *trusted])
        self.has_errors = any(finding.prevents_check for finding in findings)
        """The model is not what its author means, so it is neither timed nor exported."""
        return findings

    def read_suppressions(self) -> Suppressions:
        return Suppressions(self.text, self.source.comments)

    def unchecked(self) -> Report:
        return Report((), (ModelReport(self.name, self.name_span, False, {}),))

    def explore(self, budget: Budget) -> Iterator[Report]:
        if not self.has_errors:
            yield Report((), (ModelReport(self.name, self.name_span, True, {}),))

    def proposals(self, finding: Finding, budget: Budget) -> Iterable[Fix]:
        return reading_fixes(finding, self.text)

    @cached_property
    def navigation(self) -> GenomNavigation:
        return GenomNavigation(self.source, self.resolution, has_errors=self.has_errors)

    @cached_property
    def insight(self) -> GenomInsight:
        return GenomInsight(self.system, self.navigation)

    def nets(self, *, events: bool = True) -> Sequence[PetriNet]:
        return () if self.has_errors else nets_of(self.system, self.name)

    def _static_findings(self) -> Iterator[Finding]:
        for component in self.system.components:
            tasks = {task.name: task for task in component.tasks}
            for activity in component.activities:
                yield from check_state_machine(activity, tasks.get(activity.task), self.system.scenario)
            yield from check_service_order(component)
            yield from check_async_codels(component)


def _distinct(findings: Iterable[Finding]) -> list[Finding]:
    """An interface or a macro that is used twice gives its findings twice."""
    by_kind: dict[object, list[Finding]] = {}
    for finding in {(each.rule, each.span, each.message): each for each in findings}.values():
        by_kind.setdefault((finding.rule, finding.severity, finding.prevents_check), []).append(finding)
    return [finding for group in by_kind.values() for finding in group[:MAX_FINDINGS]]

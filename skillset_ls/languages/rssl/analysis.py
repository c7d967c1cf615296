"""One version of an `.rssl` file, which holds one system."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice

from skillset_ls.backports import Self
from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.report import ModelReport, Report
from skillset_ls.diagnostics.rules import UNSUPPORTED
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.language.fixes import MOST_FIXES
from skillset_ls.language.petri_net.analysis import PetriNetAnalysis
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.languages.rssl import WORDING
from skillset_ls.languages.rssl.checks import FIELDS, Outcome, check_system, dead_behaviours
from skillset_ls.languages.rssl.fixes import all_but_group, relaxations
from skillset_ls.languages.rssl.insight import RsslInsight, RsslNavigation
from skillset_ls.languages.rssl.net import LayeredNet
from skillset_ls.languages.rssl.resolve import Resolution
from skillset_ls.languages.rssl.syntax import read_tree

MOST_PAGES = 100_000
MOST_COUNTED_PLACES = 300
COUNTING_SECONDS = 2
"""No finding depends on the count of states, so it is not worth a longer wait."""


class RsslAnalysis(PetriNetAnalysis):
    _outcome: Outcome | None = None

    def read(self, previous: Self | None) -> Iterable[Finding]:
        tree, comments, errors = read_tree(self.text)
        self._comments = [comment.span for comment in comments]
        self._resolution = Resolution(tree, comments)
        self.system = system = self._resolution.system
        findings = errors or self._resolution.findings
        stages = ((each, stage) for each in system.subsystems for stage in each.stages if stage.behaviour)
        if sum(4 + len(each.ports) + len(stage.behaviour.functions) for each, stage in stages) > MOST_PAGES:
            message = f"The net of '{system.name}' would have over {MOST_PAGES:,} pages, which is too many."
            findings.append(Finding(UNSUPPORTED, message, system.span))
        self.layers = None if any(each.prevents_check for each in findings) else LayeredNet(system)
        self.located = [self.layers.located] if self.layers else []
        return findings

    def read_suppressions(self) -> Suppressions:
        return Suppressions(self.text, self._comments)

    def unchecked(self) -> Report:
        model = ModelReport(self.system.name or "system", self.system.span, False, dict.fromkeys(FIELDS))
        subsystems = self.system.subsystems if self.layers else ()
        return Report(tuple(dead for each in subsystems for dead in dead_behaviours(each)), (model,))

    def explore(self, budget: Budget) -> Iterator[Report]:
        if not self.layers:
            return
        try:
            report = self._check(budget).report
        except LimitReached as limit:
            report = self.unchecked()
            yield Report((*report.findings, WORDING.incomplete(report.models[0], str(limit))), report.models)
            return
        yield report
        net, verdicts = self.layers.net, NetVerdicts()
        if len(net.places) <= MOST_COUNTED_PLACES:
            # The engines are slow to import, and a large system is checked without them.
            from skillset_ls.engine.check import check_net

            budget.progress("counting the states")
            allowance = Budget(min(COUNTING_SECONDS, budget.seconds / 4), budget.megabytes)
            verdicts = check_net(replace(net, ends=()), allowance)
            fields = {**report.models[0].fields, "states": verdicts.states and str(verdicts.states)}
            if verdicts.dead_transitions is not None:
                fields["quasi_live"] = not verdicts.dead_transitions
            yield replace(report, models=(replace(report.models[0], fields=fields),))
        self._verdicts = [verdicts]

    def fixes(self, finding: Finding, budget: Budget, *, only_preferred: bool = False) -> Iterator[Fix]:
        """A change of mode changes the design, so none is preferred. It is verified on its group alone."""
        if not finding.trace:
            yield from super().fixes(finding, budget, only_preferred=only_preferred)
        elif not only_preferred:
            blanks = all_but_group(self.system, finding.span)
            group = self.edited(blanks) if blanks else self
            before = group._check(budget)
            fixes = relaxations(finding, before, lambda edits: group.edited(edits)._check(budget))
            yield from islice(fixes, MOST_FIXES)

    def _check(self, budget: Budget) -> Outcome:
        assert self.layers
        if not (self._outcome and self._outcome.report.models[0].complete):
            self._outcome = check_system(self.layers, budget, self.suppressions.allows)
        return self._outcome

    @cached_property
    def navigation(self) -> RsslNavigation:
        return RsslNavigation(self.text, self._resolution, self._comments, not self.layers)

    @cached_property
    def insight(self) -> RsslInsight:
        return RsslInsight(self, self.system)

"""One version of a `.gen` file. With all that it includes, it is one model."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

from skillset_ls.backports import Self
from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.report import FieldValue, ModelReport, Report
from skillset_ls.diagnostics.schedule import Schedule
from skillset_ls.engine.periodic.model import TaskSet
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.fixes import mends
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.language.tuning import CannotTune, Tuned, TuneRequest
from skillset_ls.languages.genom.checks.async_conflict import check_async_codels
from skillset_ls.languages.genom.checks.service_order import check_service_order
from skillset_ls.languages.genom.checks.state_machine import check_state_machine
from skillset_ls.languages.genom.fixes import reading_fixes
from skillset_ls.languages.genom.insight import GenomInsight
from skillset_ls.languages.genom.navigation import GenomNavigation
from skillset_ls.languages.genom.nets import nets_of
from skillset_ls.languages.genom.options import INCLUDE
from skillset_ls.languages.genom.resolve.resolution import Resolution
from skillset_ls.languages.genom.rules import OVERRUN, STARVED_TASK
from skillset_ls.languages.genom.syntax.source import Source
from skillset_ls.languages.genom.timing.scope import scope_findings, timing_needs
from skillset_ls.languages.genom.timing.workload import Workload
from skillset_ls.languages.genom.wording import GenomWording, as_number
from skillset_ls.petri.net import PetriNet
from skillset_ls.text.spans import Span

if TYPE_CHECKING:
    from skillset_ls.languages.genom.timing.outcome import Outcome
    from skillset_ls.languages.genom.timing.remedies import Remedies

MAX_FINDINGS = 200
"""The most findings that are reported for any one rule."""
_LATE = OVERRUN, STARVED_TASK
_UNASKED_EFFORT = 100_000
"""What the timing fixes of one report may cost together, which is about a second."""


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
        self.workload = Workload(self.system, self.options)
        graded = [*findings, *self.options.graded(findings)]
        self._untimed_faults = len({(each.key, each.span) for each in graded if each.severity.fails})
        self._timed: tuple[TaskSet, Outcome] | None = previous._timed if previous else None
        """The last timing, which is that of this version too if the task sets are equal."""
        self._remedies: Remedies | None = None
        return findings

    def read_suppressions(self) -> Suppressions:
        return Suppressions(self.text, self.source.comments)

    def unchecked(self) -> Report:
        return Report((), (self._model(None, is_complete=False),))

    def explore(self, budget: Budget) -> Iterator[Report]:
        if self.has_errors:
            return
        scope = tuple(scope_findings(self.workload, self.name, self.name_span))
        if not self.workload.can_be_timed:
            yield Report(scope, (self._model(None, is_complete=True),))
            return
        from skillset_ls.languages.genom.timing.late_tasks import late_tasks

        for outcome in self._outcomes(budget):
            model = self._model(outcome, is_complete=outcome.is_complete)
            limits = [GenomWording().incomplete(model, outcome.stopped_by)] if outcome.stopped_by else []
            yield Report((*scope, *late_tasks(self.workload, outcome), *limits), (model,))

    def schedules(self, budget: Budget) -> Sequence[Schedule]:
        if self.has_errors or not self.workload.can_be_timed:
            return ()
        from skillset_ls.languages.genom.timing.late_tasks import worst_schedules

        *_, outcome = self._outcomes(budget)
        return list(worst_schedules(self.workload, outcome))

    def tune(self, request: TuneRequest, budget: Budget) -> Iterator[Tuned]:
        if not self.workload.can_be_timed:
            raise CannotTune(f"There is no timing to tune. {timing_needs(self.workload).advice}")
        from skillset_ls.languages.genom.timing.remedies import least_cores

        return least_cores(self.workload, budget)

    def proposals(self, finding: Finding, budget: Budget) -> Iterable[Fix]:
        return reading_fixes(finding, self.text)

    def judge(self, finding: Finding, fix: Fix, budget: Budget) -> Fix | None:
        """A finding that needs no timing is mended without it."""
        budget.spend()
        before, after = (Report(tuple(each.findings), ()) for each in (self, self.edited(fix.edits)))
        return fix if mends(finding, fix.edits, before, after) else None

    def fixes(self, finding: Finding, budget: Budget, *, only_preferred: bool = False) -> Iterator[Fix]:
        if finding.rule not in _LATE:
            return super().fixes(finding, budget, only_preferred=only_preferred)
        return iter(()) if only_preferred else self._timing_fixes(finding, budget, inf)

    def unasked_fixes(self, finding: Finding, budget: Budget, *, is_cut_short: bool) -> Iterator[Fix]:
        if finding.rule in _LATE:
            return self._timing_fixes(finding, budget, _UNASKED_EFFORT / (1 + is_cut_short))
        return self.fixes(finding, budget)

    @cached_property
    def navigation(self) -> GenomNavigation:
        return GenomNavigation(self.source, self.resolution, has_errors=self.has_errors)

    @cached_property
    def insight(self) -> GenomInsight:
        return GenomInsight(self.workload, self.navigation, self.name_span, len(self.text))

    def nets(self, *, events: bool = True) -> Sequence[PetriNet]:
        return () if self.has_errors else nets_of(self.system, self.name)

    def _model(self, outcome: "Outcome | None", *, is_complete: bool) -> ModelReport:
        workload = self.workload
        fields: dict[str, FieldValue] = {"cores": None, "policy": None, "tasks": {} if is_complete else None}
        if outcome:
            names, unit = [task.full_name for task in workload.tasks], workload.unit
            fields = {
                "cores": workload.cores,
                "policy": workload.policy,
                "tasks": {name: outcome.row(index, unit) for index, name in enumerate(names)},
                "periods_us": {
                    n: as_number(r.period * unit) for n, r in zip(names, outcome.responses, strict=True)
                },
            }
        elif is_complete:
            fields["timing_needs"] = timing_needs(workload).phrases
        if outcome or is_complete:
            fields["untimed_faults"] = self._untimed_faults
            if missing := self.resolution.missing_components():
                fields["missing_files"] = missing
        return ModelReport(self.name, self.name_span, is_complete, fields)

    def _outcomes(self, budget: Budget) -> Iterator["Outcome"]:
        from skillset_ls.languages.genom.timing.outcome import outcomes

        tasks = self.workload.task_set
        if self._timed and self._timed[0] == tasks and self._timed[1].is_complete:
            yield self._timed[1]
            return
        for outcome in outcomes(tasks, budget):
            self._timed, self._remedies = (tasks, outcome), None
            yield outcome

    def _timing_fixes(self, finding: Finding, budget: Budget, most_effort: float) -> Iterator[Fix]:
        from skillset_ls.languages.genom.timing.remedies import Candidate, Remedies

        def reread(candidate: Candidate) -> TaskSet | None:
            edited = self.edited(candidate.edits)
            dropped = candidate.overridden.name if candidate.overridden else None
            chosen = {name: value for name, value in self.options.chosen.items() if name != dropped}
            workload = Workload(edited.system, replace(self.options, chosen=chosen))
            is_whole = not edited.has_errors and len(workload.tasks) == len(self.workload.tasks)
            return workload.task_set if is_whole and workload.can_be_timed else None

        if not self._timed or self._timed[0] != self.workload.task_set:
            *_, _ = self._outcomes(budget)
        assert self._timed
        self._remedies = self._remedies or Remedies(self.workload, self._timed[1], self.text)
        task = [each.full_name for each in self.workload.tasks].index(finding.subject)
        return self._remedies.fixes(task, reread, budget, most_effort)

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

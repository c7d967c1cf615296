"""Runs and remembers the full check of one version of a document."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.options import Options
from skillset_ls.diagnostics.report import ModelReport, Report, incomplete
from skillset_ls.languages.tdl.checks.assumptions import assumptions, outside_tasks
from skillset_ls.languages.tdl.checks.context import Context, Diagnosis
from skillset_ls.languages.tdl.checks.dead_transition import dead_transitions
from skillset_ls.languages.tdl.checks.deadlock import deadlocks
from skillset_ls.languages.tdl.checks.dropped_wait import dropped_waits
from skillset_ls.languages.tdl.checks.endless_recursion import endless_recursions
from skillset_ls.languages.tdl.checks.inherited import inherited_faults
from skillset_ls.languages.tdl.checks.never_completes import never_completing
from skillset_ls.languages.tdl.checks.unhandled_exception import unhandled_exceptions
from skillset_ls.languages.tdl.document import Document, ResolvedTask
from skillset_ls.languages.tdl.hierarchy.program import Program
from skillset_ls.languages.tdl.hierarchy.summary_cache import SummaryCache
from skillset_ls.languages.tdl.hierarchy.verification import Verification
from skillset_ls.languages.tdl.suppressions import Suppressions
from skillset_ls.languages.tdl.verdicts import unknown_verdicts, verdicts_of

_TASK_CHECKS = (deadlocks, never_completing, dropped_waits, dead_transitions, assumptions)
_SECONDS_BETWEEN_REPORTS = 0.5


class Verifier:
    def __init__(self, document: Document, options: Options, memory: SummaryCache) -> None:
        self.document = document
        self.options = options
        self.memory = memory
        self.suppressions = Suppressions(document)
        self.quick = self._shown([*document.findings, *self.suppressions.findings])
        self.diagnoses: list[Diagnosis] = []
        """Of the latest run, with those that are allowed or off."""
        self._finished: tuple[Verification, Report] | None = None

    @cached_property
    def program(self) -> Program:
        return Program(self.document)

    def reports(self, budget: Budget) -> Iterator[Report]:
        yield Report(self.quick, tuple(self._model(task, None) for task in self.document.tasks))
        if self._finished:
            yield self._finished[1]
        else:
            yield from self._run(Verification(self.program, self.memory), budget)

    def finished(self, budget: Budget) -> tuple[Verification, Report]:
        """After a limit, it is as far as the check came."""
        if self._finished:
            return self._finished
        verification = Verification(self.program, self.memory)
        *_, report = self._run(verification, budget)
        return verification, report

    def context(self, verification: Verification, key: str) -> Context:
        return Context(
            self.program, self.program.tasks[key], verification.settings[key], verification.outcomes[key]
        )

    def _run(self, verification: Verification, budget: Budget) -> Iterator[Report]:
        found = [*unhandled_exceptions(self.program), *outside_tasks(self.program)]
        due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        for keys in verification.run(budget):
            for key in keys:
                if key in verification.outcomes and not self.program.tasks[key].path:
                    context = self.context(verification, key)
                    found += (diagnosis for check in _TASK_CHECKS for diagnosis in check(context))
            if time.monotonic() > due:
                yield self._report(verification, found)
                due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        found += list(inherited_faults(verification, found))
        report = self._report(verification, found)
        if not verification.limits:
            self._finished = verification, report
        yield report

    def _report(self, verification: Verification, found: Iterable[Diagnosis]) -> Report:
        self.diagnoses = _told_apart([*found, *endless_recursions(self.program, verification.circles)])
        models = [self._model(task, verification) for task in self.document.tasks]
        limits = [
            incomplete(model, verification.limits[task.model.key])
            for task, model in zip(self.document.tasks, models, strict=True)
            if task.model.key in verification.limits
        ]
        findings = self._shown([*(diagnosis.finding for diagnosis in self.diagnoses), *limits])
        return Report(tuple(sorted([*self.quick, *findings], key=lambda each: each.span)), tuple(models))

    def _model(self, task: ResolvedTask, verification: Verification | None) -> ModelReport:
        key = task.model.key
        if verification is None or key not in verification.outcomes or not task.sound:
            return ModelReport(key, task.name_span, False, unknown_verdicts())
        is_complete = not verification.summaries[key].is_partial
        return ModelReport(key, task.name_span, is_complete, verdicts_of(verification, key))

    def _shown(self, findings: Iterable[Finding]) -> tuple[Finding, ...]:
        graded = self.options.graded(
            finding for finding in findings if not self.suppressions.permits(finding)
        )
        return tuple(sorted(graded, key=lambda finding: finding.span))


def _told_apart(diagnoses: Iterable[Diagnosis]) -> list[Diagnosis]:
    """Numbers the findings that would share a key."""
    seen: Counter[tuple[str, str]] = Counter()
    result = []
    for diagnosis in sorted(diagnoses, key=lambda each: each.finding.span):
        finding = diagnosis.finding
        seen[finding.key] += 1
        if seen[finding.key] > 1:
            diagnosis = diagnosis._replace(
                finding=replace(finding, subject=f"{finding.subject} {seen[finding.key]}")
            )
        result.append(diagnosis)
    return result

"""Reads a TDL program, and checks its tasks from the leaves up."""

import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from skillset_ls.backports import Self
from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.report import Report
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.fixes import mends
from skillset_ls.language.insight import Insight
from skillset_ls.language.navigation import Navigation
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.languages.tdl.checks.assumptions import assumptions, broken_imports, spawns_outside_tasks
from skillset_ls.languages.tdl.checks.context import Context, Diagnosis
from skillset_ls.languages.tdl.checks.dead_transition import dead_transitions
from skillset_ls.languages.tdl.checks.deadlock import deadlocks
from skillset_ls.languages.tdl.checks.dropped_wait import dropped_waits
from skillset_ls.languages.tdl.checks.endless_recursion import endless_recursions
from skillset_ls.languages.tdl.checks.imported import imported_faults
from skillset_ls.languages.tdl.checks.inherited_handlers import inherited_faults
from skillset_ls.languages.tdl.checks.never_completes import never_completing
from skillset_ls.languages.tdl.checks.unhandled_exception import unhandled_exceptions
from skillset_ls.languages.tdl.document import Document, read_document
from skillset_ls.languages.tdl.fixes import proposals
from skillset_ls.languages.tdl.hierarchy.program import Program
from skillset_ls.languages.tdl.hierarchy.summary_cache import SummaryCache
from skillset_ls.languages.tdl.hierarchy.verification import Verification
from skillset_ls.languages.tdl.net.translate import TaskNet
from skillset_ls.languages.tdl.spelling import respellings
from skillset_ls.languages.tdl.suppressions import TdlSuppressions
from skillset_ls.languages.tdl.verdicts import model_report
from skillset_ls.languages.tdl.wording import WORDING
from skillset_ls.petri.folded import FoldedNet
from skillset_ls.text.spans import Edit

_FAULT_CHECKS = (deadlocks, never_completing)
_TASK_CHECKS = (*_FAULT_CHECKS, dropped_waits, dead_transitions, assumptions, broken_imports)
_SECONDS_BETWEEN_REPORTS = 0.5


class TdlAnalysis(Analysis):
    document: Document
    summaries: SummaryCache
    diagnoses: Sequence[Diagnosis] = ()
    """The diagnoses of the latest check, including those that are allowed or turned off."""
    _verification: Verification | None = None

    def read(self, previous: Self | None) -> Iterable[Finding]:
        earlier = previous.document if previous else None
        self.document = read_document(self.text, self.options.path, earlier, self.files)
        self.summaries = previous.summaries if previous else SummaryCache()
        return self.document.findings

    def read_suppressions(self) -> Suppressions:
        return TdlSuppressions(self.document)

    def unchecked(self) -> Report:
        return Report((), tuple(model_report(task, None) for task in self.document.tasks))

    def explore(self, budget: Budget) -> Iterator[Report]:
        verification = Verification(self.program, self.summaries)
        found = [*unhandled_exceptions(self.program), *spawns_outside_tasks(self.program)]
        due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        for keys in verification.run(budget):
            for key in keys:
                if key in verification.outcomes:
                    context = Context.of(verification, key)
                    checks = _FAULT_CHECKS if context.task.file else _TASK_CHECKS
                    found += (diagnosis for check in checks for diagnosis in check(context))
            if time.monotonic() > due:
                yield self._report(verification, found)
                due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        found += list(inherited_faults(verification, found))
        self._verification = verification
        yield self._report(verification, found)

    def verification(self, budget: Budget) -> Verification:
        """Reuses a check that ran to its end. Otherwise checks again, as far as the budget allows."""
        if self._verification is None or self._verification.limits:
            list(self.check(budget))
        assert self._verification is not None
        return self._verification

    def proposals(self, finding: Finding, budget: Budget) -> Iterator[Fix]:
        yield from sorted(respellings(self.document, finding), key=lambda fix: not fix.preferred)
        verification = self.verification(budget)
        for diagnosis in self.diagnoses:
            if diagnosis.cause and diagnosis.finding.key == finding.key:
                yield from dict.fromkeys(proposals(Context.of(verification, diagnosis.task), diagnosis))

    def judge(self, finding: Finding, fix: Fix, budget: Budget) -> Fix | None:
        """A task that could be terminated must stay so. An edit of an import must mend that file too."""
        before, after = self.final_report(budget), self.edited(fix.edits).final_report(budget)
        pairs = zip(before.models, after.models, strict=True)
        is_worse = any(then.fields["terminable"] and not now.fields["terminable"] for then, now in pairs)
        if is_worse or not mends(finding, fix.edits, before, after):
            return None
        origin = next((each.origin for each in self.diagnoses if each.finding.key == finding.key), None)
        if origin is None or (file := origin.span.file) is None:
            return fix
        overlay = {self.document.path: self.text} if self.document.path else {}
        imported = TdlAnalysis(file.text, replace(self.options, path=file.path), self, overlay)
        edits = tuple(Edit(span.in_file(None), text) for span, text in fix.edits)
        origin = replace(origin, span=origin.span.in_file(None))
        return fix if imported.judge(origin, Fix(fix.title, edits), budget) else None

    @cached_property
    def program(self) -> Program:
        return Program(self.document)

    @cached_property
    def navigation(self) -> Navigation:
        from skillset_ls.languages.tdl.navigation import TdlNavigation

        return TdlNavigation(self.document)

    @cached_property
    def insight(self) -> Insight:
        from skillset_ls.languages.tdl.insight import TdlInsight

        return TdlInsight(self)

    def nets(self, *, events: bool = True) -> Sequence[FoldedNet]:
        """A net holds summaries of its subtasks, so this checks them. One too large is left out."""
        environments, nets = self.verification(Budget()).environments, []
        for task in self.document.tasks:
            with suppress(LimitReached):
                if task.is_error_free:
                    nets.append(TaskNet(task.model, environments[task.model.key]).folded)
        return nets

    def _report(self, verification: Verification, found: Iterable[Diagnosis]) -> Report:
        own: list[Diagnosis] = []
        faults: dict[str, list[Diagnosis]] = defaultdict(list)
        for diagnosis in (*found, *endless_recursions(self.program, verification.circles)):
            (faults[diagnosis.task] if diagnosis.finding.span.file else own).append(diagnosis)
        for task in self.document.tasks:
            if task.model.key in verification.outcomes:
                own += imported_faults(Context.of(verification, task.model.key), faults)
        self.diagnoses = _with_unique_keys(own)
        models = [model_report(task, verification) for task in self.document.tasks]
        limits = [
            WORDING.incomplete(model, verification.limits[model.name])
            for model in models
            if model.name in verification.limits
        ]
        return Report((*(diagnosis.finding for diagnosis in self.diagnoses), *limits), tuple(models))


def _with_unique_keys(diagnoses: Iterable[Diagnosis]) -> list[Diagnosis]:
    """Numbers the findings that would share a key."""
    seen: Counter[tuple[str, str]] = Counter()
    result = []
    for diagnosis in sorted(diagnoses, key=lambda each: each.finding.span.sort_key):
        finding = diagnosis.finding
        seen[finding.key] += 1
        if seen[finding.key] > 1:
            diagnosis = diagnosis._replace(
                finding=replace(finding, subject=f"{finding.subject} {seen[finding.key]}")
            )
        result.append(diagnosis)
    return result

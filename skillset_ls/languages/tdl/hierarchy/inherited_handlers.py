"""Checks a task again under the handlers that its spawners attach.

A handler runs as a child of the task that failed. One that waits therefore holds up every task between
the FAIL and the place where it is attached, and can close a cycle among their constraints.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.graphs import reachable
from skillset_ls.languages.tdl.hierarchy.calls import attached_in
from skillset_ls.languages.tdl.hierarchy.outcome import Outcome
from skillset_ls.languages.tdl.hierarchy.program import Program, Summaries, summary_of
from skillset_ls.languages.tdl.hierarchy.summary_cache import SummaryCache
from skillset_ls.languages.tdl.model import Attached, Callee
from skillset_ls.languages.tdl.net.flow import Slot
from skillset_ls.languages.tdl.net.summary import Ends, Subtask, Summary
from skillset_ls.languages.tdl.net.translate import Environment


class TaskVariant(NamedTuple):
    """A task with the handlers above it, nearest first."""

    key: str
    handlers: tuple[Attached, ...] = ()
    counts_endless: bool = False
    """A handler that never completes is reported where it is attached, and left out below. That fails
    if C++ attaches it, or if it runs for an exception that a handler further up raises."""


class InheritedHandlers:
    def __init__(
        self, program: Program, cache: SummaryCache, summaries: Summaries, outcomes: Mapping[str, Outcome]
    ) -> None:
        self._program, self._cache = program, cache
        self._summaries, self._outcomes = summaries, outcomes
        self._rank = {key: rank for rank, keys in enumerate(program.components) for key in keys}
        self._worst: dict[TaskVariant, Summary] = {}
        self.checked: dict[TaskVariant, tuple[Environment, Outcome]] = {}

    def environment(self, key: str, budget: Budget, is_recursive: bool) -> Environment:
        """In recursion the summaries still change, so no earlier check is final."""
        self._settle(self._below(TaskVariant(key)), budget, again=is_recursive)
        return self._environment(TaskVariant(key))

    def check_from_outside(self, callee: Callee, handlers: Iterable[Attached], budget: Budget) -> None:
        self._settle(self._variants(callee, tuple(handlers), counts_endless=True), budget, again=False)

    def slow_handlers(self, variant: TaskVariant) -> list[str]:
        return [each.callee.name for each in variant.handlers if self._is_slow(each.callee)]

    def _settle(self, variants: Iterable[TaskVariant], budget: Budget, *, again: bool) -> None:
        def is_due(variant: TaskVariant) -> bool:
            return again or variant not in self.checked

        def due_below(variant: TaskVariant) -> Iterable[TaskVariant]:
            budget.spend()
            return filter(is_due, self._below(variant))

        due = sorted(
            reachable(filter(is_due, variants), due_below), key=lambda variant: self._rank[variant.key]
        )
        checked = {}
        is_settled = False
        while not is_settled:
            is_settled = True
            for variant in due:
                budget.spend()
                environment, before = self._environment(variant), self._summary(variant)
                outcome = self._cache.outcome(self._program.tasks[variant.key].model, environment, budget)
                checked[variant], self._worst[variant] = (
                    (environment, outcome),
                    before.or_worse(outcome.summary),
                )
                is_settled &= self._worst[variant] == before
        self.checked |= checked

    def _summary(self, variant: TaskVariant) -> Summary:
        return self._summaries[variant.key].or_worse(self._worst.get(variant, Summary()))

    def _is_slow(self, handler: Callee) -> bool:
        return summary_of(handler, self._summaries).worst != Ends()

    def _ran(self, key: str, handlers: tuple[Attached, ...]) -> set[Callee]:
        exceptions = self._program.exceptions
        return {each.handler for each in exceptions.through(exceptions.escaping[key], handlers)[0]}

    def _variants(
        self, callee: Callee, handlers: tuple[Attached, ...], counts_endless: bool
    ) -> Iterator[TaskVariant]:
        """Leaves out the handlers that cannot run, and the tasks that none can hold up."""
        handlers = tuple(dict.fromkeys(replace(each, site=0, labels=()) for each in handlers))
        for key in callee.keys if handlers else ():
            ran = self._ran(key, handlers) if key in self._outcomes else set()
            # A new exception is sought from the failed task up, so it can find any handler.
            if any(self._program.exceptions.raises_anew(handler) for handler in ran):
                yield TaskVariant(key, handlers, counts_endless=True)
            elif any(map(self._is_slow, ran)):
                yield TaskVariant(key, tuple(each for each in handlers if each.callee in ran), counts_endless)

    def _children(self, variant: TaskVariant) -> Iterator[tuple[Slot, Callee, tuple[Attached, ...]]]:
        """Each subtask and handler that it can start, with the handlers above that."""
        program, key = self._program, variant.key
        above = (*attached_in(program.calls[key].own, "handler"), *variant.handlers)
        for start in program.calls[key].starts:
            if start.slot in program.exceptions.handler_runs[key]:  # Control reaches it.
                yield start.slot, start.callee, (*attached_in(start.constraints, "handler"), *above)
        # What a handler's own FAIL runs is counted at the FAIL that ran the handler.
        if program.tasks[key].model.kind != "handler":
            for slot, raised in program.exceptions.failures[key].items():
                yield from ((slot, h.handler, above) for h in program.exceptions.through([raised], above)[0])

    def _below(self, variant: TaskVariant) -> Iterator[TaskVariant]:
        for _, callee, handlers in self._children(variant):
            yield from self._variants(callee, handlers, variant.counts_endless)

    def _environment(self, variant: TaskVariant) -> Environment:
        alone = self._program.environment(variant.key, self._summaries)
        subtasks, failures = dict(alone.subtasks), self._program.exceptions.failures[variant.key]
        attached = set() if variant.counts_endless else self._ran(variant.key, variant.handlers)
        for slot, callee, handlers in self._children(variant):
            cases = [self._summary(each) for each in self._variants(callee, handlers, variant.counts_endless)]
            if slot in failures:
                handler = summary_of(callee, self._summaries)
                if callee in attached and not handler.completes:
                    continue
                cases.append(handler)
                subtasks.setdefault(slot, Subtask(callee.name, "handler", handler))
            for course in cases:
                subtasks[slot] = replace(subtasks[slot], summary=subtasks[slot].summary.or_worse(course))
        return alone._replace(subtasks=tuple(subtasks.items()))

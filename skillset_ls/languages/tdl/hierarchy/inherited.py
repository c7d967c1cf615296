"""Checks a task again under the handlers that its spawners attach.

A handler runs as a child of the task that failed. One that waits therefore holds up every task between
the FAIL and the place where it is attached, and can close a cycle among their constraints.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.languages.tdl.graphs import reachable
from skillset_ls.languages.tdl.hierarchy.calls import attached_in
from skillset_ls.languages.tdl.hierarchy.outcome import Outcome
from skillset_ls.languages.tdl.hierarchy.program import Program, Summaries, summary_of
from skillset_ls.languages.tdl.hierarchy.summary_cache import SummaryCache
from skillset_ls.languages.tdl.model import Attached, Callee
from skillset_ls.languages.tdl.net.flow import Slot
from skillset_ls.languages.tdl.net.summary import Ends, Subtask, Summary
from skillset_ls.languages.tdl.net.translate import Setting


class Heir(NamedTuple):
    """A task with the handlers above it, nearest first."""

    key: str
    handlers: tuple[Attached, ...] = ()
    counts_endless: bool = False
    """A handler that never completes is reported where it is attached, and left out below. That fails
    if C++ attaches it, or if it runs for an exception that a handler further up raises."""


class Inheritance:
    def __init__(
        self, program: Program, memory: SummaryCache, summaries: Summaries, outcomes: Mapping[str, Outcome]
    ) -> None:
        self._program, self._memory = program, memory
        self._summaries, self._outcomes = summaries, outcomes
        self._rank = {key: rank for rank, keys in enumerate(program.components) for key in keys}
        self._worst: dict[Heir, Summary] = {}
        self.checked: dict[Heir, tuple[Setting, Outcome]] = {}

    def setting(self, key: str, budget: Budget, is_recursive: bool) -> Setting:
        """In recursion the summaries still change, so no earlier check is final."""
        self._settle(self._below(Heir(key)), budget, again=is_recursive)
        return self._setting(Heir(key))

    def check_from_outside(self, callee: Callee, handlers: Iterable[Attached], budget: Budget) -> None:
        self._settle(self._heirs(callee, tuple(handlers), counts_endless=True), budget, again=False)

    def slow_handlers(self, heir: Heir) -> list[str]:
        return [each.callee.name for each in heir.handlers if self._is_slow(each.callee)]

    def _settle(self, heirs: Iterable[Heir], budget: Budget, *, again: bool) -> None:
        def is_due(heir: Heir) -> bool:
            return again or heir not in self.checked

        def due_below(heir: Heir) -> Iterable[Heir]:
            budget.spend()
            return filter(is_due, self._below(heir))

        due = sorted(reachable(filter(is_due, heirs), due_below), key=lambda heir: self._rank[heir.key])
        checked = {}
        is_settled = False
        while not is_settled:
            is_settled = True
            for heir in due:
                budget.spend()
                setting, before = self._setting(heir), self._summary(heir)
                outcome = self._memory.outcome(self._program.tasks[heir.key].model, setting, budget)
                checked[heir], self._worst[heir] = (setting, outcome), before.or_worse(outcome.summary)
                is_settled &= self._worst[heir] == before
        self.checked |= checked

    def _summary(self, heir: Heir) -> Summary:
        return self._summaries[heir.key].or_worse(self._worst.get(heir, Summary()))

    def _is_slow(self, handler: Callee) -> bool:
        return summary_of(handler, self._summaries).worst != Ends()

    def _ran(self, key: str, handlers: tuple[Attached, ...]) -> set[Callee]:
        exceptions = self._program.exceptions
        return {each.handler for each in exceptions.through(exceptions.escaping[key], handlers)[0]}

    def _heirs(self, callee: Callee, handlers: tuple[Attached, ...], counts_endless: bool) -> Iterator[Heir]:
        """Leaves out the handlers that cannot run, and the tasks that none can hold up."""
        handlers = tuple(dict.fromkeys(replace(each, site=0, labels=()) for each in handlers))
        for key in callee.keys if handlers else ():
            ran = self._ran(key, handlers) if key in self._outcomes else set()
            # A new exception is sought from the failed task up, so it can find any handler.
            if any(self._program.exceptions.raises_anew(handler) for handler in ran):
                yield Heir(key, handlers, counts_endless=True)
            elif any(map(self._is_slow, ran)):
                yield Heir(key, tuple(each for each in handlers if each.callee in ran), counts_endless)

    def _children(self, heir: Heir) -> Iterator[tuple[Slot, Callee, tuple[Attached, ...]]]:
        """Each subtask and handler that it can start, with the handlers above that."""
        program, key = self._program, heir.key
        above = (*attached_in(program.calls[key].own, "handler"), *heir.handlers)
        for start in program.calls[key].starts:
            if start.slot in program.exceptions.handlings[key]:  # Control reaches it.
                yield start.slot, start.callee, (*attached_in(start.constraints, "handler"), *above)
        # What a handler's own FAIL runs is counted at the FAIL that ran the handler.
        if program.tasks[key].model.kind != "handler":
            for slot, raised in program.exceptions.failures[key].items():
                yield from ((slot, h.handler, above) for h in program.exceptions.through([raised], above)[0])

    def _below(self, heir: Heir) -> Iterator[Heir]:
        for _, callee, handlers in self._children(heir):
            yield from self._heirs(callee, handlers, heir.counts_endless)

    def _setting(self, heir: Heir) -> Setting:
        alone = self._program.setting(heir.key, self._summaries)
        subtasks, failures = dict(alone.subtasks), self._program.exceptions.failures[heir.key]
        attached = set() if heir.counts_endless else self._ran(heir.key, heir.handlers)
        for slot, callee, handlers in self._children(heir):
            courses = [self._summary(each) for each in self._heirs(callee, handlers, heir.counts_endless)]
            if slot in failures:
                handler = summary_of(callee, self._summaries)
                if callee in attached and not handler.completes:
                    continue
                courses.append(handler)
                subtasks.setdefault(slot, Subtask(callee.name, "handler", handler))
            for course in courses:
                subtasks[slot] = replace(subtasks[slot], summary=subtasks[slot].summary.or_worse(course))
        return alone._replace(subtasks=tuple(subtasks.items()))

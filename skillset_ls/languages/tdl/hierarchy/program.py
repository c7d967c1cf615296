"""A document's tasks with all that they start, and what each task's net knows of the others."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import reduce
from math import inf

from skillset_ls.budget import LimitReached
from skillset_ls.graphs import components, reachable
from skillset_ls.languages.tdl.document import Document
from skillset_ls.languages.tdl.hierarchy.calls import Calls, Start, attached_in, calls_of, handlers_of
from skillset_ls.languages.tdl.hierarchy.exceptions import Exceptions, HandlerRun
from skillset_ls.languages.tdl.model import Callee, Flag, Maximum
from skillset_ls.languages.tdl.net.flow import Slot, flow_of
from skillset_ls.languages.tdl.net.monitors import limits_of
from skillset_ls.languages.tdl.net.summary import (
    NO_ENDS,
    CompletionMode,
    EndlessCause,
    Ends,
    Subtask,
    Summary,
    any_one_of,
)
from skillset_ls.languages.tdl.net.translate import Environment
from skillset_ls.languages.tdl.net.traversal import is_timed, statements_of

Summaries = Mapping[str, Summary]
"""A task that is missing is taken to complete."""

_NAMES_A_NODE = re.compile(r"\bTDL_*(REF|TASKDATA)\b", re.IGNORECASE)


class Program:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.tasks = {task.model.key: task for task in (*document.imported, *document.tasks)}
        self.calls: dict[str, Calls] = {}
        needed = [task.model.key for task in document.tasks]
        for start in document.entry_points:
            needed += (key for each in (start.statement, *handlers_of(start)) for key in each.callee.keys)
        for key in needed:
            if key not in self.calls:
                self.calls[key] = calls_of(self.tasks[key].model)
                needed += self.calls[key].keys
        self.components = components({key: calls.keys for key, calls in self.calls.items()})
        self.exceptions = Exceptions(self.tasks, self.calls, document.exceptions)
        for component in self.components:
            self.exceptions.follow(component)
        statements = (s for task in self.tasks.values() for s in statements_of(task.model))
        self.activates_unseen = document.interventions.activates or any(
            is_timed(statement, "bound", "activate") for statement in statements
        )

    def targets(self, key: str) -> dict[Slot, tuple[str, ...]]:
        """The tasks that each spawn, call and handled FAIL may mean."""
        handled = self.exceptions.handler_runs[key].items()
        targets = {slot: handler_runs[0].handler.keys for slot, handler_runs in handled if handler_runs}
        return targets | {start.slot: start.callee.keys for start in self.calls[key].starts}

    def imported_below(self, keys: Iterable[str]) -> list[str]:
        """Those of these tasks that are imported, and the imported tasks that they start, nearest first."""

        def imported(keys: Iterable[str]) -> list[str]:
            return [key for key in keys if self.tasks[key].file]

        return reachable(
            imported(keys), lambda k: imported(() if self.tasks[k].errors else self.calls[k].keys)
        )

    def environment(self, key: str, summaries: Summaries) -> Environment:
        handler_runs = self.exceptions.handler_runs[key]
        subtasks = {
            start.slot: self._started(start, handler_runs.get(start.slot, ()), summaries)
            for start in self.calls[key].starts
        }
        for slot, found in handler_runs.items():
            if found and slot not in subtasks:
                summary = reduce(Summary.or_worse, (summary_of(each.handler, summaries) for each in found))
                subtasks[slot] = Subtask(found[0].handler.name, "handler", summary)
        return Environment(tuple(subtasks.items()), self.is_resumed(key))

    def is_resumed(self, key: str) -> bool:
        """Code out of sight can end a task too, once the task has handed out its node."""
        task, seen = self.tasks[key], self.document.interventions
        if task.model.resumes or seen.completes or seen.resumes(task.model.name):
            return True
        return bool(_NAMES_A_NODE.search(task.tree.text, task.extent.start, task.extent.end))

    def triggers(self, key: str) -> float:
        """A bound on the triggers of one activation."""
        try:
            nodes = [node for node in flow_of(self.tasks[key].model).reached if node.kind == "trigger"]
        except LimitReached:  # The monitor's own check reports it.
            return inf
        return inf if any(node.rounds for node in nodes) else len(nodes)

    def stops_unseen(self, key: str) -> bool:
        """Whether it is a monitor that terminates some node, as one does to end itself."""
        task = self.tasks[key].model
        return task.kind == "monitor" and any(is_timed(s, "bound", "terminate") for s in statements_of(task))

    def _started(self, start: Start, handler_runs: Iterable[HandlerRun], summaries: Summaries) -> Subtask:
        callee = start.callee
        summary = summary_of(callee, summaries)
        has_endless_handler = False
        for handler, is_early in handler_runs:
            handling = _as_descendant(handler.name, summary_of(handler, summaries), is_early)
            summary = summary.or_worse(handling)
            has_endless_handler |= not handling.completes and any(
                self.calls[key].starts for key in callee.keys
            )
        defined = [constraint for key in callee.keys for constraint in self.tasks[key].model.constraints]
        kind = callee.kind or "goal"
        for cleanup in attached_in((*defined, *start.constraints), "on terminate"):
            after = summary_of(cleanup.callee, summaries)
            if kind == cleanup.callee.kind == "goal":
                summary = summary.or_worse(Summary(expanded_if_killed=after.worst.expanded))
            if not after.completes or self._is_unbounded(cleanup.callee):
                endless = after.endless or EndlessCause(
                    cleanup.callee.name, "may never complete", "its 'on terminate' task ", pronoun=""
                )
                summary = replace(summary, survives_kill=True, endless=summary.endless or endless)
        # Without their sites, so that moving one does not recheck the spawners.
        defaults = tuple(replace(c, site=0) for c in defined if isinstance(c, Flag | Maximum))
        if kind != "monitor":
            return Subtask(callee.name, kind, summary, defaults, has_endless_handler=has_endless_handler)
        return Subtask(
            callee.name,
            kind,
            summary,
            defaults,
            max(map(self.triggers, callee.keys), default=0),
            not callee.keys
            or any(self.stops_unseen(k) or not self.tasks[k].is_error_free for k in callee.keys),
            self.activates_unseen,
        )

    def _is_unbounded(self, callee: Callee) -> bool:
        monitors = [key for key in callee.keys if callee.kind == "monitor" and not self.stops_unseen(key)]
        limits = (limits_of(self.tasks[key].model.constraints, self.triggers(key)) for key in monitors)
        return any(
            each.activations is None or not (each.is_periodic or self.activates_unseen) for each in limits
        )


def summary_of(callee: Callee, summaries: Summaries) -> Summary:
    return any_one_of(summaries.get(key, Summary()) for key in callee.keys)


def _as_descendant(name: str, handler: Summary, is_early: bool) -> Summary:
    """A handler runs under the task that failed, so whatever waits for that task waits for it."""
    handler = replace(handler, gated=handler.gated & {"expanded"} if is_early else frozenset())
    if not handler.completes:
        if endless := handler.endless:
            endless = endless._replace(before=f"the handler '{name}' can run in it, and {endless.before}")
        return replace(handler, worst=NO_ENDS, endless=endless)
    return replace(
        handler, worst=Ends(expanded=handler.worst.expanded if is_early else CompletionMode.FREELY)
    )

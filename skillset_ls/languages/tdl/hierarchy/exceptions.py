"""Follows each FAIL up the task tree: which handlers it can run, and whether it can get past them all."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

from skillset_ls.budget import LimitReached
from skillset_ls.languages.tdl.document import ResolvedTask
from skillset_ls.languages.tdl.hierarchy.calls import Calls, attached_in
from skillset_ls.languages.tdl.model import BASE_EXCEPTIONS, Attached, Callee, Fail, Maximum, Site
from skillset_ls.languages.tdl.net.flow import Slot, flow_of
from skillset_ls.languages.tdl.net.traversal import statements_in, statements_of


class Raised(NamedTuple):
    exception: str | None
    """None for a bare FAIL."""
    task: str
    site: Site
    """The FAIL, or else the spawn by which it comes in from another file."""
    is_early: bool
    """Only Goals lie on its way, so it can happen before execution is allowed."""
    is_doubtful: bool = False
    """It has passed a handler that may have taken it."""
    origin: tuple[str, Site] | None = None
    """The task and the site of the FAIL, if that lies in another file."""


class HandlerRun(NamedTuple):
    handler: Callee
    is_early: bool


class Exceptions:
    def __init__(
        self, tasks: Mapping[str, ResolvedTask], calls: Mapping[str, Calls], bases: Mapping[str, str | None]
    ) -> None:
        self._tasks, self._calls, self._bases = tasks, calls, bases
        self.escaping: dict[str, dict[Raised, None]] = {key: {} for key in calls}
        self.handler_runs: dict[str, dict[Slot, list[HandlerRun]]] = {key: {} for key in calls}
        """The handlers that each task runs, or attaches, for a FAIL or a spawn of its own."""
        self.failures: dict[str, dict[Slot, Raised]] = {key: {} for key in calls}
        """Each task's own FAILs."""
        self._handled_below: dict[str, set[str]] = {key: set() for key in calls}
        self._overloaded = {task.model.name for key, task in tasks.items() if key != task.model.name}

    def follow(self, component: Sequence[str]) -> None:
        """All that the component starts must have been followed."""
        while sum(map(self._update, component)):
            pass

    def through(
        self, raised: Iterable[Raised], handlers: Sequence[Attached], below: Iterable[str] = ()
    ) -> tuple[list[HandlerRun], list[Raised]]:
        """The handlers that can run, and what gets past them. `below` are the tasks that it comes from."""
        ran: dict[HandlerRun, None] = {}
        escaping: dict[Raised, None] = {}
        nearer = set[str]().union(*(self._handled_below.get(key, ()) for key in below))
        queue = [(each, 0) for each in raised]
        seen = set(queue)
        for each, first in queue:
            index = next((i for i in range(first, len(handlers)) if self._takes(handlers[i], each)), None)
            if index is None:
                escaping[each] = None
                continue
            ran[HandlerRun(handlers[index].callee, each.is_early)] = None
            for following, is_same in self._after(handlers[index].callee, each):
                if not is_same and any(self._is_a(following.exception, name) for name in nearer):
                    following = following._replace(is_doubtful=True)
                goes_on = is_same or (
                    self._is_own(following, handlers[index].callee.keys)
                    and self._takes(handlers[index], following)
                )
                if (item := (following, index + 1 if goes_on else 0)) not in seen:
                    seen.add(item)
                    queue.append(item)
        return list(ran), list(escaping)

    def can_repeat(self, key: str) -> bool:
        """Whether it is a handler that a failure of its own subtasks runs again, with no maximum."""
        task = self._tasks[key].model
        if task.handles is None or any(isinstance(constraint, Maximum) for constraint in task.constraints):
            return False
        below = (raised for raised in self.escaping[key] if not self._is_own(raised, [key]))
        return any(self._is_a(raised.exception, task.handles) for raised in below)

    def overlapping(self, handlers: Sequence[Attached]) -> Iterator[tuple[Attached, Attached]]:
        """The pairs that can take the same exception."""
        handled = [(each, self._tasks[key].model.handles) for each in handlers for key in each.callee.keys]
        for (first, one), (second, other) in combinations(handled, 2):
            overlap = one and other and (self._is_a(one, other) or self._is_a(other, one))
            if overlap and first.callee.name != second.callee.name:
                yield first, second

    def raises_anew(self, handler: Callee) -> bool:
        """Whether more can come out of it than the exception that it passes on."""
        return any(
            raised.exception is not None or raised.task != key
            for key in handler.keys
            for raised in self.escaping[key]
        )

    def _is_own(self, raised: Raised, keys: Sequence[str]) -> bool:
        """A handler's own FAIL goes past it. That of a task which it spawns finds it again."""
        statements = statements_of(self._tasks[raised.task].model)
        return raised.task in keys and any(isinstance(s, Fail) and s.site == raised.site for s in statements)

    def _after(self, handler: Callee, raised: Raised) -> Iterator[tuple[Raised, bool]]:
        """What can come out of a handler, and whether that is the exception which went in."""
        for key in handler.keys:
            constraints = self._tasks[key].model.constraints
            if any(isinstance(constraint, Maximum) for constraint in constraints):
                yield raised._replace(is_doubtful=True), True
            for own in self.escaping.get(key, ()):
                own = own._replace(is_early=own.is_early and raised.is_early)
                own = own._replace(is_doubtful=own.is_doubtful or raised.is_doubtful)
                is_passed_on = own.exception is None and own.task == key
                yield own._replace(exception=raised.exception) if is_passed_on else own, is_passed_on

    def _takes(self, handler: Attached, raised: Raised) -> bool:
        """One with no known definition is taken to handle everything."""
        if raised.exception is None and self._tasks[raised.task].model.kind == "handler":
            return False
        names = [self._tasks[key].model.handles for key in handler.callee.keys]
        return not names or any(name is None or self._is_a(raised.exception, name) for name in names)

    def _is_a(self, exception: str | None, ancestor: str) -> bool:
        while exception is not None and exception != ancestor:
            exception = self._bases.get(exception)
        return exception == ancestor or ancestor in BASE_EXCEPTIONS

    def _update(self, key: str) -> bool:
        resolved, calls = self._tasks[key], self._calls[key]
        task, handlers = resolved.model, attached_in(calls.own, "handler")
        expands = task.kind in ("goal", "handler")
        before = len(self.escaping[key]), len(self._handled_below[key])
        for other in calls.keys:
            self._handled_below[key] |= self._handled_below[other] | {self._tasks[other].model.handles or ""}
        sources: dict[Slot, tuple[list[Raised], list[Attached], tuple[str, ...]]] = {}
        starts = {start.slot: start for start in calls.starts}
        own_sites = {statement.site for statement in statements_in(task.body)}
        with suppress(LimitReached):  # The task's own check reports it.
            flow = flow_of(task)
            for node in flow.nodes if resolved.is_error_free else ():
                if node in flow.reached and isinstance(node.statement, Fail):
                    # Overloads share their Resumes, and which belongs to which is not known.
                    is_doubtful = task.name in self._overloaded and node.site not in own_sites
                    own = Raised(node.statement.exception, key, node.site, expands, is_doubtful)
                    sources[node.slot] = [own], handlers, ()
                    self.failures[key][node.slot] = own
                elif node in flow.reached and node.callee:
                    start = starts[node.slot]
                    raised = [each for other in start.callee.keys for each in self.escaping[other]]
                    nearest = attached_in(start.constraints, "handler")
                    sources[node.slot] = raised, nearest + handlers, start.callee.keys
        for slot, (raised, attached, below) in sources.items():
            self.handler_runs[key][slot], escaping = self.through(raised, attached, below)
            for each in escaping:
                if self._tasks[each.task].file and not resolved.file:
                    each = each._replace(task=key, site=slot[0], origin=(each.task, each.site))
                self.escaping[key][each._replace(is_early=each.is_early and expands)] = None
        return before != (len(self.escaping[key]), len(self._handled_below[key]))

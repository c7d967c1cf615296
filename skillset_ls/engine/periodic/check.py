"""Closes in on each task's worst response time, from below with runs and from above with proofs."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import gcd, inf
from typing import NamedTuple

from skillset_ls.budget import Budget, LimitReached, memory_limit
from skillset_ls.engine.periodic.backlog import backlog_of
from skillset_ls.engine.periodic.bounds import cycle_work, proved_bounds
from skillset_ls.engine.periodic.dating import dated
from skillset_ls.engine.periodic.graph import Graph, Path, edges_of
from skillset_ls.engine.periodic.model import UNBOUNDED_PERIODS, TaskSet, bits
from skillset_ls.engine.periodic.probes import Goal, Probes, SimulatedRun
from skillset_ls.engine.periodic.ratios import Cover, subdivisions
from skillset_ls.engine.periodic.runs import Run
from skillset_ls.engine.periodic.search import Search
from skillset_ls.engine.periodic.steps import TooManySteps

_HEAD_START = 3000
"""The effort that the search has to itself, or the probes if one late run is all that is looked for."""
_MANY_TASKS = 8
"""With more, the search seldom ends, so the probes get a larger share from the start."""
_BACKLOG_EFFORT = 90_000
_SHORT_SEARCH, _LONG_SEARCH = 50_000, 200_000
"""From this effort on, with a starved task and without, bounds get more work: the search may not end."""


class Response(NamedTuple):
    """What is known of one task. Times are in the unit of the task set."""

    period: int
    shown: Fraction
    """A run has a response that takes at least this long."""
    proved: Fraction | None
    """No response takes longer. None if no bound is proved."""
    starves: bool | None

    @property
    def is_unbounded(self) -> bool:
        return self.shown > UNBOUNDED_PERIODS * self.period

    @property
    def is_exact(self) -> bool:
        return self.is_unbounded or self.shown == self.proved

    @property
    def is_late(self) -> bool:
        return self.shown > self.period or bool(self.starves)

    @property
    def is_on_time(self) -> bool:
        return self.proved is not None and self.proved <= self.period and self.starves is False


class TimingCheck:
    def __init__(self, tasks: TaskSet, budget: Budget, *, deadlines_of: int | None = None) -> None:
        """With `deadlines_of`, it only decides whether the tasks of those bits are late, and who starves."""
        self._budget = budget
        self._groups = [
            _Group(tasks, members, deadlines_of, budget) for members in tasks.independent_groups()
        ]
        self._places = {task: (g, index) for g in self._groups for index, task in enumerate(g.members)}

    @property
    def effort(self) -> int:
        """The work so far, in units of about one zone. It does not depend on the machine."""
        return sum(group.effort for group in self._groups)

    @property
    def search_effort(self) -> int:
        """The part of it that the exact search took."""
        return sum(group.search_effort for group in self._groups)

    def run(self) -> Iterator[None]:
        """Pauses often, and ends when all is known that can be. Raises `LimitReached`."""
        running = {group: group.run() for group in self._groups}
        while running:
            group = min(running, key=lambda each: each.effort)
            if next(running[group], group) is group:
                del running[group]
            yield
            self._budget.spend()
            if running and sum(each.megabytes for each in running) > self._budget.megabytes * 0.75:
                raise LimitReached(memory_limit(self._budget.megabytes))

    def responses(self) -> list[Response]:
        return [group.response(index) for _, (group, index) in sorted(self._places.items())]

    def worst_run(self, task: int) -> Run | None:
        """It ends as the task starves, if it does, and otherwise with the response that is `shown`."""
        group, index = self._places[task]
        return group.worst_run(index)


class _Group:
    """Tasks that can delay each other, in the coarsest unit of time that serves them."""

    def __init__(self, tasks: TaskSet, members: list[int], deadlines_of: int | None, budget: Budget) -> None:
        self.members = members
        own = replace(tasks, tasks=tuple(tasks.tasks[member] for member in members))
        step, parts = gcd(*own.times()), subdivisions(own)
        self._unit = Fraction(step, parts)
        self._tasks = own.with_times(lambda time: time // step * parts)
        self._periods = [task.period for task in self._tasks.tasks]
        self._indexes = range(len(members))
        self._deadlines = deadlines_of and sum((deadlines_of >> m & 1) << i for i, m in enumerate(members))
        self._budget = budget
        self._shown = [0] * len(members)
        self._proved = [inf] * len(members)
        self._longest: dict[int, Path | SimulatedRun] = {}
        self._starved: dict[int, Path | SimulatedRun] = {}
        self._fed: set[int] = set()
        """The tasks that are proved not to starve."""
        self.search_effort = self._probe_effort = self._backlog_effort = 0
        self._megabytes = {False: 0.0, True: 0.0}
        """The memory that each search holds, by whether it is the outer one."""
        self._has_false_record = False
        """The outer cover has let through a path that may have no run."""

    @property
    def megabytes(self) -> float:
        return sum(self._megabytes.values())

    @property
    def effort(self) -> int:
        return self.search_effort + self._probe_effort + self._backlog_effort

    def response(self, task: int) -> Response:
        starves = True if task in self._starved else False if task in self._fed else None
        proved = None if self._proved[task] == inf else int(self._proved[task]) * self._unit
        return Response(
            int(self._periods[task] * self._unit), self._shown[task] * self._unit, proved, starves
        )

    def worst_run(self, task: int) -> Run | None:
        if (witness := self._starved.get(task) or self._longest.get(task)) is None:
            return None
        if isinstance(witness, SimulatedRun):
            events, end, places = witness.events[: witness.length], witness.end, witness.places
        else:
            age = self._periods[task] if task in self._starved else self._shown[task]
            events, end = dated(self._tasks, edges_of(witness), task, age)
            places = witness[1].target.state.places
        timed = [(time * self._unit, event._replace(task=self.members[event.task])) for time, event in events]
        return Run(timed, end * self._unit, dict(zip(self.members, (p.segment for p in places), strict=True)))

    def run(self) -> Iterator[None]:
        self._prove({})
        probes = self._probes()
        try:
            yield from self._close_in(probes)
        except TooManySteps:
            while self._probe_effort < _LONG_SEARCH and (self._hungry() or self._unsettled()):
                yield next(probes)

    def _close_in(self, probes: Iterator[None]) -> Iterator[None]:
        has_loop = any(cycle_work(self._tasks, task) == inf for task in self._indexes)
        is_hard = has_loop or len(self.members) > _MANY_TASKS
        searches, has_backlogs = self._searches(), False
        while self._hungry() or self._unsettled():
            is_long = self.search_effort > (_SHORT_SEARCH if self._starved else _LONG_SEARCH)
            is_doubtful = is_hard or self._deadlines or (is_long and self.search_effort < 4 * _LONG_SEARCH)
            is_behind = self._probe_effort * (3 if is_doubtful else 16) < self.search_effort - _HEAD_START
            is_behind |= bool(self._deadlines) and self._probe_effort < _HEAD_START
            if is_long and not has_backlogs:
                has_backlogs = True
                yield from self._prove_backlogs()
            elif next(probes if is_behind else searches, self) is self:
                return
            yield

    def _hungry(self) -> list[int]:
        """The tasks that may starve or not."""
        return [task for task in self._indexes if task not in self._fed and task not in self._starved]

    def _unsettled(self) -> int:
        """A bit for each task whose response time has yet to be followed."""
        return 0 if self._starved else sum(1 << task for task in self._indexes if self._is_open(task))

    def _is_open(self, task: int) -> bool:
        shown, proved, period = self._shown[task], self._proved[task], self._periods[task]
        if self._deadlines is None:
            return shown < proved and shown <= UNBOUNDED_PERIODS * period
        return bool(self._deadlines >> task & 1) and shown <= period < proved

    def _prove(self, waits: dict[int, int]) -> None:
        for task, (wait, response) in enumerate(proved_bounds(self._tasks, self._budget, waits)):
            self._proved[task] = min(self._proved[task], response)
            if wait < self._periods[task]:
                self._fed.add(task)

    def _searches(self) -> Iterator[None]:
        """The first is exact, unless `hrrn` cuts zones aslant. Then ever finer covers close in."""
        width = max(self._periods)
        while width:
            inner = self._search(Cover(False, width))
            for _ in self._search(Cover(True, width)):
                yield
                if self._has_false_record:
                    next(inner, None)
                    yield
            yield from inner
            width //= 4

    def _search(self, cover: Cover) -> Iterator[None]:
        """Starts afresh without the response times that turn out to be unbounded, or to be of no use."""
        passed = 0
        while True:
            measured, counted = self._unsettled() & ~passed, 0
            search = Search(Graph(self._tasks, measured), cover)
            records = search.records
            for _ in search.run():
                self.search_effort, counted = self.search_effort + search.effort - counted, search.effort
                self._megabytes[cover.is_outer] = search.megabytes
                self._adopt(search)
                passed |= records.unbounded
                yield
                if measured & passed or (measured and self._starved):
                    break
            else:
                break
        self.search_effort += search.effort - counted
        self._megabytes[cover.is_outer] = 0
        if cover.is_outer:
            self._fed.update(task for task in self._indexes if task not in records.starved)
            for task in () if records.starved else bits(measured):
                self._proved[task] = min(self._proved[task], records.longest[task])
        yield

    def _probes(self) -> Iterator[None]:
        probes = Probes(self._tasks)
        while True:
            goals = [Goal(task, True) for task in self._hungry()]
            goals += (Goal(task, False) for task in self._indexes if self._is_open(task))
            while goals:
                # A task that no run has shown yet comes first.
                goals.remove(goal := min(goals, key=lambda each: self._shown[each.victim] > 0))
                probes.pursue(goal)
                self._probe_effort = probes.effort
                for (task, is_wait), run in probes.worst_runs.items():
                    if is_wait and isinstance(self._starved.get(task, run), SimulatedRun):
                        self._starved[task] = run
                    elif not is_wait and run.age > self._shown[task]:
                        self._shown[task], self._longest[task] = run.age, run
                yield

    def _prove_backlogs(self) -> Iterator[None]:
        waits = {}
        for task in self._hungry():
            if backlog := backlog_of(self._tasks, task):
                search, before = Search(Graph(backlog, 1 << task), Cover(True, 1)), self._backlog_effort
                for _ in search.run():
                    self._backlog_effort = before + search.effort
                    yield
                    if search.effort > _BACKLOG_EFFORT:
                        break
                else:
                    waits[task] = search.records.longest[task]
                    self._prove(waits)

    def _adopt(self, search: Search) -> None:
        """The paths of a search are more direct than the runs of a probe, so they win a tie."""
        records = search.records
        for task, is_wait, path in records.take_news():
            if not is_wait and records.longest[task] < self._shown[task]:
                continue
            if not search.is_real(path):
                self._has_false_record = True
            elif is_wait:
                self._starved[task] = path
            else:
                self._shown[task], self._longest[task] = records.longest[task], path

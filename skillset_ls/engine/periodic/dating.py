"""Gives a date to each step of a path of zones, so that it becomes one run."""

from collections import deque

from skillset_ls.engine.periodic.cycles import QUEUED, RUNNING
from skillset_ls.engine.periodic.graph import Edge
from skillset_ls.engine.periodic.model import TaskSet
from skillset_ls.engine.periodic.steps import Event
from skillset_ls.engine.periodic.zones import NOW, RELEASE, Zones

_Date = tuple[int, int]
"""An unknown, by its index, and a distance from it. The first unknown is time 0."""


def dated(tasks: TaskSet, edges: list[Edge], victim: int, age: int) -> tuple[list[tuple[int, Event]], int]:
    """The events, as late as can be, and the end, which is `age` after the victim joined the queue."""
    zones, system = Zones(tasks), _Differences()
    release = min(task.delay for task in tasks.tasks)
    dates: dict[int, _Date] = {RELEASE: (0, release), NOW: (0, 0)}
    events = []
    for reached, edge in zip(edges, [*edges[1:], None], strict=True):
        before, now = dates[NOW], (system.unknown(release), 0)
        dates[NOW] = now
        system.require(before, now)
        if reached.target.is_urgent:
            system.require(now, before)
        for task, place in enumerate(reached.target.state.places):
            if place.status == RUNNING:
                system.require(now, dates[zones.latest_end(task)])
            elif place.status == QUEUED:
                system.require(now, dates[zones.joining(task)], tasks.tasks[task].period)
        if edge is None:
            break
        for date, other, most in edge.guards:
            system.require(dates[date], dates[other], most)
        for event in edge.events:
            events.append((now[0], event))
            if event.kind == "join":
                dates[zones.joining(event.task)] = now
            elif event.kind == "start":
                dates[zones.latest_end(event.task)] = now[0], tasks.segments[event.segment].longest
        release += edge.gap
        dates[RELEASE] = 0, release
    system.require(dates[zones.joining(victim)], dates[NOW], -age)
    times = system.latest()
    return [(times[unknown], event) for unknown, event in events], times[-1]


class _Differences:
    """Bounds on the differences of unknowns."""

    def __init__(self) -> None:
        self._values = [0]
        self._bounded: list[list[tuple[int, int]]] = [[]]

    def unknown(self, most: int) -> int:
        self._values.append(most)
        self._bounded.append([])
        return len(self._values) - 1

    def require(self, date: _Date, other: _Date, most: int = 0) -> None:
        """`date - other <= most`."""
        self._bounded[other[0]].append((date[0], most + other[1] - date[1]))

    def latest(self) -> list[int]:
        values = self._values
        todo = deque(range(len(values)))
        waiting = set(todo)
        while todo:
            waiting.remove(other := todo.popleft())
            for unknown, most in self._bounded[other]:
                if values[other] + most < values[unknown]:
                    values[unknown] = values[other] + most
                    assert unknown, "The path has no run."
                    if unknown not in waiting:
                        waiting.add(unknown)
                        todo.appendleft(unknown)
        return values

"""The steps of a task set with their effect on zones. Each is worked out once, when it is first needed."""

from collections.abc import Iterator, Sequence
from math import lcm
from typing import NamedTuple, TypeAlias

from skillset_ls.engine.periodic.cycles import IDLE, QUEUED, RUNNING
from skillset_ls.engine.periodic.model import TaskSet, bits
from skillset_ls.engine.periodic.steps import Event, State, Step, Steps
from skillset_ls.engine.periodic.zones import NOW, RELEASE, Bound, Shape, Update, Zone, Zones

NODE_EFFORT = 8
"""Working out a node's edges takes as long as visiting this many zones."""
_NODE_BYTES = 1800


class Timing(NamedTuple):
    """What the dates of a state are. Many states share one."""

    shape: Shape
    stored: Shape
    """Without the row of `NOW`, if time can pass."""
    limits: Sequence[tuple[int, int]]
    queued: int
    measured: int
    """`queued` and `measured` are sets of tasks, as `Zones.task_flags` gives them."""


class Node:
    __slots__ = ("edges", "is_urgent", "rank", "releases", "state", "timing")

    def __init__(self, state: State, is_urgent: bool, timing: Timing, rank: int) -> None:
        self.state = state
        self.is_urgent = is_urgent
        self.timing = timing
        self.rank = rank
        """Rises with each step between two releases, except in a loop. No two nodes have the same."""
        self.edges: list[Edge] | None = None
        self.releases: dict[tuple[int, int], list[Edge]] | None = None


class Edge(NamedTuple):
    target: Node
    guards: tuple[Bound, ...]
    update: Update
    contests: tuple[tuple[int, int], ...]
    """Pairs of tasks of which the first must have no less a response ratio, which no `Bound` can say."""
    events: tuple[Event, ...]
    gap: int = 0
    """If the edge begins an instant with releases, the time to the next such instant."""
    is_real: bool = True
    """False if the guards let through more than the contests that they stand for."""


Path: TypeAlias = tuple[Zone, Edge, "Path | None"]
"""A zone, the edge that led to it, and the path before that."""


def edges_of(path: "Path | None") -> list[Edge]:
    edges = []
    while path:
        _, edge, path = path
        edges.append(edge)
    return edges[::-1]


class Graph:
    def __init__(self, tasks: TaskSet, measured: int) -> None:
        """`measured` has a bit for each task whose response time is followed."""
        self.tasks = tasks
        self.measured = measured
        self.zones = Zones(tasks)
        self.nodes: dict[State, Node] = {}
        self._steps = Steps(tasks)
        self._timings: dict[tuple[object, ...], Timing] = {}
        self._updates: dict[tuple[object, ...], Update] = {}
        self._steady_from = max(task.delay for task in tasks.tasks)
        self._hyperperiod = lcm(*(task.period for task in tasks.tasks))
        self.first_release = min(task.delay for task in tasks.tasks)

    @property
    def megabytes(self) -> float:
        """An estimate of the memory that the graph holds."""
        return len(self.nodes) * _NODE_BYTES / 2**20

    def beginnings(self) -> Iterator[Path]:
        """Each begins at the first release, since nothing happens before it."""
        for state in self._steps.initial_states():
            node = self._node(state)
            edge = Edge(node, (), self.zones.update(node.timing.stored, ()), (), ())
            yield self.zones.origin(node.timing.stored), edge, None

    def releases_at(self, date: int) -> tuple[int, int]:
        """A bit for each task that is released at this date, and the time to the next release."""
        tasks = self.tasks.tasks
        released = sum(
            1 << i for i, t in enumerate(tasks) if date >= t.delay and not (date - t.delay) % t.period
        )
        gaps = (t.delay - date if date < t.delay else t.period - (date - t.delay) % t.period for t in tasks)
        return released, min(gaps)

    def phase(self, date: int) -> int:
        """The first date that has the same releases ahead of it."""
        return min(date, self._steady_from + (date - self._steady_from) % self._hyperperiod)

    def edges(self, node: Node) -> list[Edge]:
        if node.edges is None:
            edges = (self._edge(node, step) for step in self._steps.leaving(node.state))
            node.edges = [edge for edge in edges if edge]
        return node.edges

    def release_edges(self, node: Node, releases: tuple[int, int]) -> list[Edge]:
        if node.releases is None:
            node.releases = {}
        if releases not in node.releases:
            released, gap = releases
            edges = (self._edge(node, step, gap) for step in self._steps.releasing(node.state, released))
            node.releases[releases] = [edge for edge in edges if edge]
        return node.releases[releases]

    def _node(self, state: State) -> Node:
        node = self.nodes.get(state)
        if node is None:
            places, remembered, due = state
            is_urgent = self._steps.is_urgent(state)
            key = (
                is_urgent,
                *[(p.status, p.holds and self.tasks.segments[p.segment].shortest > 0) for p in places],
            )
            if key not in self._timings:
                self._timings[key] = self._timing(state, is_urgent)
            cycles_left = remembered.bit_count() + 2 * due.bit_count()
            steps_left = sum([p.steps_left for p in places]) + cycles_left * (
                2 * len(self.tasks.segments) + 3
            )
            rank = len(self.nodes) - (steps_left << 32)
            node = self.nodes[state] = Node(state, is_urgent, self._timings[key], rank)
        return node

    def _timing(self, state: State, is_urgent: bool) -> Timing:
        zones, tasks = self.zones, self.tasks
        queued = [task for task, place in enumerate(state.places) if place.status == QUEUED]
        running = [task for task, place in enumerate(state.places) if place.status == RUNNING]
        measured = [task for task in bits(self.measured) if state.places[task].status != IDLE]
        # No run is followed past the instant at which a task starves.
        limits = [Bound(NOW, zones.joining(task), tasks.tasks[task].period) for task in queued]
        limits += (Bound(NOW, zones.latest_end(task), 0) for task in running)
        rows = [RELEASE, *(limit.other for limit in limits)]
        columns = [RELEASE, NOW, *map(zones.joining, {*queued, *measured})]
        columns += (zones.latest_end(t) for t in running if tasks.segments[state.places[t].segment].shortest)
        shape = zones.shape([NOW, *rows], columns)
        stored = shape if is_urgent else zones.shape(rows, columns)
        flags = zones.task_flags(queued), zones.task_flags(measured)
        return Timing(shape, stored, zones.limits(shape, limits), *flags)

    def _edge(self, source: Node, step: Step, gap: int = 0) -> Edge | None:
        """With a gap, the step is a release. None if the policy forbids the step."""
        zones, tasks = self.zones, self.tasks
        guards: list[Bound] = [Bound(RELEASE, NOW, 0)] if gap else []
        contests = []
        dates = []
        for kind, task, index in step.events:
            if kind == "join":
                dates.append((zones.joining(task), 0))
            elif kind == "start":
                dates.append((zones.latest_end(task), tasks.segments[index].longest))
            elif kind == "end" and (segment := tasks.segments[index]).shortest:
                guards.append(Bound(zones.latest_end(task), NOW, segment.longest - segment.shortest))
        for loser in bits(step.passed_over):
            winner = step.events[0].task
            joined = NOW if step.events[0].kind == "join" else zones.joining(winner)
            shorter_by = tasks.tasks[loser].period - tasks.tasks[winner].period
            if tasks.policy == "sjf":
                if shorter_by < 0:
                    return None
            elif tasks.policy == "hrrn" and shorter_by and joined != NOW:
                contests.append((winner, loser))
            else:
                guards.append(Bound(joined, zones.joining(loser), shorter_by * (tasks.policy == "edf")))
        target = self._node(step.target)
        key = id(target.timing), gap, *dates
        if key not in self._updates:
            shape = target.timing.stored
            update = zones.update(shape, list(dict(dates).items()))
            self._updates[key] = update._replace(
                offsets=update.offsets + gap * zones.postponement(shape, RELEASE)
            )
        return Edge(target, tuple(guards), self._updates[key], tuple(contests), step.events, gap)

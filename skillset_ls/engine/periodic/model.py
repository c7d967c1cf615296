"""Periodic tasks whose work is cut into segments. Times are whole numbers, in a unit of the caller's choice.

A released task joins a queue, takes a core by the policy, and keeps it for one cycle: a turn of each of its
activities. A segment starts as soon as no conflicting one runs. One release that finds its task busy is
remembered. Steps that are due at one instant happen in any order.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import chain
from operator import or_
from typing import Literal

from skillset_ls.graphs import reachable

Policy = Literal["edf", "hrrn", "fcfs", "sjf"]

UNBOUNDED_PERIODS = 10
"""A response time that can exceed this many periods is called unbounded."""


@dataclass(frozen=True, slots=True)
class Segment:
    shortest: int
    longest: int
    continues: tuple[int, ...] = ()
    """The segments that can follow in the same turn, by their index in `TaskSet.segments`."""
    pauses: tuple[int | None, ...] = ()
    """Each way to end the turn: the segment at which the next one begins, or None to end the activity."""


@dataclass(frozen=True, slots=True)
class Activity:
    initial: tuple[int | None, ...]
    """The segments at which its first turn can begin. None means that it has ended already."""
    restart: int | None = None
    """Once it has ended, each turn is skipped or begins here. With None it stays ended."""


@dataclass(frozen=True, slots=True)
class Task:
    period: int
    delay: int
    activities: tuple[Activity, ...]


@dataclass(frozen=True)
class TaskSet:
    tasks: tuple[Task, ...]
    segments: tuple[Segment, ...]
    conflicts: frozenset[tuple[int, int]]
    """Pairs of segments of different tasks, in either order."""
    cores: int
    policy: Policy

    @cached_property
    def rivals(self) -> list[int]:
        """For each segment, a bit for each one that it conflicts with."""
        masks = [0] * len(self.segments)
        for a, b in self.conflicts:
            masks[a] |= 1 << b
            masks[b] |= 1 << a
        return masks

    @cached_property
    def owned(self) -> list[int]:
        """For each task, a bit for each segment that it can run."""
        return [sum(1 << s for a in task.activities for s in self.segments_of(a)) for task in self.tasks]

    def rivals_of(self, task: int) -> int:
        """A bit for each segment that conflicts with one of the task's."""
        return reduce(or_, (self.rivals[segment] for segment in bits(self.owned[task])), 0)

    def segments_of(self, activity: Activity) -> list[int]:
        """The segments that the activity can reach, the nearest first."""

        def following(index: int) -> list[int]:
            segment = self.segments[index]
            return [target for target in (*segment.continues, *segment.pauses) if target is not None]

        return reachable((s for s in (*activity.initial, activity.restart) if s is not None), following)

    def running_order(self, task: int) -> list[int]:
        """Each segment comes before those that follow it in a cycle, unless they form a loop."""
        finished: list[int] = []
        seen: set[int] = set()
        for activity in reversed(self.tasks[task].activities):
            todo = [(segment, False) for segment in self.segments_of(activity)]
            while todo:
                segment, is_done = todo.pop()
                if is_done:
                    finished.append(segment)
                elif segment not in seen:
                    seen.add(segment)
                    todo += [(segment, True), *((s, False) for s in self.segments[segment].continues)]
        return finished[::-1]

    def can_overtake(self, task: int, waiting: int) -> bool:
        """Whether a task that joins the queue later than one that is waiting can get a core before it."""
        shorter_by = self.tasks[waiting].period - self.tasks[task].period
        return self.policy != "fcfs" and (shorter_by > 0 or (shorter_by == 0 and self.policy == "sjf"))

    def independent_groups(self) -> list[list[int]]:
        """Tasks of different groups never delay each other."""
        if self.cores < len(self.tasks):
            return [list(range(len(self.tasks)))]
        groups: list[list[int]] = []
        for task in range(len(self.tasks)):
            rivals = self.rivals_of(task)
            linked = [group for group in groups if any(self.owned[other] & rivals for other in group)]
            groups = [*(group for group in groups if group not in linked), sorted(chain([task], *linked))]
        return groups

    def times(self) -> Iterator[int]:
        yield from (time for task in self.tasks for time in (task.period, task.delay))
        yield from (time for segment in self.segments for time in (segment.shortest, segment.longest))

    def with_times(self, convert: Callable[[int], int]) -> "TaskSet":
        tasks = (replace(t, period=convert(t.period), delay=convert(t.delay)) for t in self.tasks)
        segments = (
            replace(s, shortest=convert(s.shortest), longest=convert(s.longest)) for s in self.segments
        )
        return replace(self, tasks=tuple(tasks), segments=tuple(segments))


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest

"""The places that one task can be at, and where it can go from each. They are made on demand."""

from functools import cached_property
from itertools import product
from typing import TypeVar

from skillset_ls.engine.periodic.model import TaskSet

T = TypeVar("T")

IDLE, QUEUED, BLOCKED, RUNNING = range(4)
"""A blocked task has a core, and has not started its next segment yet."""

Resumes = tuple[int | None, ...]
"""For each activity, the segment at which its next turn begins. None if it has ended, or has the turn."""


class Cycle:
    def __init__(self, tasks: TaskSet, task: int) -> None:
        self.tasks = tasks
        self.activities = tasks.tasks[task].activities
        self._places: dict[tuple[int, Resumes, int, int], Place] = {}
        self.order = {segment: rank for rank, segment in enumerate(tasks.running_order(task))}

    def initial_places(self) -> list["Place"]:
        return [self.place(IDLE, resumes) for resumes in product(*(a.initial for a in self.activities))]

    def place(self, status: int, resumes: Resumes, activity: int = -1, segment: int = -1) -> "Place":
        key = status, resumes, activity, segment
        if key not in self._places:
            self._places[key] = Place(self, *key)
        return self._places[key]

    def turns_from(self, first: int, resumes: Resumes) -> list["Place"]:
        """Where the task can be when the activities before `first` have had their turn."""
        places = []
        for index in range(first, len(self.activities)):
            resume = resumes[index]
            segment = self.activities[index].restart if resume is None else resume
            if segment is not None:
                places.append(self.place(BLOCKED, replaced(resumes, index, None), index, segment))
            if resume is not None:
                return places
        return [*places, self.place(IDLE, resumes)]


class Place:
    """There is one object for each, so places compare by identity."""

    def __init__(self, cycle: Cycle, status: int, resumes: Resumes, activity: int, segment: int) -> None:
        self._cycle, self._resumes, self._activity = cycle, resumes, activity
        self.status = status
        self.segment = segment
        self.holds = 1 << segment if status == RUNNING else 0
        self.rivals = cycle.tasks.rivals[segment] if status == BLOCKED else 0
        steps = 2 * len(cycle.order) + 2
        self.steps_left = {IDLE: 0, QUEUED: steps}.get(
            status, steps - 2 * cycle.order.get(segment, 0) - status + 1
        )
        """Falls with each step of a cycle, except in a loop."""

    @cached_property
    def following(self) -> list["Place"]:
        """Where its next step can lead. An idle place means that the step ends the cycle."""
        cycle, resumes, activity = self._cycle, self._resumes, self._activity
        if self.status in (IDLE, BLOCKED):
            return [cycle.place(self.status + 1, resumes, activity, self.segment)]
        if self.status == QUEUED:
            return cycle.turns_from(0, resumes)
        segment = cycle.tasks.segments[self.segment]
        places = [cycle.place(BLOCKED, resumes, activity, target) for target in segment.continues]
        for resume in segment.pauses:
            places += cycle.turns_from(activity + 1, replaced(resumes, activity, resume))
        return list(dict.fromkeys(places))

    @cached_property
    def imminent(self) -> int:
        """A bit for each segment that the task may start in this cycle before any time passes."""
        cycle, segments = self._cycle, self._cycle.tasks.segments
        if self.status == IDLE:
            return 0
        if self.status == BLOCKED and segments[self.segment].shortest:
            return 1 << self.segment
        found = {self.segment} if self.status == BLOCKED else set()
        todo = [self.segment] if self.status != QUEUED else []
        for index in range(self._activity + 1, len(cycle.activities)):
            resume = self._resumes[index]
            if (entry := cycle.activities[index].restart if resume is None else resume) is not None:
                found.add(entry)
                todo += [entry] * (not segments[entry].shortest)
        while todo:
            new = set(segments[todo.pop()].continues) - found
            found |= new
            todo += (segment for segment in new if not segments[segment].shortest)
        return sum(1 << segment for segment in found)


def replaced(items: tuple[T, ...], index: int, item: T) -> tuple[T, ...]:
    return (*items[:index], item, *items[index + 1 :])

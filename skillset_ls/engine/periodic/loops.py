"""Lets one long run of a segment stand for many rounds of a loop, so that a short one costs no more.

A segment that ends can start again at the same instant if the rest of its loop can take no time, and needs no
lock that the segment did not hold. No other task can tell such rounds from one longer run.
"""

from dataclasses import replace

from skillset_ls.engine.periodic.model import TaskSet, bits
from skillset_ls.graphs import reachable

_MOST_ROUNDS = 20
"""A segment that fills its task's period in this many rounds is left as it is."""


def with_loops_merged(tasks: TaskSet) -> TaskSet:
    """It has the same waits and response times."""
    segments = list(tasks.segments)
    for task, owned in zip(tasks.tasks, tasks.owned, strict=True):
        for index in bits(owned):
            if 0 < segments[index].longest * _MOST_ROUNDS < task.period and _repeats_unseen(tasks, index):
                segments[index] = replace(segments[index], longest=task.period)
    return replace(tasks, segments=tuple(segments))


def _repeats_unseen(tasks: TaskSet, index: int) -> bool:
    def following(segment: int) -> list[int]:
        return [
            each
            for each in tasks.segments[segment].continues
            if not tasks.segments[each].shortest and not tasks.rivals[each] & ~tasks.rivals[index]
        ]

    return index in reachable(following(index), following)

"""Bounds a wait for a core by an exact search of a much smaller problem.

If no other task can get a core twice while one waits, then the releases do not matter. The wait is at most
that for one cycle of each of the others, taken in any order and begun at any point.
"""

from dataclasses import replace
from math import inf

from skillset_ls.engine.periodic.bounds import cycle_work
from skillset_ls.engine.periodic.model import Activity, Task, TaskSet


def backlog_of(tasks: TaskSet, victim: int) -> TaskSet | None:
    """A task set in which the victim's response time bounds its wait in `tasks`, if there is one."""
    others = [task for task in range(len(tasks.tasks)) if task != victim]
    work = sum(cycle_work(tasks, task) for task in others)
    if work == inf or any(tasks.can_overtake(other, victim) for other in others):
        return None

    def once(activity: Activity) -> Activity:
        pauses = (target for index in tasks.segments_of(activity) for target in tasks.segments[index].pauses)
        return Activity(tuple(dict.fromkeys((*activity.initial, activity.restart, *pauses, None))))

    cycles = (() if index == victim else task.activities for index, task in enumerate(tasks.tasks))
    # A cycle that is under way is one whose first segments take no time.
    segments = (replace(each, shortest=0, pauses=(None,) if each.pauses else ()) for each in tasks.segments)
    once_each = (Task(int(work) + 1, 0, tuple(map(once, activities))) for activities in cycles)
    return replace(tasks, tasks=tuple(once_each), segments=tuple(segments), policy="fcfs")

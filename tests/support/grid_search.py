"""The naive twin of the periodic engine: every step in every order, with time in ticks of one grid step."""

from dataclasses import replace
from itertools import product
from math import gcd, lcm
from typing import NamedTuple

UNBOUNDED = "unbounded"


class Job(NamedTuple):
    """One task's part of a state."""

    status: str
    resumes: tuple
    remembered: bool = False
    age: int = 0
    """The time since it joined the queue."""
    activity: int = -1
    segment: int = -1
    elapsed: int = 0


class Found(NamedTuple):
    longest: list
    starved: set
    states: int


class Grid:
    """A state is the date, the tasks whose release is due, and the jobs."""

    def __init__(self, tasks):
        self.tasks = tasks
        self.steady = max(task.delay for task in tasks.tasks)
        self.hyperperiod = lcm(*(task.period for task in tasks.tasks))

    def initial(self):
        each = [product(*(activity.initial for activity in task.activities)) for task in self.tasks.tasks]
        return [(0, self.due(0), tuple(Job("idle", r) for r in resumes)) for resumes in product(*each)]

    def due(self, date):
        tasks = enumerate(self.tasks.tasks)
        return frozenset(i for i, t in tasks if date >= t.delay and (date - t.delay) % t.period == 0)

    def steps(self, state):
        """Each step that takes no time: its kind, its task, and the state after it."""
        date, due, jobs = state
        for i, job in enumerate(jobs):
            if i in due:
                new = job._replace(status="queued") if job.status == "idle" else job._replace(remembered=True)
                yield "release", i, (date, due - {i}, (*jobs[:i], new, *jobs[i + 1 :]))
            for kind, new in self.moves(i, job, jobs):
                yield kind, i, (date, due, (*jobs[:i], new, *jobs[i + 1 :]))

    def moves(self, i, job, jobs):
        tasks = self.tasks
        if job.status == "queued" and sum(j.status in ("blocked", "running") for j in jobs) < tasks.cores:
            if not any(self.is_better(k, j, i, job) for k, j in enumerate(jobs) if j.status == "queued"):
                yield from (("dispatch", new) for new in self.turns(i, job, 0))
        elif job.status == "blocked":
            running = [j.segment for j in jobs if j.status == "running"]
            if not any({(s, job.segment), (job.segment, s)} & tasks.conflicts for s in running):
                yield "start", job._replace(status="running")
        elif job.status == "running" and job.elapsed >= (segment := tasks.segments[job.segment]).shortest:
            for target in segment.continues:
                yield "end", job._replace(status="blocked", segment=target, elapsed=0)
            for target in segment.pauses:
                resumes = (*job.resumes[: job.activity], target, *job.resumes[job.activity + 1 :])
                yield from (
                    ("end", new) for new in self.turns(i, job._replace(resumes=resumes), job.activity + 1)
                )

    def is_better(self, k, one, i, other):
        p, q = self.tasks.tasks[k].period, self.tasks.tasks[i].period
        match self.tasks.policy:
            case "edf":
                return p - one.age < q - other.age
            case "hrrn":
                return one.age * q > other.age * p
            case "fcfs":
                return one.age > other.age
        return p < q

    def turns(self, i, job, first):
        activities = self.tasks.tasks[i].activities
        for at in range(first, len(activities)):
            entry = activities[at].restart if job.resumes[at] is None else job.resumes[at]
            if entry is not None:
                resumes = (*job.resumes[:at], None, *job.resumes[at + 1 :])
                yield Job("blocked", resumes, job.remembered, job.age, at, entry)
            if job.resumes[at] is not None:
                return
        yield Job("queued" if job.remembered else "idle", job.resumes)

    def can_wait(self, state, time):
        """Given that no release, dispatch or start is due."""
        return all(
            job.age + time <= task.period
            if job.status == "queued"
            else job.status != "running" or job.elapsed + time <= self.tasks.segments[job.segment].longest
            for job, task in zip(state[2], self.tasks.tasks, strict=True)
        )

    def waited(self, state, time):
        date, _, jobs = state
        aged = (
            job
            if job.status == "idle"
            else job._replace(
                age=min(job.age + time, 10 * task.period + time),
                elapsed=job.elapsed + time * (job.status == "running"),
            )
            for job, task in zip(jobs, self.tasks.tasks, strict=True)
        )
        date += time
        date -= self.hyperperiod * (date >= self.steady + self.hyperperiod)
        return date, self.due(date), tuple(aged)


def grid_search(tasks, most_states=None):
    """None if there are more states than allowed."""
    grid, tick = Grid(tasks), gcd(*tasks.times())
    todo = grid.initial()
    seen, longest, starved = set(todo), [0] * len(tasks.tasks), set()
    while todo:
        state = todo.pop()
        steps = list(grid.steps(state))
        following = [after for _, _, after in steps]
        if all(kind == "end" for kind, _, _ in steps) and grid.can_wait(state, tick):
            following.append(after := grid.waited(state, tick))
            for i, job in enumerate(after[2]):
                longest[i] = max(longest[i], job.age)
                if job.status == "queued" and job.age == tasks.tasks[i].period:
                    starved.add(i)
        for after in following:
            if after not in seen:
                seen.add(after)
                todo.append(after)
        if most_states and len(seen) > most_states:
            return None
    times = zip(longest, tasks.tasks, strict=True)
    return Found([UNBOUNDED if time > 10 * task.period else time for time, task in times], starved, len(seen))


def replayed(tasks, run):
    """The states that the run can end in, by the rules of the grid but with its own dates. Empty if none."""
    if tasks.cores >= len(tasks.tasks):
        # A run leaves out the tasks that share neither a core nor a lock with its own.
        group = next(each for each in tasks.independent_groups() if run.events[0][1].task in each)
        kept = (t if i in group else replace(t, delay=int(run.end) + 1) for i, t in enumerate(tasks.tasks))
        tasks = replace(tasks, tasks=tuple(kept))
    grid, now = Grid(tasks), 0
    states = set(grid.initial())

    def released(states):
        todo = list(states)
        for state in todo:
            todo += (after for kind, _, after in grid.steps(state) if kind == "release" and after not in todo)
        return todo

    for time, event in [*run.events, (run.end, None)]:
        while now < time:
            gaps = (
                t.delay - now if now < t.delay else t.period - (now - t.delay) % t.period for t in tasks.tasks
            )
            gap = min(time - now, *gaps)
            resting = [s for s in released(states) if all(kind == "end" for kind, _, _ in grid.steps(s))]
            states, now = {grid.waited(s, gap) for s in resting if grid.can_wait(s, gap)}, now + gap
        if event and event.kind in ("dispatch", "start", "end"):
            states = {
                after
                for state in released(states)
                for kind, task, after in grid.steps(state)
                if (kind, task) == event[:2] and event.segment in (-1, state[2][task].segment)
            }
    return states

"""Looks for long waits and responses by simulating single runs, which go deep where the search goes broad.

Each keeps the start of the worst run so far and tries another end, mostly with the longest work and with its
victim held back. The random choices are seeded, so a check repeats exactly.
"""

from collections.abc import Iterator
from math import inf
from random import Random
from typing import NamedTuple

from skillset_ls.engine.periodic.bounds import work_ahead
from skillset_ls.engine.periodic.cycles import BLOCKED, IDLE, QUEUED, RUNNING, Cycle, Place
from skillset_ls.engine.periodic.model import UNBOUNDED_PERIODS, TaskSet
from skillset_ls.engine.periodic.steps import Event

_PATIENCE = 15
"""A run ends after a few times this many steps for each task without a new worst."""
_MOST_STEPS = 20_000

Events = list[tuple[int, Event]]


class Goal(NamedTuple):
    victim: int
    is_wait: bool
    """Only the time in the queue counts."""


class SimulatedRun(NamedTuple):
    """A run that ends when a task has been in a cycle, or in the queue, for `age`."""

    age: int
    events: Events
    length: int
    """Only this many of the events belong to it."""
    end: int
    places: tuple[Place, ...]


class _Moment(NamedTuple):
    now: int
    places: list[Place]
    remembered: int
    releases: list[int]
    joined: list[int]
    ends: list[int]
    length: int


class Probes:
    def __init__(self, tasks: TaskSet) -> None:
        self.tasks = tasks
        self.random = Random(0)
        self.worst_runs: dict[Goal, SimulatedRun] = {}
        """The longest response of each task, and a run for each that starves."""
        self.longest = [0] * len(tasks.tasks)
        self.work = {s: work for t in range(len(tasks.tasks)) for s, work in work_ahead(tasks, t).items()}
        self._cycles = [Cycle(tasks, task) for task in range(len(tasks.tasks))]
        self._worst: dict[Goal, tuple[int, list[_Moment], Events]] = {}
        self.effort = 0

    def pursue(self, goal: Goal) -> None:
        """Simulates one more run."""
        random, tasks = self.random, self.tasks.tasks
        worst, trail, events = self._worst.get(goal, (0, [], []))
        trail = trail[: len(trail) + 1 - int((len(trail) + 1) ** random.random())] * (random.random() < 0.85)
        trail = trail or [self._beginning()]
        run = _Simulation(self, goal.victim, trail[-1], events[: trail[-1].length])
        enough = tasks[goal.victim].period * (1 if goal.is_wait else UNBOUNDED_PERIODS)
        patience = random.choice((1, 2, 5)) * _PATIENCE * len(tasks)
        reached, kept, run.steps_left = 0, 0, patience
        for moment in run.moments():
            trail.append(moment)
            status, age = moment.places[goal.victim].status, moment.now - moment.joined[goal.victim]
            if age > reached and (status == QUEUED or (status != IDLE and not goal.is_wait)):
                reached, kept, run.steps_left = age, len(trail), patience
                if age > enough:
                    break
        self.effort += (run.steps + 10) * max(1, len(tasks) // 6) + len(run.events) // 50
        if reached >= worst:
            self._worst[goal] = reached, trail[:kept], run.events

    def _beginning(self) -> _Moment:
        tasks, choice = self.tasks.tasks, self.random.choice
        places = [
            cycle.place(IDLE, tuple(choice(a.initial) for a in cycle.activities)) for cycle in self._cycles
        ]
        delays = [task.delay for task in tasks]
        return _Moment(min(delays), places, 0, delays, [0] * len(tasks), [0] * len(tasks), 0)


class _Simulation:
    def __init__(self, probes: Probes, victim: int, start: _Moment, events: Events) -> None:
        self._probes, self._tasks, self._victim = probes, probes.tasks, victim
        self._random = random = probes.random
        self._now, self._remembered = start.now, start.remembered
        self._places, self._releases = list(start.places), list(start.releases)
        self._joined, self._ends = list(start.joined), list(start.ends)
        self._periods = [task.period for task in probes.tasks.tasks]
        self._noise = random.choice((0, 0.05, 0.2))
        count = len(self._places)
        self._hasty = random.getrandbits(count) & random.getrandbits(count) & ~(1 << victim)
        """A bit for each task that gets its cycles over with."""
        self.events = events
        self.steps = self.steps_left = 0

    def moments(self) -> Iterator[_Moment]:
        """Each follows a wait. The run ends with its steps, or before a task queues past its period."""
        while self.steps_left and len(self.events) < _MOST_STEPS:
            self.steps, self.steps_left = self.steps + 1, self.steps_left - 1
            if self._step():
                continue
            if not self._wait():
                return
            lists = self._releases[:], self._joined[:], self._ends[:]
            yield _Moment(self._now, self._places[:], self._remembered, *lists, len(self.events))

    def _step(self) -> bool:
        """Takes one of the steps that are due, if any is."""
        now, places = self._now, self._places
        due = [~task for task, release in enumerate(self._releases) if release == now]
        held = on_core = 0
        queued, blocked = [], []
        for task, place in enumerate(places):
            if place.status == RUNNING:
                held, on_core = held | place.holds, on_core + 1
                if self._ends[task] == now:
                    due.append(task)
            elif place.status == BLOCKED:
                blocked.append(task)
            elif place.status == QUEUED:
                queued.append(task)
        ready = [task for task in blocked if not places[task].rivals & held]
        if queued and on_core + len(blocked) < self._tasks.cores:
            ready += self._best(queued)
        if self._victim in ready and (due or ready[1:]) and self._random.random() >= self._noise:
            ready.remove(self._victim)
        if not (due := due + ready):
            return False
        task = due[int(self._random.random() * len(due))]
        if task < 0:
            self._release(~task)
        else:
            self._move(task)
        return True

    def _best(self, queued: list[int]) -> list[int]:
        def is_better(one: int, other: int) -> bool:
            waits = self._now - self._joined[one], self._now - self._joined[other]
            periods = self._periods[one], self._periods[other]
            match self._tasks.policy:
                case "edf":
                    return periods[0] - waits[0] < periods[1] - waits[1]
                case "hrrn":
                    return waits[0] * periods[1] > waits[1] * periods[0]
                case "fcfs":
                    return waits[0] > waits[1]
            return periods[0] < periods[1]

        return [task for task in queued if not any(is_better(o, task) for o in queued if o != task)]

    def _release(self, task: int) -> None:
        self._releases[task] += self._periods[task]
        if self._places[task].status == IDLE:
            self._join(task)
        else:
            self._remembered |= 1 << task

    def _join(self, task: int) -> None:
        self._places[task], self._joined[task] = self._places[task].following[0], self._now
        self.events.append((self._now, Event("join", task)))

    def _move(self, task: int) -> None:
        place, is_hasty = self._places[task], self._hasty >> task & 1
        if place.status == BLOCKED:
            self._places[task] = place.following[0]
            self._ends[task] = self._end_of(place.segment, is_hasty)
            self.events.append((self._now, Event("start", task, place.segment)))
            return
        self.events.append(
            (self._now, Event("dispatch" if place.status == QUEUED else "end", task, place.segment))
        )
        choices = place.following
        if len(choices) > 1:
            choices = self._random.sample(choices, len(choices))
            if self._random.random() >= self._noise:
                choices.sort(key=lambda each: self._probes.work.get(each.segment, -inf), reverse=not is_hasty)
        self._places[task] = choices[0]
        if choices[0].status == IDLE:
            self.events.append((self._now, Event("finish", task)))
            if self._remembered >> task & 1:
                self._remembered ^= 1 << task
                self._join(task)

    def _end_of(self, index: int, is_hasty: int) -> int:
        """To end early matters most where that changes the order of two events."""
        segment = self._tasks.segments[index]
        first, last = self._now + segment.shortest, self._now + segment.longest
        if self._random.random() >= self._noise:
            return first if is_hasty else last
        return self._random.choice([first, *(t for t in (*self._ends, *self._releases) if first < t < last)])

    def _wait(self) -> bool:
        """Lets time pass to the next event, and notes the records. False if a task may not wait longer."""
        probes, until = self._probes, min(self._releases)
        for task, place in enumerate(self._places):
            if place.status == RUNNING:
                until = min(until, self._ends[task])
            elif place.status == QUEUED:
                until = min(until, self._joined[task] + self._periods[task])
        if until == self._now:
            return False
        self._now = until
        for task, place in enumerate(self._places):
            if place.status != IDLE:
                age = until - self._joined[task]
                if age > probes.longest[task] <= UNBOUNDED_PERIODS * self._periods[task]:
                    probes.longest[task] = age
                    probes.worst_runs[Goal(task, False)] = self._so_far(age)
                if place.status == QUEUED and age == self._periods[task]:
                    known = probes.worst_runs.get(Goal(task, True))
                    if not known or len(self.events) < known.length:
                        probes.worst_runs[Goal(task, True)] = self._so_far(age)
        return True

    def _so_far(self, age: int) -> SimulatedRun:
        return SimulatedRun(age, self.events, len(self.events), self._now, tuple(self._places))

"""Upper bounds on waits and response times, from the work that other tasks can put in the way.

Each bound assumes the others. They are raised together until none has to be, and then no run can be the first
to break one. They hold even in runs that go on after a task has starved.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from math import ceil, gcd, inf
from typing import NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.engine.periodic.model import TaskSet, bits

_MOST_PERIODS = 1000
"""A bound beyond this many periods is given up."""
_EXACT_ROUNDS = 100
"""After these, a bound that still rises takes longer strides."""
_LOCK_ROUNDS = 12


class Proved(NamedTuple):
    """Each is a whole number, or infinite."""

    wait: float
    """The longest that the task can wait in the queue for a core."""
    response: float


def proved_bounds(tasks: TaskSet, budget: Budget, waits: Mapping[int, int] = {}) -> list[Proved]:
    """`waits` has any bounds on the wait for a core that are known already."""
    return _Interference(tasks, waits).settled(budget)


def work_ahead(
    tasks: TaskSet, task: int, counted: int = -1, waits: Mapping[int, float] = {}
) -> dict[int, float]:
    """From each segment of a task to the turn's end, the most time in `counted` segments and in `waits`."""
    work: dict[int, float] = dict.fromkeys(reversed(tasks.running_order(task)), 0)
    rounds, has_risen = 0, True
    while has_risen:
        rounds, has_risen = rounds + 1, False
        for index, known in work.items():
            segment = tasks.segments[index]
            rest = max((work[target] for target in segment.continues), default=0)
            if (total := rest + segment.longest * (counted >> index & 1) + waits.get(index, 0)) > known:
                work[index], has_risen = total if rounds <= len(work) else inf, True
    return work


def cycle_work(tasks: TaskSet, task: int, counted: int = -1, waits: Mapping[int, float] = {}) -> float:
    if not tasks.owned[task] & counted:
        return 0
    ahead = work_ahead(tasks, task, counted, waits)
    activities = tasks.tasks[task].activities
    return sum(max((ahead[s] for s in tasks.segments_of(activity)), default=0) for activity in activities)


class _Interference:
    def __init__(self, tasks: TaskSet, known_waits: Mapping[int, int]) -> None:
        self._tasks, self._known_waits = tasks, known_waits
        self._indexes = range(len(tasks.tasks))
        self._work = [cycle_work(tasks, task) for task in self._indexes]
        self._waits: list[float] = [0] * len(self._work)
        self._holds = list(self._work)
        """How long a cycle can keep its core."""
        self._rival_work = cache(self._work_in)

    def settled(self, budget: Budget) -> list[Proved]:
        rounds, has_risen = 0, True
        while has_risen:
            rounds += 1
            stride = 1 if rounds <= _EXACT_ROUNDS else Fraction(11, 10)
            has_risen = self._raise(self._waits, self._wait, stride, budget)
            has_risen |= self._raise(self._holds, self._hold, stride, budget)
        return [Proved(wait, wait + hold) for wait, hold in zip(self._waits, self._holds, strict=True)]

    def _raise(
        self, bounds: list[float], needed: Callable[[int], float], stride: Fraction | int, budget: Budget
    ) -> bool:
        has_risen = False
        for task, bound in enumerate(bounds):
            budget.spend()
            if bound < inf and (new := needed(task)) > bound:
                is_hopeless = new > _MOST_PERIODS * self._tasks.tasks[task].period
                bounds[task], has_risen = inf if is_hopeless else ceil(new * stride), True
        return has_risen

    def _work_in(self, rivals: int) -> dict[int, float]:
        """For how long one cycle of each task can run these segments, and so keep another from starting."""
        rivals = rivals if self._tasks.cores > 1 else 0
        return {other: work for other in self._indexes if (work := cycle_work(self._tasks, other, rivals))}

    def _hold(self, task: int) -> float:
        # Nothing can delay a cycle once its last segment has started.
        last = min((self._tasks.segments[s].longest for s in bits(self._tasks.owned[task])), default=0)
        exposed, total = self._holds[task] - last, self._work[task]
        for other, work in self._rival_work(self._tasks.rivals_of(task)).items():
            since_joining = self._cycles(other, self._waits[task] + exposed, task)
            if cycles := min(since_joining, self._cycles(other, exposed)):
                total += cycles * work
        waits = {segment: self._lock_wait(segment, task) for segment in bits(self._tasks.owned[task])}
        return min(total, cycle_work(self._tasks, task, waits=waits))

    def _lock_wait(self, segment: int, task: int) -> float:
        """A segment waits only while its own rivals run, one after the other."""
        rival_work = self._rival_work(self._tasks.rivals[segment])
        wait: float = 0
        for _ in range(_LOCK_ROUNDS):
            needed = sum(n * work for other, work in rival_work.items() if (n := self._cycles(other, wait)))
            if needed <= wait:
                return wait
            wait = needed
        return inf

    def _wait(self, task: int) -> float:
        """All cores are held by others for the whole wait, no task holds two, and at least one runs."""
        cores = self._tasks.cores
        if cores >= len(self._work):
            return 0
        ahead = [(other, self._cycles_ahead(other, task)) for other in self._indexes if other != task]
        work = sum(n * self._work[other] for other, n in ahead if n and self._work[other])
        holds = sorted((n * self._holds[o] if n and self._holds[o] else 0 for o, n in ahead), reverse=True)
        shares = ((sum(holds[taken:]), cores - taken) for taken in range(cores))
        bounds = (-(-total // left) for total, left in shares if total < inf)
        return min([self._known_waits.get(task, inf), work, *bounds])

    def _cycles_ahead(self, other: int, task: int) -> float:
        """How many cycles of `other` can hold a core while `task` is queued."""
        policy, wait = self._tasks.policy, self._waits[task]
        shorter_by = self._tasks.tasks[task].period - self._tasks.tasks[other].period
        if not self._tasks.can_overtake(other, task):
            return min(1, self._cycles(other, wait, task))
        return self._cycles(other, min(wait, shorter_by) if policy == "edf" else wait, task)

    def _cycles(self, other: int, length: float, joiner: int | None = None) -> float:
        """How many cycles of `other` can overlap a stretch of time, which begins when `joiner` is queued."""
        theirs = self._tasks.tasks[other]
        if length == inf:
            return inf
        if not self._is_punctual(other):
            return length // theirs.period + 3  # One is under way, and one is remembered.
        first = -(self._waits[other] + self._holds[other])
        if joiner is not None and self._is_punctual(joiner):
            # Both join at their releases, so only some distances between them occur.
            ours = self._tasks.tasks[joiner]
            spacing = gcd(ours.period, theirs.period)
            first += (theirs.delay - ours.delay - first) % spacing or spacing
        return (length - first) // theirs.period + 1

    def _is_punctual(self, task: int) -> bool:
        return self._waits[task] + self._holds[task] <= self._tasks.tasks[task].period

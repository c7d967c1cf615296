"""One task's worst run: what delays the task in it, and the run as a trace and as a schedule."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import NamedTuple

from skillset_ls.diagnostics.findings import TraceStep
from skillset_ls.diagnostics.schedule import Bar, Milestone, Schedule
from skillset_ls.engine.periodic.runs import Kind, Run, Stretch
from skillset_ls.languages.genom.model import Access
from skillset_ls.languages.genom.timing.workload import Stage, Workload
from skillset_ls.languages.genom.wording import milliseconds
from skillset_ls.text.english import listed
from skillset_ls.text.spans import Span

_MOST_STEPS = 5000
_MOST_BARS = 300


class Blocker(NamedTuple):
    """Another task's codel that is in the way."""

    holder: Stage
    lock: Access | None
    """The waiting codel's argument. None if the holder keeps a core."""


class Work(NamedTuple):
    """What one codel does in a cycle."""

    rounds: int
    time: Fraction


class WorstCase:
    """The run ends in a cycle of the task, which is the one that is meant."""

    def __init__(self, workload: Workload, task: int, run: Run) -> None:
        self._workload, self._task, self._end = workload, task, run.end
        self._stretches = run.stretches()
        own = [stretch for stretch in self._stretches if stretch.task == task]
        self._joined = own[-1].joined
        self._cycle = [stretch for stretch in own if stretch.joined == self._joined]
        self._period = workload.task_set.tasks[task].period

    def text(self, time: Fraction | int) -> str:
        return milliseconds(time * self._workload.unit)

    def time_spent(self, kind: Kind) -> Fraction:
        return sum((each.end - each.start for each in self._cycle if each.kind == kind), Fraction(0))

    @cached_property
    def own_codels(self) -> dict[Stage, Work]:
        found: dict[Stage, Work] = {}
        for stretch in self._cycle:
            if stretch.kind == "running" and stretch.end > stretch.start:
                rounds, time = found.get(stage := self._stage(stretch), (0, 0))
                found[stage] = Work(rounds + self._rounds(stretch), time + stretch.end - stretch.start)
        return found

    @cached_property
    def blockers(self) -> dict[Blocker, Fraction]:
        """For how long each is in the way, the longest first."""
        found: dict[Blocker, Fraction] = defaultdict(Fraction)
        for wait, other in self._obstacles:
            lock = self._lock(wait, other) if wait.kind == "blocked" else None
            found[Blocker(self._stage(other), lock)] += wait.overlap(other)
        return dict(sorted(found.items(), key=lambda item: -item[1]))

    def trace(self) -> tuple[TraceStep, ...]:
        steps = [self._step(stretch) for stretch in self._stretches[-_MOST_STEPS:]]
        if (cut := len(self._stretches) - len(steps)) > 0:
            steps.insert(0, TraceStep("earlier", steps[0].span, f"{cut:,} earlier steps are left out"))
        name, age = self._name(self._task), self.text(self._end - self._joined)
        state = "waited for a core" if self._cycle[-1].kind == "queued" else "been in this cycle"
        ending = f"{self.text(self._end)}: {name} has {state} for {age}"
        return (*steps, TraceStep(f"{name}.late", self._span(self._cycle[0]._replace(kind="queued")), ending))

    def schedule(self, title: str) -> Schedule:
        """The cycle, and up to a period of what led to it."""
        start = min(
            (each.joined for each in self._stretches if each.end > self._joined), default=self._joined
        )
        start = max(start, self._joined - self._period)
        shown = [each for each in self._stretches if each.end > max(start, each.start)]
        early = [each for each in shown if each.end <= self._joined][: -_MOST_BARS // 2]
        start = max([start, *(each.end for each in early)])
        shown = [each for each in shown if each.end > start]
        end = self._end if len(shown) <= _MOST_BARS else shown[_MOST_BARS].start
        causes = {other for _, other in self._obstacles}
        bars = (self._bar(each, start, end, each in causes) for each in shown if each.start < end)
        deadline = self._joined + self._period
        milestones = list(self._releases(start, end))
        if deadline <= end or end == self._end:
            milestones.append(Milestone(self._name(self._task), "deadline", self._ms(deadline)))
        overrun = (self._ms(deadline), self._ms(end)) if end > deadline else None
        name, cores = self._name(self._task), self._workload.cores
        return Schedule(name, title, "ms", cores, tuple(bars), tuple(milestones), overrun)

    @cached_property
    def _obstacles(self) -> list[tuple[Stretch, Stretch]]:
        """Each wait of the cycle, with each stretch that holds its lock or a core meanwhile."""
        return [(wait, other) for wait in self._cycle for other in self._in_the_way.get(wait, ())]

    @cached_property
    def _in_the_way(self) -> dict[Stretch, list[Stretch]]:
        found: dict[Stretch, list[Stretch]] = defaultdict(list)
        rivals, current = self._workload.task_set.rivals, list[Stretch]()
        for stretch in (each for each in self._stretches if each.end > each.start):
            current = [each for each in current if each.end > stretch.start]
            for wait, other in (pair for each in current for pair in ((stretch, each), (each, stretch))):
                if other.segment is None:
                    continue
                holds_lock = other.kind == "running" and rivals[other.segment] >> (wait.segment or 0) & 1
                if wait.kind == "queued" or (wait.kind == "blocked" and holds_lock):
                    found[wait].append(other)
            current.append(stretch)
        return found

    def _rounds(self, stretch: Stretch) -> int:
        """One stretch can stand for many rounds of a loop."""
        duration, time = self._stage(stretch).duration, (stretch.end - stretch.start) * self._workload.unit
        return ceil(time / duration.longest) if duration and time else 1

    def _lock(self, wait: Stretch, holder: Stretch) -> Access:
        return self._stage(wait).codel.conflicts(self._stage(holder).codel)[0][0]

    def _doing(self, stretch: Stretch) -> str:
        if stretch.kind == "queued":
            return "waits for a core"
        if stretch.kind == "running":
            rounds = self._rounds(stretch)
            repeats = f" {rounds:,} times in a loop" if rounds > 1 else ""
            return f"runs {self._stage(stretch).codel.function}{repeats}"
        holders = self._in_the_way[stretch]
        locks = dict.fromkeys(lock_text(self._lock(stretch, holder)) for holder in holders)
        names = dict.fromkeys(self._name(holder.task) for holder in holders)
        return f"waits for {listed(locks)}, held by {listed(names)}"

    def _step(self, stretch: Stretch) -> TraceStep:
        name, length = self._name(stretch.task), self.text(stretch.end - stretch.start)
        step = name if stretch.kind == "queued" else self._stage(stretch).name
        core = "" if stretch.core is None else f", on core {stretch.core + 1}"
        words = f"{self.text(stretch.start)}: {name} {self._doing(stretch)} ({length}{core})"
        return TraceStep(
            step if stretch.kind == "running" else f"{step}.{stretch.kind}", self._span(stretch), words
        )

    def _bar(self, stretch: Stretch, start: Fraction, end: Fraction, is_cause: bool) -> Bar:
        label = "its cycle" if stretch.kind == "queued" else self._stage(stretch).state
        times = self._ms(max(stretch.start, start)), self._ms(min(stretch.end, end))
        name, span = self._name(stretch.task), self._span(stretch)
        return Bar(name, stretch.kind, *times, stretch.core, label, span, self._doing(stretch), is_cause)

    def _releases(self, start: Fraction, end: Fraction) -> Iterator[Milestone]:
        for index in sorted({stretch.task for stretch in self._stretches}):
            task = self._workload.task_set.tasks[index]
            first = max(task.delay, task.delay - (task.delay - start) // task.period * task.period)
            for time in range(first, int(end) + 1, task.period)[:_MOST_BARS]:
                yield Milestone(self._name(index), "release", self._ms(time))

    def _ms(self, time: Fraction | int) -> float:
        return float(time * self._workload.unit / 1000)

    def _name(self, task: int) -> str:
        return self._workload.tasks[task].full_name

    def _stage(self, stretch: Stretch) -> Stage:
        assert stretch.segment is not None
        return self._workload.stages[stretch.segment]

    def _span(self, stretch: Stretch) -> Span:
        return (
            self._workload.tasks[stretch.task].span
            if stretch.kind == "queued"
            else self._stage(stretch).codel.span
        )


def lock_text(access: Access) -> str:
    return (
        f"the port '{access.label}'"
        if access.is_port
        else f"'{access.label}' in the ids"
        if access.path
        else "the ids"
    )

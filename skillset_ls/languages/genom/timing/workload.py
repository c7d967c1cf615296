"""What runs in a system, on which platform, and what is left out. It becomes the engine's task set."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import NamedTuple, cast

from skillset_ls.diagnostics.options import Options
from skillset_ls.engine.periodic import model as engine
from skillset_ls.engine.periodic.loops import with_loops_merged
from skillset_ls.languages.genom.model import ETHER, START, Activity, Codel, Duration, System, Task
from skillset_ls.languages.genom.options import CORES, POLICY
from skillset_ls.languages.genom.wording import platform_text
from skillset_ls.text.spans import Span


class Stage(NamedTuple):
    """A state of an activity that can run after time 0. The engine knows it as a segment."""

    task: Task
    activity: Activity
    state: str
    duration: Duration | None

    @property
    def codel(self) -> Codel:
        return self.activity.states[self.state]

    @property
    def name(self) -> str:
        """The name by which a `@wcet` comment refers to this stage."""
        return f"{self.activity.full_name}.{self.state}"


class Workload:
    def __init__(self, system: System, options: Options) -> None:
        self.system, self.options = system, options
        self.scenario = scenario = system.scenario
        busy = [task for task in system.tasks if self.activities_of(task)]
        self.tasks = [task for task in busy if task.period]
        self.aperiodic = [task for task in busy if not task.period]
        self.given_cores = options.count_of(CORES) or scenario.cores
        self.cores = self.given_cores or max(len(self.tasks), 1)
        self.policy = cast(engine.Policy, options.value_of(POLICY) or scenario.policy or "edf")
        self.stages = [
            Stage(task, activity, state, scenario.duration(activity, state))
            for task in self.tasks
            for activity in self.activities_of(task)
            for state in activity.reachable_from(*_entries(activity))
            if state in activity.states
        ]

    def activities_of(self, task: Task) -> list[Activity]:
        """The task's activities that run, in the order of their turns."""
        permanent = [task.permanent] if task.permanent and set(_entries(task.permanent)) - {ETHER} else []
        return [*permanent, *(activity for activity in task.activities if activity in self.scenario.runs)]

    @property
    def platform_text(self) -> str:
        return platform_text(self.cores, self.policy, len(self.tasks))

    @property
    def without_wcet(self) -> list[Stage]:
        return [stage for stage in self.stages if stage.duration is None]

    def unknown_times(self) -> Iterator[tuple[Task, str, Span]]:
        """Each period and delay that needs a constant from a missing file."""
        for task in self.tasks:
            for kind, time in ("period", task.period), ("delay", self.scenario.delay(task)):
                if time and time.microseconds is None:
                    yield task, kind, time.span

    @property
    def can_be_timed(self) -> bool:
        return bool(self.tasks) and not self.without_wcet and not any(self.unknown_times())

    @cached_property
    def unit(self) -> Fraction:
        """The task set's unit of time, in microseconds."""
        times = [time for task in self.tasks for time in self._period_and_delay(task)]
        times += (time for stage in self.stages if stage.duration for time in stage.duration[:2])
        return Fraction(1, lcm(*(time.denominator for time in times)))

    @cached_property
    def task_set(self) -> engine.TaskSet:
        """Its tasks and segments are in the order of `tasks` and `stages`. Needs `can_be_timed`."""
        indexes = {(stage.activity, stage.state): index for index, stage in enumerate(self.stages)}

        def segment(stage: Stage) -> engine.Segment:
            assert stage.duration
            targets = [(indexes.get((stage.activity, t.state)), t.pauses) for t in stage.codel.targets]
            return engine.Segment(
                int(stage.duration.shortest / self.unit),
                int(stage.duration.longest / self.unit),
                tuple(dict.fromkeys(at for at, pauses in targets if at is not None and not pauses)),
                tuple(dict.fromkeys(at for at, pauses in targets if at is None or pauses)),
            )

        def activity(each: Activity) -> engine.Activity:
            initial = tuple(indexes.get((each, state)) for state in _entries(each))
            return engine.Activity(initial, None if each.is_permanent else initial[0])

        def task(each: Task) -> engine.Task:
            period, delay = (int(time / self.unit) for time in self._period_and_delay(each))
            return engine.Task(period, delay, tuple(map(activity, self.activities_of(each))))

        tasks, segments = tuple(map(task, self.tasks)), tuple(map(segment, self.stages))
        conflicts = frozenset(self._conflicts())
        return with_loops_merged(engine.TaskSet(tasks, segments, conflicts, self.cores, self.policy))

    def _period_and_delay(self, task: Task) -> list[Fraction]:
        return [
            (time and time.microseconds) or Fraction(0) for time in (task.period, self.scenario.delay(task))
        ]

    def _conflicts(self) -> Iterator[tuple[int, int]]:
        for index, stage in enumerate(self.stages):
            for earlier, other in enumerate(self.stages[:index]):
                if other.task is not stage.task and stage.codel.conflicts(other.codel):
                    yield earlier, index


def _entries(activity: Activity) -> list[str]:
    """Where it can be at time 0. The `start` codel of a permanent activity has run by then."""
    if not activity.is_permanent:
        return [START]
    start = activity.states.get(START)
    return list(dict.fromkeys(target.state for target in start.targets)) if start else []

"""Changes that make late tasks meet their periods: more cores, another policy, a longer period."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, islice, pairwise
from math import gcd, inf, lcm
from typing import NamedTuple, cast

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Fix
from skillset_ls.diagnostics.options import Option
from skillset_ls.engine.periodic.bounds import cycle_work, proved_bounds
from skillset_ls.engine.periodic.check import TimingCheck
from skillset_ls.engine.periodic.model import Policy, TaskSet, bits
from skillset_ls.language.tuning import Tuned
from skillset_ls.languages.genom.options import CORES, POLICY
from skillset_ls.languages.genom.timing.outcome import SIZE_LIMIT, Outcome
from skillset_ls.languages.genom.timing.workload import Workload
from skillset_ls.languages.genom.wording import milliseconds
from skillset_ls.text.english import counted, listed, quoted
from skillset_ls.text.spans import LINE_END, Edit, Span

_GLANCE = 4000
"""The effort that shows most late tasks."""
_MOST_PERIODS = 3
_MOST_FACTOR = 8


class Candidate(NamedTuple):
    tasks: TaskSet
    action: str
    edits: tuple[Edit, ...]
    overridden: Option | None = None
    """The option that must be removed for the edits to count."""


class Remedies:
    def __init__(self, workload: Workload, outcome: Outcome, text: str) -> None:
        self._workload, self._outcome, self._text = workload, outcome, text
        self._late: dict[TaskSet, int] = {}
        """A bit for each task that a glance has shown to be late. All are set if one starves."""
        self._doubtful: dict[TaskSet, int] = {}
        """A bit for each task that it has not proved to be on time."""
        self._verdicts: dict[tuple[TaskSet, int], bool] = {}
        self._effort = 0
        self._bounded: dict[TaskSet, bool] = {}

    def fixes(
        self, task: int, reread: Callable[[Candidate], TaskSet | None], budget: Budget, most_effort: float
    ) -> Iterator[Fix]:
        """With each, no task starves, and this one and all that met their periods do so."""
        if cycle_work(self._workload.task_set, task) == inf:
            return  # No platform and no period bounds a loop.
        indexes = range(len(self._workload.tasks))
        wanted = sum(1 << each for each in indexes if each == task or self._outcome.is_schedulable(each))
        for candidates in self._more_cores(), self._other_policies(), self._longer_periods(task):
            for candidate in candidates:
                if not self._meets(candidate.tasks, wanted, budget, most_effort):
                    continue
                if (edited := reread(candidate)) and self._meets(edited, wanted, budget, most_effort):
                    yield Fix(self._title(candidate, task, wanted), candidate.edits)
                    break
        yield from self._fix_for_all(reread, budget, most_effort)

    def _fix_for_all(
        self, reread: Callable[[Candidate], TaskSet | None], budget: Budget, most_effort: float
    ) -> Iterator[Fix]:
        everyone = (1 << len(self._workload.tasks)) - 1

        def suits_all(tasks: TaskSet | None) -> bool:
            if tasks and tasks not in self._bounded:
                self._bounded[tasks] = _is_bounded(tasks, budget)
            return bool(tasks and (self._bounded[tasks] or self._meets(tasks, everyone, budget, most_effort)))

        for candidate in self._slower_rates():
            if suits_all(candidate.tasks) and suits_all(reread(candidate)):
                yield Fix(f"{candidate.action}, so that every task meets its period", candidate.edits)
                break

    def _title(self, candidate: Candidate, task: int, wanted: int) -> str:
        names = [task.full_name for task in self._workload.tasks]
        late = [names[each] for each in bits(self._doubtful[candidate.tasks] & ~wanted)]
        option = f" and drop the '{candidate.overridden.name}' option" if candidate.overridden else ""
        rest = f" ({listed(quoted(late))} may still be late)" if late else ""
        return f"{candidate.action}{option}, so that '{names[task]}' meets its period{rest}"

    def _meets(self, tasks: TaskSet, wanted: int, budget: Budget, most_effort: float) -> bool:
        """False too if the effort does not allow a proof."""
        if tasks not in self._late:
            if self._effort >= most_effort:
                return False
            everyone = (1 << len(tasks.tasks)) - 1
            check = TimingCheck(tasks, budget, deadlines_of=everyone)
            next((True for _ in check.run() if check.effort > _GLANCE), None)
            responses, self._effort = check.responses(), self._effort + check.effort
            late = sum(response.is_late << task for task, response in enumerate(responses))
            self._doubtful[tasks] = sum((not each.is_on_time) << task for task, each in enumerate(responses))
            self._late[tasks] = everyone if any(response.starves for response in responses) else late
        if self._late[tasks] & wanted:
            return False
        if (tasks, wanted) not in self._verdicts:
            check = TimingCheck(tasks, budget, deadlines_of=wanted)
            verdict = _verdict(check, wanted, self._share(tasks, most_effort - self._effort))
            self._effort += check.effort
            if verdict is None:
                return False
            self._verdicts[tasks, wanted] = verdict
        return self._verdicts[tasks, wanted]

    def _share(self, tasks: TaskSet, effort_left: float) -> float:
        """Some is kept for other candidates, and none goes to a search as long as one that took more."""
        is_alike = tasks.cores == self._workload.cores and not self._outcome.has_starved
        return 0 if is_alike and self._outcome.effort > effort_left else effort_left * 0.7

    def _more_cores(self) -> Iterator[Candidate]:
        tasks = self._workload.task_set
        for cores in range(tasks.cores + 1, len(tasks.tasks) + 1):
            yield self._on_platform(replace(tasks, cores=cores), f"Use {cores} cores", CORES, str(cores))

    def _other_policies(self) -> Iterator[Candidate]:
        tasks = self._workload.task_set
        for policy in POLICY.choices if tasks.cores < len(tasks.tasks) else ():
            if policy != tasks.policy:
                changed = replace(tasks, policy=cast(Policy, policy))
                yield self._on_platform(changed, f"Schedule by {policy}", POLICY, policy)

    def _on_platform(self, tasks: TaskSet, action: str, option: Option, value: str) -> Candidate:
        scenario, setting = self._workload.scenario, f"{option.name}={value}"
        written, directive = scenario.platform.get(option.name), scenario.platform_span
        if written and not written.span.file:
            edit = Edit(written.span, value)
        elif directive and not directive.file:
            edit = Edit.insertion(directive.end, f" {setting}")
        else:
            # The document's own directive overrides that of an include.
            line_end = LINE_END.search(self._text)
            edit = Edit(Span(0, 0), f"// @platform {setting}{line_end[0] if line_end else chr(10)}")
        return Candidate(
            tasks, action, (edit,), option if option.name in self._workload.options.chosen else None
        )

    def _longer_periods(self, task: int) -> Iterator[Candidate]:
        """Those that stay in step with the other tasks, since any other would take far longer to verify."""
        workload, response = self._workload, self._outcome.responses[task]
        tasks, written = workload.task_set.tasks, workload.tasks[task].period
        if response.is_unbounded or not written:
            return
        periods = [each.period for each in tasks]
        others, step = lcm(*periods[:task], *periods[task + 1 :]), gcd(*periods)
        least = max(response.period + 1, 0 if response.starves else response.shown)
        multiples = islice(count(-(-least // step) * step, step), 1000)
        in_step = (each for each in multiples if lcm(each, others) <= 2 * max(lcm(*periods), each))
        for period in islice(in_step, _MOST_PERIODS):
            changed = (*tasks[:task], replace(tasks[task], period=period), *tasks[task + 1 :])
            time = milliseconds(period * workload.unit)
            action = f"Lengthen the period to {time}"
            yield Candidate(replace(workload.task_set, tasks=changed), action, (Edit(written.span, time),))

    def _slower_rates(self) -> Iterator[Candidate]:
        """If several tasks are late, all their periods are multiplied, which keeps them in step."""
        workload, tasks = self._workload, self._workload.task_set
        late = {
            index: task.period.span
            for index, task in enumerate(workload.tasks)
            if task.period and self._outcome.is_schedulable(index) is False
        }
        # A macro may write several periods.
        spans = sorted(late.values(), key=lambda span: span.sort_key)
        is_tangled = any(a.file == b.file and a.end > b.start for a, b in pairwise(spans))
        if len(late) < 2 or is_tangled or any(cycle_work(tasks, index) == inf for index in late):
            return
        names = listed(quoted(workload.tasks[index].full_name for index in late))
        for factor in range(2, _MOST_FACTOR + 1):
            changed = [
                replace(t, period=t.period * factor) if i in late else t for i, t in enumerate(tasks.tasks)
            ]
            edits = (Edit(span, milliseconds(changed[i].period * workload.unit)) for i, span in late.items())
            action = f"Multiply the periods of {names} by {factor}"
            yield Candidate(replace(tasks, tasks=tuple(changed)), action, tuple(edits))


def _is_bounded(tasks: TaskSet, budget: Budget) -> bool:
    """Whether every task is proved to be on time with no search, which is affordable in any report."""
    pairs = zip(tasks.tasks, proved_bounds(tasks, budget), strict=True)
    return all(wait < task.period and response <= task.period for task, (wait, response) in pairs)


def least_cores(workload: Workload, budget: Budget) -> Iterator[Tuned]:
    """Each answer replaces the one before. Raises `LimitReached`."""
    lines, everyone = list[str](), (1 << len(workload.tasks)) - 1
    for cores in range(1, len(workload.tasks) + 1):
        budget.progress(f"trying {counted(cores, 'core')}")
        check = TimingCheck(replace(workload.task_set, cores=cores), budget, deadlines_of=everyone)
        verdict = _verdict(check, everyone, inf)
        if verdict is None:
            raise LimitReached(SIZE_LIMIT)
        if verdict:
            answer = f"With {counted(cores, 'core')} under {workload.policy}, every task meets its period."
            yield Tuned({"least": cores}, (*lines, answer))
            return
        responses = zip(workload.tasks, check.responses(), strict=True)
        task, response = max(
            responses, key=lambda pair: (bool(pair[1].starves), pair[1].shown / pair[1].period)
        )
        fault = "starve" if response.starves else "be late"
        lines.append(f"With {counted(cores, 'core')}, '{task.full_name}' can {fault}.")
        yield Tuned({"least": None}, tuple(lines), complete=False)
    answer = "No number of cores will do, since a task is late even when each has a core of its own."
    yield Tuned({"least": None}, (*lines, answer))


def _verdict(check: TimingCheck, wanted: int, most_effort: float) -> bool | None:
    """Whether the wanted tasks meet their periods and none starves. None if that stays unknown."""
    for _ in check.run():
        responses = check.responses()
        if any(each.starves for each in responses) or any(responses[task].is_late for task in bits(wanted)):
            return False
        if check.effort > most_effort:
            break
    responses = check.responses()
    is_fed = all(response.starves is False for response in responses)
    return (is_fed and all(responses[task].is_on_time for task in bits(wanted))) or None

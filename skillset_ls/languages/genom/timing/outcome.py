"""Runs the engine on a task set, and turns what it knows into the fields of a report."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from skillset_ls.budget import DEFAULT_SECONDS, Budget, LimitReached
from skillset_ls.diagnostics.report import Fields
from skillset_ls.engine.periodic.check import Response, TimingCheck
from skillset_ls.engine.periodic.model import TaskSet
from skillset_ls.engine.periodic.runs import Run
from skillset_ls.languages.genom.wording import UNBOUNDED, as_number

_FIRST_REPORT = 200_000
"""The effort, about two seconds, after which bounds are reported. They are again whenever it has doubled."""
_STARVED_EFFORT = 200_000
"""Once a task starves, the search for others ends here. A longer time limit raises it in proportion."""
SIZE_LIMIT = "a limit on the size of the search"


class Outcome(NamedTuple):
    """It holds no positions, so it serves any text with the same task set."""

    responses: list[Response]
    runs: list[Run | None]
    effort: int
    stopped_by: str | None = None

    @property
    def has_starved(self) -> bool:
        return any(response.starves for response in self.responses)

    @property
    def is_complete(self) -> bool:
        is_known = all(response.starves is not None for response in self.responses)
        return is_known and (self.has_starved or all(response.is_exact for response in self.responses))

    def is_schedulable(self, task: int) -> bool | None:
        """Where a task starves, the others get a verdict only from bounds that hold beyond that."""
        response = self.responses[task]
        if response.starves:
            return False
        if not self.has_starved:
            return True if response.is_on_time else False if response.is_late else None
        if self.is_complete:
            return None
        return True if response.is_on_time else False if response.is_unbounded else None

    def row(self, task: int, unit: Fraction) -> Fields:
        response = self.responses[task]
        worst: int | float | str | None = None
        overrun = worst
        # A response time is void if it turns out that a task starves.
        if response.is_exact and all(each.starves is False for each in self.responses):
            worst = overrun = UNBOUNDED
            if not response.is_unbounded:
                worst = as_number(response.shown * unit)
                overrun = as_number(max(response.shown - response.period, Fraction(0)) * unit)
        verdict = self.is_schedulable(task)
        row = {"starved": response.starves, "wcrt_us": worst, "schedulable": verdict, "overrun_us": overrun}
        if not self.is_complete:
            row["at_least_us"] = as_number(response.shown * unit)
            row["at_most_us"] = None if response.proved is None else as_number(response.proved * unit)
        return row


def outcomes(tasks: TaskSet, budget: Budget) -> Iterator[Outcome]:
    """Each replaces the one before. The last is complete, or says what stopped it."""
    check, next_report = TimingCheck(tasks, budget), _FIRST_REPORT
    patience = _STARVED_EFFORT * max(1, budget.seconds / DEFAULT_SECONDS)

    def outcome() -> Outcome:
        runs = [check.worst_run(task) for task in range(len(tasks.tasks))]
        return Outcome(check.responses(), runs, check.effort)

    reason = SIZE_LIMIT
    try:
        for _ in check.run():
            if check.search_effort > patience and any(response.starves for response in check.responses()):
                reason = "the finding that the cores are too few"
                break
            if check.effort > next_report:
                next_report *= 2
                budget.progress("narrowing the bounds on the response times")
                yield outcome()
    except LimitReached as limit:
        reason = str(limit)
    last = outcome()
    yield last if last.is_complete else last._replace(stopped_by=reason)

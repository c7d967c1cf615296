"""Remembers checks from one version of a document to the next."""

from skillset_ls.budget import Budget
from skillset_ls.languages.tdl.hierarchy.outcome import Outcome
from skillset_ls.languages.tdl.model import Task
from skillset_ls.languages.tdl.net.translate import Environment, TaskNet

_MOST_KEPT = 5000


class SummaryCache:
    """A task is checked again only if it has changed, or the summary of a task that it starts has."""

    def __init__(self) -> None:
        self._outcomes: dict[tuple[Task, Environment], Outcome] = {}

    def outcome(self, task: Task, environment: Environment, budget: Budget) -> Outcome:
        """Raises `LimitReached`."""
        # Imported here, so that a server, which leaves checks to its worker, never loads the engine.
        from skillset_ls.languages.tdl.hierarchy import exploration

        outcome = self._outcomes.pop((task, environment), None)
        if outcome is None:
            budget.spend()
            outcome = exploration.explore_task(TaskNet(task, environment), budget)
        self._outcomes[task, environment] = outcome
        if len(self._outcomes) > _MOST_KEPT:
            del self._outcomes[next(iter(self._outcomes))]
        return outcome

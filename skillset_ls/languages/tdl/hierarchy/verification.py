"""Checks a program from its leaves up, as in theorems 1 to 3 of López et al."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.languages.tdl.hierarchy.calls import handlers_of
from skillset_ls.languages.tdl.hierarchy.inherited_handlers import InheritedHandlers
from skillset_ls.languages.tdl.hierarchy.outcome import Outcome
from skillset_ls.languages.tdl.hierarchy.program import Program
from skillset_ls.languages.tdl.hierarchy.recursion import RecursionCycle, endless_circles
from skillset_ls.languages.tdl.hierarchy.summary_cache import SummaryCache
from skillset_ls.languages.tdl.net.plan import Plan
from skillset_ls.languages.tdl.net.summary import NO_ENDS, EndlessCause, Ends, Summary
from skillset_ls.languages.tdl.net.translate import Environment


class Verification:
    """Keeps all that it has found when a limit ends it."""

    def __init__(self, program: Program, cache: SummaryCache) -> None:
        self.program = program
        self._cache = cache
        self.summaries: dict[str, Summary] = {}
        self.environments: dict[str, Environment] = {}
        self.outcomes: dict[str, Outcome] = {}
        self.circles: list[RecursionCycle] = []
        self.limits: dict[str, str] = {}
        """What ended the check of each task that has no outcome, or that starts such a task."""
        self.inherited = InheritedHandlers(program, cache, self.summaries, self.outcomes)

    def run(self, budget: Budget) -> Iterator[Sequence[str]]:
        """Yields each group of tasks once it is done."""
        program = self.program
        for component in program.components:
            keys = [key for key in component if program.tasks[key].is_error_free]
            for key in component:
                # An error in this file is shown. One in another file is stated as an assumption.
                self.summaries[key] = Summary(is_partial=not program.tasks[key].file)
            try:
                budget.progress(f"checking {program.tasks[component[0]].model.name}")
                if keys and (len(component) > 1 or keys[0] in program.calls[keys[0]].keys):
                    self._check_recursive(keys, budget)
                elif keys:
                    environment = self.inherited.environment(keys[0], budget, is_recursive=False)
                    self.summaries[keys[0]] = self._check(keys[0], environment, budget)
            except LimitReached as limit:
                for key in keys:
                    self.outcomes.pop(key, None)
                    self.summaries[key], self.limits[key] = Summary(is_partial=True), str(limit)
            below = (self.limits.get(other) for key in keys for other in program.calls[key].keys)
            if reason := next(filter(None, below), None):
                self.limits = dict.fromkeys(keys, reason) | self.limits
            yield component
        self._check_from_outside(budget)
        self._adopt_inherited_faults()

    def _adopt_inherited_faults(self) -> None:
        """A task that is at fault only under a handler gets the net that shows it, where traces replay."""
        for (key, *_), (environment, outcome) in self.inherited.checked.items():
            if outcome.has_own_fault and key in self.outcomes and not self.outcomes[key].has_own_fault:
                self.environments[key], self.outcomes[key] = environment, outcome
                self.summaries[key] = self.summaries[key].or_worse(outcome.summary)

    def _check_from_outside(self, budget: Budget) -> None:
        for entry in self.program.document.entry_points:
            try:
                self.inherited.check_from_outside(entry.statement.callee, handlers_of(entry), budget)
            except LimitReached as limit:
                for key in entry.statement.callee.keys:
                    self.summaries[key] = replace(self.summaries[key], is_partial=True)
                    self.limits[key] = str(limit)

    def _check(self, key: str, environment: Environment, budget: Budget) -> Summary:
        self.environments[key] = environment
        self.outcomes[key] = self._cache.outcome(self.program.tasks[key].model, environment, budget)
        return self.outcomes[key].summary

    def _check_recursive(self, keys: Sequence[str], budget: Budget) -> None:
        """First what the tasks can do, starting from nothing; then what can go wrong, starting from that."""

        def settle(
            update: Callable[[Summary, Summary], Summary], environment: Callable[[str], Environment]
        ) -> None:
            is_settled = False
            while not is_settled:
                is_settled = True
                for key in keys:
                    budget.spend()
                    summary = update(self.summaries[key], self._check(key, environment(key), budget))
                    is_settled &= summary == self.summaries[key]
                    self.summaries[key] = summary

        def at_best(old: Summary, new: Summary) -> Summary:
            best = Ends(*map(min, old.best, new.best))
            return Summary(best, best)

        self.summaries |= dict.fromkeys(keys, Summary(NO_ENDS, NO_ENDS))
        program = self.program
        settle(at_best, lambda key: program.environment(key, self.summaries))
        settle(Summary.or_worse, lambda key: self.inherited.environment(key, budget, is_recursive=True))
        plans = {key: Plan(program.tasks[key].model, dict(self.environments[key].subtasks)) for key in keys}
        circles = endless_circles(plans, {key: program.targets(key) for key in keys})
        self.circles += circles
        for key in keys if circles else ():
            if not (summary := self.summaries[key]).completes:
                endless = EndlessCause(
                    program.tasks[circles[0][0][0]].model.name, "is recursive with no way out"
                )
                self.summaries[key] = replace(summary, endless=summary.endless or endless, is_faulty=True)

"""Checks a program from its leaves up, as in theorems 1 to 3 of López et al."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.languages.tdl.hierarchy.calls import handlers_of
from skillset_ls.languages.tdl.hierarchy.inherited import Inheritance
from skillset_ls.languages.tdl.hierarchy.outcome import Outcome
from skillset_ls.languages.tdl.hierarchy.program import Program
from skillset_ls.languages.tdl.hierarchy.recursion import Circle, endless_circles
from skillset_ls.languages.tdl.hierarchy.summary_cache import SummaryCache
from skillset_ls.languages.tdl.net.plan import Plan
from skillset_ls.languages.tdl.net.summary import NO_ENDS, Ends, Summary
from skillset_ls.languages.tdl.net.translate import Setting


class Verification:
    """Keeps all that it has found when a limit ends it."""

    def __init__(self, program: Program, memory: SummaryCache) -> None:
        self.program = program
        self._memory = memory
        self.summaries: dict[str, Summary] = {}
        self.settings: dict[str, Setting] = {}
        self.outcomes: dict[str, Outcome] = {}
        self.circles: list[Circle] = []
        self.limits: dict[str, str] = {}
        """What ended the check of each task that has no outcome, or that starts such a task."""
        self.inheritance = Inheritance(program, memory, self.summaries, self.outcomes)

    def run(self, budget: Budget) -> Iterator[Sequence[str]]:
        """Yields each group of tasks once it is done."""
        program = self.program
        for component in program.components:
            keys = [key for key in component if program.tasks[key].sound]
            for key in component:
                # An error in this file is shown. One in another file is stated as an assumption.
                self.summaries[key] = Summary(is_partial=not program.tasks[key].file)
            try:
                budget.progress(f"checking {program.tasks[component[0]].model.name}")
                if keys and (len(component) > 1 or keys[0] in program.calls[keys[0]].keys):
                    self._check_recursive(keys, budget)
                elif keys:
                    setting = self.inheritance.setting(keys[0], budget, is_recursive=False)
                    self.summaries[keys[0]] = self._check(keys[0], setting, budget)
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
        for (key, *_), (setting, outcome) in self.inheritance.checked.items():
            if outcome.has_own_fault and key in self.outcomes and not self.outcomes[key].has_own_fault:
                self.settings[key], self.outcomes[key] = setting, outcome
                self.summaries[key] = self.summaries[key].or_worse(outcome.summary)

    def _check_from_outside(self, budget: Budget) -> None:
        for entry in self.program.document.entry_points:
            try:
                self.inheritance.check_from_outside(entry.statement.callee, handlers_of(entry), budget)
            except LimitReached as limit:
                for key in entry.statement.callee.keys:
                    self.summaries[key] = replace(self.summaries[key], is_partial=True)
                    self.limits[key] = str(limit)

    def _check(self, key: str, setting: Setting, budget: Budget) -> Summary:
        self.settings[key] = setting
        self.outcomes[key] = self._memory.outcome(self.program.tasks[key].model, setting, budget)
        return self.outcomes[key].summary

    def _check_recursive(self, keys: Sequence[str], budget: Budget) -> None:
        """First what the tasks can do, starting from nothing; then what can go wrong, starting from that."""

        def settle(update: Callable[[Summary, Summary], Summary], setting: Callable[[str], Setting]) -> None:
            is_settled = False
            while not is_settled:
                is_settled = True
                for key in keys:
                    budget.spend()
                    summary = update(self.summaries[key], self._check(key, setting(key), budget))
                    is_settled &= summary == self.summaries[key]
                    self.summaries[key] = summary

        def at_best(old: Summary, new: Summary) -> Summary:
            best = Ends(*map(min, old.best, new.best))
            return Summary(best, best)

        self.summaries |= dict.fromkeys(keys, Summary(NO_ENDS, NO_ENDS))
        program = self.program
        settle(at_best, lambda key: program.setting(key, self.summaries))
        settle(Summary.or_worse, lambda key: self.inheritance.setting(key, budget, is_recursive=True))
        plans = {key: Plan(program.tasks[key].model, dict(self.settings[key].subtasks)) for key in keys}
        circles = endless_circles(plans, {key: program.targets(key) for key in keys})
        self.circles += circles
        for key in keys if circles else ():
            if not (summary := self.summaries[key]).completes:
                endless = f"'{program.tasks[circles[0][0][0]].model.name}' is recursive with no way out"
                self.summaries[key] = replace(summary, endless=summary.endless or endless, is_faulty=True)

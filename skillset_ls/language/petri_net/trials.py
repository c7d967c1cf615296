"""Checks variants of a net for `tune`, and gives one up at its first error or warning."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import INCOMPLETE, PROPERTY_VIOLATED, Rule
from skillset_ls.engine.check import check_net
from skillset_ls.engine.scheduling.check import check_scheduled
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.language.petri_net.located import LocatedNet
from skillset_ls.language.petri_net.outcome import findings_of, model_of
from skillset_ls.language.petri_net.rules import DEADLINE_MISS
from skillset_ls.petri.net import PetriNet
from skillset_ls.petri.temporal import is_invariant
from skillset_ls.text.spans import Span


class FaultyRun(NamedTuple):
    """Any variant that has this run has an error."""

    trace: tuple[str | None, ...]
    """It ends with None if the run ends with a wait."""
    missed: int | None
    """The deadline that is overdue at its end. With none, the run breaks an `always` or a `never`."""


class Trial(NamedTuple):
    passes: bool | None
    """None if the check found no problem, but could not rule one out."""
    verdicts: NetVerdicts
    fault: FaultyRun | None = None


class Trials:
    def __init__(
        self, located: LocatedNet, shown: Callable[[Iterable[Finding]], list[Finding]], budget: Budget
    ) -> None:
        """`shown` drops the findings that are allowed or turned off, and grades the rest."""
        self.located = located
        self.budget = budget
        self._shown = shown

    def of(self, net: PetriNet, tolerated: Callable[[Finding], bool] = lambda finding: False) -> Trial:
        """Raises `LimitReached` once the time is up."""

        def has_failed(verdicts: NetVerdicts) -> bool:
            may_fail = verdicts.deadlock or verdicts.pump or verdicts.overflow
            return bool(self._fault(net, verdicts)) or (bool(may_fail) and has_problem(verdicts))

        def has_problem(verdicts: NetVerdicts) -> bool:
            return not all(map(tolerated, self.problems(net, verdicts)))

        verdicts = check_scheduled(net, self.budget, has_failed)
        if fault := self._fault(net, verdicts):
            return Trial(False, verdicts, fault)
        if not net.needs_scheduler and not has_failed(verdicts):
            verdicts = check_net(net, self.budget)
        if has_problem(verdicts):
            return Trial(False, verdicts)
        self.budget.spend()
        return Trial(model_of(replace(self.located, net=net), verdicts).complete or None, verdicts)

    def problems(self, net: PetriNet, verdicts: NetVerdicts) -> list[Finding]:
        located = replace(self.located, net=net)
        found = findings_of(
            located, verdicts, model_of(located, verdicts), lambda each: not self._shown([each])
        )
        return [each for each in self._shown(found) if each.severity.fails and each.rule != INCOMPLETE]

    def _fault(self, net: PetriNet, verdicts: NetVerdicts) -> FaultyRun | None:
        for index, deadline in verdicts.deadlines.items():
            if deadline.met is False and self._counts(DEADLINE_MISS, self.located.deadlines[index].span):
                return FaultyRun(tuple(step.transition for step in deadline.miss), index)
        for index, outcome in verdicts.properties.items():
            is_shown_by_run = outcome.holds is False and is_invariant(net.properties[index].formula)
            if is_shown_by_run and self._counts(PROPERTY_VIOLATED, self.located.properties[index]):
                return FaultyRun(outcome.trace, None)
        return None

    def _counts(self, rule: Rule, span: Span) -> bool:
        return any(each.severity.fails for each in self._shown([Finding(rule, "", span)]))

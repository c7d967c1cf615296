"""The base class of a language whose models are place/transition nets. It checks one net after another."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.report import Report
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.insight import Insight
from skillset_ls.language.petri_net.located import LocatedNet
from skillset_ls.language.petri_net.outcome import findings_of, model_of
from skillset_ls.petri.net import PetriNet


class PetriNetAnalysis(Analysis):
    located: Sequence[LocatedNet]
    """The document's nets, which `read` must set."""
    _verdicts: Sequence[NetVerdicts] | None = None

    def unchecked(self) -> Report:
        return Report((), tuple(model_of(located, NetVerdicts()) for located in self.located))

    def explore(self, budget: Budget) -> Iterator[Report]:
        # The engines are slow to import, and the server reads nets without checking them.
        from skillset_ls.engine.check import check_net

        findings, models = [], list(self.unchecked().models)
        verdicts = [NetVerdicts() for _ in models]
        for index, located in enumerate(self.located):
            if located.is_valid:
                budget.progress(f"checking {located.net.name}")
                verdicts[index] = check_net(located.net, budget)
                models[index] = model_of(located, verdicts[index])
                findings += findings_of(located, verdicts[index], models[index], self.suppressions.allows)
                yield Report(tuple(findings), tuple(models))
        self._verdicts = verdicts

    def verdicts(self, budget: Budget) -> Sequence[NetVerdicts]:
        """The verdicts on each net, from the last check or else from a new one."""
        if self._verdicts is None:
            list(self.explore(budget))
        return self._verdicts or ()

    @cached_property
    def insight(self) -> Insight:
        from skillset_ls.language.petri_net.insight import NetInsight

        return NetInsight(self)

    def nets(self, *, events: bool = True) -> Sequence[PetriNet]:
        return [located.net for located in self.located if located.is_valid]

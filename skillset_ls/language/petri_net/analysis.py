"""The base class of a language whose models are place/transition nets. It checks one net after another."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import cast

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.report import Report
from skillset_ls.diagnostics.rules import PROPERTY_VIOLATED
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.fixes import mends
from skillset_ls.language.insight import Insight
from skillset_ls.language.petri_net.located import LocatedNet
from skillset_ls.language.petri_net.outcome import findings_of, model_of
from skillset_ls.language.petri_net.rules import DEADLINE_MISS
from skillset_ls.language.petri_net.tune_flags import STEP, TRANSITION
from skillset_ls.language.tuning import CannotTune, Tuned, TuneRequest
from skillset_ls.petri.net import PetriNet
from skillset_ls.text.spans import Span


class PetriNetAnalysis(Analysis):
    located: Sequence[LocatedNet]
    """The document's nets, which `read` must set."""
    _verdicts: Sequence[NetVerdicts] | None = None
    _last: Report | None = None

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
        self._verdicts, self._last = verdicts, Report(tuple(findings), tuple(models))

    def verdicts(self, budget: Budget) -> Sequence[NetVerdicts]:
        """The verdicts on each net, from the last check or else from a new one."""
        if self._verdicts is None:
            list(self.explore(budget))
        return self._verdicts or ()

    def tune(self, request: TuneRequest, budget: Budget) -> Iterator[Tuned]:
        from skillset_ls.language.petri_net import tuning
        from skillset_ls.language.petri_net.trials import Trials

        if TRANSITION.name in request:
            located, periodic = tuning.transition_called(self.located, str(request[TRANSITION.name]))
            step = cast("int", request.get(STEP.name, 1))
            yield tuning.tuned_period(Trials(located, self.shown, budget), periodic, step)
        elif scheduled := [each for each in self.located if each.net.code]:
            if scheduled[1:]:
                raise CannotTune("Several nets of the file have '@code'. Tune each in a file of its own.")
            yield tuning.tuned_priorities(Trials(scheduled[0], self.shown, budget))
        else:
            raise CannotTune("The net has no '@code' comment, and so no priorities.")

    def proposals(self, finding: Finding, budget: Budget) -> Iterable[Fix]:
        if not (located := self._tunable(finding)):
            return super().proposals(finding, budget)
        from skillset_ls.language.petri_net.trials import Trials
        from skillset_ls.language.petri_net.tuning import tuning_fixes

        return tuning_fixes(Trials(located, self.shown, budget), finding, self._tuning_fixes)

    def judge(self, finding: Finding, fix: Fix, budget: Budget) -> Fix | None:
        if not self._tunable(finding):
            return super().judge(finding, fix, budget)
        # The check of an overloaded net has no end, so only that of the edited one need be complete.
        before = self._completed(self._last) if self._last else list(self.check(budget))[-1]
        if fix not in self._tuned_reports:
            self._tuned_reports[fix] = self.edited(fix.edits).final_report(budget)
        return fix if mends(finding, fix.edits, before, self._tuned_reports[fix]) else None

    def fixes(self, finding: Finding, budget: Budget, *, only_preferred: bool = False) -> Iterator[Fix]:
        """Tuning changes the design, so it is never preferred, and its search can be spared."""
        if only_preferred and self._tunable(finding):
            return iter(())
        return super().fixes(finding, budget, only_preferred=only_preferred)

    def unasked_fixes(self, finding: Finding, budget: Budget, *, is_cut_short: bool) -> Iterator[Fix]:
        """Tuning may also remove the overload that kept the check from ending."""
        return super().unasked_fixes(
            finding, budget, is_cut_short=is_cut_short and not self._tunable(finding)
        )

    @cached_property
    def _tuning_fixes(self) -> dict[Span, Fix | None]:
        return {}

    @cached_property
    def _tuned_reports(self) -> dict[Fix, Report]:
        """One fix often cures several findings."""
        return {}

    def _tunable(self, finding: Finding) -> LocatedNet | None:
        """The timed net whose deadline or property the finding is on."""
        for located in self.located if finding.rule in (DEADLINE_MISS, PROPERTY_VIOLATED) else ():
            spans = (*located.properties, *(site.span for site in located.deadlines))
            if located.net.is_timed and finding.span in spans:
                return located
        return None

    @cached_property
    def insight(self) -> Insight:
        from skillset_ls.language.petri_net.insight import NetInsight

        return NetInsight(self)

    def nets(self, *, events: bool = True) -> Sequence[PetriNet]:
        return [located.net for located in self.located if located.is_valid]

"""One version of an `.rssl` file, which holds one system."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain
from math import inf

from skillset_ls.backports import Self
from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.report import FieldValue, ModelReport, Report
from skillset_ls.diagnostics.rules import UNSUPPORTED
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.language.fixes import mends
from skillset_ls.language.petri_net.analysis import PetriNetAnalysis
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.languages.rssl import WORDING, checks
from skillset_ls.languages.rssl.insight import RsslInsight, RsslNavigation
from skillset_ls.languages.rssl.model import Port
from skillset_ls.languages.rssl.net import LayeredNet
from skillset_ls.languages.rssl.progress import Progress
from skillset_ls.languages.rssl.resolve import Resolution
from skillset_ls.languages.rssl.runs import Game
from skillset_ls.languages.rssl.syntax import read_tree

MOST_PAGES = 100_000
MOST_COUNTED_PLACES = 150
MOST_TRACED_STEPS = 100_000
"""Once the traces of the findings are this long together, no more causes are shown."""
_FIELDS = ("states", "bounded", "one_safe", "deadlock", "quasi_live", "live", "stuck_subsystems")


class RsslAnalysis(PetriNetAnalysis):
    def read(self, previous: Self | None) -> Iterable[Finding]:
        tree, comments, errors = read_tree(self.text)
        self._comments = [comment.span for comment in comments]
        self._resolution = Resolution(tree, comments)
        self.system = system = self._resolution.system
        self._waits: dict[str, list[Port]] = {}
        """The waits that each finding is about, by its subject."""
        findings = errors or self._resolution.findings
        stages = ((each, stage) for each in system.subsystems for stage in each.stages if stage.behaviour)
        if sum(4 + len(each.ports) + len(stage.behaviour.functions) for each, stage in stages) > MOST_PAGES:
            message = f"The net of '{system.name}' would have over {MOST_PAGES:,} pages, which is too many."
            findings.append(Finding(UNSUPPORTED, message, system.span))
        self.layers = None if any(each.prevents_check for each in findings) else LayeredNet(system)
        self.located = [self.layers.located] if self.layers else []
        return findings

    def read_suppressions(self) -> Suppressions:
        return Suppressions(self.text, self._comments)

    def unchecked(self) -> Report:
        model = ModelReport(self.system.name or "system", self.system.span, False, dict.fromkeys(_FIELDS))
        subsystems = self.system.subsystems if self.layers else ()
        return Report(tuple(dead for each in subsystems for dead in checks.dead_behaviours(each)), (model,))

    def explore(self, budget: Budget) -> Iterator[Report]:
        if not self.layers:
            return
        try:
            report = self._check_groups(budget)
        except LimitReached as limit:
            report = self.unchecked()
            yield replace(
                report, findings=(*report.findings, WORDING.incomplete(report.models[0], str(limit)))
            )
            return
        yield report
        net, verdicts = self.layers.net, NetVerdicts()
        if len(net.places) <= MOST_COUNTED_PLACES:
            # The engines are slow to import, and a large system is checked without them.
            from skillset_ls.engine.check import check_net

            budget.progress("counting the states")
            verdicts = check_net(replace(net, ends=()), budget)
            fields = {**report.models[0].fields, "states": verdicts.states and str(verdicts.states)}
            if verdicts.dead_transitions is not None:
                fields["quasi_live"] = not verdicts.dead_transitions
            yield replace(report, models=(replace(report.models[0], fields=fields),))
        self._verdicts = [verdicts]

    def _check_groups(self, budget: Budget) -> Report:
        assert self.layers
        progress, game = Progress(self.system, budget), Game(self.layers, budget)
        subsystems, stuck, room = self.system.subsystems, set(progress.stuck), MOST_TRACED_STEPS
        searched = (
            (run, each, None)
            for each in subsystems
            if each in progress.undecided and (run := game.search(each, progress.group(each)))
        )
        witnessed = (
            (game.witness(cause, is_circular=cause in progress.circular), cause.subsystem, cause)
            for cause in progress.causes
            if room > 0
        )
        found: dict[str, Finding] = {}
        for run, who, cause in chain(witnessed, searched):
            stuck.add(who)
            waits = run.blame(who, cause)
            stopped = {who}.union(*(progress.causes.get(port, ()) for port in (*waits, cause) if port))
            finding = checks.stuck(waits, run.trace, stopped, self.layers)
            found.setdefault(finding.subject, finding)
            self._waits[finding.subject] = waits
            room -= 0 if self.suppressions.allows(finding) else len(run.trace)
        dead = [d for s in subsystems for d in checks.dead_behaviours(s, progress.always_stuck.get(s, inf))]
        all_can_end = all(each.route_to_end is not None for each in subsystems)
        fields: dict[str, FieldValue] = {
            "states": None,
            # The net is safe by construction, and its first transition fires only once.
            "bounded": True,
            "one_safe": True,
            "deadlock": bool(stuck) and all(s in stuck or s.route_to_end is not None for s in subsystems),
            "quasi_live": None if all_can_end and not progress.always_stuck else False,
            "live": False,
            "stuck_subsystems": sorted(map(str, stuck)),
        }
        return Report(
            (*found.values(), *dead), (ModelReport(self.system.name, self.system.span, True, fields),)
        )

    def proposals(self, finding: Finding, budget: Budget) -> Iterable[Fix]:
        if finding.trace and not self._waits:
            self._check_groups(budget)
        waits = self._waits.get(finding.subject)
        return checks.relaxations(waits) if waits else super().proposals(finding, budget)

    def judge(self, finding: Finding, fix: Fix, budget: Budget) -> Fix | None:
        """A change of mode is judged without counting the states, which no finding depends on."""
        if finding.subject not in self._waits or not (after := self.edited(fix.edits)).layers:
            return super().judge(finding, fix, budget)
        return (
            fix
            if mends(finding, fix.edits, self._check_groups(budget), after._check_groups(budget))
            else None
        )

    @cached_property
    def navigation(self) -> RsslNavigation:
        return RsslNavigation(self.text, self._resolution, self._comments, not self.layers)

    @cached_property
    def insight(self) -> RsslInsight:
        return RsslInsight(self, self.system)

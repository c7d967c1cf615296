"""The full check of one skillset: its verdicts first, and then their causes."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import ModelReport, names_in
from skillset_ls.diagnostics.rules import DEADLOCK, INCOMPLETE
from skillset_ls.engine.symbolic.encoding import memory_guard
from skillset_ls.languages.skillset.causes.faults import Lockup
from skillset_ls.languages.skillset.checks.confirmation import confirmed_risks
from skillset_ls.languages.skillset.checks.dead_transition import dead_transitions
from skillset_ls.languages.skillset.checks.deduplicate import deduplicated
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis
from skillset_ls.languages.skillset.checks.draft import Risk
from skillset_ls.languages.skillset.checks.formulas import FormulaResults
from skillset_ls.languages.skillset.checks.lockup import lockups
from skillset_ls.languages.skillset.checks.missed_stop import missed_stops
from skillset_ls.languages.skillset.checks.postcondition import false_postconditions
from skillset_ls.languages.skillset.checks.property_violated import (
    refutation,
    unexplained_violation,
    vacuity,
    violation,
)
from skillset_ls.languages.skillset.checks.unreachable_skill import unreachable_skills
from skillset_ls.languages.skillset.checks.unreachable_state import unreachable_states
from skillset_ls.languages.skillset.checks.winding_down import untested_while_winding_down
from skillset_ls.languages.skillset.document import ResolvedSkillset
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.options import Semantics
from skillset_ls.languages.skillset.parts.lookout import Lookout
from skillset_ls.languages.skillset.phrases import skill_list
from skillset_ls.languages.skillset.properties.reading import Property
from skillset_ls.languages.skillset.rules import (
    BLOCKED_SKILL,
    DEAD_SKILLSET,
    EFFECT_CAN_FAIL,
    ENDLESS_SKILL,
    MISSED_STOP,
    UNREACHABLE_SKILL,
)
from skillset_ls.languages.skillset.verdicts import property_field, unknown_verdicts
from skillset_ls.languages.skillset.wording import WORDING
from skillset_ls.petri.temporal import only_asks_reachability
from skillset_ls.text.english import counted

if TYPE_CHECKING:
    from skillset_ls.languages.skillset.parts.survey import Survey


class Verification:
    """Keeps all that it has found when a limit ends it."""

    def __init__(
        self,
        skillset: ResolvedSkillset,
        formulas: FormulaResults,
        budget: Budget,
        semantics: Semantics,
        properties: Sequence[Property],
        peer: Exploration | None = None,
    ) -> None:
        """With a `peer`, this is the second check of the model, and it looks for no hints."""
        self.exploration = Exploration(skillset.model, budget, semantics, peer)
        self._gives_hints = peer is None
        self._label = skillset.model.name + " on the robot" * (peer is not None)
        self.locations = skillset.locations
        self._formulas = formulas
        self._fields = unknown_verdicts(semantics)
        self._found: list[Diagnosis] = []
        self._properties = properties
        self.holds: dict[int, bool] = {}
        """The verdicts on the user's properties, by index."""
        self._violations: dict[int, Finding] = {}
        self._explained = False
        self.limit: str | None = None
        self.survey: Survey | None = None
        """It answers where a limit has ended the check."""
        self._semantics = semantics

    def run(self, lookout: Lookout | None = None) -> None:
        """The `lookout` is the budget that it was made with, and watches until the verdicts are known."""
        try:
            with memory_guard(self.exploration.budget):
                self._count()
                if lookout:
                    lookout.nodes = float("inf")
                self._decide()
                if lookout:
                    lookout.on_late = None
                self._explain()
                self._check_properties()
                self._explained = True
        except LimitReached as limit:
            self.limit = str(limit)

    def survey_parts(self, budget: Budget) -> None:
        from skillset_ls.languages.skillset.parts.survey import Survey

        budget.progress(f"{self._label}: checking a few skills at a time")
        with suppress(LimitReached), memory_guard(budget):
            self.survey = Survey(self.exploration.model, budget, self._semantics)
            self.survey.run()

    @property
    def report(self) -> ModelReport:
        complete = self._explained and all(f.rule != INCOMPLETE for f in self._formulas.findings)
        fields = self._fields | property_field(self._properties, self.holds)
        if self.survey:
            fields |= {name: value for name, value in self.survey.fields.items() if fields[name] is None}
        return ModelReport(self.exploration.model.name, self.locations.skillset(), complete, fields)

    @cached_property
    def diagnoses(self) -> list[Diagnosis]:
        """All that `run` found, with the findings of the formula checks."""
        if self.limit and self.survey and not self._has_lockups:
            self._found += self.survey.diagnoses(self.locations)
        found = {d.finding.key for d in self._found}
        drafted = map(Diagnosis, self._formulas.findings, self._formulas.drafts)
        from_formulas = [diagnosis for diagnosis in drafted if diagnosis.finding.key not in found]
        diagnoses = deduplicated([*from_formulas, *self._found], self.exploration, self.locations)
        diagnoses += map(Diagnosis, self._violations.values())
        if self.limit:
            diagnoses += map(Diagnosis, [*self._unexplained(), self._incomplete(self.limit)])
        return diagnoses

    def _incomplete(self, limit: str) -> Finding:
        from skillset_ls.languages.skillset.parts.wording import left_open_by, shown_by

        report = self.report
        finding = WORDING.incomplete(report, limit)
        if not (self.survey and (shown := shown_by(self.survey))):
            return finding
        left_open = left_open_by(self.survey) if report.fields["blockable_skills"] is None else ""
        parts = f"Findings may be missing, but checks of a few skills at a time show that {shown}.{left_open}"
        return replace(finding, message=f"{finding.message} {parts}")

    @property
    def _has_lockups(self) -> bool:
        return any(isinstance(diagnosis.cause, Lockup) for diagnosis in self._found)

    def is_needless(self, diagnosis: Diagnosis) -> bool:
        """Whether it is a hint that an effect can fail, though the check has shown that it never does.

        Of a clause that never fires in a faulty skillset it has shown nothing: a mend may revive the clause.
        """
        finding, risk = diagnosis.finding, diagnosis.cause
        if finding.rule != EFFECT_CAN_FAIL or finding.severity.fails or not self._explained:
            return False
        assert isinstance(risk, Risk)
        return self.exploration.fires(risk.step) or not self._is_faulty

    @cached_property
    def _is_faulty(self) -> bool:
        return any(diagnosis.finding.severity.fails for diagnosis in self.diagnoses)

    def _count(self) -> None:
        exploration, fields = self.exploration, self._fields
        name, progress = self._label, exploration.budget.progress
        fields["places"] = exploration.skinet.place_count
        progress(f"{name}: finding the reachable states")
        fields["transitions"] = exploration.transition_count
        fields["states"] = str(exploration.state_count)
        progress(f"{name}: checking {counted(exploration.state_count, 'state')}")

    def _decide(self) -> None:
        exploration, fields = self.exploration, self._fields
        fields["dead_steps"] = sorted(exploration.dead_steps)
        fields["unreachable_skills"] = sorted(exploration.unreachable_skills)
        fields["deadlock"] = bool(exploration.deadlocks)
        fields["deadset"] = exploration.deadset
        fields["blockable_skills"] = sorted(exploration.blockable_skills)
        fields["endless_skills"] = sorted(exploration.endless_skills)
        if exploration.is_runtime:
            fields["missed_stops"] = sorted(exploration.missed_stops)

    def _explain(self) -> None:
        exploration, locations = self.exploration, self.locations
        exploration.budget.progress(f"{self._label}: finding causes and traces")
        checks = [lockups, unreachable_skills, dead_transitions]
        if self._gives_hints:
            checks += [unreachable_states, false_postconditions]
        if exploration.is_runtime:
            checks += [missed_stops, untested_while_winding_down]
        for check in checks:
            self._found += list(check(exploration, locations))
        self._found += list(confirmed_risks(self._formulas.drafts, exploration, locations))

    def _check_properties(self) -> None:
        """Runs last, and takes the cheap kinds first, so that one slow property costs no other answer."""
        exploration = self.exploration
        formulas = {index: p.formula for index, p in enumerate(self._properties) if p.formula is not None}
        for index in sorted(formulas, key=lambda index: not only_asks_reachability(formulas[index])):
            prop = self._properties[index]
            exploration.budget.progress(f"{self._label}: checking property {index + 1}")
            if evidence := refutation(formulas[index], exploration):
                self.holds[index] = False
                self._violations[index] = unexplained_violation(prop, exploration)
                self._violations[index] = violation(prop, evidence(), exploration, self.locations)
                continue
            if warning := vacuity(prop, exploration):
                self._violations[index] = warning
            self.holds[index] = True

    def _unexplained(self) -> Iterator[Finding]:
        """Bad verdicts that were reached, but whose cause was not."""
        has_lockups, fields = self._has_lockups, self.report.fields
        has_unreachable = any(diagnosis.finding.rule == UNREACHABLE_SKILL for diagnosis in self._found)
        has_missed = any(diagnosis.finding.rule == MISSED_STOP for diagnosis in self._found)
        for field, rule, claim, explained in (
            ("deadlock", DEADLOCK, "The robot can end up where nothing can happen", has_lockups),
            ("deadset", DEAD_SKILLSET, "The robot can end up where no skill ever runs", has_lockups),
            ("blockable_skills", BLOCKED_SKILL, "can be blocked for good", has_lockups),
            ("endless_skills", ENDLESS_SKILL, "can end up running for ever", has_lockups),
            ("unreachable_skills", UNREACHABLE_SKILL, "can never run", has_unreachable),
            ("missed_stops", MISSED_STOP, "can keep running with an invariant broken", has_missed),
        ):
            if (verdict := fields.get(field)) and not explained:
                said = f"{skill_list(names_in(verdict))} {claim}" if isinstance(verdict, list) else claim
                message = f"{said}. The check ended before it found the cause."
                yield Finding(rule, message, self.locations.skillset(), subject=field)

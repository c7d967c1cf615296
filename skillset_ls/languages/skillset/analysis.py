"""Reads the skillsets of one document, and checks one after another."""

import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain
from typing import TYPE_CHECKING

from skillset_ls.backports import Self
from skillset_ls.budget import Budget, BudgetShare
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.report import ModelReport, Report
from skillset_ls.diagnostics.rules import ASSUMPTION, Severity
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.insight import Insight
from skillset_ls.language.navigation import Navigation
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.languages.skillset.checks.formulas import FormulaCache, check_formulas
from skillset_ls.languages.skillset.document import Document, read_document
from skillset_ls.languages.skillset.options import SEMANTICS, checks_both, semantics_of
from skillset_ls.languages.skillset.suppressions import SkillsetSuppressions
from skillset_ls.languages.skillset.translate import translate
from skillset_ls.languages.skillset.verdicts import property_field, unknown_verdicts
from skillset_ls.languages.skillset.wording import ON_ROBOT
from skillset_ls.petri.folded import FoldedNet

if TYPE_CHECKING:
    from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis
    from skillset_ls.languages.skillset.exploration import Exploration
    from skillset_ls.languages.skillset.fixes.surveyed import SurveyedFixes
    from skillset_ls.languages.skillset.fixes.verified import Fixes
    from skillset_ls.languages.skillset.navigation.index import IndexCache
    from skillset_ls.languages.skillset.on_robot import Note
    from skillset_ls.languages.skillset.parts.survey import Survey
    from skillset_ls.languages.skillset.verification import Verification

LEAST_ROBOT_SECONDS = 10.0
"""The second check takes about as long as the first. It is given up at twice that, but not before this."""


class SkillsetAnalysis(Analysis):
    document: Document
    _indexed: "IndexCache"
    _formula_cache: FormulaCache

    def read(self, previous: Self | None) -> Iterable[Finding]:
        self.document = read_document(self.text, previous.document if previous else None)
        skillsets = self.document.skillsets
        # Keeps all that are still declared: one that an error keeps out of the model is soon back.
        kinds, known = ("event", "skill"), previous._formula_cache if previous else {}
        keys = ((s.model.name, k, name) for s in skillsets for k in kinds for name in s.locations.names(k))
        self._formula_cache = {key: known[key] for key in keys if key in known}
        self.formulas = [check_formulas(s.model, s.locations, self._formula_cache) for s in skillsets]
        self.finished: dict[int, Verification] = {}
        """The checks that no limit ended, by the skillset's index."""
        self._finished_on_robot: dict[int, Verification] = {}
        self.surveys: dict[int, Survey] = {}
        """What the parts of a skillset have shown, where a limit ended its check."""
        self.surveyed_fixes: dict[object, bool] = {}
        """Whether each fix that was tried on such a skillset works."""
        self._indexed = previous._indexed if previous else {}
        return self.document.findings

    def read_suppressions(self) -> Suppressions:
        return SkillsetSuppressions(self.document)

    def unchecked(self) -> Report:
        unknown = unknown_verdicts(semantics_of(self.options))
        extra = {ON_ROBOT: None} if checks_both(self.options) else {}
        models = tuple(
            ModelReport(
                s.model.name, s.locations.skillset(), False, {**unknown, **property_field(own, {}), **extra}
            )
            for s, own in zip(self.document.skillsets, self.document.properties, strict=True)
        )
        return Report(tuple(finding for formulas in self.formulas for finding in formulas.findings), models)

    def explore(self, budget: Budget) -> Iterator[Report]:
        """Every net comes before any robot, so that the second check delays no verdict."""
        models = list(self.unchecked().models)
        findings = [list(formulas.findings) for formulas in self.formulas]
        sound = [index for index, skillset in enumerate(self.document.skillsets) if skillset.is_error_free]
        chosen = {} if checks_both(self.options) else {SEMANTICS.name: semantics_of(self.options)}
        due, started = [], time.process_time()
        surveyed: dict[int, Verification] = {}
        for index in sound:
            for verification in self._attempts(index, budget):
                report = verification.report
                models[index] = replace(report, fields={**models[index].fields, **report.fields, **chosen})
                findings[index] = [diagnosis.finding for diagnosis in self._reported(verification)]
                if not (chosen or verification.limit):
                    due.append(index)
                    surveyed.pop(index, None)
                elif verification.survey and not chosen:
                    from skillset_ls.languages.skillset.parts.on_robot import before_robot_survey

                    surveyed[index] = verification
                    findings[index] = before_robot_survey(verification, findings[index])
                yield Report(tuple(chain(*findings)), tuple(models), bool(due) and index == sound[-1])
        share = BudgetShare(budget, max(LEAST_ROBOT_SECONDS, 2 * (time.process_time() - started)))
        for index in list(due):
            robot = self.verification(index, share, on_robot=True)
            notes = {note.finding.key: note.finding for note in self.notes(index, robot)}
            findings[index] = [*(each for each in findings[index] if each.key not in notes), *notes.values()]
            count = sum(note.rule != ASSUMPTION for note in notes.values())
            fields = {"complete": robot.report.complete, **robot.report.fields, "notes": count}
            models[index] = replace(models[index], fields={**models[index].fields, ON_ROBOT: fields})
            if not robot.limit:
                due.remove(index)
            yield Report(tuple(chain(*findings)), tuple(models), bool(due))
        for index, verification in surveyed.items():
            from skillset_ls.languages.skillset.parts.on_robot import with_robot_survey

            robot = self._new_verification(index, share, verification.exploration)
            robot.limit = verification.limit
            robot.survey_parts(share)
            findings[index], found = with_robot_survey(
                verification, robot, self._reported, self.suppressions.allows
            )
            models[index] = replace(models[index], fields={**models[index].fields, ON_ROBOT: found})
            yield Report(tuple(chain(*findings)), tuple(models), bool(due))

    def _attempts(self, index: int, budget: Budget) -> "Iterator[Verification]":
        """The first check. If it outgrows its diagrams, its parts are surveyed, and it may get another go."""
        from skillset_ls.languages.skillset.parts.lookout import Lookout, most_nodes

        if index in self.finished:
            yield self.verification(index, budget)
            return
        model = self.document.skillsets[index].model
        lookout = Lookout(budget, most_nodes(model))
        check = self._new_verification(index, lookout)
        lookout.on_late = partial(check.survey_parts, budget)
        check.run(lookout)
        if lookout.is_outgrown:
            if not check.survey:
                check.survey_parts(BudgetShare(budget, budget.seconds / 2))
            survey = check.survey
            is_enough = survey and survey.decides_all and not self.document.properties[index]
            if (nodes := most_nodes(model, budget.seconds) if is_enough else float("inf")) > most_nodes(
                model
            ):
                yield check
                lookout = Lookout(budget, nodes)
                check = self._new_verification(index, lookout)
                check.survey = survey
                check.run(lookout)
        if not check.limit:
            self.finished[index] = check
            self.surveys.pop(index, None)
        elif check.survey:
            self.surveys[index] = check.survey
        yield check

    def _new_verification(
        self, index: int, budget: Budget, peer: "Exploration | None" = None
    ) -> "Verification":
        from skillset_ls.languages.skillset.verification import Verification

        skillset, properties = self.document.skillsets[index], self.document.properties[index]
        semantics = "runtime" if peer else semantics_of(self.options)
        return Verification(skillset, self.formulas[index], budget, semantics, properties, peer)

    def verification(self, index: int, budget: Budget, *, on_robot: bool = False) -> "Verification":
        """The full check of the skillset at that index, which must have no error.

        With `on_robot` it is the second one, which follows that of the net if no semantics is chosen.
        """
        known = self._finished_on_robot if on_robot else self.finished
        peer = self.verification(index, budget).exploration if on_robot else None
        if finished := known.get(index):
            finished.exploration.charge_to(budget)
            return finished
        verification = self._new_verification(index, budget, peer)
        verification.run()
        if not verification.limit:
            known[index] = verification
        return verification

    def notes(self, index: int, robot: "Verification") -> "list[Note]":
        from skillset_ls.languages.skillset.on_robot import robot_notes

        return robot_notes(self.finished[index], robot, self._reported, self.suppressions.allows)

    def _reported(self, verification: "Verification") -> "list[Diagnosis]":
        from skillset_ls.languages.skillset.checks.missing_transition import folded_by_transition

        return folded_by_transition(self.shown_diagnoses(verification), verification.locations)

    def shown_diagnoses(self, verification: "Verification") -> "list[Diagnosis]":
        """The diagnoses, each under the gravest of its codes that is on, without those that are allowed."""
        shown = []
        for diagnosis in verification.diagnoses:
            if findings := self.options.graded([diagnosis.finding, *diagnosis.milder]):
                gravest = min(findings, key=lambda finding: list(Severity).index(finding.severity))
                if verification.is_needless(diagnosis) and not gravest.severity.fails:
                    continue
                at_home = replace(gravest, span=diagnosis.home or gravest.span)
                if not (self.suppressions.allows(gravest) or self.suppressions.allows(at_home)):
                    shown.append(replace(diagnosis, finding=gravest))
        return shown

    def proposals(self, finding: Finding, budget: Budget) -> Iterable[Fix]:
        return (self._surveyed_fixes(finding) or self._fixes).proposals(finding, budget)

    def judge(self, finding: Finding, fix: Fix, budget: Budget) -> Fix | None:
        return (self._surveyed_fixes(finding) or self._fixes).judge(finding, fix, budget)

    def unasked_fixes(self, finding: Finding, budget: Budget, *, is_cut_short: bool) -> Iterator[Fix]:
        """What a survey has found, another survey can show to be mended."""
        is_cut_short = is_cut_short and not self._surveyed_fixes(finding)
        return super().unasked_fixes(finding, budget, is_cut_short=is_cut_short)

    def _surveyed_fixes(self, finding: Finding) -> "SurveyedFixes | None":
        for index, survey in self.surveys.items():
            from skillset_ls.languages.skillset.fixes.surveyed import SurveyedFixes

            for diagnosis in survey.diagnoses(self.document.skillsets[index].locations):
                places = ((each.key, each.span) for each in (diagnosis.finding, *diagnosis.milder))
                if (finding.key, finding.span) in places and not finding.is_advisory:
                    return SurveyedFixes(self, index, diagnosis)
        return None

    @cached_property
    def slips(self) -> Sequence[tuple[Finding, Fix]]:
        from skillset_ls.languages.skillset.fixes.slips import sure_corrections

        return list(sure_corrections(self.document))

    @cached_property
    def navigation(self) -> Navigation:
        from skillset_ls.languages.skillset.navigation import SkillsetNavigation

        return SkillsetNavigation(self.document, self._indexed)

    @cached_property
    def insight(self) -> Insight:
        from skillset_ls.languages.skillset.insight import SkillsetInsight

        return SkillsetInsight(self)

    def formatted(self) -> str | None:
        from skillset_ls.languages.skillset.formatting import formatted

        return formatted(self.document)

    def nets(self, *, events: bool = True) -> Sequence[FoldedNet]:
        return [translate(s.model, events=events) for s in self.document.skillsets if s.is_error_free]

    @cached_property
    def _fixes(self) -> "Fixes":
        from skillset_ls.languages.skillset.fixes.verified import Fixes

        return Fixes(self)

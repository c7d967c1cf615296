"""Where a document's check stands, for the status bar, the lenses and the hovers."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import ModelReport, property_verdicts
from skillset_ls.diagnostics.rules import INCOMPLETE, PROPERTY_VIOLATED, Severity
from skillset_ls.diagnostics.wording import properties_held, state_count
from skillset_ls.language.insight import LensTarget
from skillset_ls.server.document import Document
from skillset_ls.text.english import counted

State = Literal["checking", "verified", "problems", "incomplete", "outOfDate"]


class Status(NamedTuple):
    state: State
    states: str | None
    problems: int
    errors: int
    """How many of the problems are errors."""


class CheckStatus:
    """The document's snapshot must be current."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._checked = document.verdict.current
        self._is_being_checked = document.is_being_checked
        findings = document.findings
        self._problems = [f for f in findings if f.severity.fails and f.rule != INCOMPLETE]
        self._limits = [f for f in findings if f.rule == INCOMPLETE]

    @property
    def status(self) -> Status:
        problems = len(self._problems)
        errors = sum(finding.severity is Severity.ERROR for finding in self._problems)
        if self._document.is_deleted:
            return Status("outOfDate", None, 0, 0)
        if self._is_being_checked:
            return Status("checking", None, problems, errors)
        if self._checked is None:
            is_uncheckable = self._document.snapshot and self._document.snapshot.analysis is None
            return Status("incomplete" if is_uncheckable else "outOfDate", None, problems, errors)
        counts = [_states(model) for model in self._checked.models]
        states = str(sum(filter(None, counts))) if counts and None not in counts else None
        if self._limits or not (problems or all(model.complete for model in self._checked.models)):
            return Status("incomplete", states, problems, errors)
        # A violated property counts even where its finding is allowed or off.
        violated = sum(property_verdicts(model.fields).count(False) for model in self._checked.models)
        problems += max(violated - sum(f.rule == PROPERTY_VIOLATED for f in self._problems), 0)
        return Status("problems" if problems else "verified", states, problems, errors)

    def title(self, target: LensTarget) -> str:
        """Only a complete check that found no fault, reported or allowed, is called verified."""
        if self._document.is_deleted:
            return "The file is deleted"
        if self._is_being_checked:
            return "Checking…"
        if self._document.configuration_error:
            return "Configuration error"
        if self._checked is None:
            return "Out of date" if self._document.verdict.was_checked else "Not checked yet"
        model = self._model(target.model)
        problems = _within(target, self._problems)
        if target.property is not None:
            return self._property_title(model, target.property, problems)
        parts = [counted(problems, "problem")] if problems else []
        if model is None:
            return " · ".join(["Incomplete", *parts])
        wording, fields = self._document.language.wording, model.fields
        faults = wording.member_faults(fields, target.member) if target.member else wording.faults(fields)
        if not model.complete:
            parts.insert(0, "Incomplete" if self._is_cut_short(model) else "Not checked, because of errors")
        elif not (problems or faults):
            parts.append("Verified")
            faults = [
                wording.member_verified if target.member else wording.vacuous(fields) or wording.verified
            ]
        elif not problems and not target.member:
            parts.append("No problems reported")
        if not target.member and (states := _states(model)) is not None:
            parts.append(state_count(states))
        parts += () if target.member else wording.readings(fields)
        title = " · ".join([*parts, *faults, *(() if target.member else properties_held(fields))])
        return title[:1].upper() + title[1:]

    def caveat(self, index: int) -> str | None:
        """Why a hover cannot say all about a model."""
        if self._document.configuration_error:
            return "The project's configuration has an error, so this assumes the defaults."
        if self._checked is None:
            if self._is_being_checked:
                return "Not checked yet: the check is running."
            if self._document.verdict.was_checked:
                return "Out of date: the model has changed since its last check."
            return "Not checked yet."
        model = self._model(index)
        if model is None or (not model.complete and self._is_cut_short(model)):
            return "Incomplete: the check was ended before it had every answer."
        return None if model.complete else "Not checked, because of errors."

    def _property_title(self, model: ModelReport | None, index: int, problems: int) -> str:
        verdicts = property_verdicts(model.fields) if model else []
        if index < len(verdicts) and verdicts[index] is not None:
            return "Holds" if verdicts[index] else "Violated"
        if problems or (model and (model.complete or not self._is_cut_short(model))):
            return "Not checked, because of errors"
        return "Not checked: the check was ended early"

    def _model(self, index: int) -> ModelReport | None:
        models = self._checked.models if self._checked else ()
        return models[index] if index < len(models) else None

    def _is_cut_short(self, model: ModelReport) -> bool:
        has_begun = any(value is not None for name, value in model.fields.items() if name != "properties")
        return has_begun or any(finding.span == model.span for finding in self._limits)


def _states(model: ModelReport) -> int | None:
    count = model.fields.get("states")
    return int(count) if isinstance(count, str | int) else None


def _within(target: LensTarget, findings: Sequence[Finding]) -> int:
    """A finding in another file counts where its notes enter the document, or else for every model."""

    def counts(finding: Finding) -> bool:
        spans = [finding.span, *(n.span for n in finding.related), *(step.span for step in finding.trace)]
        span = next((span for span in spans if not span.file), None)
        return target.extent.start <= span.start < target.extent.end if span else not target.member

    return sum(map(counts, findings))

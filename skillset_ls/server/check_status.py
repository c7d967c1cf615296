"""Where a document's check stands, for the status bar, the lenses and the hovers."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import ModelReport, property_verdicts, states_in
from skillset_ls.diagnostics.rules import INCOMPLETE, PROPERTY_VIOLATED, Severity
from skillset_ls.diagnostics.wording import Reservation, Switch, properties_held, state_count
from skillset_ls.language.insight import LensTarget
from skillset_ls.server.document import Document
from skillset_ls.text.english import capitalised, counted

State = Literal["checking", "verified", "qualified", "problems", "incomplete", "outOfDate"]


class Status(NamedTuple):
    state: State
    states: str | None
    problems: int
    errors: int
    """How many of the problems are errors."""
    detail: str | None = None
    """Why the verdict is `qualified`, or what is known already while the check goes on."""
    basis: str | None = None
    """The choice of the user's on which the verdict rests."""


class CheckStatus:
    """The document's snapshot must be current."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._checked = document.verdict.current
        self._wording = document.language.wording
        self._awaits_advice = bool(document.is_being_checked and self._checked and self._checked.lacks_advice)
        self._is_being_checked = document.is_being_checked and not self._awaits_advice
        """Its verdict is still to come."""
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
        counts = [states_in(model.fields) for model in self._checked.models]
        states = str(sum(filter(None, counts))) if counts and None not in counts else None
        if self._limits or not (problems or all(model.complete for model in self._checked.models)):
            return Status("incomplete", states, problems, errors)
        # A violated property counts even where its finding is allowed or off.
        violated = sum(property_verdicts(model.fields).count(False) for model in self._checked.models)
        problems += max(violated - sum(f.rule == PROPERTY_VIOLATED for f in self._problems), 0)
        basis = next(filter(None, (self._wording.basis(m.fields) for m in self._checked.models)), None)
        reservation = min(self._reservations(), key=lambda each: not each.switch, default=None)
        if problems or not reservation:
            return Status("problems" if problems else "verified", states, problems, errors, None, basis)
        state: State = "checking" if self._awaits_advice else "qualified"
        return Status(state, states, 0, 0, capitalised(self._headline(reservation, has_passed=True)), basis)

    def switch(self, model: int | None = None) -> Switch | None:
        """The setting to offer, if a second check has found a fault in that model, or in any."""
        switches = (each.switch for each in self._reservations(model) if each.switch)
        return None if self._document.configuration_error else next(switches, None)

    def _reservations(self, index: int | None = None) -> list[Reservation]:
        models = enumerate(self._checked.models if self._checked else ())
        complete = (model for at, model in models if model.complete and index in (None, at))
        return [found for model in complete if (found := self._wording.reservation(model.fields))]

    def _headline(self, reservation: Reservation, *, has_passed: bool) -> str:
        if self._awaits_advice and not reservation.switch:
            return " · ".join([*[reservation.passed] * has_passed, f"{reservation.pending}…"])
        return reservation.headline(has_passed=has_passed)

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
        wording, fields = self._wording, model.fields
        reservation = wording.reservation(fields, target.member) if model.complete else None
        faults = wording.member_faults(fields, target.member) if target.member else wording.faults(fields)
        if not model.complete:
            parts.insert(0, "Incomplete" if self._is_cut_short(model) else "Not checked, because of errors")
        elif reservation and not (problems or faults):
            parts.append(self._headline(reservation, has_passed=True))
            sizes = (
                [] if target.member or (states := states_in(model.fields)) is None else [state_count(states)]
            )
            return capitalised(" · ".join([*parts, *(reservation.details or sizes)]))
        elif not (problems or faults):
            parts.append("Verified")
            faults = [
                wording.member_verified if target.member else wording.vacuous(fields) or wording.verified
            ]
        elif not problems and not target.member:
            parts.append("No problems reported")
        if not target.member and (states := states_in(model.fields)) is not None:
            parts.append(state_count(states))
        parts += wording.member_readings(fields, target.member) if target.member else wording.readings(fields)
        parts += [*faults, *(() if target.member else properties_held(fields))]
        parts += wording.figures(fields, target.member) if target.member else ()
        parts += [self._headline(reservation, has_passed=False)] if reservation else []
        return capitalised(" · ".join(filter(None, [*parts, wording.basis(fields)])))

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
        if model and index < len(verdicts) and verdicts[index] is not None:
            where = self._wording.property_reservation(model.fields, index)
            title = "Violated" if not verdicts[index] else f"Holds {where}" if where else "Holds"
            return " · ".join(filter(None, [title, self._wording.basis(model.fields)]))
        if problems or (model and (model.complete or not self._is_cut_short(model))):
            return "Not checked, because of errors"
        return "Not checked: the check was ended early"

    def _model(self, index: int) -> ModelReport | None:
        models = self._checked.models if self._checked else ()
        return models[index] if index < len(models) else None

    def _is_cut_short(self, model: ModelReport) -> bool:
        has_begun = any(
            value is not None
            for name, value in model.fields.items()
            if name not in ("properties", "deadlines")
        )
        return has_begun or any(finding.span == model.span for finding in self._limits)


def _within(target: LensTarget, findings: Sequence[Finding]) -> int:
    """A finding in another file counts where its notes enter the document, or else for every model."""

    def counts(finding: Finding) -> bool:
        spans = [finding.span, *(n.span for n in finding.related), *(step.span for step in finding.trace)]
        span = next((span for span in spans if not span.file), None)
        return target.extent.start <= span.start < target.extent.end if span else not target.member

    return sum(map(counts, findings))

"""Puts a report's model fields into words, for the command line and the editor alike."""

from collections.abc import Iterable, Mapping
from typing import ClassVar, NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.options import Option
from skillset_ls.diagnostics.report import Fields, ModelReport, property_verdicts
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.text.english import counted, listed

_COMMON_QUESTIONS = {
    "states": "the number of states",
    "places": "the size of the net",
    "transitions": "the size of the net",
    "deadlock": "deadlocks",
    "live": "whether it is live",
    "properties": "some '@check' properties",
}


class Switch(NamedTuple):
    """The setting under which advisory findings become errors and warnings."""

    option: Option
    value: str
    title: str


class Reservation(NamedTuple):
    """Why a model that has passed its check cannot be called verified: a second check says otherwise."""

    passed: str
    """What the first check has shown, such as `passes as a net`."""
    fault: str
    """What the second has shown, or that it has no verdict."""
    pending: str
    """What to say in place of `fault` while the second check runs."""
    details: tuple[str, ...] = ()
    switch: Switch | None = None
    """None if the second check has found no fault."""

    def headline(self, *, has_passed: bool) -> str:
        return f"{self.passed}, but {self.fault}" if has_passed else self.fault

    def phrase(self, *, has_passed: bool) -> str:
        details = f" ({'; '.join(self.details)})" if self.details else ""
        return self.headline(has_passed=has_passed) + details


class Wording:
    """How one language's verdicts are told. A language overrides what it has to say."""

    verified = "no fault was found"
    """What a complete check that finds no fault has shown of a model."""
    member_verified = "no fault was found"
    """The same, of a member of a model that has a lens of its own."""
    questions: ClassVar[Mapping[str, str]] = {}
    """What each field answers, in words that complete `Still unknown: ...`."""

    def faults(self, fields: Fields) -> list[str]:
        """They are read from the verdicts, so that a finding which is allowed or turned off still counts."""
        return []

    def member_faults(self, fields: Fields, member: str) -> list[str]:
        return []

    def member_readings(self, fields: Fields, member: str) -> list[str]:
        """What was measured of a member, such as `worst 45 of 50 ms`."""
        return []

    def vacuous(self, fields: Fields) -> str | None:
        """What to say in place of `verified`, if the model has nothing that it could be true of."""
        return None

    def sizes(self, fields: Fields) -> list[str]:
        """What was counted besides states."""
        return []

    def readings(self, fields: Fields) -> list[str]:
        """How the model was understood, where its verdicts rest on that and its text does not say."""
        return []

    def figures(self, fields: Fields, member: str = "") -> list[str]:
        """What was worked out about the model or one member, such as worst delays."""
        return []

    def basis(self, fields: Fields) -> str | None:
        """The choice of the user's on which the verdicts rest."""
        return None

    def reservation(self, fields: Fields, member: str | None = None) -> Reservation | None:
        """Of a complete model, or of one of its members."""
        return None

    def property_reservation(self, fields: Fields, index: int) -> str | None:
        """For a property that holds, words that complete `Holds ...`."""
        return None

    def incomplete(self, model: ModelReport, reason: str) -> Finding:
        """The finding for a model whose check was ended by `reason`, such as `the time limit of 60 s`."""
        message = f"The check of '{model.name}' was ended by {reason}. {self.unknown_of(model)}"
        return Finding(INCOMPLETE, message, model.span, subject=model.name)

    def unknown_of(self, model: ModelReport) -> str:
        unknown = [name for name, value in model.fields.items() if value is None]
        return self.still_unknown(unknown + ["properties"] * (None in property_verdicts(model.fields)))

    def still_unknown(self, fields: Iterable[str]) -> str:
        questions = {**_COMMON_QUESTIONS, **self.questions}
        unknown = dict.fromkeys(questions.get(name, name) for name in fields)
        named = listed(unknown, most=len(unknown))
        return f"Still unknown: {named}." if unknown else "Some findings may be missing."


def state_count(count: int) -> str:
    if count < 10**12:
        return counted(count, "state")
    from decimal import Decimal  # A count can pass the largest float.

    return f"about {Decimal(count):.1e} states"


def properties_held(fields: Fields) -> list[str]:
    """'2 properties hold', or nothing if none holds."""
    return properties_that(fields, True, "holds", "hold")


def properties_that(fields: Fields, verdict: bool | None, singular: str, plural: str) -> list[str]:
    """Counts the user's properties that have this verdict, in one phrase. It is empty if there are none."""
    count = property_verdicts(fields).count(verdict)
    return [f"1 property {singular}" if count == 1 else f"{count:,} properties {plural}"] if count else []

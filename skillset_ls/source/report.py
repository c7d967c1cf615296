"""The result of checking one document."""

from collections.abc import Mapping
from dataclasses import dataclass

from skillset_ls.source.findings import Finding, Severity
from skillset_ls.source.text import Span
from skillset_ls.source.wording import listed

FieldValue = bool | int | str | list[str] | None

_FIELD_WORDS = {
    "states": "the number of states",
    "places": "the size of the net",
    "transitions": "the size of the net",
    "deadlock": "deadlocks",
    "deadset": "whether some skill can always run",
    "unreachable_skills": "skills that never run",
    "blockable_skills": "skills that can be blocked",
    "endless_skills": "skills that cannot stop",
    "dead_steps": "clauses that never fire",
    "terminable": "whether it can always complete",
    "live": "whether it is live",
    "can_get_stuck": "whether it can get stuck",
}


@dataclass(frozen=True, slots=True)
class ModelReport:
    name: str
    span: Span
    """Where the model is named."""
    complete: bool
    fields: Mapping[str, FieldValue]
    """The language's verdicts, as the JSON report names them. One that was not reached is None."""


@dataclass(frozen=True, slots=True)
class Report:
    findings: tuple[Finding, ...]
    """All of them, in text order, the quick ones included."""
    models: tuple[ModelReport, ...]


def incomplete(model: ModelReport, reason: str) -> Finding:
    """The finding for a model whose check was ended by `reason`, such as `the time limit of 60 s`."""
    unknown = [_FIELD_WORDS.get(name, name) for name, value in model.fields.items() if value is None]
    named = listed(dict.fromkeys(unknown), most=len(unknown))
    rest = f"Still unknown: {named}." if unknown else "Some findings may be missing."
    message = f"The check of '{model.name}' was ended by {reason}. {rest}"
    return Finding("incomplete", Severity.INFORMATION, message, model.span, subject=model.name)

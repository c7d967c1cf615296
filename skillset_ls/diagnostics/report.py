"""The result of checking one document."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypedDict

from skillset_ls.diagnostics.findings import Finding, Severity
from skillset_ls.text.english import listed
from skillset_ls.text.spans import Span


class PropertyVerdict(TypedDict):
    formula: str
    holds: bool | None


FieldValue = bool | int | str | list[str] | list[PropertyVerdict] | None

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
    "properties": "some '@check' properties",
    "terminable": "whether it can always complete",
    "live": "whether it is live",
    "can_get_stuck": "whether it can get stuck",
    "bounded": "whether it is bounded",
    "one_safe": "whether it is one-safe",
    "quasi_live": "transitions that never fire",
    "stuck_pages": "pages that can get stuck",
    "classes": "the number of state classes",
    "edges": "the number of state classes",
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


def names_in(value: FieldValue) -> list[str]:
    return [item for item in value if isinstance(item, str)] if isinstance(value, list) else []


def property_verdicts(fields: Mapping[str, FieldValue]) -> list[bool | None]:
    """Whether each of the user's properties holds, in file order."""
    value = fields.get("properties")
    return [item["holds"] for item in value if isinstance(item, dict)] if isinstance(value, list) else []


def incomplete(model: ModelReport, reason: str) -> Finding:
    """The finding for a model whose check was ended by `reason`, such as `the time limit of 60 s`."""
    unknown = [name for name, value in model.fields.items() if value is None]
    rest = still_unknown(unknown + ["properties"] * (None in property_verdicts(model.fields)))
    message = f"The check of '{model.name}' was ended by {reason}. {rest}"
    return Finding("incomplete", Severity.INFORMATION, message, model.span, subject=model.name)


def still_unknown(fields: Iterable[str]) -> str:
    unknown = dict.fromkeys(_FIELD_WORDS.get(name, name) for name in fields)
    named = listed(unknown, most=len(unknown))
    return f"Still unknown: {named}." if unknown else "Some findings may be missing."

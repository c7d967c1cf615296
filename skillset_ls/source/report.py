"""The result of checking one document."""

from collections.abc import Mapping
from dataclasses import dataclass

from skillset_ls.source.findings import Finding, Severity
from skillset_ls.source.text import Span

FieldValue = bool | int | str | list[str] | None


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
    unknown = ", ".join(name for name, value in model.fields.items() if value is None)
    rest = f"Still unknown: {unknown}." if unknown else "Some findings may be missing."
    message = f"The check of '{model.name}' was ended by {reason}. {rest}"
    return Finding("incomplete", Severity.INFORMATION, message, model.span, subject=model.name)

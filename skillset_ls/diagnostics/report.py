"""The result of checking one document."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypedDict, cast

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.text.spans import Span


class PropertyVerdict(TypedDict):
    formula: str
    holds: bool | None


_Deadline = TypedDict(
    "_Deadline", {"from": str, "to": str, "within": int, "met": bool | None, "worst": float | None}
)


class DeadlineReport(_Deadline, total=False):
    worst_at_least: float
    """Only where `worst` is a safe bound that no run is known to reach."""


FieldValue = (
    bool
    | int
    | float
    | str
    | list[str]
    | list[PropertyVerdict]
    | list[DeadlineReport]
    | Mapping[str, "FieldValue"]
    | None
)
Fields = Mapping[str, FieldValue]


@dataclass(frozen=True, slots=True)
class ModelReport:
    name: str
    span: Span
    """Where the model is named."""
    complete: bool
    fields: Fields
    """The language's verdicts, as the JSON report names them. One that was not reached is None."""


@dataclass(frozen=True, slots=True)
class Report:
    findings: tuple[Finding, ...]
    """All of them, in text order, with those that need no state space."""
    models: tuple[ModelReport, ...]
    lacks_advice: bool = False
    """All that decides the exit code is here, but the check that gives advisory findings is not complete."""


def names_in(value: FieldValue) -> list[str]:
    return [item for item in value if isinstance(item, str)] if isinstance(value, list) else []


def states_in(fields: Fields) -> int | None:
    """The report holds the count as text, since it can be too large for a number in JSON."""
    count = fields.get("states")
    return int(count) if isinstance(count, str | int) else None


def property_verdicts(fields: Fields) -> list[bool | None]:
    """Whether each of the user's properties holds, in file order."""
    value = fields.get("properties")
    return [item["holds"] for item in cast("list[PropertyVerdict]", value or [])]


def deadline_reports(fields: Fields) -> list[DeadlineReport]:
    return cast("list[DeadlineReport]", fields.get("deadlines") or [])

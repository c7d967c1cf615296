"""The model fields of a skillset's report."""

from collections.abc import Mapping, Sequence

from skillset_ls.diagnostics.report import FieldValue, PropertyVerdict
from skillset_ls.languages.skillset.properties.reading import Property

FIELDS = (
    "states",
    "places",
    "transitions",
    "deadlock",
    "deadset",
    "unreachable_skills",
    "blockable_skills",
    "endless_skills",
    "dead_steps",
)


def unknown_verdicts() -> dict[str, FieldValue]:
    return dict.fromkeys(FIELDS)


def property_field(properties: Sequence[Property], holds: Mapping[int, bool]) -> dict[str, FieldValue]:
    """`holds` has the verdicts that were reached, by index. With no properties there is no field."""
    verdicts = [PropertyVerdict(formula=p.text, holds=holds.get(i)) for i, p in enumerate(properties)]
    return {"properties": verdicts} if verdicts else {}

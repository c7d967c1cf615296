"""The model fields of a skillset's report."""

from collections.abc import Mapping, Sequence

from skillset_ls.diagnostics.report import FieldValue, PropertyVerdict
from skillset_ls.languages.skillset.options import Semantics
from skillset_ls.languages.skillset.properties.reading import Property


def unknown_verdicts(semantics: Semantics) -> dict[str, FieldValue]:
    names = ["states", "places", "transitions", "deadlock", "deadset"]
    names += ["unreachable_skills", "blockable_skills", "endless_skills", "dead_steps"]
    return dict.fromkeys(names + ["missed_stops"] * (semantics == "runtime"))


def property_field(properties: Sequence[Property], holds: Mapping[int, bool]) -> dict[str, FieldValue]:
    """`holds` has the verdicts that were reached, by index. With no properties there is no field."""
    verdicts = [PropertyVerdict(formula=p.text, holds=holds.get(i)) for i, p in enumerate(properties)]
    return {"properties": verdicts} if verdicts else {}

"""The model fields of a skillset's report."""

from collections.abc import Mapping, Sequence

from skillset_ls.diagnostics.report import FieldValue, PropertyVerdict
from skillset_ls.languages.skillset.properties.reading import Property
from skillset_ls.languages.skillset.wording import SkillsetWording


def unknown_verdicts() -> dict[str, FieldValue]:
    return dict.fromkeys(("states", "places", "transitions", "deadlock", *SkillsetWording.questions))


def property_field(properties: Sequence[Property], holds: Mapping[int, bool]) -> dict[str, FieldValue]:
    """`holds` has the verdicts that were reached, by index. With no properties there is no field."""
    verdicts = [PropertyVerdict(formula=p.text, holds=holds.get(i)) for i, p in enumerate(properties)]
    return {"properties": verdicts} if verdicts else {}

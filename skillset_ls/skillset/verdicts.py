"""The model fields of a skillset's report."""

from skillset_ls.source.report import FieldValue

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

"""`postcondition-never-true`: false both before and after the effects, wherever its ending fires."""

from collections.abc import Iterator

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.narration import trace_of
from skillset_ls.languages.skillset.phrases import happening, shown
from skillset_ls.languages.skillset.rules import POSTCONDITION_NEVER_TRUE
from skillset_ls.petri.formula import Or, substituted


def false_postconditions(exploration: Exploration, locations: Locations) -> Iterator[Diagnosis]:
    for skill in exploration.model.skills:
        for ending in skill.endings:
            clause = Clause(ending.kind, skill.name, ending.name)
            if not ending.postconditions or clause.id not in exploration.live_steps:
                continue
            exploration.budget.spend()
            firing = exploration.enabled(clause)
            for index, formula in enumerate(ending.postconditions):
                ever = Or((formula, substituted(formula, dict(ending.effects))))
                if firing & exploration.space.encoding.where(ever):
                    continue
                finding = Finding(
                    POSTCONDITION_NEVER_TRUE,
                    f"'{shown(formula)}' is never true when {happening(clause)}, before or after its "
                    "effects. Add the effect or the event that makes it true, or correct it.",
                    locations.postcondition(clause, index),
                    trace=trace_of(exploration.path_through(clause, firing), exploration, locations),
                    subject=f"{clause.id}:{index}",
                )
                yield Diagnosis(finding)

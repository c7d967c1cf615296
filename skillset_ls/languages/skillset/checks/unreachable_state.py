"""`unreachable-state`: a state that its resource never enters."""

from collections.abc import Iterator

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis, NeverEntered
from skillset_ls.languages.skillset.checks.obstacle_text import why_unset
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Effect
from skillset_ls.languages.skillset.rules import UNREACHABLE_STATE


def unreachable_states(exploration: Exploration, locations: Locations) -> Iterator[Diagnosis]:
    for name, resource in exploration.resources.items():
        for state in resource.states:
            if state not in exploration.entered[name]:
                exploration.budget.spend()
                message = f"State {state} is never entered: {why_unset(name, (state,), exploration)}"
                span = locations.state(name, state)
                finding = Finding(UNREACHABLE_STATE, message, span, subject=f"{name}:{state}")
                yield Diagnosis(finding, NeverEntered(Effect(name, state)))

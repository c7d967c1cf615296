"""A formula finding before it has a position, which lets it outlive an edit elsewhere in the file."""

from dataclasses import dataclass
from typing import Literal

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import Rule
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.petri.formula import Formula
from skillset_ls.text.spans import Span


@dataclass(frozen=True, slots=True)
class Draft:
    rule: Rule
    message: str
    clause: Clause
    on: Literal["skill", "clause", "guard", "effect"] = "clause"
    resource: str = ""
    """The resource of the effect that the finding is on, if it is on one."""
    related: tuple[tuple[str, Clause], ...] = ()
    """Messages to show on the guards of other clauses."""

    def located(self, locations: Locations) -> Finding:
        return Finding(
            self.rule,
            self.message,
            self._span(locations),
            tuple(Related(message, locations.guard(clause)) for message, clause in self.related),
            subject=f"{self.clause.id}:{self.resource}" if self.resource else self.clause.id,
        )

    def _span(self, locations: Locations) -> Span:
        if self.on == "skill":
            return locations.skill(self.clause.skill)
        if self.on == "effect":
            return locations.effect(self.clause, self.resource)
        return locations.guard(self.clause) if self.on == "guard" else locations.clause(self.clause)


@dataclass(frozen=True, slots=True, kw_only=True)
class Risk(Draft):
    """A hint that becomes a warning if the state space shows its trouble to be reachable."""

    step: Clause
    """The step that meets the trouble. For `invariant-fails-at-start` it is the skill's start."""
    condition: Formula
    """The states of the resources in which trying that step meets the trouble."""
    refused: tuple[tuple[str, str], ...] = ()
    """For `effect-can-fail`, the source and target of each move that the resource lacks."""
    warning: str = ""
    """The warning's message, unless that depends on which states are reachable."""

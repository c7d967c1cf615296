"""A formula finding that the state space can confirm."""

from dataclasses import dataclass

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.petri.formula import Formula


@dataclass(frozen=True, slots=True)
class Risk:
    hint: Finding
    clause: Clause
    """The step that meets the trouble. For `invariant-fails-at-start` it is the skill's start."""
    condition: Formula
    """Over resources: the states in which trying that step meets it."""
    confirmed: str
    """The message of the warning that replaces the hint once such a state is shown reachable."""

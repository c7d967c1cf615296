"""A proposed fix, before it is put into text and verified."""

from dataclasses import dataclass

from skillset_ls.languages.skillset.fixes.additions import Addition


@dataclass(frozen=True, slots=True)
class Remedy:
    title: str
    additions: tuple[Addition, ...]
    changes_design: bool = False
    """It gives the robot a new ability, which only its author can vouch for."""

"""What a fix can add to a skillset, or move in it. No fix takes anything away."""

from dataclasses import dataclass

from skillset_ls.languages.skillset.model import Clause, Effect
from skillset_ls.petri.formula import Formula


@dataclass(frozen=True, slots=True)
class AddEffect:
    """To an invariant or an ending that has no effect on that resource yet."""

    clause: Clause
    effect: Effect


@dataclass(frozen=True, slots=True)
class AddInterrupt:
    skill: str
    effects: tuple[Effect, ...]


@dataclass(frozen=True, slots=True)
class AddPrecondition:
    skill: str
    name: str
    guard: Formula


@dataclass(frozen=True, slots=True)
class AddTransition:
    resource: str
    source: str
    target: str


@dataclass(frozen=True, slots=True)
class AddEvent:
    name: str
    guard: Formula | None
    effects: tuple[Effect, ...]


@dataclass(frozen=True, slots=True)
class MoveSkill:
    """To just before an earlier one."""

    skill: str
    before: str


Addition = AddEffect | AddInterrupt | AddPrecondition | AddTransition | AddEvent | MoveSkill


@dataclass(frozen=True, slots=True)
class Remedy:
    """A proposed fix, before it is put into text and verified."""

    title: str
    additions: tuple[Addition, ...]
    changes_design: bool = False
    """It gives the robot a new ability, or narrows a written one, which only its author can vouch for."""

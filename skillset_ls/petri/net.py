"""A plain place/transition net. No two of its places and transitions have the same name."""

from dataclasses import dataclass
from typing import NamedTuple


class Place(NamedTuple):
    name: str
    tokens: int = 0


class Arc(NamedTuple):
    place: str
    weight: int = 1


class Transition(NamedTuple):
    name: str
    inputs: tuple[Arc, ...]
    outputs: tuple[Arc, ...]
    step: str = ""
    """The id of the step that it is a variant of, if any."""


class Priority(NamedTuple):
    """While any of the transitions `higher` can fire, none of `lower` can. Neither is empty."""

    higher: tuple[str, ...]
    lower: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class PetriNet:
    name: str
    places: tuple[Place, ...]
    transitions: tuple[Transition, ...]
    priorities: tuple[Priority, ...] = ()
    impossible_steps: tuple[str, ...] = ()
    """The ids of the steps that have no variant, and so no transition."""

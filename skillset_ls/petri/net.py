"""A plain place/transition net. No two of its places and transitions have the same name."""

from dataclasses import dataclass
from typing import NamedTuple


class Place(NamedTuple):
    name: str
    tokens: int = 0
    page: tuple[str, ...] = ()
    """The pages that it lies in, from the outside in. A lone page around the whole net does not count."""


class Arc(NamedTuple):
    place: str
    weight: int = 1


class Interval(NamedTuple):
    """How long a transition is enabled before it fires."""

    low: int = 0
    high: int | None = None
    """None for infinity, which is always excluded."""
    excludes_low: bool = False
    excludes_high: bool = False


ANY_TIME = Interval()


class Transition(NamedTuple):
    name: str
    inputs: tuple[Arc, ...]
    outputs: tuple[Arc, ...]
    step: str = ""
    """The id of the step that it is a variant of, if any."""
    tests: tuple[Arc, ...] = ()
    """Each needs at least its weight, and takes nothing. In each kind of arc, a place occurs once at most."""
    inhibitors: tuple[Arc, ...] = ()
    """Each needs less than its weight."""
    interval: Interval = ANY_TIME
    page: tuple[str, ...] = ()


class Priority(NamedTuple):
    """While any of the transitions `higher` can fire, none of `lower` can. Neither is empty.

    A net's priorities are closed transitively, and form no cycle.
    """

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
    final_markings: tuple[tuple[Place, ...], ...] = ()
    """Stopping in one of these is no deadlock. Each lists the places that hold tokens."""

    @property
    def is_timed(self) -> bool:
        return any(transition.interval != ANY_TIME for transition in self.transitions)

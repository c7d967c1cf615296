"""A plain place/transition net. No two of its places and transitions have the same name."""

from dataclasses import dataclass, replace
from typing import NamedTuple

PagePath = tuple[str, ...]
"""The pages that a node lies in, from the outside in. A lone page around the whole net does not count."""


class Place(NamedTuple):
    name: str
    tokens: int = 0
    page: PagePath = ()


class Arc(NamedTuple):
    place: str
    weight: int = 1


class Interval(NamedTuple):
    """How long a transition is enabled before it fires."""

    low: int = 0
    high: int | None = None
    """None stands for infinity, which is always excluded."""
    excludes_low: bool = False
    excludes_high: bool = False

    @property
    def is_empty(self) -> bool:
        return self.high is not None and self.high < self.low + (self.excludes_low or self.excludes_high)


ANY_TIME = Interval()


class Transition(NamedTuple):
    """In each kind of arc, a place occurs once at most."""

    name: str
    inputs: tuple[Arc, ...]
    outputs: tuple[Arc, ...]
    step: str = ""
    """The id of the step that it is a variant of, if any."""
    tests: tuple[Arc, ...] = ()
    """A test arc needs at least its weight, and takes nothing."""
    inhibitors: tuple[Arc, ...] = ()
    """An inhibitor arc needs fewer tokens than its weight."""
    interval: Interval = ANY_TIME
    page: PagePath = ()

    @property
    def needs(self) -> tuple[Arc, ...]:
        return self.inputs + self.tests

    @property
    def arcs(self) -> tuple[Arc, ...]:
        return self.inputs + self.outputs + self.tests + self.inhibitors

    @property
    def changes(self) -> dict[str, int]:
        """The tokens that a firing adds to each place that it changes, or takes if negative."""
        changes = {place: -weight for place, weight in self.inputs}
        for place, weight in self.outputs:
            changes[place] = changes.get(place, 0) + weight
        return {place: change for place, change in changes.items() if change}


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
    ends: tuple[tuple[Place, ...], ...] = ()
    """A run is over once the places of one of these hold exactly so many tokens, whatever others hold."""

    @property
    def is_timed(self) -> bool:
        return any(transition.interval != ANY_TIME for transition in self.transitions)

    def flat(self) -> "PetriNet":
        """The same net, with every node on the top page."""
        places = tuple(place._replace(page=()) for place in self.places)
        return replace(self, places=places, transitions=tuple(t._replace(page=()) for t in self.transitions))

    @property
    def has_pages(self) -> bool:
        return any(transition.page for transition in self.transitions)

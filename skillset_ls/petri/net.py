"""A plain place/transition net. No two of its places and transitions have the same name."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from skillset_ls.petri.temporal import Property

UNITS = ("s", "ms", "us")
DEFAULT_UNIT = "ms"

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
    def is_fixed(self) -> bool:
        return self.low == self.high

    @property
    def is_empty(self) -> bool:
        return self.high is not None and self.high < self.low + (self.excludes_low or self.excludes_high)


ANY_TIME = Interval()
AT_ONCE = Interval(0, 0)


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
    stopwatches: tuple[Arc, ...] = ()
    """Its clock runs only while each of these places holds at least the arc's weight."""
    stopwatch_inhibitors: tuple[Arc, ...] = ()
    """Its clock runs only while each of these places holds fewer tokens than the arc's weight."""

    @property
    def needs(self) -> tuple[Arc, ...]:
        return self.inputs + self.tests

    @property
    def arcs(self) -> tuple[Arc, ...]:
        return self.inputs + self.outputs + self.tests + self.inhibitors + self.stopwatch_arcs

    @property
    def stopwatch_arcs(self) -> tuple[Arc, ...]:
        return self.stopwatches + self.stopwatch_inhibitors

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


class Code(NamedTuple):
    """CODE transitions, whose intervals are processor time. A transition is in one such group at most."""

    transitions: tuple[str, ...]
    priority: int
    """A larger one is more urgent."""


class Deadline(NamedTuple):
    """The n-th firing of `end` must come at most `within` after the n-th firing of `start`."""

    start: str
    end: str
    within: int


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
    code: tuple[Code, ...] = ()
    cores: int = 1
    unit: str = DEFAULT_UNIT
    """That of every time in the net: one of `UNITS`."""
    deadlines: tuple[Deadline, ...] = ()
    properties: tuple[Property, ...] = ()
    fairness: tuple[str, ...] = ()
    """The text of each `@fair`, for writers. The properties hold what it means."""

    @property
    def is_timed(self) -> bool:
        return self.is_scheduled or any(t.interval != ANY_TIME or t.stopwatch_arcs for t in self.transitions)

    @property
    def is_scheduled(self) -> bool:
        return bool(self.code or self.deadlines)

    @property
    def needs_scheduler(self) -> bool:
        """Whether it is timed in a way that linear state classes cannot express."""
        has_stopwatches = any(t.stopwatch_arcs for t in self.transitions)
        return self.is_scheduled or has_stopwatches or (bool(self.priorities) and self.is_timed)

    @property
    def code_priorities(self) -> dict[str, int]:
        """The priority of each CODE transition."""
        return {name: group.priority for group in self.code for name in group.transitions}

    def flat(self) -> "PetriNet":
        """The same net, with every node on the top page."""
        places = tuple(place._replace(page=()) for place in self.places)
        return replace(self, places=places, transitions=tuple(t._replace(page=()) for t in self.transitions))

    @property
    def has_pages(self) -> bool:
        return any(transition.page for transition in self.transitions)

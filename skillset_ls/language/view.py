"""A model's net as something to draw and to step through. None of it needs a state space."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Literal, NamedTuple, Protocol

from skillset_ls.petri.net import PetriNet
from skillset_ls.text.spans import Span


class TransitionGroup(NamedTuple):
    """Transitions that are shown or hidden together, such as those of one skill."""

    id: str
    label: str
    kind: str


class DrawnPlace(NamedTuple):
    id: str
    label: str
    group: str
    tokens: int
    span: Span | None


class DrawnTransition(NamedTuple):
    id: str
    label: str
    step: str
    part: str
    forced: bool
    dead: bool
    span: Span | None


class DrawnArc(NamedTuple):
    place: str
    transition: str
    kind: Literal["in", "out", "read", "inhibit"]
    weight: int = 1


class Omitted(NamedTuple):
    """A step with more variants than are drawn."""

    step: str
    label: str
    how_many: str


class Drawing(NamedTuple):
    shown: Collection[str]
    near: Collection[str]
    """The hidden parts that share a place with those shown."""
    places: Sequence[DrawnPlace]
    transitions: Sequence[DrawnTransition]
    arcs: Sequence[DrawnArc]
    omitted: Sequence[Omitted] = ()
    missing: Sequence[Hashable] = ()
    """The facts that it would take to tell which transitions are dead."""


class Row(NamedTuple):
    """One line of a state, in the user's terms."""

    name: str
    value: str
    kind: Literal["resource", "skill", "task", "place"]
    active: bool = False


class Choice(NamedTuple):
    step: str
    description: str
    part: str
    span: Span | None


class Frame(NamedTuple):
    fired: Choice | None
    """None in the initial state."""
    transition: str | None
    marking: Mapping[str, int]
    rows: Sequence[Row]
    enabled: Sequence[Choice]


class NetView(Protocol):
    """Of one model."""

    @property
    def groups(self) -> Sequence[TransitionGroup]: ...

    def groups_for_cursor(self, offset: int | None) -> Collection[str]:
        """The parts to show first, for a cursor there."""

    def groups_for_trace(self, steps: Sequence[str]) -> Collection[str]:
        """The parts to show first, for a trace."""

    def drawing(self, parts: Collection[str], steps: Sequence[str]) -> Drawing:
        """Has the transitions that `steps` fire as well."""

    def frames(self, steps: Sequence[str]) -> Sequence[Frame]:
        """The initial state, and the state after each step. They stop before a step that cannot fire."""

    def exported_net(self) -> PetriNet | None:
        """As `export` gives it; None if that takes a check first. May raise `TooManyTransitions`."""


class ViewableModel(NamedTuple):
    """A model with no error."""

    model: int
    """Its index in a report."""
    name: str
    extent: Span

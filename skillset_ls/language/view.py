"""A model's net as something to draw and to step through. None of it needs a state space.

Field names are those of the editor's protocol, in which a `part` is the id of a `TransitionGroup`.
"""

from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Literal, NamedTuple, Protocol

from skillset_ls.petri.net import PetriNet
from skillset_ls.text.spans import Span

MOST_VARIANTS = 8
"""How many of the transitions that a step unfolds to are drawn or listed."""


class Firing(NamedTuple):
    """How many transitions a step unfolds to, and whether each of the first ones can fire."""

    variant_count: int
    can_fire: tuple[bool, ...]


class TransitionGroup(NamedTuple):
    """Transitions that are shown or hidden together, such as those of one skill."""

    id: str
    label: str
    kind: str
    stage: int = 1
    """Nearly every group can be near every other, so a drawing widens by those of the least stage."""

    @property
    def title(self) -> str:
        """A label of several words says by itself what it is."""
        return self.label if " " in self.label else f"{self.kind} {self.label}"


Position = tuple[float, float]
"""In the coordinates that the author gave the page. `y` grows downwards."""


class DrawnPlace(NamedTuple):
    id: str
    label: str
    group: str
    tokens: int
    span: Span | None
    owner: str | None = None
    """The id of the `TransitionGroup` whose own place this is. None if it is shared."""
    at: Position | None = None


class DrawnTransition(NamedTuple):
    id: str
    label: str
    step: str
    part: str
    forced: bool
    dead: bool
    span: Span | None
    page: str = ""
    """In a graph, its page's title. That of a place is its `group`."""
    at: Position | None = None
    interval: str = ""


class DrawnArc(NamedTuple):
    place: str
    transition: str
    kind: Literal["in", "out", "read", "inhibit", "stopwatch", "stopwatch-inhibit"]
    weight: int = 1
    bends: Sequence[Position] = ()
    """From the place to the transition."""


class Omitted(NamedTuple):
    """A step with more variants than are drawn."""

    step: str
    label: str
    how_many: str


class Drawing(NamedTuple):
    shown: Collection[str]
    near: Collection[str]
    """The hidden groups that share a place with those shown."""
    places: Sequence[DrawnPlace]
    transitions: Sequence[DrawnTransition]
    arcs: Sequence[DrawnArc]
    omitted: Sequence[Omitted] = ()
    missing: Sequence[Hashable] = ()
    """The facts that it would take to tell which transitions are dead."""
    style: Literal["cards", "graph"] = "cards"
    """Cards suit places that are the values of variables. A graph is of circles and bars."""


class Row(NamedTuple):
    """One line of a state, in the user's terms."""

    name: str
    value: str
    kind: str
    """A noun for what `name` names."""
    active: bool = False
    idle: bool = False
    """It is of no interest just now, so it is greyed and listed last."""
    stuck: str = ""
    """If it can never move on, words that say so after its value, such as `for good`."""


class Choice(NamedTuple):
    """A step that the user can fire."""

    step: str
    description: str
    part: str
    span: Span | None


class Frame(NamedTuple):
    """One state of a run."""

    fired: Choice | None
    """None in the initial state."""
    transition: str | None
    marking: Mapping[str, int]
    rows: Sequence[Row]
    enabled: Sequence[Choice]
    stuck: Sequence[str] = ()
    """In a run's last frame, the places whose tokens can never move on, and transitions that wait in vain."""
    is_end: bool = False
    """The run ends here as it is meant to."""


class NetView(Protocol):
    """The net of one model."""

    @property
    def groups(self) -> Sequence[TransitionGroup]: ...

    def groups_for_cursor(self, offset: int | None) -> Collection[str]:
        """The groups to show first, for a cursor there."""

    def groups_for_trace(self, steps: Sequence[str]) -> Collection[str]:
        """The groups to show first, for a trace."""

    def drawing(self, groups: Collection[str], steps: Sequence[str]) -> Drawing:
        """The transitions of these groups, and those that `steps` fire."""

    def frames(self, steps: Sequence[str]) -> Sequence[Frame]:
        """The initial state, and the state after each step. They stop before a step that cannot fire."""

    def exported_net(self) -> PetriNet | None:
        """The net as `export` gives it; None if that takes a check first. May raise `TooManyTransitions`."""


class ViewableModel(NamedTuple):
    """A model with no error, with its index in a report."""

    model: int
    name: str
    extent: Span

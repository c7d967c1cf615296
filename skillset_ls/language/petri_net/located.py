"""A net, and where its nodes and pages stand in the text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from skillset_ls.petri.net import PagePath, PetriNet
from skillset_ls.text.spans import Span

NetKind = Literal["plan", "workflow"]


class Site(NamedTuple):
    span: Span
    """The name or the id in the declaration."""
    extent: Span
    """The whole declaration."""
    label: str = ""
    """The user's name. The name in the net differs where this one is not unique."""
    mentions: Sequence[Span] = ()
    """Wherever else the text names it."""
    id: str = ""
    """What the text calls a node where it refers to it."""
    event: str = ""
    """What a transition's firing means, where the net was made from another language."""


class DirectiveSite(NamedTuple):
    span: Span
    """From the `@` to the last word."""
    number: Span
    """The priority of a `@code`, or the time of a `@deadline`."""


class Point(NamedTuple):
    """In the drawing tool's units, which are about pixels. `y` grows downwards."""

    x: float
    y: float


@dataclass(frozen=True, slots=True)
class LocatedNet:
    net: PetriNet
    is_valid: bool
    """Whether it was read with no error. Any other net may lack something, and must not be checked."""
    site: Site
    nodes: Mapping[str, Site]
    """The places and the transitions, by their names in the net."""
    pages: Mapping[PagePath, Site]
    positions: Mapping[str, Point] = field(default_factory=dict)
    """The centre of each node that the file places. Each page has coordinates of its own."""
    bends: Mapping[tuple[str, str], Sequence[Point]] = field(default_factory=dict)
    """The points between the ends of each bent arc, by its source and target.

    A test or inhibitor arc has the place as its source.
    """
    kind: NetKind | None = None
    """The kind of net that it was taken for, if that says where it ends."""
    implied_ends: Sequence[str] = ()
    """The places that it ends in for that reason."""
    code: Sequence[DirectiveSite] = ()
    """In the order of `net.code`. So it is with `deadlines` and `properties`."""
    deadlines: Sequence[DirectiveSite] = ()
    properties: Sequence[Span] = ()
    bounds: Mapping[str, Sequence[Span]] = field(default_factory=dict)
    """Where each bound of a transition's interval is written."""


class NodeAtCursor(NamedTuple):
    name: str
    site: Site
    span: Span
    """The mention or the declaration that the cursor is on."""


def node_at(located: LocatedNet, offset: int, *, inside: bool = False) -> NodeAtCursor | None:
    """With `inside`, anywhere in a declaration will do."""
    for name, site in located.nodes.items():
        for span in (site.span, *site.mentions):
            if span.start <= offset <= span.end:
                return NodeAtCursor(name, site, span)
    for name, site in located.nodes.items() if inside else ():
        if site.extent.start <= offset < site.extent.end:
            return NodeAtCursor(name, site, site.extent)
    return None

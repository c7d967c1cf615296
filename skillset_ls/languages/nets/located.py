"""A net, and where its parts stand in the text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from skillset_ls.petri.net import PetriNet
from skillset_ls.text.spans import Span

PagePath = tuple[str, ...]


class Site(NamedTuple):
    span: Span
    """Of the name or the id, where it is declared."""
    extent: Span
    """The whole declaration."""
    label: str = ""
    """The user's name. The name in the net differs where this one is not unique."""
    mentions: Sequence[Span] = ()
    """Wherever else the text names it."""


@dataclass(frozen=True, slots=True)
class LocatedNet:
    net: PetriNet
    sound: bool
    """It was read in full, with no error. Any other net may lack a part, and must not be checked."""
    site: Site
    places: Mapping[str, Site]
    transitions: Mapping[str, Site]
    arcs: Mapping[tuple[str, str], Span]
    """By the names of source and target."""
    pages: Mapping[PagePath, Site]


class Comment(NamedTuple):
    body: str
    offset: int
    """Of the body."""
    span: Span
    """With its delimiters."""

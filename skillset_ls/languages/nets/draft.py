"""A net while it is being read, in either format."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from skillset_ls.language.petri_net.located import LocatedNet, NetKind, Point, Site
from skillset_ls.languages.nets.priorities import closed_priorities
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.petri.naming import unused_name
from skillset_ls.petri.net import ANY_TIME, Arc, Interval, PagePath, PetriNet, Place, Priority, Transition
from skillset_ls.text.spans import Span

ArcKind = Literal["in", "out", "test", "inhibitor"]


class Comment(NamedTuple):
    body: str
    offset: int
    """Where the body starts in the text."""
    span: Span
    """The whole comment, with its delimiters."""


@dataclass(eq=False, slots=True)
class Node:
    id: str
    label: str
    is_place: bool
    span: Span
    extent: Span
    page: PagePath = ()
    mentions: list[Span] = field(default_factory=list)
    tokens: int = 0
    interval: Interval = ANY_TIME
    arcs: dict[ArcKind, dict["Node", int]] = field(default_factory=dict)
    """The weights of a transition's arcs, by kind and place. A place has none."""
    position: Point | None = None


def point(x: str, y: str) -> Point | None:
    try:
        read = Point(float(x), float(y))
    except ValueError:
        return None
    return read if all(map(math.isfinite, read)) else None


class Draft:
    def __init__(self, problems: Problems, site: Site, *, earlier_errors: int) -> None:
        """`earlier_errors` is how many of the problems so far do not count against this net."""
        self.problems = problems
        self.site = site
        self.nodes: list[Node] = []
        self.pages: dict[PagePath, Site] = {}
        self.priorities: list[tuple[Sequence[Node], Sequence[Node], Span]] = []
        self.final_markings: list[dict[Node, int]] = []
        self.ends: list[dict[Node, int]] = []
        self.bends: dict[tuple[Node, Node], Sequence[Point]] = {}
        self.kind: NetKind | None = None
        self.implied_ends: list[Node] = []
        self._earlier_errors = earlier_errors

    @property
    def places(self) -> list[Node]:
        return [node for node in self.nodes if node.is_place]

    @property
    def transitions(self) -> list[Node]:
        return [node for node in self.nodes if not node.is_place]

    def places_called(self, name: str) -> Sequence[Node]:
        """Those that the user's name or id may mean. All nodes must have been read."""
        return self._by_name.get((True, name), ())

    def transitions_called(self, name: str) -> Sequence[Node]:
        return self._by_name.get((False, name), ())

    @cached_property
    def _by_name(self) -> dict[tuple[bool, str], list[Node]]:
        """A name that only one node has goes before an id, and an id before a name that several share."""
        named: dict[tuple[bool, str], list[Node]] = {}
        for node in self.nodes:
            named.setdefault((node.is_place, node.label), []).append(node)
        for node in self.nodes:
            if len(named.get((node.is_place, node.id), ())) != 1:
                named[node.is_place, node.id] = [node]
        return named

    def connect(self, place: Node, transition: Node, kind: ArcKind, weight: int, span: Span) -> None:
        """Of two like arcs the weights add up, or the stricter test stays."""
        if not weight:
            if kind == "inhibitor":
                self.problems.refuse("Inhibitor arcs of weight 0", span, "Tools differ on what they mean.")
            return
        arcs = transition.arcs.setdefault(kind, {})
        if old := arcs.get(place):
            weight = {"test": max(old, weight), "inhibitor": min(old, weight)}.get(kind, old + weight)
        arcs[place] = self.problems.limited(weight, span)

    def rank(self, levels: Mapping[int, Sequence[Node]]) -> None:
        """The transitions of each level get priority over those of all lower ones."""
        for lower, higher in pairwise(sorted(levels)):
            self.priorities.append((levels[higher], levels[lower], levels[higher][0].span))

    def restrict(self, transition: Node, interval: Interval, span: Span) -> None:
        both = transition.interval, interval
        low, excludes_low = max((each.low, each.excludes_low) for each in both)
        ends = [(each.high, not each.excludes_high) for each in both if each.high is not None]
        high, includes_high = min(ends) if ends else (None, True)
        if (shared := Interval(low, high, excludes_low, not includes_high)).is_empty:
            fault = "is empty" if both[0] == ANY_TIME else "shares no instant with its earlier one"
            self.problems.malformed(f"The interval of '{transition.label}' {fault}.", span)
        else:
            transition.interval = shared

    def finished(self) -> LocatedNet:
        names = _unique_names(self.nodes)
        places, transitions = self.places, self.transitions
        rules = [
            (Priority(tuple(names[t] for t in higher), tuple(names[t] for t in lower)), span)
            for higher, lower, span in self.priorities
            if higher and lower
        ]
        net = PetriNet(
            self.site.label,
            tuple(Place(names[p], p.tokens, p.page) for p in places),
            tuple(_transition(t, names) for t in transitions),
            closed_priorities(rules, [names[t] for t in transitions], self.problems),
            final_markings=tuple(
                tuple(Place(names[p], tokens) for p, tokens in marking.items() if tokens)
                for marking in self.final_markings
            ),
            ends=tuple(tuple(Place(names[p], tokens) for p, tokens in end.items()) for end in self.ends),
        )
        if rules and net.is_timed:
            advice = "Remove the priorities or the intervals."
            self.problems.refuse("Priorities in a timed net", rules[0][1], advice)
        return LocatedNet(
            net,
            self.problems.count == self._earlier_errors,
            self.site,
            {names[n]: Site(n.span, n.extent, n.label, n.mentions, n.id) for n in (*places, *transitions)},
            self.pages,
            {names[node]: node.position for node in self.nodes if node.position},
            {(names[source], names[target]): points for (source, target), points in self.bends.items()},
            self.kind,
            [names[place] for place in self.implied_ends],
        )


def _transition(node: Node, names: dict[Node, str]) -> Transition:
    def arcs(kind: ArcKind) -> tuple[Arc, ...]:
        return tuple(Arc(names[place], weight) for place, weight in node.arcs.get(kind, {}).items())

    return Transition(
        names[node], arcs("in"), arcs("out"), "", arcs("test"), arcs("inhibitor"), node.interval, node.page
    )


def _unique_names(nodes: Sequence[Node]) -> dict[Node, str]:
    uses = Counter(node.label for node in nodes)
    names = {node: node.label for node in nodes if uses[node.label] == 1}
    taken = set(names.values())
    # Transitions choose first, since traces name them.
    for node in sorted((node for node in nodes if node not in names), key=lambda node: node.is_place):
        names[node] = unused_name(node.id, taken)
        taken.add(names[node])
    return names

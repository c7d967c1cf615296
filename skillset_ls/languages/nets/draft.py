"""A net while it is being read, in either format."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import UNKNOWN_NAME, UNSUPPORTED
from skillset_ls.language.petri_net.located import DirectiveSite, LocatedNet, NetKind, Point, Site
from skillset_ls.languages.nets.priorities import closed_priorities
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.petri.naming import unused_name
from skillset_ls.petri.net import (
    ANY_TIME,
    DEFAULT_UNIT,
    Arc,
    Code,
    Deadline,
    Interval,
    PagePath,
    PetriNet,
    Place,
    Priority,
    Transition,
)
from skillset_ls.petri.temporal import EveryRun, Now, Property
from skillset_ls.syntax.spelling import closest
from skillset_ls.text.english import did_you_mean, quote
from skillset_ls.text.spans import Span

ArcKind = Literal["in", "out", "test", "inhibitor", "stopwatch", "stopwatch-inhibitor"]
_STRICTER = {"test": max, "stopwatch": max, "inhibitor": min, "stopwatch-inhibitor": min}


class Comment(NamedTuple):
    body: str
    offset: int
    """Where the body starts in the text."""
    span: Span
    """The whole comment, with its delimiters."""


class Directive(NamedTuple):
    """A line of a comment that starts with `@`."""

    name: str
    """The directive's name, without the `@`."""
    span: Span
    """The name, with the `@`."""
    argument: str
    """The rest of the line. It starts at the end of `span`."""
    comment: Span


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
    bounds: list[Span] = field(default_factory=list)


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
        self.code: list[tuple[Sequence[Node], int, DirectiveSite]] = []
        self.deadlines: list[tuple[Node, Node, int, DirectiveSite]] = []
        self.properties: list[tuple[Property, Span]] = []
        self.fairness: list[Property] = []
        self.cores = 1
        self.unit = DEFAULT_UNIT
        self.stated: dict[Node | str, Span] = {}
        """Where each thing is said that a net may say only once: a setting, or a transition's priority."""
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

    def node_called(
        self, name: str, span: Span, *, is_place: bool, problems: Problems | None = None
    ) -> Node | None:
        """The node that a directive names at `span`. If there is not exactly one, that is an error."""
        nodes, problems = self._by_name.get((is_place, name), ()), problems or self.problems
        if len(nodes) == 1:
            nodes[0].mentions.append(span)
            return nodes[0]
        kind, other = ("place", "transition") if is_place else ("transition", "place")
        guess = None
        if nodes:
            message = f"{quote(name)} is the name of {len(nodes)} {kind}s. Give the id of one."
        elif (not is_place, name) in self._by_name:
            message = f"{quote(name)} is a {other}, but a {kind} is needed here."
        else:
            names = (each for of_place, each in self._by_name if of_place == is_place and each.isidentifier())
            guess = None if problems.is_full else closest(name, names)
            message = f"The net has no {kind} {quote(name)}." + did_you_mean(guess)
        problems.error(UNKNOWN_NAME, message, span, suggestion=guess)
        return None

    @cached_property
    def names(self) -> dict[Node, str]:
        """What each node is called in the finished net. All nodes must have been read."""
        return _unique_names(self.nodes)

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
            if kind in ("inhibitor", "stopwatch-inhibitor"):
                self.problems.refuse("Inhibitor arcs of weight 0", span, "Tools differ on what they mean.")
            return
        arcs = transition.arcs.setdefault(kind, {})
        if old := arcs.get(place):
            weight = _STRICTER[kind](old, weight) if kind in _STRICTER else old + weight
        arcs[place] = self.problems.limited(weight, span)

    def rank(self, levels: Mapping[int, Sequence[Node]]) -> None:
        """The transitions of each level get priority over those of all lower ones."""
        for lower, higher in pairwise(sorted(levels)):
            self.priorities.append((levels[higher], levels[lower], levels[higher][0].span))

    def restrict(self, transition: Node, interval: Interval, span: Span, bounds: Sequence[Span]) -> None:
        transition.bounds += bounds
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
        names = self.names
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
            code=tuple(Code(tuple(names[t] for t in group), priority) for group, priority, _ in self.code),
            cores=self.cores,
            unit=self.unit,
            deadlines=tuple(Deadline(names[a], names[b], within) for a, b, within, _ in self.deadlines),
            fairness=tuple(each.text for each in self.fairness),
        )
        net = replace(net, properties=tuple(self._completed(*each, net) for each in self.properties))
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
            [site for *_, site in self.code],
            [site for *_, site in self.deadlines],
            [span for _, span in self.properties],
            {names[t]: t.bounds for t in transitions if t.bounds},
        )

    def _completed(self, prop: Property, span: Span, net: PetriNet) -> Property:
        """An LTL property gets the fairness that it assumes. An error in that costs it its verdict."""
        if not isinstance(prop.formula, EveryRun):
            return prop
        if net.is_timed:
            message = "'ltl' and 'leads to' need an untimed net. In a timed one, use '@deadline' or CTL."
            self.problems.add_harmless(
                [Finding(UNSUPPORTED, message, span, subject=prop.text, spares_model=True)]
            )
        fairness = tuple(each.formula.condition for each in self.fairness if isinstance(each.formula, Now))
        is_sound = not net.is_timed and len(fairness) == len(self.fairness)
        return prop._replace(formula=replace(prop.formula, fairness=fairness) if is_sound else None)


def _transition(node: Node, names: dict[Node, str]) -> Transition:
    def arcs(kind: ArcKind) -> tuple[Arc, ...]:
        return tuple(Arc(names[place], weight) for place, weight in node.arcs.get(kind, {}).items())

    return Transition(
        names[node],
        arcs("in"),
        arcs("out"),
        "",
        arcs("test"),
        arcs("inhibitor"),
        node.interval,
        node.page,
        arcs("stopwatch"),
        arcs("stopwatch-inhibitor"),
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

"""A net's markings as decision diagrams, with its places in one order."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from skillset_ls.engine.effort import Effort
from skillset_ls.engine.markings.space import MarkingSpace, Ranges, Run, Transitions
from skillset_ls.engine.symbolic.markings.forest import EMPTY, Forest, Node, Path
from skillset_ls.engine.symbolic.markings.saturation import ANYWHERE, Event, Saturation
from skillset_ls.engine.symbolic.markings.steps import Link, Rivals, Steps, ranges_of
from skillset_ls.petri.firing import Marking, TokenGame

# Breadth-first rings can be far larger than the whole set. Past this, a run is no longer a shortest one.
_MOST_RING_WORK = 3_000_000
_STOP_BATCH = 24


@dataclass(frozen=True, slots=True)
class Diagram:
    forest: Forest
    node: Node

    def __bool__(self) -> bool:
        return self.node != EMPTY

    def __and__(self, other: "Diagram") -> "Diagram":
        return Diagram(self.forest, self.forest.intersection(self.node, other.node))

    def __or__(self, other: "Diagram") -> "Diagram":
        return Diagram(self.forest, self.forest.union(self.node, other.node))

    def __sub__(self, other: "Diagram") -> "Diagram":
        return Diagram(self.forest, self.forest.difference(self.node, other.node))


class _Direction:
    """Some way to fire the transitions: forwards, backwards, or only as a test of whether they can."""

    def __init__(self, forest: Forest, steps: Steps, links: Sequence[list[Link]], rivals: list[int]) -> None:
        self._forest, self._steps, self._links = forest, steps, links
        self._events = [
            Event(min(own)[0] if own else 0, steps.chain(own), above)
            for own, above in zip(links, rivals, strict=True)
        ]
        self._plain = Saturation(forest, steps)
        self._saturations: dict[Transitions, Saturation] = {}

    def extent(self, transition: int) -> tuple[int, int]:
        """The transition's number of places, and its lowest level."""
        return len(self._links[transition]), max((link.level for link in self._links[transition]), default=0)

    def once(self, node: Node, by: Transitions, within: Node = ANYWHERE) -> Node:
        firings = ((self._events[t].chain, self._events[t].rivals) for t in self._chosen(by))
        return self._plain.image(node, self._steps.step(0, firings), within)

    def filtered(self, node: Node, links: Sequence[Link], rivals: int = 0) -> Node:
        return self._plain.image(node, self._steps.step(0, [(self._steps.chain(links), rivals)]))

    def possible(self, root: Node) -> set[int]:
        """The transitions that can fire. Where no rival can, the levels above a transition need no visit."""
        layers: dict[int, list[list[Node]]] = {}
        found = set()
        for transition, (top, chain, rivals) in enumerate(self._events):
            if rivals not in layers:
                free = self.filtered(root, (), rivals) if rivals else root
                layers[rivals] = self._forest.layers(free) or [[free]]
            step = self._steps.step(top, [(chain, 0)])
            if layers[rivals] != [[EMPTY]] and any(
                self._plain.can_fire(n, step) for n in layers[rivals][top]
            ):
                found.add(transition)
        return found

    def closure(self, node: Node, by: Transitions, within: Node) -> Node:
        return self.saturation(by).image(node, self._steps.step(0), within)

    def saturation(self, by: Transitions) -> Saturation:
        if by not in self._saturations:
            events = (self._events[t] for t in self._chosen(by) if any(k.change for k in self._links[t]))
            self._saturations[by] = Saturation(self._forest, self._steps, events)
        return self._saturations[by]

    def _chosen(self, by: Transitions) -> Iterable[int]:
        return range(len(self._events)) if by is None else by


class DiagramSpace(MarkingSpace[Diagram]):
    """`reachable` is the whole truth once `explore` has returned, if nothing is `overflowing`."""

    def __init__(
        self, game: TokenGame, order: Sequence[int], caps: Mapping[int, int], effort: Effort
    ) -> None:
        """No transition fires where it would fill a place beyond its cap."""
        self.game, self.order, self._caps = game, order, caps
        self.budget = self._effort = effort
        self._levels = {place: level for level, place in enumerate(order)}
        self.forest = Forest(effort)
        self._rivals = Rivals(game, self._levels)
        masks = {above: self._rivals.at_top(above) for above in {rule.above for rule in game.rules}}
        self._above = [masks[rule.above] for rule in game.rules]
        self._forward = self._direction(self._capped)
        self.nothing = self._set(EMPTY)
        self.reachable = self.initial = self._set(self.forest.only(self._path(game.initial)))
        self._rings: dict[tuple[Node, Node, Transitions], list[Node]] = {}
        self._ring_work = 0

    def explore(self) -> None:
        self.reachable = self.after_any(self.initial)

    @cached_property
    def _backward(self) -> _Direction:
        return self._direction(lambda _, link: link, backward=True)

    @cached_property
    def _testing(self) -> _Direction:
        return self._direction(lambda _, link: link._replace(change=0))

    def overflowing(self) -> dict[int, tuple[int, Diagram]]:
        """Each place whose cap is too low, with a transition that shows it and where it does."""
        found: dict[int, tuple[int, Diagram]] = {}
        for transition, rule in enumerate(self.game.rules):
            for place, change in rule.changes:
                room = self._caps.get(place, math.inf) - change
                if place not in found and self._peaks[place] > room:
                    full = self.having(self.reachable, {place: (int(room) + 1, math.inf)})
                    if where := self.enabling(full, frozenset([transition])):
                        found[place] = transition, where
        return found

    @cached_property
    def _peaks(self) -> dict[int, int]:
        layers = zip(self.order, self.forest.layers(self.reachable.node), strict=True)
        return {place: max(self.forest.edges[node][0][-1] for node in layer) for place, layer in layers}

    def count(self, markings: Diagram) -> int:
        return self.forest.count(markings.node)

    def weighted_count(self, weight: Callable[[int, int], int]) -> int:
        """Each reachable marking counts as the product of `weight(place, tokens)`."""
        return self.forest.count(self.reachable.node, lambda level, n: weight(self.order[level], n))

    def most_tokens(self) -> int:
        return max(self._peaks.values(), default=0)

    def pick(self, markings: Diagram) -> Marking:
        return self._marking(self.forest.pick(markings.node))

    def only(self, marking: Marking) -> Diagram:
        return self._set(self.forest.only(self._path(marking))) & self.reachable

    def having(self, markings: Diagram, ranges: Ranges) -> Diagram:
        links = [Link(self._levels[place], *span, 0) for place, span in ranges.items()]
        return self._set(self._testing.filtered(markings.node, links))

    def enabling(self, markings: Diagram, transitions: Transitions) -> Diagram:
        return self._set(self._testing.once(markings.node, transitions))

    def firing_in(self, markings: Diagram) -> set[int]:
        return self._testing.possible(markings.node)

    def stopped(self) -> Diagram:
        # All at once, the ways in which transitions are half enabled could multiply.
        transitions = sorted(range(len(self.game.rules)), key=self._testing.extent)
        node = self.reachable.node
        for first in range(0, len(transitions), _STOP_BATCH):
            node = self._testing.filtered(
                node, (), self._rivals.at_top(transitions[first : first + _STOP_BATCH])
            )
        return self._set(node)

    def after(self, markings: Diagram, by: Transitions = None) -> Diagram:
        return self._set(self._forward.once(markings.node, by))

    def before(self, markings: Diagram, by: Transitions = None) -> Diagram:
        return self._set(self._backward.once(markings.node, by, self.reachable.node))

    def after_any(self, markings: Diagram, within: Diagram | None = None, by: Transitions = None) -> Diagram:
        return self._set(self._forward.closure(markings.node, by, _room(markings, within)))

    def before_any(self, markings: Diagram, within: Diagram | None = None, by: Transitions = None) -> Diagram:
        room = self.reachable if within is None else within | markings
        return self._set(self._backward.closure(markings.node, by, room.node))

    def run(
        self, sources: Diagram, target: Diagram, within: Diagram | None = None, by: Transitions = None
    ) -> Run:
        room = _room(sources, within)
        if rings := self._rings_to(target.node, sources.node, room, by):
            markings = self._back_through(rings, target.node, by)
        else:
            end = self.forest.pick((target & self.after_any(sources, within, by)).node)
            paths = self._forward.saturation(by).history(sources.node, end, room)
            first = next(i for i, path in enumerate(paths) if self.forest.holds(target.node, path))
            markings = [self._marking(path) for path in paths[: first + 1]]
        return Run(markings[0], self.game.named(self._straight_through(markings, by)))

    def _rings_to(self, target: Node, sources: Node, room: Node, by: Transitions) -> list[Node] | None:
        """The markings within 0, 1, 2 and more firings, up to the first set that meets the target."""
        forest, rings = self.forest, self._rings.setdefault((sources, room, by), [sources])
        before = self._effort.done
        with self._effort.at_most(_MOST_RING_WORK - self._ring_work):
            while not forest.intersection(rings[-1], target):
                rings.append(forest.union(rings[-1], self._forward.once(rings[-1], by, room)))
        self._ring_work += self._effort.done - before
        last = bisect_left(rings, True, key=lambda ring: bool(forest.intersection(ring, target)))
        return rings[: last + 1] if last < len(rings) else None

    def _back_through(self, rings: list[Node], target: Node, by: Transitions) -> list[Marking]:
        game = self.game
        markings = [self._marking(self.forest.pick(self.forest.intersection(rings[-1], target)))]
        for ring in reversed(rings[:-1]):
            for transition in range(len(game.rules)) if by is None else sorted(by):
                rule = game.rules[transition]
                source = rule.fired(markings[-1], -1)
                is_near = rule.is_enabled(source) and self.forest.holds(ring, self._path(source))
                if is_near and transition in game.enabled(source):
                    markings.append(source)
                    break
        return markings[::-1]

    def _straight_through(self, markings: Sequence[Marking], by: Transitions) -> Iterator[int]:
        """The firings along these markings, which skip ahead wherever they can."""
        latest = {marking: index for index, marking in enumerate(markings)}
        index = latest[markings[0]]
        while index < len(markings) - 1:
            self._effort.spend()
            moves = [move for move in self.game.successors(markings[index]) if by is None or move[0] in by]
            transition, marking = max(moves, key=lambda move: latest.get(move[1], -1))
            index = latest[marking]
            yield transition

    def _direction(self, adapt: Callable[[int, Link], Link], *, backward: bool = False) -> _Direction:
        links = []
        for rule in self.game.rules:
            self._effort.spend()
            changes, ranges = dict(rule.changes), ranges_of(rule).items()
            links.append([adapt(p, Link(self._levels[p], *span, changes.get(p, 0))) for p, span in ranges])
        steps = Steps(self._rivals, self._effort, backward=backward)
        return _Direction(self.forest, steps, links, self._above)

    def _capped(self, place: int, link: Link) -> Link:
        return link._replace(most=min(link.most, self._caps.get(place, math.inf) - link.change))

    def _set(self, node: Node) -> Diagram:
        return Diagram(self.forest, node)

    def _path(self, marking: Marking) -> Path:
        return tuple(map(marking.__getitem__, self.order))

    def _marking(self, path: Path) -> Marking:
        return tuple([path[self._levels[place]] for place in range(len(path))])


def _room(start: Diagram, within: Diagram | None) -> Node:
    return ANYWHERE if within is None else (within | start).node

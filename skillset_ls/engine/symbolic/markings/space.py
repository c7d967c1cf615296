"""The markings that a net reaches with counters of given sizes."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.engine.explicit.random_runs import run_into
from skillset_ls.engine.symbolic.clusters import Moves
from skillset_ls.engine.symbolic.diagrams import States
from skillset_ls.engine.symbolic.markings.counters import Counters, SymbolicTransition
from skillset_ls.engine.symbolic.markings.orders import places_of
from skillset_ls.petri.firing import Firings, Marking, TokenGame

# Breadth-first rings can be far larger than the whole set. Past this, a trace is no longer a shortest one.
_MOST_RING_WORK = 4_000_000


class Strategy(NamedTuple):
    order: Sequence[str]
    cluster_scale: int


class MarkingSpace:
    """`reachable` is the whole truth once `explore` has returned, if nothing is `overflowing`."""

    def __init__(self, game: TokenGame, widths: Sequence[int], strategy: Strategy, budget: Budget) -> None:
        self.strategy = strategy
        self.game = game
        ordered = {place: widths[game.numbers[place]] for place in strategy.order}
        self.counters = counters = Counters(game.places, ordered, budget)
        outranking: dict[frozenset[int], tuple[States, set[str]]] = {}
        self.firings = []
        for name, rule in zip(game.transitions, game.rules, strict=True):
            counters.spend()
            if rule.above not in outranking:
                higher = [game.rules[other] for other in sorted(rule.above)]
                places = {place for other in higher for place in places_of(game, other)}
                outranking[rule.above] = counters.union(map(counters.enabling, higher)), places
            outranked, places = outranking[rule.above]
            self.firings.append(
                SymbolicTransition(name, rule, outranked, places.union(places_of(game, rule)), counters)
            )
        self.moves = Moves(self.firings, counters, strategy.cluster_scale)
        self.reachable = self.initial = counters.only(game.initial)
        self._layers, self._ring, self._ring_work = [self.initial], self.initial, 0

    def explore(self) -> None:
        """Finds the reachable markings. If an earlier call was broken off, it resumes there."""
        for grown in self.moves.growing(self.reachable):
            self.reachable = grown

    def overflowing(self) -> dict[int, tuple[SymbolicTransition, States]]:
        """Each place whose counter is too small, with a transition that shows it and where it does."""
        sets = {
            (place, firing): (firing.enabled & ~self.counters.room_for(place, delta), firing.reads)
            for firing in self.firings
            for place, delta in firing.rule.changes
            if delta > 0
        }
        met = self.counters.meeting(self.reachable, sets)
        return {place: (firing, sets[place, firing][0]) for place, firing in sets if (place, firing) in met}

    def never_enabled(self, markings: States) -> list[str]:
        met = self.counters.meeting(markings, {f.id: (f.enabled, f.reads) for f in self.firings})
        return [firing.id for firing in self.firings if firing.id not in met]

    def stopped(self) -> States:
        markings = self.reachable
        depth = self.counters.position.__getitem__
        for firing in sorted(self.firings, key=lambda f: max(map(depth, f.reads), default=0)):
            self.counters.spend()
            markings &= ~firing.enabled
        return markings

    def trace_to(self, target: States) -> Firings:
        """`target` must hold a reachable marking."""

        def is_goal(marking: Marking) -> bool:
            return bool(self.counters.only(marking) & target)

        if (trace := self.shortest_trace_to(target)) is not None:
            return trace
        run = run_into(self.game, is_goal, self.counters.budget)
        return run or self._trace_through(self._sweeps(target), target)

    def shortest_trace_to(self, target: States) -> Firings | None:
        """None if that would take too long to find."""
        layers = self._rings(target)
        return self._trace_through(layers, target) if layers else None

    def _trace_through(self, layers: list[States], target: States) -> Firings:
        marking = self.counters.pick(layers[-1] & target)
        names: list[str] = []
        while True:
            self.counters.spend()
            here = self.counters.only(marking)
            # Each layer holds the one before, and a marking that is new in one comes from the one before.
            while len(layers) > 1 and here & layers[-2]:
                layers.pop()
            if len(layers) == 1:
                return tuple(reversed(names))
            firing = next(f for f in self.firings if self._leads_from(layers[-2], f, marking))
            names.append(firing.id)
            marking = firing.rule.fired(marking, -1)

    def _leads_from(self, layer: States, firing: SymbolicTransition, marking: Marking) -> bool:
        source = firing.rule.fired(marking, -1)
        return firing.rule.is_enabled(source) and bool(self.counters.only(source) & firing.enabled & layer)

    def _rings(self, target: States) -> list[States] | None:
        """The markings within 0, 1, 2 and more firings, up to the first set that meets the target."""
        layers = self._layers
        while not layers[-1] & target:
            self._ring_work += self._ring.node_count() * len(self.firings)
            if self._ring_work > _MOST_RING_WORK:
                return None
            self._ring = self.moves.after_one(self._ring) & ~layers[-1]
            layers.append(layers[-1] | self._ring)
        return layers[: bisect_left(layers, True, key=lambda layer: bool(layer & target)) + 1]

    def _sweeps(self, target: States) -> list[States]:
        layers = [self.initial]
        while not layers[-1] & target:
            for firing in self.firings:
                self.counters.spend()
                if (grown := layers[-1] | firing.after(layers[-1])) != layers[-1]:
                    layers.append(grown)
        return layers

"""The token game, on numbered places and transitions: what is enabled, and which clocks restart."""

from collections.abc import Iterable
from typing import NamedTuple

from skillset_ls.petri.net import ANY_TIME, Arc, PetriNet

Marking = tuple[int, ...]
Weights = tuple[tuple[int, int], ...]
"""(place, weight) pairs."""


class Effect(NamedTuple):
    """What a firing leads to."""

    marking: Marking
    enabled: tuple[int, ...]
    restarted: frozenset[int]
    """Those of `enabled` whose clocks start from zero."""


class TimedGame:
    def __init__(self, net: PetriNet) -> None:
        numbers = {place.name: number for number, place in enumerate(net.places)}

        def weights(arcs: Iterable[Arc]) -> Weights:
            return tuple((numbers[arc.place], arc.weight) for arc in arcs)

        self.net = net
        self.intervals = [t.interval for t in net.transitions]
        self.has_clock = [interval != ANY_TIME for interval in self.intervals]
        """A transition that may fire at any time constrains nothing, so its clock is left out."""
        self.inputs = [weights(t.inputs) for t in net.transitions]
        self.outputs = [weights(t.outputs) for t in net.transitions]
        self.needs = [weights(t.inputs + t.tests) for t in net.transitions]
        self.inhibitors = [weights(t.inhibitors) for t in net.transitions]
        self._watchers: list[list[int]] = [[] for _ in net.places]
        for transition in range(len(net.transitions)):
            for place, _ in self.needs[transition] + self.inhibitors[transition]:
                self._watchers[place].append(transition)
        self._neighbours: dict[int, frozenset[int]] = {}
        marking = tuple(place.tokens for place in net.places)
        enabled = tuple(t for t in range(len(net.transitions)) if self.enables(marking, t))
        self.start = Effect(marking, enabled, frozenset(enabled))

    def enables(self, marking: Marking | list[int], transition: int) -> bool:
        for place, weight in self.needs[transition]:
            if marking[place] < weight:
                return False
        inhibitors = self.inhibitors[transition]
        return not inhibitors or all(marking[place] < weight for place, weight in inhibitors)

    def taken(self, marking: Marking, transition: int) -> list[int]:
        """The marking in the middle of a firing."""
        tokens = list(marking)
        for place, weight in self.inputs[transition]:
            tokens[place] -= weight
        return tokens

    def fire(self, marking: Marking, enabled: tuple[int, ...], fired: int) -> Effect:
        tokens = self.taken(marking, fired)
        near = self._near(fired)
        kept = [t for t in enabled if t not in near or (t != fired and self.enables(tokens, t))]
        for place, weight in self.outputs[fired]:
            tokens[place] += weight
        now = [t for t in near if self.enables(tokens, t)]
        restarted = frozenset(now).difference(kept)
        now += [t for t in kept if t not in near]
        now.sort()
        return Effect(tuple(tokens), tuple(now), restarted)

    def _near(self, fired: int) -> frozenset[int]:
        """The transitions that its firing can enable, disable or restart."""
        if fired not in self._neighbours:
            arcs = self.inputs[fired] + self.outputs[fired]
            self._neighbours[fired] = frozenset([fired]).union(*(self._watchers[place] for place, _ in arcs))
        return self._neighbours[fired]

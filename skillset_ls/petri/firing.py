"""The token game, one marking at a time."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from skillset_ls.petri.net import PetriNet, Transition

Marking = Mapping[str, int]
"""Has every place."""
Counts = tuple[tuple[str, int], ...]


class FiringRule(NamedTuple):
    """A transition, with its arcs summed up for each place."""

    name: str
    needs: Counts
    """At least so many."""
    bans: Counts
    """Fewer than so many."""
    changes: Counts

    @property
    def places(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(place for place, _ in (*self.needs, *self.bans, *self.changes)))

    def is_enabled(self, marking: Mapping[str, float]) -> bool:
        """By its arcs, whatever the priorities."""
        return all(marking[p] >= n for p, n in self.needs) and all(marking[p] < n for p, n in self.bans)

    def fired(self, marking: Marking, times: int = 1) -> dict[str, int]:
        return {**marking, **{place: marking[place] + times * delta for place, delta in self.changes}}


class Game:
    def __init__(self, net: PetriNet) -> None:
        self.initial = {place.name: place.tokens for place in net.places}
        self.rules = {transition.name: _rule(transition) for transition in net.transitions}
        self.finals = [
            dict.fromkeys(self.initial, 0) | {place.name: place.tokens for place in final}
            for final in net.final_markings
        ]
        self.above = _above(net)
        """For each transition that has any: those with priority over it."""

    def enabled(self, marking: Marking) -> list[FiringRule]:
        rules = [rule for rule in self.rules.values() if rule.is_enabled(marking)]
        names = {rule.name for rule in rules} if self.above else ()
        return [rule for rule in rules if self.above.get(rule.name, frozenset()).isdisjoint(names)]

    @cached_property
    def capped(self) -> frozenset[str]:
        """The places that inhibit every transition that adds to them, and so cannot grow without end."""
        return frozenset(self.initial).difference(
            place
            for rule in self.rules.values()
            for place, delta in rule.changes
            if delta > 0 and place not in dict(rule.bans)
        )

    def markings_along(self, names: Iterable[str]) -> list[Marking]:
        markings: list[Marking] = [self.initial]
        for name in names:
            markings.append(self.rules[name].fired(markings[-1]))
        return markings


def _rule(transition: Transition) -> FiringRule:
    needs = Counter(dict(transition.inputs)) | Counter(dict(transition.tests))
    changes = Counter(dict(transition.outputs))
    changes.subtract(dict(transition.inputs))
    moved = tuple((place, delta) for place, delta in changes.items() if delta)
    return FiringRule(transition.name, tuple(needs.items()), tuple(transition.inhibitors), moved)


def _above(net: PetriNet) -> dict[str, frozenset[str]]:
    highers = [frozenset(priority.higher) for priority in net.priorities]
    lowered_by: dict[str, set[int]] = {}
    for index, priority in enumerate(net.priorities):
        for name in priority.lower:
            lowered_by.setdefault(name, set()).add(index)
    # Transitions that lie below the same priorities share one set.
    closures: dict[frozenset[int], frozenset[str]] = {}
    for direct in map(frozenset, lowered_by.values()):
        if direct not in closures:
            seen, todo = set(direct), list(direct)
            while todo:
                new = {index for name in highers[todo.pop()] for index in lowered_by.get(name, ())} - seen
                seen |= new
                todo += new
            closures[direct] = frozenset[str]().union(*(highers[index] for index in seen))
    return {name: closures[frozenset(direct)] for name, direct in lowered_by.items()}

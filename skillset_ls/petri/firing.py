"""The firing rule. Places and transitions are numbered in the net's order, and time is ignored."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, chain, compress
from typing import NamedTuple

from skillset_ls.graphs import reachable
from skillset_ls.petri.net import PetriNet

Marking = tuple[int, ...]
"""The number of tokens in each place."""
Counts = tuple[tuple[int, int], ...]
"""(place, number of tokens) pairs."""
Firings = tuple[str, ...]
"""The names of transitions, fired from the initial marking unless it says otherwise."""


class FiringRule(NamedTuple):
    """A transition, with its arcs summed up for each place."""

    needs: Counts
    """Each of these places must hold at least so many tokens."""
    bans: Counts
    """Each of these places must hold fewer than so many tokens."""
    changes: Counts
    above: frozenset[int]
    """The transitions that have priority over this one."""

    def is_enabled(self, marking: Sequence[int]) -> bool:
        """Looks at the arcs only, whatever the priorities."""
        for place, count in self.needs:
            if marking[place] < count:
                return False
        return not self.bans or all(marking[place] < count for place, count in self.bans)

    def ignores_growth(self, marking: Sequence[int], growing: Container[int]) -> bool:
        """Whether it stays enabled, or stays disabled, however many tokens the growing places gain."""
        if self.is_enabled(marking):
            return all(place not in growing for place, _ in self.bans)
        return any(marking[place] >= count for place, count in self.bans) or any(
            marking[place] < count and place not in growing for place, count in self.needs
        )

    def fired(self, marking: Marking, times: int = 1) -> Marking:
        tokens = list(marking)
        for place, change in self.changes:
            tokens[place] += times * change
        return tuple(tokens)


@dataclass(frozen=True)
class TokenGame:
    """Two games are equal if they differ only in their names."""

    initial: Marking
    rules: tuple[FiringRule, ...]
    places: tuple[str, ...] = field(compare=False)
    transitions: tuple[str, ...] = field(compare=False)
    finals: frozenset[Marking]
    ends: tuple[Counts, ...] = field(default=(), kw_only=True)

    @staticmethod
    def of(net: PetriNet) -> "TokenGame":
        places, transitions = tuple(p.name for p in net.places), tuple(t.name for t in net.transitions)
        numbers = _numbers(places, transitions)
        above = _above(net, numbers)

        def numbered(counts: Iterable[tuple[str, int]]) -> Counts:
            return tuple([(numbers[place], count) for place, count in counts])

        rules = tuple(
            FiringRule(
                numbered((Counter(dict(t.inputs)) | Counter(dict(t.tests))).items() if t.tests else t.inputs),
                numbered(t.inhibitors),
                numbered(t.changes.items()),
                above.get(t.name, frozenset()),
            )
            for t in net.transitions
        )
        held = ({place.name: place.tokens for place in final} for final in net.final_markings)
        finals = frozenset(tuple(tokens.get(place, 0) for place in places) for tokens in held)
        ends = tuple(numbered((place.name, place.tokens) for place in end) for end in net.ends)
        initial = tuple(place.tokens for place in net.places)
        return TokenGame(initial, rules, places, transitions, finals, ends=ends)

    def is_final(self, marking: Marking) -> bool:
        """Whether the net is meant to stop in this marking."""
        return marking in self.finals or any(all(marking[p] == n for p, n in end) for end in self.ends)

    def enabled(self, marking: Marking) -> list[int]:
        """The transitions that can fire, in the net's order."""
        rules, candidates = self.rules, chain.from_iterable(compress(self._first_needing, (*marking, 1)))
        ready = {transition for transition in candidates if rules[transition].is_enabled(marking)}
        return sorted([transition for transition in ready if ready.isdisjoint(rules[transition].above)])

    def successors(self, marking: Marking) -> Iterator[tuple[int, Marking]]:
        return ((transition, self.rules[transition].fired(marking)) for transition in self.enabled(marking))

    def markings_along(self, trace: Iterable[str]) -> list[Marking]:
        rules = (self.rules[self.numbers[name]] for name in trace)
        return list(accumulate(rules, lambda marking, rule: rule.fired(marking), initial=self.initial))

    def marking_after(self, trace: Iterable[str]) -> Marking:
        tokens = list(self.initial)
        for name, times in Counter(trace).items():
            for place, change in self.rules[self.numbers[name]].changes:
                tokens[place] += times * change
        return tuple(tokens)

    def named(self, path: Iterable[int]) -> Firings:
        return tuple(self.transitions[transition] for transition in path)

    def tokens(self, marking: Marking) -> dict[str, int]:
        return dict(zip(self.places, marking, strict=True))

    @cached_property
    def numbers(self) -> dict[str, int]:
        """The number of each place and of each transition."""
        return _numbers(self.places, self.transitions)

    @cached_property
    def capped(self) -> frozenset[int]:
        """The places that inhibit every transition that adds to them, and so cannot grow without end."""
        return frozenset(range(len(self.places))).difference(
            place
            for r in self.rules
            for place, change in r.changes
            if change > 0 and place not in dict(r.bans)
        )

    @cached_property
    def _first_needing(self) -> list[list[int]]:
        """Each transition under the first place that it needs, or in a last entry if it needs none."""
        lists: list[list[int]] = [[] for _ in range(len(self.places) + 1)]
        for transition, rule in enumerate(self.rules):
            lists[rule.needs[0][0] if rule.needs else -1].append(transition)
        return lists


def _numbers(places: Sequence[str], transitions: Sequence[str]) -> dict[str, int]:
    return {name: number for names in (places, transitions) for number, name in enumerate(names)}


def _above(net: PetriNet, numbers: dict[str, int]) -> dict[str, frozenset[int]]:
    highers = [priority.higher for priority in net.priorities]
    lowered_by: dict[str, set[int]] = {}
    for index, priority in enumerate(net.priorities):
        for name in priority.lower:
            lowered_by.setdefault(name, set()).add(index)
    # Transitions that lie below the same priorities share one set.
    closures: dict[frozenset[int], frozenset[int]] = {}
    for direct in map(frozenset, lowered_by.values()):
        if direct not in closures:
            seen = reachable(direct, lambda index: {i for n in highers[index] for i in lowered_by.get(n, ())})
            closures[direct] = frozenset(numbers[name] for index in seen for name in highers[index])
    return {name: closures[frozenset(direct)] for name, direct in lowered_by.items()}

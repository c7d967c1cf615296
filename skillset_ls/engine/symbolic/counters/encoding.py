"""Token counts as binary numbers in decision diagrams, and firings as they act on sets of markings."""

import random
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from oxidd.bcdd import BCDDSubstitution

from skillset_ls.engine.effort import Effort
from skillset_ls.engine.markings.space import Ranges
from skillset_ls.engine.symbolic.diagrams import Diagrams, States
from skillset_ls.petri.firing import Counts, Marking

Layout = Sequence[Sequence[int]]
"""Groups of places, from the top down. The bits of a group are interleaved, which keeps its sums small."""

_IMAGE_WORK = 100
_NODE_WORK = 4
_MOST_INTERLEAVED_NODES = 20_000
"""Beyond this, adding to interleaved counters can take seconds, in which no limit is minded."""


class Counters(Diagrams):
    def __init__(self, layout: Layout, widths: Sequence[int], effort: Effort) -> None:
        # The high bits go first, since they say most about the rest of the marking.
        names = [
            f"{place}.{index}"
            for group in layout
            for index in reversed(range(max(widths[place] for place in group)))
            for place in group
            if index < widths[place]
        ]
        super().__init__(dict.fromkeys(names, 1), effort, least_cache=1 << 18)
        self._effort = effort
        self._levels = [[self.bits[f"{p}.{i}"][0] for i in range(width)] for p, width in enumerate(widths)]
        self._is_interleaved = any(len(group) > 1 for group in layout)
        self.is_swollen = False
        self._random = random.Random(0)

    def charge(self, markings: States) -> States:
        """Counts the work of one pass over the set."""
        nodes = markings.node_count()
        self.is_swollen |= self._is_interleaved and nodes > _MOST_INTERLEAVED_NODES
        self._effort.add(_IMAGE_WORK + _NODE_WORK * nodes)
        self.spend()
        return markings

    def capacity(self, place: int) -> int:
        return (1 << len(self._levels[place])) - 1

    def within(self, ranges: Ranges) -> States:
        return self.intersection(
            self._at_least(place, least) - self._at_least(place, most + 1)
            for place, (least, most) in ranges.items()
        )

    def only(self, marking: Marking) -> States:
        """The set is empty if a count does not fit its counter."""
        return self.within({place: (tokens, tokens) for place, tokens in enumerate(marking)})

    def holds(self, markings: States, marking: Marking) -> bool:
        self._effort.add(len(self.bits))
        counters = list(zip(self._levels, marking, strict=True))
        bits = [(level, bool(n >> i & 1)) for levels, n in counters for i, level in enumerate(levels)]
        return not any(n >> len(levels) for levels, n in counters) and markings.diagram.eval(bits)

    def pick(self, markings: States, *, at_random: bool = False) -> Marking:
        """A member with low counts, or one that tends to halve a range of them."""
        node, ones = markings.diagram, set()
        while (level := node.node_level()) is not None and (sides := node.cofactors()):
            high, low = sides
            is_high = not low.satisfiable() or (at_random and self._random.random() < 0.5)
            node = high if is_high and high.satisfiable() else low
            if node is high:
                ones.add(level)
        return tuple(sum(1 << i for i, level in enumerate(own) if level in ones) for own in self._levels)

    def adding(self, changes: Iterable[tuple[int, int]]) -> BCDDSubstitution:
        """Puts `count + change`, modulo the counter's size, in place of each count."""
        pairs = []
        for place, change in changes:
            carry = self.nothing
            self._effort.add(20 * len(self._levels[place]))
            for index, level in enumerate(self._levels[place]):
                own, is_one = self._bit(level), change >> index & 1
                pairs.append((level, ~(own ^ carry) if is_one else own ^ carry))
                carry = own | carry if is_one else own & carry
        return self._substitution(pairs)

    def _at_least(self, place: int, count: float) -> States:
        if count > self.capacity(place):
            return self.nothing
        holds = self.everything
        for index, level in enumerate(self._levels[place] if count > 0 else ()):
            holds = self._bit(level) & holds if int(count) >> index & 1 else self._bit(level) | holds
        return holds


class Burst(NamedTuple):
    """The transitions of `path`, fired in turn so many times over."""

    path: tuple[int, ...]
    times: int
    changes: Counts


class Leap:
    """Some firings as one step. `guard` is where they are all possible, and overflow no counter."""

    def __init__(self, counters: Counters, guard: States, burst: Burst) -> None:
        self._counters, self.guard, self.burst = counters, guard, burst

    def after(self, markings: States) -> States:
        return self._counters.charge(markings & self.guard).substitute(self._subtracting)

    def before(self, markings: States) -> States:
        return self._counters.charge(markings).substitute(self._adding) & self.guard

    def inside(self, room: States) -> "Leap":
        """Of a single firing: it must start and end in the room."""
        return Leap(self._counters, room & self.before(room), self.burst)

    def then(self, other: "Leap") -> "Leap":
        """Neither may be a repeated one."""
        changes = dict(self.burst.changes)
        for place, change in other.burst.changes:
            changes[place] = changes.get(place, 0) + change
        summed = tuple((place, change) for place, change in changes.items() if change)
        path = self.burst.path + other.burst.path
        return Leap(self._counters, self.before(other.guard), Burst(path, 1, summed))

    @cached_property
    def doubled(self) -> "Leap":
        path, times, changes = self.burst
        twice = Burst(path, 2 * times, tuple((place, 2 * change) for place, change in changes))
        return Leap(self._counters, self.before(self.guard), twice)

    @cached_property
    def _adding(self) -> BCDDSubstitution:
        return self._counters.adding(self.burst.changes)

    @cached_property
    def _subtracting(self) -> BCDDSubstitution:
        return self._counters.adding((place, -change) for place, change in self.burst.changes)

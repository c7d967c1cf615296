"""Transitions as they act on a diagram, level by level. The tables are filled as counts turn up."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple
from weakref import proxy

from skillset_ls.engine.effort import Effort
from skillset_ls.petri.firing import FiringRule, TokenGame

HELD_BACK = -1
"""In place of a set of rivals: one of them is enabled."""


class Link(NamedTuple):
    """At this level, a count from `least` to `most` changes by `change`."""

    level: int
    least: int
    most: float
    change: int


def ranges_of(rule: FiringRule) -> dict[int, tuple[int, float]]:
    """The counts that each of its places may have for the transition to be enabled."""
    needs, bans = dict(rule.needs), dict(rule.bans)
    places = (place for place, _ in rule.needs + rule.bans + rule.changes)
    return {place: (needs.get(place, 0), bans.get(place, math.inf) - 1) for place in places}


class Rivals:
    """Follows, down a path, which transitions may still prove enabled. A set of them is a bit mask."""

    def __init__(self, game: TokenGame, levels: Mapping[int, int]) -> None:
        self._tests: list[list[tuple[int, int, float]]] = [[] for _ in levels]
        self._ending = [0] * len(levels)
        self._always = 0
        self._passing: dict[tuple[int, int], int] = {}
        for transition, rule in enumerate(game.rules):
            tests = [(levels[p], *span) for p, span in ranges_of(rule).items() if span != (0, math.inf)]
            for level, least, most in tests:
                self._tests[level].append((1 << transition, least, most))
            if tests:
                self._ending[max(tests)[0]] |= 1 << transition
            else:
                self._always |= 1 << transition

    def at_top(self, transitions: Iterable[int]) -> int:
        rivals = sum(1 << transition for transition in transitions)
        return HELD_BACK if rivals & self._always else rivals

    def below(self, rivals: int, level: int, count: int) -> int:
        if rivals <= 0:
            return rivals
        if (level, count) not in self._passing:
            failing = (bit for bit, least, most in self._tests[level] if not least <= count <= most)
            self._passing[level, count] = ~sum(failing)
        rivals &= self._passing[level, count]
        return HELD_BACK if rivals & self._ending[level] else rivals


Firing = tuple[int, int]
"""What is left of a firing: the number of a chain of links, and the rivals that could still prevent it."""
_DONE: Firing = (0, 0)


class Step(dict[int, tuple[tuple[int, "Step"], ...]]):
    """What is left of some firings at a level. For each count: the next counts, and the step below each.

    Firings that agree so far stay in one step, so the diagram is walked once for them all.
    """

    __slots__ = ("_firings", "_steps", "is_done", "is_void", "level", "number")

    def __init__(self, steps: "Steps", level: int, firings: frozenset[Firing], number: int) -> None:
        self._steps, self._firings = steps, firings
        self.level, self.number = level, number
        self.is_done, self.is_void = firings == {_DONE}, not firings

    def __missing__(self, count: int) -> tuple[tuple[int, "Step"], ...]:
        moves = self[count] = self._steps.moves(self.level, self._firings, count)
        return moves


class Steps:
    """Makes each step once, so that all firings which end alike share their results."""

    def __init__(self, rivals: Rivals, effort: Effort, *, backward: bool = False) -> None:
        self.rivals = rivals
        self._effort = effort
        self._backward = backward
        self._chains = [(Link(-1, 0, 0, 0), 0)]
        self._chain_numbers: dict[tuple[Link, int], int] = {}
        self._steps: dict[tuple[int, frozenset[Firing]], Step] = {}

    def chain(self, links: Sequence[Link]) -> int:
        rest = 0
        for level, least, most, change in sorted(links, reverse=True):
            undone = Link(level, least + change, most + change, -change)
            entry = undone if self._backward else Link(level, least, most, change), rest
            rest = self._chain_numbers.setdefault(entry, len(self._chains))
            if rest == len(self._chains):
                self._chains.append(entry)
        return rest

    def step(self, level: int, firings: Iterable[Firing] = (_DONE,)) -> Step:
        key = level, frozenset(firing for firing in firings if firing[1] != HELD_BACK)
        if key not in self._steps:
            self._steps[key] = Step(proxy(self), *key, len(self._steps))
        return self._steps[key]

    def moves(self, level: int, firings: frozenset[Firing], count: int) -> tuple[tuple[int, Step], ...]:
        self._effort.add(30 + 5 * len(firings))
        groups: dict[int, list[Firing]] = {}
        for chain, rivals in firings:
            (at, least, most, change), rest = self._chains[chain]
            if at != level:
                change, rest = 0, chain
            elif not least <= count <= most:
                continue
            # Priority is decided in the marking that the transition fires in.
            left = rivals and self.rivals.below(rivals, level, count + change if self._backward else count)
            if left != HELD_BACK:
                groups.setdefault(count + change, []).append((rest, left))
        return tuple([(after, self.step(level + 1, group)) for after, group in sorted(groups.items())])

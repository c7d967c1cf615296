"""The markings of a small shape, listed one by one."""

import math
import operator
from collections.abc import Iterable, Iterator
from functools import cached_property

from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.shape import Shape

Tokens = tuple[int, ...]

MOST_MARKINGS = 30_000
_MOST_CELLS = 3_000_000
"""Markings times places."""


class TooLarge(Exception):
    pass


class MarkingGraph:
    """Markings are numbered from the initial one, the nearest first."""

    def __init__(self, shape: Shape, budget: Budget) -> None:
        self.shape = shape
        self.markings: list[Tokens] = [shape.tokens]
        self.number = {shape.tokens: 0}
        self.edges: list[list[tuple[int, int]]] = []
        """From each marking: a move, and the marking after it."""
        self.restarted: list[tuple[int, ...]] = []
        """Inner pages that are started while they run. If there is one, the graph means nothing."""
        self.growth: tuple[int, ...] | None = None
        """Moves whose last few can repeat for ever and add tokens. The graph then means nothing more."""
        self._origins: list[tuple[int, int]] = [(0, 0)]
        self._explore(budget)

    def _explore(self, budget: Budget) -> None:
        room = min(MOST_MARKINGS, _MOST_CELLS // (len(self.shape.tokens) + 1))
        most = max((1, *self.shape.tokens))
        for index, marking in enumerate(self.markings):
            budget.spend()
            if len(self.markings) > room:
                raise TooLarge
            self.restarted = [own for own in self.shape.inner_pages if sum(marking[p] for p in own) > 1]
            if max(marking) > most and not self.restarted:
                most, self.growth = max(marking), self._growth(index)
            if self.restarted or self.growth:
                return
            self.edges.append([(move, self._after(marking, move)) for move in self.enabled(marking)])

    def _growth(self, index: int) -> tuple[int, ...] | None:
        last, path, grows = self.markings[index], [], False
        while index:
            index, move = self._origins[index]
            path.append(move)
            if not grows and all(map(operator.le, earlier := self.markings[index], last)):
                loop = [self.shape.moves[move] for move in path]
                grows = not any(m.above or any(last[p] > earlier[p] for p, _ in m.bans) for m in loop)
        return tuple(reversed(path)) if grows else None

    def _after(self, marking: Tokens, move: int) -> int:
        counts = list(marking)
        for place, delta in self.shape.moves[move].changes:
            counts[place] += delta
        after = tuple(counts)
        if after not in self.number:
            self.number[after] = len(self.markings)
            self.markings.append(after)
            self._origins.append((len(self.edges), move))
        return self.number[after]

    def enabled(self, marking: Tokens) -> list[int]:
        moves, allowed = self.shape.moves, []
        for index, move in enumerate(moves):
            for place, count in move.needs:
                if marking[place] < count:
                    break
            else:
                if all(marking[place] < count for place, count in move.bans):
                    allowed.append(index)
        return [index for index in allowed if not any(other in allowed for other in moves[index].above)]

    def states(self, without: Iterable[int | None] = ()) -> int:
        """How many states of the flat net the markings stand for."""
        heavy = [(place, weight) for place, weight in enumerate(self.shape.weights) if weight != 1]
        left_out = set(without)
        return sum(
            math.prod(weight for place, weight in heavy if marking[place])
            for index, marking in enumerate(self.markings)
            if index not in left_out
        )

    @cached_property
    def _sources(self) -> list[list[int]]:
        sources: list[list[int]] = [[] for _ in self.markings]
        for source, edges in enumerate(self.edges):
            for _, target in edges:
                sources[target].append(source)
        return sources

    def leading_to(self, targets: Iterable[int]) -> set[int]:
        found: set[int] = set()
        self._add_leading_to(targets, found)
        return found

    def _add_leading_to(self, targets: Iterable[int], found: set[int]) -> None:
        todo = list(targets)
        found.update(todo)
        while todo:
            new = set(self._sources[todo.pop()]) - found
            found |= new
            todo += new

    def bottoms(self) -> Iterator[int]:
        """One marking of each set of markings that reach each other and nothing else."""
        # Each seed reaches no earlier one. So it lies at the bottom unless it reaches a later one.
        seeds, seen = [], set[int]()
        for index in range(len(self.markings)):
            if index not in seen:
                seeds.append(index)
                self._add_leading_to([index], seen)
        seen.clear()
        for seed in reversed(seeds):
            if seed not in seen:
                yield seed
                self._add_leading_to([seed], seen)

    def moves_after(self, marking: int) -> frozenset[int]:
        return frozenset(move for later in self.arrivals(marking) for move, _ in self.edges[later])

    def arrivals(self, start: int = 0, *, failures: bool = True) -> dict[int, tuple[int, int] | None]:
        """What `start` leads to, the nearest first, each with the marking and the move before it."""
        found: dict[int, tuple[int, int] | None] = {start: None}
        queue = [start]
        for source in queue:
            for move, target in self.edges[source]:
                if target not in found and (failures or not self.shape.moves[move].is_failure):
                    found[target] = source, move
                    queue.append(target)
        return found

    def path_to(self, marking: int, *, failures: bool = True) -> tuple[int, ...]:
        arrivals, moves = self.arrivals(failures=failures), []
        while arrival := arrivals[marking]:
            marking, move = arrival
            moves.append(move)
        return tuple(reversed(moves))

    def first_firings(self) -> dict[int, int]:
        """For each move that can fire, the nearest marking in which it does."""
        return {move: source for source in reversed(range(len(self.edges))) for move, _ in self.edges[source]}

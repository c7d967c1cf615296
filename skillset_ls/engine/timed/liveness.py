"""Liveness, as far as a class graph decides it.

Every run is a path of the graph, but a path from a class may be open to only some of its states. So a class
with no path to a transition proves a loss, while a path proves nothing unless every state can follow it.
Sets of transitions are bit masks.
"""

from collections import deque
from collections.abc import Callable

from skillset_ls.budget import Budget
from skillset_ls.engine.timed.classes import ClassGraph
from skillset_ls.engine.timed.domains import NOW


class Futures:
    """Needs the whole graph."""

    def __init__(self, graph: ClassGraph, budget: Budget) -> None:
        self._graph = graph
        self._budget = budget
        self._all = (1 << len(graph.rules.intervals)) - 1
        self._sources: list[list[int]] = [[] for _ in range(len(graph))]
        for source in range(len(graph)):
            budget.spend()
            for edge in graph.edges_from(source):
                self._sources[graph.targets[edge]].append(source)

    def first_loss(self) -> tuple[int, list[int]] | None:
        """The nearest class from which no path fires some transitions, and those transitions."""
        labels, targets = self._graph.labels, self._graph.targets

        def possible(source: int, futures: list[int]) -> int:
            some = 0
            for edge in self._graph.edges_from(source):
                some |= 1 << labels[edge] | futures[targets[edge]]
            return some

        for number, future in enumerate(self._least_fixpoint(possible)):
            if future != self._all:
                return number, [t for t in range(self._all.bit_length()) if not future >> t & 1]
        return None

    def first_endless(self) -> int | None:
        """The nearest class from which no path leads to a stop."""
        graph = self._graph

        def can_stop(source: int, futures: list[int]) -> int:
            edges = graph.edges_from(source)
            return not edges or any(futures[graph.targets[edge]] for edge in edges)

        return next((number for number, can in enumerate(self._least_fixpoint(can_stop)) if not can), None)

    def prove_liveness(self) -> bool:
        """Whether every state of every class can reach every transition. False means only "not shown"."""
        graph = self._graph
        labels, targets = graph.labels, graph.targets
        is_sure = bytearray()
        for source, situation in enumerate(graph.situation_of):
            self._budget.spend()
            for edge in graph.edges_from(source):
                variable = situation.variables.get(labels[edge], NOW)
                is_sure.append(
                    graph.domains.is_surely_first(graph.domain_of[source], variable, situation.clocks)
                )

        def certain(source: int, futures: list[int]) -> int:
            # A state can take each sure edge, and at least one of all the edges.
            edges = graph.edges_from(source)
            chosen, forced = 0, self._all if edges else 0
            for edge in edges:
                ahead = 1 << labels[edge] | futures[targets[edge]]
                forced &= ahead
                if is_sure[edge]:
                    chosen |= ahead
            return chosen | forced

        return all(future == self._all for future in self._least_fixpoint(certain))

    def _least_fixpoint(self, future_of: Callable[[int, list[int]], int]) -> list[int]:
        futures = [0] * len(self._graph)
        waiting = deque(reversed(range(len(futures))))
        is_waiting = bytearray([True]) * len(futures)
        while waiting:
            self._budget.spend()
            number = waiting.popleft()
            is_waiting[number] = False
            if (future := future_of(number, futures)) != futures[number]:
                futures[number] = future
                for source in self._sources[number]:
                    if not is_waiting[source] and futures[source] != self._all:
                        is_waiting[source] = True
                        waiting.append(source)
        return futures

"""Liveness, as far as a class graph decides it.

Every run is a path of the graph, but a path from a class may be open to only some of its states. So a class
with no path to a transition proves a loss, while a path proves nothing unless every state can follow it.
Sets of transitions are bit masks.
"""

from collections import deque
from collections.abc import Callable, Sequence

from skillset_ls.engine.explicit.search import State, StateGraph


def first_loss(graph: StateGraph[State], transitions: int) -> tuple[int, list[int]] | None:
    """The nearest class from which no path fires some transitions, and those transitions."""
    actions, targets, every = graph.actions, graph.targets, (1 << transitions) - 1

    def possible(source: int, futures: list[int]) -> int:
        some = 0
        for edge in graph.edges_from(source):
            some |= 1 << actions[edge] & every | futures[targets[edge]]
            if some == every:
                break
        return some

    for number, future in enumerate(_least_fixpoint(graph, every, possible)):
        if future != every:
            return number, [t for t in range(every.bit_length()) if not future >> t & 1]
    return None


def is_surely_live(graph: StateGraph[State], transitions: int, is_sure: Sequence[int]) -> bool:
    """Whether every state of every class can reach every transition. False means only "not shown"."""
    actions, targets, every = graph.actions, graph.targets, (1 << transitions) - 1

    def certain(source: int, futures: list[int]) -> int:
        # A state can take each sure edge, and at least one of all the edges.
        edges = graph.edges_from(source)
        chosen, forced = 0, every if edges else 0
        for edge in edges:
            ahead = 1 << actions[edge] & every | futures[targets[edge]]
            forced &= ahead
            if is_sure[edge]:
                chosen |= ahead
                if chosen == every:
                    break
        return chosen | forced

    return all(future == every for future in _least_fixpoint(graph, every, certain))


def _least_fixpoint(
    graph: StateGraph[State], every: int, future_of: Callable[[int, list[int]], int]
) -> list[int]:
    futures, predecessors = [0] * len(graph.states), graph.predecessors
    waiting = deque(reversed(range(len(futures))))
    is_waiting = bytearray([True]) * len(futures)
    while waiting:
        graph.budget.spend()
        number = waiting.popleft()
        is_waiting[number] = False
        if (future := future_of(number, futures)) != futures[number]:
            futures[number] = future
            for source in predecessors[number]:
                if not is_waiting[source] and futures[source] != every:
                    is_waiting[source] = True
                    waiting.append(source)
    return futures

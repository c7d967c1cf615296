"""Liveness, as far as a class graph decides it.

Every run is a path of the graph, but a path from a class may be open to only some of its states. So a class
with no path to a transition proves a loss, while a path proves nothing unless every state can follow it.
Sets of transitions are bit masks.
"""

from collections import deque
from collections.abc import Callable

from skillset_ls.engine.timed.classes import ClassGraph
from skillset_ls.engine.timed.domains import NOW


def first_loss(graph: ClassGraph) -> tuple[int, list[int]] | None:
    """The nearest class from which no path fires some transitions, and those transitions."""
    actions, targets, every = graph.actions, graph.targets, _every_transition(graph)

    def possible(source: int, futures: list[int]) -> int:
        some = 0
        for edge in graph.edges_from(source):
            some |= 1 << actions[edge] | futures[targets[edge]]
            if some == every:
                break
        return some

    for number, future in enumerate(_least_fixpoint(graph, possible)):
        if future != every:
            return number, [t for t in range(every.bit_length()) if not future >> t & 1]
    return None


def is_surely_live(graph: ClassGraph) -> bool:
    """Whether every state of every class can reach every transition. False means only "not shown"."""
    actions, targets, every = graph.actions, graph.targets, _every_transition(graph)
    is_sure, is_surely_first = bytearray(), graph.domains.is_surely_first
    for source, (marking, domain) in enumerate(graph.states):
        graph.budget.spend()
        for transition in graph.actions_from(source):
            variable = marking.variables.get(transition, NOW)
            is_sure.append(variable == NOW or is_surely_first(domain, variable, marking.clocked))

    def certain(source: int, futures: list[int]) -> int:
        # A state can take each sure edge, and at least one of all the edges.
        edges = graph.edges_from(source)
        chosen, forced = 0, every if edges else 0
        for edge in edges:
            ahead = 1 << actions[edge] | futures[targets[edge]]
            forced &= ahead
            if is_sure[edge]:
                chosen |= ahead
                if chosen == every:
                    break
        return chosen | forced

    return all(future == every for future in _least_fixpoint(graph, certain))


def _every_transition(graph: ClassGraph) -> int:
    return (1 << len(graph.clocks.intervals)) - 1


def _least_fixpoint(graph: ClassGraph, future_of: Callable[[int, list[int]], int]) -> list[int]:
    futures, every, predecessors = [0] * len(graph.states), _every_transition(graph), graph.predecessors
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

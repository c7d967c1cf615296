"""Searches of small directed graphs. State spaces have `engine/explicit/search.py`, which keeps a budget."""

from collections.abc import Callable, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

Vertex = TypeVar("Vertex")
Successors = Callable[[Vertex], Iterable[Vertex]]


def reachable(starts: Iterable[Vertex], successors: Successors[Vertex]) -> list[Vertex]:
    """The starts and all that they lead to, breadth first."""
    order = list(dict.fromkeys(starts))
    seen = set(order)
    for vertex in order:
        for other in successors(vertex):
            if other not in seen:
                seen.add(other)
                order.append(other)
    return order


def shortest_path(
    start: Vertex, successors: Successors[Vertex], is_goal: Callable[[Vertex], bool]
) -> list[Vertex] | None:
    """The vertices from `start` to the nearest goal, with both ends."""
    parents = {start: start}
    for vertex in (order := [start]):
        if is_goal(vertex):
            path = [vertex]
            while path[-1] != start:
                path.append(parents[path[-1]])
            return path[::-1]
        for other in successors(vertex):
            if other not in parents:
                parents[other] = vertex
                order.append(other)
    return None


def cycle_through(start: Vertex, successors: Successors[Vertex]) -> list[Vertex]:
    """A shortest cycle, with `start` at both ends. Empty if there is none."""
    path = shortest_path(start, successors, lambda vertex: start in successors(vertex))
    return [*path, start] if path else []


def has_cycle(graph: Mapping[Vertex, Iterable[Vertex]]) -> bool:
    try:
        TopologicalSorter(graph).prepare()
    except CycleError:
        return True
    return False


def components(graph: Mapping[Vertex, list[Vertex]]) -> list[list[Vertex]]:
    """The strongly connected components, each after all that it leads to. Members keep the keys' order."""
    try:
        return [[key] for key in TopologicalSorter(graph).static_order()]
    except CycleError:
        import networkx  # Slow to import, and most graphs have no cycle.

    edges: dict[Vertex, Iterable[Vertex]] = dict(graph)
    condensed = networkx.condensation(networkx.DiGraph(edges))
    rank = {key: index for index, key in enumerate(graph)}
    order = reversed(list(networkx.topological_sort(condensed)))
    return [sorted(condensed.nodes[number]["members"], key=rank.__getitem__) for number in order]

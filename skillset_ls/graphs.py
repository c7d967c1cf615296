"""Searches of directed graphs."""

from collections.abc import Callable, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

Vertex = TypeVar("Vertex")


def reachable(starts: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]) -> list[Vertex]:
    """The starts and all that they lead to, breadth first."""
    order = list(dict.fromkeys(starts))
    seen = set(order)
    for vertex in order:
        for other in successors(vertex):
            if other not in seen:
                seen.add(other)
                order.append(other)
    return order


def components(graph: Mapping[str, list[str]]) -> list[list[str]]:
    """The strongly connected components. Each comes after all that it leads to."""
    try:
        return [[key] for key in TopologicalSorter(graph).static_order()]
    except CycleError:
        import networkx  # Slow to import, and only recursion needs it.

    edges: dict[str, Iterable[str]] = dict(graph)
    condensed = networkx.condensation(networkx.DiGraph(edges))
    rank = {key: index for index, key in enumerate(graph)}
    order = reversed(list(networkx.topological_sort(condensed)))
    return [sorted(condensed.nodes[number]["members"], key=rank.__getitem__) for number in order]

"""Chooses the order of the variables, which decides the size of every decision diagram.

Variables that share a step are neighbours. Eliminating the least connected variable again and again gives a
tree in which every variable's neighbours are its ancestors or descendants. Walking that tree from the root
puts shared variables first, and keeps each part of the model together. File order plays no role.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from skillset_ls.budget import Budget

# A wider step links its variables in a chain: a clique would hide the structure of everything else.
_WIDEST_CLIQUE = 12

Graph = dict[str, set[str]]


def variable_order(variables: Iterable[str], groups: Iterable[Sequence[str]], budget: Budget) -> list[str]:
    """Each group is the variables of one step."""
    separators = _eliminate(_neighbours(variables, groups), budget)
    rank = {name: index for index, name in enumerate(separators)}
    children: dict[str | None, list[str]] = defaultdict(list)
    size = dict.fromkeys(separators, 1)
    for name, separator in separators.items():
        parent = min(separator, key=rank.__getitem__, default=None)
        children[parent].append(name)
        if parent is not None:
            size[parent] += size[name]
    order: list[str] = []
    stack: list[str | None] = [None]
    while stack:
        top = stack.pop()
        if top is not None:
            order.append(top)
        # The largest subtree goes last, so that the diagram can forget its ancestors soonest.
        stack += sorted(children[top], key=lambda child: (size[child], child), reverse=True)
    return order


def _neighbours(variables: Iterable[str], groups: Iterable[Sequence[str]]) -> Graph:
    graph: Graph = {name: set() for name in variables}
    for group in groups:
        if len(group) <= _WIDEST_CLIQUE:
            for name in group:
                graph[name].update(group)
        else:
            for first, second in pairwise(group):
                graph[first].add(second)
                graph[second].add(first)
    for name, others in graph.items():
        others.discard(name)
    return graph


def _eliminate(graph: Graph, budget: Budget) -> Graph:
    """Each variable, in order of elimination, with the neighbours that it had by then."""
    separators: Graph = {}
    queue = [(len(others), 0, name) for name, others in graph.items()]
    heapq.heapify(queue)
    while queue:
        degree, _, name = heapq.heappop(queue)
        if name in separators or degree != len(graph[name]):
            continue
        budget.spend()
        separator = separators[name] = graph[name]
        for other in separator:
            graph[other] |= separator
            graph[other] -= {name, other}
            # Ties go to the latest neighbour, so a ring or a chain is unrolled and not bisected.
            heapq.heappush(queue, (len(graph[other]), -len(separators), other))
    return separators

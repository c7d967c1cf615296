"""Sets of markings as multi-valued decision diagrams: a level for each place, and an edge for each count.

No level is skipped, and equal sets are one node, so sets are compared by their numbers.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence

from skillset_ls.engine.effort import Effort

Node = int
Path = tuple[int, ...]
"""The count at each level, from the top down."""

EMPTY: Node = 0
LEAF: Node = 1
NODE_BITS = 32
_NODE_WORK = 20
"""The work of making a node, beside that for each of its edges."""


class Forest:
    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self.edges: list[tuple[tuple[int, ...], tuple[Node, ...]]] = [((), ()), ((), ())]
        """Each node's counts in rising order, and the child for each. A child is older than its parents."""
        self._numbers = {self.edges[EMPTY]: EMPTY}
        self._counts: dict[tuple[int, ...], tuple[int, ...]] = {}
        self._unions: dict[int, Node] = {}
        self._intersections: dict[int, Node] = {}
        self._differences: dict[int, Node] = {}
        self._sizes = [0, 1]

    def node(self, children: Mapping[int, Node]) -> Node:
        """No child may be empty."""
        counts = tuple(sorted(children))
        self.effort.add(_NODE_WORK + 2 * len(counts))
        nodes = tuple(map(children.__getitem__, counts))
        node = self._numbers.get((counts, nodes))
        if node is None:
            edges = self._counts.setdefault(counts, counts), nodes
            node = self._numbers[edges] = len(self.edges)
            self.edges.append(edges)
        return node

    def child(self, node: Node, count: int) -> Node:
        counts, children = self.edges[node]
        index = bisect_left(counts, count)
        return children[index] if index < len(counts) and counts[index] == count else EMPTY

    def only(self, path: Path) -> Node:
        node = LEAF
        for count in reversed(path):
            node = self.node({count: node})
        return node

    def pick(self, node: Node) -> Path:
        path = []
        while node != LEAF:
            counts, children = self.edges[node]
            path.append(counts[0])
            node = children[0]
        return tuple(path)

    def holds(self, node: Node, path: Sequence[int]) -> bool:
        self.effort.add(len(path))
        for count in path:
            if not (node := self.child(node, count)):
                return False
        return bool(node)

    def union(self, a: Node, b: Node) -> Node:
        if a == b or not b:
            return a
        if not a:
            return b
        unions = self._unions
        key = a << NODE_BITS | b if a < b else b << NODE_BITS | a
        if found := unions.get(key):
            return found
        children = dict(zip(*self.edges[a]))  # noqa: B905
        for count, y in zip(*self.edges[b]):  # noqa: B905
            x = children.setdefault(count, y)
            if x != y:
                pair = x << NODE_BITS | y if x < y else y << NODE_BITS | x
                children[count] = unions.get(pair) or self.union(x, y)
        found = unions[key] = self.node(children)
        return found

    def intersection(self, a: Node, b: Node) -> Node:
        if a == b or not a or not b:
            return b and a
        key = min(a, b) << NODE_BITS | max(a, b)
        if key not in self._intersections:
            self._intersections[key] = self._edgewise(a, b, self.intersection)
        return self._intersections[key]

    def difference(self, a: Node, b: Node) -> Node:
        if a == b or not b:
            return EMPTY if b else a
        key = a << NODE_BITS | b
        if key not in self._differences:
            self._differences[key] = self._edgewise(a, b, self.difference)
        return self._differences[key]

    def _edgewise(self, a: Node, b: Node, combine: Callable[[Node, Node], Node]) -> Node:
        others, children = dict(zip(*self.edges[b])), {}  # noqa: B905
        for count, child in zip(*self.edges[a]):  # noqa: B905
            if combined := combine(child, others.get(count, EMPTY)):
                children[count] = combined
        return self.node(children)

    def layers(self, root: Node) -> list[list[Node]]:
        """The nodes of each level."""
        layers = [[root]]
        while below := set[Node]().union(*(self.edges[node][1] for node in layers[-1])):
            self.effort.add(_NODE_WORK + len(below))
            layers.append(list(below))
        return layers[:-1]

    def count(self, root: Node, weight: Callable[[int, int], int] = lambda level, count: 1) -> int:
        """Each path counts as the product of its edges' weights."""
        totals = {EMPTY: 0, LEAF: 1}
        for level, layer in reversed(list(enumerate(self.layers(root)))):
            for node in layer:
                counts, children = self.edges[node]
                self.effort.add(_NODE_WORK + 2 * len(counts))
                edges = zip(counts, children, strict=True)
                totals[node] = sum([weight(level, count) * totals[child] for count, child in edges])
        return totals[root]

    def largest(self) -> int:
        """The most paths that any node has."""
        sizes = self._sizes
        for _, children in self.edges[len(sizes) :]:
            sizes.append(sum(map(sizes.__getitem__, children)))
        return max(sizes)

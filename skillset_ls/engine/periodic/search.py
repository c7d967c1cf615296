"""Visits every zone that a task set can reach, from one release to the next, until none is new."""

from collections.abc import Iterable, Iterator
from heapq import heapify, heappop, heappush

from skillset_ls.engine.periodic.graph import NODE_EFFORT, Edge, Graph, Node, Path, edges_of
from skillset_ls.engine.periodic.ratios import Cover, decided
from skillset_ls.engine.periodic.records import Records
from skillset_ls.engine.periodic.zones import Shape, Zone

_PAUSE_AFTER = 200
_PATH_BYTES = 60


class _Frontier:
    """The zones between two releases."""

    def __init__(self, seen: dict[Node, list[Zone]]) -> None:
        self.seen = seen
        """For each node, zones of which none includes another. Their flags are set."""
        self.fresh: dict[Node, list[Path]] = {}
        self.order: list[tuple[int, Node]] = []


class Search:
    def __init__(self, graph: Graph, cover: Cover) -> None:
        self._graph, self._cover = graph, cover
        self.records = Records(graph)
        self._seen: dict[int, dict[Node, list[Zone]]] = {}
        self.visited = self._next_pause = 0
        self._is_all_real = True

    @property
    def megabytes(self) -> float:
        """An estimate of what the search holds."""
        graph = self._graph
        return graph.megabytes + self.visited * (graph.zones.bytes_each + _PATH_BYTES) / 2**20

    @property
    def effort(self) -> int:
        return self.visited + NODE_EFFORT * len(self._graph.nodes)

    def is_real(self, path: Path) -> bool:
        """Whether a run follows it. A loop sets a record in each round, so the path is seldom walked."""
        return self._is_all_real or all(edge.is_real for edge in edges_of(path))

    def run(self) -> Iterator[None]:
        """Pauses after each record, and now and then, so that the caller can stop it."""
        graph = self._graph
        date = graph.first_release
        frontier = _Frontier(self._seen.setdefault(date, {}))
        for path in graph.beginnings():
            frontier.fresh[path[1].target] = [path]
            frontier.seen[path[1].target] = [path[0] | graph.zones.flags]
            frontier.order.append((path[1].target.rank, path[1].target))
            if not len(frontier.order) % _PAUSE_AFTER:
                yield
        heapify(frontier.order)
        while frontier.fresh:
            releases = graph.releases_at(date)
            date = graph.phase(date + releases[1])
            following = _Frontier(self._seen.setdefault(date, {}))
            yield from self._sweep(frontier, releases, following)
            frontier = following

    def _sweep(self, frontier: _Frontier, releases: tuple[int, int], following: _Frontier) -> Iterator[None]:
        """By rank, so that a node has all its zones before any is followed, and only the largest are."""
        graph, zones, note = self._graph, self._graph.zones, self.records.note
        nodes = graph.nodes
        while frontier.order:
            _, node = heappop(frontier.order)
            shape, limits = node.timing.shape, node.timing.limits
            for path in frontier.fresh.pop(node):
                zone = path[0]
                if zone | zones.flags not in frontier.seen[node]:
                    continue
                self.visited += 1
                if self.visited + len(nodes) > self._next_pause:
                    self._next_pause = self.visited + len(nodes) + _PAUSE_AFTER
                    yield
                if not node.is_urgent:
                    zone = zones.waited(zone, shape, limits)
                    if note(node, zone, path):
                        yield
                    self._follow(zone, shape, path, graph.release_edges(node, releases), following)
                self._follow(zone, shape, path, graph.edges(node), frontier)

    def _follow(self, zone: Zone, shape: Shape, path: Path, edges: Iterable[Edge], into: _Frontier) -> None:
        zones, seen, fresh = self._graph.zones, into.seen, into.fresh
        flags = zones.flags
        for edge in edges:
            target, guards, update, contests, _, _, _ = edge
            if contests:
                pieces = list(decided(self._graph, zone, shape, edge, self._cover))
                self._is_all_real &= all(piece.is_real for piece in pieces)
                self._follow(zone, shape, path, pieces, into)
                continue
            after = zones.constrained(zone, shape, guards) if guards else zone
            if not after:
                continue
            after = zones.updated(after, update)
            known = seen.get(target, ())
            for other in known:
                if (other - after) & flags == flags:
                    break
            else:
                lifted = after + 2 * flags
                seen[target] = [after | flags, *[z for z in known if (lifted - z) & flags != flags]]
                if target in fresh:
                    fresh[target].append((after, edge, path))
                else:
                    fresh[target] = [(after, edge, path)]
                    heappush(into.order, (target.rank, target))

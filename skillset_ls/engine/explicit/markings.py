"""A net's markings, listed one by one. A set holds their numbers."""

from collections.abc import Callable, Iterable
from itertools import chain

from skillset_ls.engine.explicit.search import Search, StateGraph
from skillset_ls.engine.markings.space import MarkingSpace, Ranges, Run, Transitions
from skillset_ls.petri.firing import Firings, Marking, TokenGame

Numbers = frozenset[int]


class ListedSpace(MarkingSpace[Numbers]):
    def __init__(self, game: TokenGame, graph: StateGraph[Marking]) -> None:
        """The graph's search must be finished."""
        self.game, self.budget, self._graph = game, graph.budget, graph
        self.nothing, self.initial = frozenset(), frozenset([0])
        self.reachable = frozenset(graph.numbers.values())

    def count(self, markings: Numbers) -> int:
        return len(markings)

    def most_tokens(self) -> int:
        return max(map(max, self._graph.states)) if self.game.places else 0

    def pick(self, markings: Numbers) -> Marking:
        return self._graph.states[max(markings)]

    def only(self, marking: Marking) -> Numbers:
        number = self._graph.numbers.get(marking)
        return self.nothing if number is None else frozenset([number])

    def having(self, markings: Numbers, ranges: Ranges) -> Numbers:
        states = self._graph.states
        for place, (least, most) in ranges.items():
            self.budget.spend()
            markings = frozenset([n for n in markings if least <= states[n][place] <= most])
        return markings

    def enabling(self, markings: Numbers, transitions: Transitions) -> Numbers:
        if transitions is None:
            return markings - self.stopped()
        return self._where(markings, lambda n: not transitions.isdisjoint(self._graph.actions_from(n)))

    def firing_in(self, markings: Numbers) -> set[int]:
        if len(markings) == len(self.reachable):
            return set(self._graph.actions)
        return set(chain.from_iterable(map(self._graph.actions_from, markings)))

    def stopped(self) -> Numbers:
        return frozenset(self._graph.stops())

    def after(self, markings: Numbers, by: Transitions = None) -> Numbers:
        self.budget.spend()
        return frozenset(target for source in markings for _, target in self._edges(source, by))

    def before(self, markings: Numbers, by: Transitions = None) -> Numbers:
        sources = frozenset(chain.from_iterable(map(self._graph.predecessors.__getitem__, markings)))
        if by is None:
            return sources
        return self._where(sources, lambda n: any(target in markings for _, target in self._edges(n, by)))

    def after_any(self, markings: Numbers, within: Numbers | None = None, by: Transitions = None) -> Numbers:
        return self._closure(markings, within, lambda ring: self.after(ring, by))

    def before_any(self, markings: Numbers, within: Numbers | None = None, by: Transitions = None) -> Numbers:
        return self._closure(markings, within, lambda ring: self.before(ring, by))

    def trace_to(self, target: Numbers) -> Firings:
        """Like the symbolic search, it steps back from the end by the first transition that it can."""
        graph, state, path = self._graph, min(target), list[int]()
        while state:
            self.budget.spend()
            nearer = (s for s in graph.predecessors[state] if graph.depths[s] < graph.depths[state])
            edges = [(t, source) for source in nearer for t, to in self._edges(source, None) if to == state]
            transition, state = min(edges)
            path.append(transition)
        return self.game.named(reversed(path))

    def run(
        self, sources: Numbers, target: Numbers, within: Numbers | None = None, by: Transitions = None
    ) -> Run:
        def successors(source: int) -> list[tuple[int, int]]:
            return [edge for edge in self._edges(source, by) if within is None or edge[1] in within]

        search = Search(sorted(sources), successors, self.budget)
        end = next(number for number in search.explore() if search.states[number] in target)
        start = search.states[search.lineage(end)[0]]
        return Run(self._graph.states[start], self.game.named(search.path_to(end)))

    def _edges(self, source: int, by: Transitions) -> Iterable[tuple[int, int]]:
        edges = zip(self._graph.actions_from(source), self._graph.targets_from(source), strict=True)
        return edges if by is None else [edge for edge in edges if edge[0] in by]

    def _where(self, markings: Numbers, test: Callable[[int], bool]) -> Numbers:
        self.budget.spend()
        return frozenset(filter(test, markings))

    def _closure(self, ring: Numbers, within: Numbers | None, step: Callable[[Numbers], Numbers]) -> Numbers:
        found = set(ring)
        while ring:
            self.budget.spend()
            ring = step(ring) - found if within is None else (step(ring) & within) - found
            found |= ring
        return frozenset(found)

"""Decides CTL on a listed graph of a plain net, whose nodes may each stand for many states.

A formula holds *surely* in a node if it does in all of its states, and *possibly* unless it does in none.
Where nodes are single states the two are the same. A run that stops stays in its last state for ever.
"""

from collections import deque
from collections.abc import Callable, Collection, Sequence
from functools import cache
from typing import Generic

from skillset_ls.engine.explicit.search import State, StateGraph
from skillset_ls.engine.verdicts import NetVerdicts, PropertyOutcome
from skillset_ls.petri.firing import Marking, TokenGame
from skillset_ls.petri.formula import TRUE
from skillset_ls.petri.net import PetriNet
from skillset_ls.petri.temporal import (
    Conjunction,
    Disjunction,
    EveryRun,
    Negation,
    Next,
    Now,
    Release,
    Settled,
    Temporal,
    Until,
    is_condition,
)
from skillset_ls.petri.token_counts import marking_test

_UNSHOWN = PropertyOutcome(False, is_shown=False)


class ListedCtl(Generic[State]):
    def __init__(
        self,
        graph: StateGraph[State],
        game: TokenGame,
        markings: Sequence[Marking],
        stops: Collection[int] | None,
        is_sure: Callable[[int], int] = lambda edge: True,
        is_real: Callable[[State], bool] = lambda state: True,
    ) -> None:
        """`stops` has the nodes in which a run may stop. It is None while the search is not finished.

        Every state of its node can take an edge that `is_sure`. Some run reaches a node that `is_real`.
        """
        self._graph = graph
        self._game = game
        self._markings = markings
        self._stops = stops
        self._is_sure = is_sure
        self._is_real = is_real
        self._nodes = frozenset(range(len(markings)))
        # By `id`, since hashing walks a whole formula. Each entry keeps its formula alive.
        self._known: dict[tuple[int, bool], tuple[Temporal, frozenset[int]]] = {}

    def outcome(self, formula: Temporal) -> PropertyOutcome:
        holds = self._value(formula, 0)
        return self._evidence(formula, False, 0) if holds is False else PropertyOutcome(holds)

    def _value(self, formula: Temporal, node: int) -> bool | None:
        if isinstance(formula, Negation):
            value = self._value(formula.operand, node)
            return None if value is None else not value
        if isinstance(formula, Conjunction | Disjunction):
            values, decisive = (
                [self._value(each, node) for each in formula.operands],
                isinstance(formula, Disjunction),
            )
            return decisive if decisive in values else None if None in values else not decisive
        if isinstance(formula, Until) and self._is_plain_search(formula, node):
            if self._stops is None and not is_condition(formula.goal):
                return None
            if self._nearest(formula.goal) is not None:
                return True
            return None if self._stops is None or self._where(formula.goal, False) else False
        if self._stops is None and not is_condition(formula):
            return None
        return node in self._where(formula, True) or (None if node in self._where(formula, False) else False)

    def _is_plain_search(self, formula: Until, node: int) -> bool:
        return node == 0 and formula.kept == Now(TRUE)

    def _nearest(self, goal: Temporal) -> int | None:
        return next(
            (n for n in sorted(self._where(goal, True)) if self._is_real(self._graph.states[n])), None
        )

    def _where(self, formula: Temporal, surely: bool) -> frozenset[int]:
        key = id(formula), surely and not is_condition(formula)
        if key in self._known:
            return self._known[key][1]
        self._graph.budget.spend()
        match formula:
            case Now(condition):
                test = cache(marking_test(condition, self._game.numbers))
                nodes = frozenset([n for n, marking in enumerate(self._markings) if test(marking)])
            case Settled():
                nodes = self._nodes
            case Negation(operand):
                nodes = self._nodes - self._where(operand, not surely)
            case Conjunction(operands):
                nodes = self._nodes.intersection(*(self._where(each, surely) for each in operands))
            case Disjunction(operands):
                nodes = frozenset[int]().union(*(self._where(each, surely) for each in operands))
            case Next(goal):
                goals = self._where(goal, surely)
                nodes = frozenset([n for n in self._nodes if self._leads_into(n, goals, surely)])
            case Until(kept, goal):
                nodes = self._reaching(self._where(goal, surely), self._where(kept, surely), surely)
            case Release(kept, goal):
                nodes = self._staying(self._where(kept, surely), self._where(goal, surely), surely)
        self._known[key] = formula, nodes
        return nodes

    def _leads_into(self, node: int, goals: Collection[int], surely: bool) -> bool:
        """A state can take each sure edge, and stops or takes at least one of all the edges."""
        graph = self._graph
        edges = graph.edges_from(node)
        hits = [graph.targets[edge] in goals for edge in edges] + [node in goals] * (
            node in (self._stops or ())
        )
        if not surely:
            return any(hits)
        return all(hits) or any(hit and self._is_sure(edge) for edge, hit in zip(edges, hits, strict=False))

    def _reaching(self, goals: frozenset[int], kept: frozenset[int], surely: bool) -> frozenset[int]:
        found, todo = set(goals), list(goals)
        while todo:
            self._graph.budget.spend()
            for source in self._graph.predecessors[todo.pop()]:
                if source not in found and source in kept and self._leads_into(source, found, surely):
                    found.add(source)
                    todo.append(source)
        return frozenset(found)

    def _staying(self, kept: frozenset[int], goals: frozenset[int], surely: bool) -> frozenset[int]:
        left, todo = set(kept), list(kept)
        while todo:
            self._graph.budget.spend()
            node = todo.pop()
            if node in left and node not in goals and not self._leads_into(node, left, surely):
                left.remove(node)
                todo += self._graph.predecessors[node]
        return frozenset(left)

    def _evidence(self, formula: Temporal, value: bool, node: int) -> PropertyOutcome:
        """Shows that the formula has this value in the node."""
        if isinstance(formula, Now | Settled):
            return PropertyOutcome(False)
        if isinstance(formula, Negation):
            return self._evidence(formula.operand, not value, node)
        if isinstance(formula, Conjunction | Disjunction):
            found = [
                self._evidence(f, value, node) for f in formula.operands if self._value(f, node) is value
            ]
            if isinstance(formula, Conjunction) == value:
                return max(found, key=lambda each: (bool(each.trace), bool(each.endless or each.impossible)))
            return min(found, key=lambda each: (each.impossible is not None, len(each.trace)))
        if not value:
            return PropertyOutcome(False, impossible=formula)
        goals = self._where(formula.goal, True)
        if isinstance(formula, Next):
            edges = [edge for edge in self._sure_edges(node) if self._graph.targets[edge] in goals]
            return self._continued(edges[:1], node, formula.goal if edges or node in goals else None)
        if isinstance(formula, Until) and self._is_plain_search(formula, node):
            end = self._nearest(formula.goal) or 0
            return self._joined(self._graph.path_to(end), self._evidence(formula.goal, True, end))
        inside = self._where(formula, True)
        if (path := self._shortest(node, goals & inside, inside)) is not None:
            rest = formula.goal if isinstance(formula, Until) else Conjunction((formula.goal, formula.kept))
            return self._continued(path, node, rest)
        return self._lasso(formula, node, inside) if isinstance(formula, Release) else _UNSHOWN

    def _lasso(self, formula: Release, node: int, inside: frozenset[int]) -> PropertyOutcome:
        graph, actions, visited = self._graph, list[int](), dict[int, int]()
        while node not in visited and graph.edges_from(node):
            edges = [edge for edge in self._sure_edges(node) if graph.targets[edge] in inside]
            if not edges:
                return _UNSHOWN
            visited[node] = len(actions)
            edge = min(edges, key=graph.targets.__getitem__)
            actions.append(graph.actions[edge])
            node = graph.targets[edge]
        return PropertyOutcome(False, self._game.named(actions), formula, visited.get(node))

    def _shortest(self, start: int, goals: frozenset[int], inside: frozenset[int]) -> list[int] | None:
        """The edges of a path that every state can follow."""
        came_by: dict[int, tuple[int, int]] = {start: (-1, -1)}
        todo = deque([start])
        while todo:
            if (node := todo.popleft()) in goals:
                edges = []
                while node != start:
                    node, edge = came_by[node]
                    edges.append(edge)
                return edges[::-1]
            for edge in self._sure_edges(node):
                if (target := self._graph.targets[edge]) in inside and target not in came_by:
                    came_by[target] = node, edge
                    todo.append(target)
        return None

    def _sure_edges(self, node: int) -> list[int]:
        edges = self._graph.edges_from(node)
        is_forced = len(edges) == 1 and node not in (self._stops or ())
        return [edge for edge in edges if is_forced or self._is_sure(edge)]

    def _continued(self, edges: Sequence[int], start: int, rest: Temporal | None) -> PropertyOutcome:
        end = self._graph.targets[edges[-1]] if edges else start
        evidence = self._evidence(rest, True, end) if rest else _UNSHOWN
        return self._joined([self._graph.actions[edge] for edge in edges], evidence)

    def _joined(self, actions: Sequence[int], rest: PropertyOutcome) -> PropertyOutcome:
        first = self._game.named(action for action in actions if action < len(self._game.rules))
        loop_start = None if rest.loop_start is None else len(first) + rest.loop_start
        return rest._replace(trace=first + rest.trace, loop_start=loop_start)


def decide(net: PetriNet, ctl: ListedCtl[State], verdicts: NetVerdicts) -> None:
    """Adds what the graph shows of the properties that are still open."""
    for index, (_, formula) in enumerate(net.properties):
        if (
            formula
            and not isinstance(formula, EveryRun)
            and index not in verdicts.properties
            and (outcome := ctl.outcome(formula)).holds is not None
        ):
            verdicts.properties[index] = outcome


def are_decided(net: PetriNet, verdicts: NetVerdicts) -> bool:
    return len(verdicts.properties) == sum(each.formula is not None for each in net.properties)

"""Looks for a fair run that an automaton accepts, after Emerson and Lei.

The automaton is small and stays explicit. A set of the product is a set of the model's states for each of its
nodes, so the model's own fast closures serve wherever the automaton stays in one node.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Generic, TypeVar

from skillset_ls.engine.ltl.automaton import Edge, edges_of
from skillset_ls.engine.ltl.graph import RunGraph, State
from skillset_ls.engine.markings.space import Set
from skillset_ls.graphs import components
from skillset_ls.petri.formula import TRUE, And, Formula, Or
from skillset_ls.petri.temporal import EveryRun, Now, Temporal, Until

Step = TypeVar("Step")
Demand = Formula | Until
"""What a run must meet again and again: a fair condition, or an edge that does not put this `Until` off."""


@dataclass(frozen=True)
class _Stage(Generic[Set]):
    """From `reached`, a run can stay in the node and in `through` until it is in `goal`."""

    node: int
    goal: Set
    through: Set
    reached: Set
    edge: Edge | None
    """What it then takes, to a state of `into`. None if the search started from this goal."""
    into: Set


class FairRuns(Generic[Set, State, Step]):
    """The fair runs on which a formula has a value. Any method may raise `LimitReached`."""

    def __init__(
        self, graph: RunGraph[Set, State, Step], formula: Temporal, value: bool, fairness: Sequence[Formula]
    ) -> None:
        self._graph = graph
        self._where = cache(graph.where)
        self._nothing = graph.states - graph.states
        self._edges = [edge for edge in edges_of(formula, value, graph.budget) if self._where(edge.guard)]
        untils = (until for edge in self._edges for until in sorted(edge.postponed, key=repr))
        self._demands: list[Demand] = list(dict.fromkeys([*untils, *fairness]))
        self._fairness = fairness
        self._approach: list[_Stage[Set]] = []
        self._hull: dict[int, Set] = {}
        self.exist = self._search()

    def lasso(self) -> tuple[tuple[Step, ...], int | None]:
        """One of the runs, and the index of its first step that repeats: None in a dead end."""
        self._legs: list[tuple[State, tuple[Step, ...]]] = []
        self._state, self._node = self._graph.start, 0
        self._follow(self._approach)
        demands = self._open_demands(self._hull)
        while True:
            edge = self._go_to_meet(demands)
            loop_start, home = len(self._legs), {self._node: self._graph.only(self._state)}
            unmet = self._take(edge, demands, home)
            while unmet:
                unmet = self._take(self._go_to_meet(unmet), unmet, home)
            # With no way back, the run is now in a lower component, and there are only so many.
            is_home = home.get(self._node, self._nothing) & self._graph.only(self._state)
            if is_home or self._follow(self._stages(home, self._hull)):
                return _tightened(self._legs[:loop_start], self._legs[loop_start:])

    def _search(self) -> bool:
        nodes = {0, *(edge.target for edge in self._edges)}
        open_states = dict.fromkeys(nodes, self._graph.states)
        for hull in self._hulls(open_states):
            self._hull, self._approach = hull, self._stages(hull, open_states, is_approach=True)
            won = self._reached(self._approach)
            if won.get(0, self._nothing) & self._graph.only(self._graph.start):
                return True
            # No run from the start comes by these, or it would be won too.
            open_states.update({node: open_states[node] - states for node, states in won.items()})
        return False

    def _hulls(self, open_states: Mapping[int, Set]) -> Iterator[dict[int, Set]]:
        """Sets in which a run can stay and meet every demand. Together they hold each fair cycle."""
        # A state that meets every demand by itself needs no fixpoint, and shows most violations.
        for edge in self._edges:
            if edge.source == edge.target and not edge.postponed:
                resting = self._meeting(edge, self._demands) & open_states[edge.source] & self._graph.looping
                yield {edge.source: resting}
        for component in _components(self._edges):
            inner = [edge for edge in self._edges if {edge.source, edge.target} <= component]
            guards = {
                node: Or(tuple(edge.guard for edge in inner if edge.source == node)) for node in component
            }
            within = {node: open_states[node] & self._where(guard) for node, guard in guards.items()}
            if len(component) == 1:
                ((node, states),) = within.items()
                within[node] = states = self._pruned(states)
                # A few skills that take turns while all others rest make far smaller sets.
                taking_turns = self._conflict(states)
                if others := tuple(each for each in self._fairness if each not in taking_turns):
                    yield self._hull_in({node: states & self._where(And(others))})
            yield self._hull_in(within)

    def _hull_in(self, within: dict[int, Set]) -> dict[int, Set]:
        previous = None
        while within != previous:
            previous, within = within, self._able_to_meet(self._open_demands(within), within)
        return within

    def _open_demands(self, within: Mapping[int, Set]) -> list[Demand]:
        """Leaves out the conditions that hold throughout."""
        return [
            demand
            for demand in self._demands
            if isinstance(demand, Until) or any(states - self._where(demand) for states in within.values())
        ]

    def _pruned(self, states: Set) -> Set:
        """Drops, with no search, the states from which a fair condition plainly cannot become true.

        A lock that each of its holders frees on ending is the usual case.
        """
        fairness = list(self._fairness)
        while states and (culprit := self._first_in_conflict(fairness, states)) < len(fairness):
            if not self._graph.may_become_true(condition := fairness.pop(culprit), states):
                states &= self._where(condition)
        return states

    def _conflict(self, states: Set) -> list[Formula]:
        """Some fair conditions that none of the states meets at once, with none to spare."""
        fairness, found = list(self._fairness), []
        while states and (culprit := self._first_in_conflict(fairness, states)) < len(fairness):
            found.append(fairness[culprit])
            states &= self._where(fairness[culprit])
            del fairness[culprit:]
        return found

    def _first_in_conflict(self, conditions: Sequence[Formula], states: Set) -> int:
        """The index of the first that none of the states meets along with those before it."""

        def is_never_met(index: int) -> bool:
            return not states & self._graph.where(And(tuple(conditions[: index + 1])))

        return bisect_left(range(len(conditions)), True, key=is_never_met)

    def _able_to_meet(self, demands: Sequence[Demand], within: dict[int, Set]) -> dict[int, Set]:
        """Most states can meet all demands at once, so that each skill does not cost a search of its own."""
        able = self._reached(self._stages(self._targets(demands, within), within))
        rest = {node: left for node in within if (left := within[node] - able.get(node, self._nothing))}
        if len(demands) > 1 and rest:
            half = len(demands) // 2
            for node, states in self._able_to_meet(
                demands[half:], self._able_to_meet(demands[:half], rest)
            ).items():
                able[node] = able.get(node, self._nothing) | states
        return able

    def _targets(self, demands: Sequence[Demand], within: Mapping[int, Set]) -> dict[int, Set]:
        """The states with an edge that meets all the demands, and stays within."""
        targets = dict.fromkeys(within, self._nothing)
        before = cache(lambda node: self._graph.before(within[node]))
        for edge in self._edges:
            is_inside = edge.source in within and edge.target in within
            if is_inside and (sources := self._meeting(edge, demands) & within[edge.source]):
                targets[edge.source] |= sources & before(edge.target)
        return targets

    def _meeting(self, edge: Edge, demands: Sequence[Demand]) -> Set:
        if not edge.postponed.isdisjoint(demand for demand in demands if isinstance(demand, Until)):
            return self._nothing
        return self._where(
            And((edge.guard, *(demand for demand in demands if not isinstance(demand, Until))))
        )

    def _stages(
        self, goals: Mapping[int, Set], within: Mapping[int, Set], *, is_approach: bool = False
    ) -> list[_Stage[Set]]:
        """A backward search from the goals. The edge of each stage leads into an earlier one."""
        graph, stages = self._graph, list[_Stage[Set]]()
        reached = dict.fromkeys(within, self._nothing)
        todo: list[tuple[int, Set, Edge | None, Set]] = [(n, goal, None, goal) for n, goal in goals.items()]
        for node, goal, edge, into in todo:
            graph.budget.spend()
            if not goal - reached[node]:
                continue
            through = self._nothing
            for loop in self._edges:
                if loop.source == loop.target == node:
                    through |= self._where(loop.guard) & within[node]
            if is_approach and node == 0 and self._waits_anywhere:
                # Every state can be reached, so the start needs no search.
                return [*stages, _Stage(0, goal, graph.states, graph.states, edge, into)]
            new = (graph.reaching(goal, through) if through else goal) - reached[node]
            stages.append(_Stage(node, goal, through, new, edge, into))
            reached[node] |= new
            # An image costs as much as a whole plain check. These are known to have a successor in `reached`.
            sure = new if is_approach and edge is None and len(goals) == 1 else new - goal
            for other in self._edges:
                if other.target == node != other.source and other.source in within:
                    sources = self._where(other.guard) & within[other.source]
                    if doubtful := sources - sure - (through - reached[node]):
                        doubtful &= graph.before(reached[node])
                    todo.append((other.source, (sources & sure) | doubtful, other, reached[node]))
        return stages

    @property
    def _waits_anywhere(self) -> bool:
        loops = (edge for edge in self._edges if edge.source == edge.target == 0)
        return any(self._where(edge.guard) == self._graph.states for edge in loops)

    def _reached(self, stages: Sequence[_Stage[Set]]) -> dict[int, Set]:
        reached: dict[int, Set] = {}
        for stage in stages:
            reached[stage.node] = reached.get(stage.node, self._nothing) | stage.reached
        return reached

    def _follow(self, stages: Sequence[_Stage[Set]]) -> bool:
        """Moves the run to a goal of the search. Returns False, and stays, if it has no way there."""
        while True:
            here = self._graph.only(self._state)
            stage = next((s for s in stages if s.node == self._node and s.reached & here), None)
            if stage is None:
                return False
            self._move(*self._graph.way_to(self._state, stage.goal, stage.through))
            if stage.edge is None:
                return True
            self._cross(stage.edge, stage.into)

    def _go_to_meet(self, demands: Sequence[Demand]) -> Edge:
        """Moves the run to an edge that meets as many of the first demands as it can."""
        while not (edge := self._edge_meeting(demands)):
            if not self._follow(self._stages(self._targets(demands, self._hull), self._hull)):
                assert len(demands) > 1, "a state of the hull cannot meet a demand"
                demands = demands[: len(demands) // 2]
        return edge

    def _edge_meeting(self, demands: Sequence[Demand]) -> Edge | None:
        graph, state = self._graph, self._state
        edges = (edge for edge in self._edges if edge.source == self._node and edge.target in self._hull)
        meeting = (edge for edge in edges if graph.only(state) & self._meeting(edge, demands))
        return next((edge for edge in meeting if graph.step_into(state, self._hull[edge.target])), None)

    def _take(self, edge: Edge, demands: Sequence[Demand], home: Mapping[int, Set]) -> list[Demand]:
        """Takes the edge, to `home` if it can. Returns the demands that it does not meet."""
        graph, state = self._graph, self._state
        self._cross(edge, home.get(edge.target, self._nothing), self._hull[edge.target])
        return [
            d for d in demands if (d in edge.postponed if isinstance(d, Until) else not graph.holds(d, state))
        ]

    def _cross(self, edge: Edge, *goals: Set) -> None:
        """Steps into the first goal that it can."""
        self._move(*next(filter(None, (self._graph.step_into(self._state, goal) for goal in goals))))
        self._node = edge.target

    def _move(self, steps: tuple[Step, ...], end: State) -> None:
        self._legs += [(self._state, steps)] * bool(steps)
        self._state = end


def counterexamples(graph: RunGraph[Set, State, Step], claim: EveryRun) -> FairRuns[Set, State, Step]:
    return FairRuns(graph, claim.formula, False, claim.fairness)


def has_fair_run(graph: RunGraph[Set, State, Step], fairness: Sequence[Formula]) -> bool:
    return not fairness or FairRuns(graph, Now(TRUE), True, fairness).exist


def _tightened(
    stem: list[tuple[State, tuple[Step, ...]]], loop: list[tuple[State, tuple[Step, ...]]]
) -> tuple[tuple[Step, ...], int | None]:
    """The automaton may go round the model's loop more than once. The same run has a shorter lasso."""
    loop = next((loop[:n] for n in range(1, len(loop)) if loop == loop[:n] * (len(loop) // n)), loop)
    while stem and loop and stem[-1] == loop[-1]:
        loop = [stem.pop(), *loop[:-1]]
    steps = tuple(step for _, leg in stem + loop for step in leg)
    return steps, sum(len(leg) for _, leg in stem) if loop else None


def _components(edges: Sequence[Edge]) -> list[set[int]]:
    """The automaton's strongly connected components that have an edge inside."""
    successors: dict[int, list[int]] = {node: [] for edge in edges for node in (edge.source, edge.target)}
    for edge in edges:
        successors[edge.source].append(edge.target)
    return [set(each) for each in components(successors) if len(each) > 1 or each[0] in successors[each[0]]]

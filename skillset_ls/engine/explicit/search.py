"""Breadth-first search of any model, given its initial states and a function for a state's successors."""

from array import array
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Generic, TypeVar

from skillset_ls.budget import Budget

State = TypeVar("State", bound=Hashable)
Successors = Callable[[State], Iterable[tuple[int, State]]]
"""Gives (action, next state) pairs. The model numbers its own actions, such as a net's transitions."""

_NONE = -1


class Search(Generic[State]):
    """Numbers the states as it finds them, so no state is nearer to the start than an earlier one."""

    def __init__(self, initial: Iterable[State], successors: Successors[State], budget: Budget) -> None:
        self.budget = budget
        self.states: list[State] = []
        self.numbers: dict[State, int] = {}
        self.reached_by = array("i")
        """The last action of a shortest path to each state."""
        self.actions = array("i")
        """The action of each edge. `targets` has the state that it leads to."""
        self.targets = array("i")
        self._parents = array("i")
        self._first_edge = array("q", [0])
        self._steps = self._expand(initial, successors)

    def explore(self) -> Iterator[int]:
        """Yields each new state. If the caller or the budget breaks it off, the next call resumes there."""
        for number in self._steps:
            if number != _NONE:
                yield number
            self.budget.spend()

    def lineage(self, target: int) -> list[int]:
        """The states on a shortest path, from an initial one to `target`."""
        states = [target]
        while (target := self._parents[target]) != _NONE:
            states.append(target)
        return states[::-1]

    def path_to(self, target: int) -> tuple[int, ...]:
        """The actions along `lineage`."""
        return tuple([self.reached_by[state] for state in self.lineage(target)[1:]])

    def edges_from(self, source: int) -> range:
        return range(self._first_edge[source], self._first_edge[source + 1])

    def _expand(self, initial: Iterable[State], successors: Successors[State]) -> Iterator[int]:
        numbers, add_action, add_target = self.numbers, self.actions.append, self.targets.append
        for state in dict.fromkeys(initial):
            yield self._add(state, _NONE, _NONE)
        for source, state in enumerate(self.states):
            for action, after in successors(state):
                add_action(action)
                if (target := numbers.get(after)) is None:
                    add_target(len(numbers))
                    yield self._add(after, source, action)
                else:
                    add_target(target)
            self._first_edge.append(len(self.targets))
            yield _NONE

    def _add(self, state: State, parent: int, action: int) -> int:
        number = self.numbers[state] = len(self.states)
        self.states.append(state)
        self._parents.append(parent)
        self.reached_by.append(action)
        return number


class StateGraph(Search[State]):
    """What can be asked of a search once it has found every state."""

    def stops(self) -> list[int]:
        """Of a search that is not finished, those found so far."""
        return [state for state, (first, end) in enumerate(pairwise(self._first_edge)) if first == end]

    def actions_from(self, source: int) -> Sequence[int]:
        return self.actions[self._first_edge[source] : self._first_edge[source + 1]]

    def targets_from(self, source: int) -> Sequence[int]:
        return self.targets[self._first_edge[source] : self._first_edge[source + 1]]

    def enabling(self, actions: frozenset[int]) -> list[int]:
        return [s for s in range(len(self.states)) if not actions.isdisjoint(self.actions_from(s))]

    @cached_property
    def predecessors(self) -> list[list[int]]:
        sources: list[list[int]] = [[] for _ in self.states]
        for source, (first, end) in enumerate(pairwise(self._first_edge)):
            self.budget.spend()
            for target in self.targets[first:end]:
                sources[target].append(source)
        return sources

    @cached_property
    def depths(self) -> list[int]:
        """The length of a shortest path to each state."""
        depths: list[int] = []
        for parent in self._parents:
            depths.append(0 if parent == _NONE else depths[parent] + 1)
        return depths

    def leading_to(self, targets: Iterable[int], known: set[int] | None = None) -> set[int]:
        """The states with a path to one of `targets`. They are added to an earlier answer, `known`."""
        found, todo = set() if known is None else known, list(targets)
        found.update(todo)
        while todo:
            self.budget.spend()
            new = set(self.predecessors[todo.pop()]) - found
            found |= new
            todo += new
        return found

    def first_cut_off_from(self, targets: Iterable[int]) -> int | None:
        """The nearest state with no path to any of `targets`."""
        hopeful = self.leading_to(targets)
        return next((state for state in range(len(self.states)) if state not in hopeful), None)

    def bottoms(self) -> Iterator[int]:
        """One state of each set of states that reach each other and nothing else."""
        # Each seed reaches no earlier one. So it lies at the bottom unless it reaches a later one.
        return self._seeds(reversed(list(self._seeds(range(len(self.states))))))

    def subgraph(self, starts: Iterable[int], actions: Container[int] | None = None) -> Search[int]:
        """A finished search from `starts` by these actions only. Its states are this graph's numbers."""

        def successors(source: int) -> list[tuple[int, int]]:
            edges = ((self.actions[edge], self.targets[edge]) for edge in self.edges_from(source))
            return [edge for edge in edges if actions is None or edge[0] in actions]

        search = Search(starts, successors, self.budget)
        for _ in search.explore():
            pass
        return search

    def _seeds(self, states: Iterable[int]) -> Iterator[int]:
        seen: set[int] = set()
        for state in states:
            if state not in seen:
                yield state
                self.leading_to([state], seen)

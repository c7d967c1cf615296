"""Applies steps to whole sets of states, forwards and backwards. Priorities are not its concern."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Protocol

from skillset_ls.engine.symbolic.diagrams import Diagrams, States

# A cluster's relations stay small while it writes and reads this few bits.
_MOST_WRITTEN_BITS = 10
_MOST_BITS = 24
_NEARBY_LAYERS = 2


class Action(Protocol):
    """One step or transition, as it acts on sets."""

    @property
    def id(self) -> str: ...

    @property
    def reads(self) -> frozenset[str]:
        """The variables that it depends on, including those that it writes."""

    @property
    def writes(self) -> frozenset[str]: ...

    @property
    def changes_something(self) -> bool: ...

    def after(self, states: States) -> States: ...

    def before(self, states: States) -> States: ...

    def after_any(self, states: States) -> States:
        """The states after any number of firings, including none."""

    def before_any(self, states: States) -> States: ...


class _Cluster:
    """Moves on a few neighbouring variables, joined in a relation so that one pass applies them all."""

    def __init__(self, moves: Sequence[Action], diagrams: Diagrams) -> None:
        self._moves = moves
        self._diagrams = diagrams
        self.reads = frozenset[str]().union(*(move.reads for move in moves))
        self.writes = writes = frozenset[str]().union(*(move.writes for move in moves))
        self.is_wide = sum(len(diagrams.bits[name]) for name in self.reads) > _MOST_BITS
        self._to_next = diagrams.renaming(writes, to_next=True)
        self._to_current = diagrams.renaming(writes, to_next=False)
        self._written = diagrams.cube(writes)
        self._written_next = self._written.substitute(self._to_next)
        self._identity = diagrams.unchanged(writes)

    @cached_property
    def _one_move(self) -> States:
        return self._diagrams.union(move.before(self._identity) for move in self._moves)

    @cached_property
    def _any_moves(self) -> States:
        relation, previous = self._identity, None
        while relation != previous:
            self._diagrams.spend()
            previous = relation
            for move in self._moves:
                relation = move.before_any(relation)
        return relation

    def after_one(self, states: States) -> States:
        if len(self._moves) == 1:
            return self._moves[0].after(states)
        return self._after(states, self._one_move)

    def before_one(self, states: States) -> States:
        if len(self._moves) == 1:
            return self._moves[0].before(states)
        return self._before(states, self._one_move)

    def after_any(self, states: States) -> States:
        if len(self._moves) == 1:
            return self._moves[0].after_any(states)
        return self._after(states, self._any_moves)

    def before_any(self, states: States) -> States:
        if len(self._moves) == 1:
            return self._moves[0].before_any(states)
        return self._before(states, self._any_moves)

    def _after(self, states: States, relation: States) -> States:
        return states.and_exists(relation, self._written).substitute(self._to_current)

    def _before(self, states: States, relation: States) -> States:
        return states.substitute(self._to_next).and_exists(relation, self._written_next)


class Moves:
    """Any number of moves, of which each may fire wherever its guard holds."""

    def __init__(self, moves: Iterable[Action], diagrams: Diagrams) -> None:
        self._diagrams = diagrams
        effective = [move for move in moves if move.changes_something]
        self._clusters = [_Cluster(group, diagrams) for group in _grouped(effective, diagrams)]

    def after_one(self, states: States) -> States:
        """Moves that change nothing may be left out."""
        return self._diagrams.union(cluster.after_one(states) for cluster in self._each())

    def before_one(self, states: States) -> States:
        return self._diagrams.union(cluster.before_one(states) for cluster in self._each())

    def after_any(self, states: States) -> States:
        return self._fixpoint(states, _Cluster.after_any)

    def before_any(self, states: States, within: States) -> States:
        """The states of `within` that lead into `states`. Paths that leave `within` may count too."""
        return self._fixpoint(states, lambda cluster, grown: cluster.before_any(grown) & within)

    def before_through(self, states: States, through: States) -> States:
        """`states`, and those of `through` that lead there without leaving it."""
        if not (through := through & ~states):
            return states
        outside = ~(through | states)
        # A closure skips the states on the way, so it serves only a cluster that cannot lead outside.
        leaky = [cluster for cluster in self._each() if cluster.after_one(through) & outside]
        tight = {index for index, cluster in enumerate(self._clusters) if cluster not in leaky}
        previous = None
        while states != previous:
            previous = states = self._fixpoint(
                states, lambda cluster, grown: grown | (cluster.before_any(grown) & through), tight
            )
            for cluster in reversed(leaky):
                while (grown := states | (cluster.before_one(states) & through)) != states:
                    self._diagrams.spend()
                    states = grown
        return states

    def before_nearby(self, states: States, variables: Iterable[str], within: States) -> Iterator[States]:
        """`before_any` with the moves that write `variables`; then with those that feed them too."""
        near = set(variables)
        for _ in range(_NEARBY_LAYERS):
            chosen = {i for i, c in enumerate(self._clusters) if c.writes & near and not c.is_wide}
            states = self._fixpoint(states, lambda cluster, grown: cluster.before_any(grown) & within, chosen)
            yield states
            near.update(*(self._clusters[index].reads for index in chosen))

    def _each(self) -> Iterator[_Cluster]:
        for cluster in self._clusters:
            self._diagrams.spend()
            yield cluster

    def _fixpoint(
        self, states: States, grow: Callable[[_Cluster, States], States], only: set[int] | None = None
    ) -> States:
        chosen = set(range(len(self._clusters))) if only is None else only
        open_clusters = set(chosen)
        while open_clusters:
            # From the bottom of the order up, which keeps the diagrams on the way smallest.
            for index in reversed(range(len(self._clusters))):
                if index in open_clusters:
                    self._diagrams.spend()
                    grown = grow(self._clusters[index], states)
                    if grown != states:
                        open_clusters |= self._dependent_clusters[index] & chosen
                        states = grown
                    open_clusters.discard(index)
        return states

    @cached_property
    def _dependent_clusters(self) -> list[set[int]]:
        """For each cluster, those that it does not commute with. It leaves a set closed under the others."""
        return [
            {
                index
                for index, other in enumerate(self._clusters)
                if other.reads & one.writes or other.writes & one.reads
            }
            for one in self._clusters
        ]


def _grouped(moves: Sequence[Action], diagrams: Diagrams) -> Iterator[list[Action]]:
    def bits(variables: Iterable[str]) -> int:
        return sum(len(diagrams.bits[name]) for name in variables)

    def depth(move: Action) -> tuple[int, str]:
        return max(diagrams.position[name] for name in move.writes), move.id

    group: list[Action] = []
    reads = writes = frozenset[str]()
    for move in sorted(moves, key=depth):
        if bits(move.reads) > _MOST_BITS:
            yield [move]
            continue
        if group and (
            bits(writes | move.writes) > _MOST_WRITTEN_BITS or bits(reads | move.reads) > _MOST_BITS
        ):
            yield group
            group, reads, writes = [], frozenset(), frozenset()
        group.append(move)
        reads |= move.reads
        writes |= move.writes
    if group:
        yield group

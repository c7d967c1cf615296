"""The reachable states of a folded net.

A state is *pending* while a forced step can fire, and *settled* otherwise. Testing that on every step would
tie each step to the whole net. So each ordinary step is split in two: its *quiet* half leads from a settled
state to a settled one, which depends only on the forced steps that read what it writes; its *triggering*
half leads to a pending state. Quiet moves and forced moves then need no priority at all.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from skillset_ls.budget import Budget
from skillset_ls.engine.symbolic.clusters import Moves
from skillset_ls.engine.symbolic.encoding import Encoding, States
from skillset_ls.engine.symbolic.moves import Move, move_of
from skillset_ls.petri.folded import FoldedNet, State
from skillset_ls.petri.formula import Formula, Is, variables_of


class StateSpace:
    """Any method may raise `LimitReached`; use it under `memory_guard`."""

    def __init__(
        self,
        net: FoldedNet,
        budget: Budget,
        order: Sequence[str] | None = None,
        encoding: Encoding | None = None,
    ) -> None:
        """Nets with the same variables can share an `encoding`, and so their sets of states."""
        self.net = net
        self.encoding = encoding = encoding or Encoding(net, budget, order)
        self.moves = {step.id: move_of(step, encoding) for step in net.steps}
        self.initial = self.only(net.initial)
        forced = [move for move in self.moves.values() if move.step.forced]
        forced.sort(key=lambda move: max(map(encoding.position.__getitem__, move.reads), default=0))
        self._pending = encoding.union(move.guard for move in forced)
        self._forced = Moves(forced, encoding)
        quiet, self._triggering_halves = self._split(forced)
        self._quiet = Moves(quiet, encoding)

    def _split(self, forced: list[Move]) -> tuple[list[Move], list[Move]]:
        readers: dict[str, list[Move]] = defaultdict(list)
        for move in self._first_to_fire(forced):
            for name in variables_of(move.step.guard):
                readers[name].append(move)
        quiet, triggering = [], []
        for move in self.moves.values():
            if move.step.forced or not move.changes_something:
                continue
            self.encoding.spend()
            touched = {other.step.id: other for name in sorted(move.writes) for other in readers[name]}
            woken = [
                (guard, other.reads)
                for other in touched.values()
                if (guard := move.assigned(other.guard)) & move.guard & ~other.guard
            ]
            wakes = self.encoding.union(guard for guard, _ in woken)
            reads = [name for _, names in woken for name in names]
            quiet.append(move.restricted(~wakes, reads))
            if woken:
                triggering.append(move.restricted(wakes, reads))
        return quiet, triggering

    def _first_to_fire(self, forced: list[Move]) -> list[Move]:
        """As they are right after an ordinary step, when every transient variable has its initial value."""
        resting = {v.name: v.initial for v in self.net.variables if v.is_transient}
        if not resting:
            return forced
        values, bits = self.encoding.assignment(resting.items()), self.encoding.cube(resting)
        return [
            replace(move, guard=guard, reads=move.reads.difference(resting))
            for move in forced
            if (guard := move.guard.and_exists(values, bits))
        ]

    @cached_property
    def _triggering(self) -> Moves:
        return Moves(self._triggering_halves, self.encoding)

    @cached_property
    def reachable(self) -> States:
        return self.reached_from(self.initial)

    @cached_property
    def settled(self) -> States:
        """The reachable states in which no forced step can fire."""
        return self.settled_of(self.reachable)

    def settled_of(self, states: States) -> States:
        return states & ~self._pending

    @cached_property
    def irreversible(self) -> States:
        """The reachable states that can never get back to the initial one. No step leads out of them."""
        return self.reachable & ~self.reaching(self.initial, self.reachable)

    def only(self, state: State) -> States:
        return self.encoding.only(state)

    def where(self, formula: Formula) -> States:
        """The reachable states in which the formula holds."""
        return self.reachable & self.encoding.where(formula)

    def enabled(self, *steps: str) -> States:
        """The reachable states in which one of the steps can fire."""
        moves = (self.moves[step] for step in steps)
        return self.encoding.union(
            (self.reachable if m.step.forced else self.settled) & m.guard for m in moves
        )

    def firing_in(self, states: States) -> set[str]:
        """The steps that can fire somewhere in `states`."""
        firing: set[str] = set()
        for forced, source in ((True, states), (False, states & ~self._pending)):
            guards = {id: (m.guard, m.reads) for id, m in self.moves.items() if m.step.forced == forced}
            firing |= self.encoding.meeting(source, guards)
        return firing

    def changes_in(self, states: States) -> dict[str, dict[tuple[str, str], list[str]]]:
        """For each variable that changes in `states`: its (old, new) values, and the steps that do it."""
        encoding = self.encoding
        changes: dict[str, dict[tuple[str, str], list[str]]] = {}
        for forced, source in ((True, states), (False, states & ~self._pending)):
            sets = {
                (name, old, new, id): (guard, move.reads)
                for id, move in self.moves.items()
                if move.step.forced == forced
                for name, new in move.step.effects
                for old in encoding.variables[name].values
                if old != new and (guard := move.guard & encoding.where(Is(name, old)))
            }
            for name, old, new, id in sorted(encoding.meeting(source, sets)):
                changes.setdefault(name, {}).setdefault((old, new), []).append(id)
        return changes

    def stuck(self, ignoring: Iterable[str] = ()) -> States:
        """The reachable states in which no step can fire, other than the ordinary steps `ignoring`."""
        ignored = set(ignoring)
        states = self.settled
        moves = [move for id, move in self.moves.items() if id not in ignored and not move.step.forced]
        # Steps that need little are enabled most often, so they empty the set soonest.
        for move in sorted(moves, key=lambda move: len(move.reads)):
            self.encoding.spend()
            states &= ~move.guard
        return states

    def successors(self, states: States) -> States:
        """Where one step leads. Steps that change nothing may be left out."""
        settled = states & ~self._pending
        after_settled = self._quiet.after_one(settled) | self._triggering.after_one(settled)
        return after_settled | self._forced.after_one(states & self._pending)

    def predecessors(self, states: States) -> States:
        """The reachable states one step before `states`. Steps that change nothing may be left out."""
        ordinary = self._quiet.before_one(states) | self._triggering.before_one(states)
        return (ordinary & self.settled) | (self._forced.before_one(states) & self.reachable)

    def settling(self, states: States) -> States:
        """`states`, and all that forced steps lead to from them."""
        return self._forced.after_any(states)

    def entries(self, trap: States) -> States:
        """The settled states of `trap` that are the first in it on some run."""
        return self.settling(self.successors(self.settled - trap)) & trap

    def settling_into(self, states: States) -> States:
        """`states`, and the reachable ones from which forced steps lead to them."""
        return self._forced.before_any(states, self.reachable)

    def reached_from(self, states: States) -> States:
        reached = self.settling(states)
        settled, previous = reached & ~self._pending, None
        while settled != previous:
            previous = self._quiet.after_any(settled)
            reached |= previous | self.settling(self._triggering.after_one(previous))
            settled = reached & ~self._pending
        return reached

    def close_to(self, target: States, variables: Iterable[str], within: States) -> Iterator[States]:
        """Growing sets of states of `within`, all settled, that reach `target` by steps near `variables`."""
        return self._quiet.before_nearby(target, variables, within)

    def forced_into(self, target: States, through: States) -> States:
        """`target`, and the states that forced steps lead there within `through`, which must be reachable."""
        return self._forced.before_through(target, through)

    def reaching_through(self, target: States, through: States) -> States:
        """`target`, and the states that lead to it within `through`, whose states must be reachable."""
        settled, previous = through & self.settled, None
        while target != previous:
            previous = target
            target = self.forced_into(self._quiet.before_through(target, settled), through)
            target |= self._triggering.before_one(target) & settled
        return target

    def reaching(self, target: States, within: States) -> States:
        """The states of `within` that can reach `target`. No step may lead out of `within`."""
        all_settled = within & ~self._pending
        reaching = target & within
        if not reaching:
            return reaching
        settled = reaching & all_settled
        while True:
            settled = self._quiet.before_any(settled, all_settled)
            if settled == all_settled:
                return within  # Every pending state settles.
            reaching = self._forced.before_any(reaching | settled, within)
            grown = settled | (self._triggering.before_one(reaching) & all_settled)
            if grown == settled:
                return reaching
            settled = grown

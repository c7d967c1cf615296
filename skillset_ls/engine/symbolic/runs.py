"""The reachable states as a graph in which every run is endless, as temporal logic needs.

A step that changes nothing is a loop on its state, and so is a dead end.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import count, islice
from typing import NamedTuple

from skillset_ls.engine.symbolic.encoding import States
from skillset_ls.engine.symbolic.space import StateSpace
from skillset_ls.engine.symbolic.traces import Path, Paths
from skillset_ls.petri.folded import State, Step
from skillset_ls.petri.formula import Formula, holds, variables_of
from skillset_ls.petri.stepping import enabled

# Each state that is tried as the start of a loop needs a search of its own.
_TRIED_AT_EACH_DEPTH = 24


class Lasso(NamedTuple):
    path: Path
    loop_start: int | None
    """The index of the first step that repeats. None if the path stops in a dead end."""


class _LoopCandidate(NamedTuple):
    """A state that may lie on a loop."""

    state: State
    depth: int
    onward: Paths
    closing: States


class Runs:
    def __init__(self, space: StateSpace, *, whole_steps: bool) -> None:
        """With `whole_steps`, forced steps are part of the step that set them off, and have one outcome."""
        self._space = space
        self.whole_steps = whole_steps
        self.states = space.settled if whole_steps else space.reachable
        self.start = space.net.initial
        self.budget = space.encoding.budget

    def only(self, state: State) -> States:
        return self._space.only(state)

    def where(self, condition: Formula) -> States:
        return self.states & self._space.encoding.where(condition)

    def holds(self, condition: Formula, state: State) -> bool:
        return holds(condition, state)

    def way_to(self, start: State, goal: States, through: States) -> tuple[tuple[Step, ...], State]:
        path = self.paths(start, through).shortest(goal)
        return path.steps, path.end

    def step_into(self, start: State, goal: States) -> tuple[tuple[Step, ...], State] | None:
        path = self.step(start, goal)
        return (path.steps, path.end) if path.steps or self.only(start) & goal & self._dead_ends else None

    def may_become_true(self, condition: Formula, within: States) -> bool:
        space, read = self._space, set(variables_of(condition))
        true = space.encoding.where(condition)
        moves = (move for move in space.moves.values() if not read.isdisjoint(move.writes))
        entered = true & space.encoding.union(m.after(space.enabled(m.step.id) - true) for m in moves)
        return bool(within & (space.settling(entered) if self.whole_steps else entered))

    def before(self, states: States) -> States:
        return self._moving_into(states) | (states & self.looping)

    def reaching(self, goal: States, through: States) -> States:
        space = self._space
        if not goal:
            return goal
        if through | goal == self.states:
            # A state that can get back to the initial one reaches every state.
            return self.states & (~space.irreversible | space.reaching(goal, space.irreversible))
        unseen = space.reachable & ~self.states
        return self.states & space.reaching_through(goal, through | unseen)

    def staying(self, states: States) -> States:
        """The states from which some run never leaves `states`."""
        # Most states have a loop of their own, which leaves few for the slow search.
        sure = self.reaching(states & self.looping, states & ~self.looping)
        rest = states & ~sure
        # Forced steps cannot go on for ever, so an endless run comes back to settled states again and again.
        core, pending = rest & self._space.settled, rest & ~self._space.settled
        while True:
            endless = self._space.forced_into(core, pending)
            if (kept := core & self._moving_into(endless)) == core:
                return sure | endless
            core = kept

    def paths(self, start: State, through: States) -> Paths:
        return Paths(self._space, start, whole_steps=self.whole_steps, through=through)

    def step(self, start: State, goal: States) -> Path:
        """One step into `goal`, or none at a dead end."""
        space, here = self._space, Path((), (start,))
        tried = set[frozenset[tuple[str, str]]]()
        for step in enabled(space.net, start):
            # Many steps change the same, or nothing, and settling each of them is slow in a large model.
            if (changes := frozenset(each for each in step.effects if start[each[0]] != each[1])) in tried:
                continue
            tried.add(changes)
            space.encoding.spend()
            path = here.then(step, space.net if self.whole_steps else None)
            if space.only(path.end) & goal:
                return path
        return here

    def lasso(self, start: State, within: States) -> Lasso:
        """`within` is a result of `staying`. The shortest, unless too many states are equally near."""
        space, stems = self._space, self.paths(start, within)
        candidates: list[_LoopCandidate] = []
        # A walk ends up on a loop, even if none of the nearest states that are tried lies on one.
        walker = space.only(start)
        for depth in count():
            ring = stems.ring(depth) & within
            if ends := ring & self._dead_ends:
                return Lasso(stems.shortest(ends), None)
            for candidate in candidates:
                if candidate.onward.ring(depth - candidate.depth - 1) & candidate.closing:
                    return self._closed_lasso(stems, candidate)
            if loops := ring & self.looping:
                return self._closed_lasso(stems, self._candidate(space.encoding.pick(loops), depth, within))
            tried = [*islice(self._members(ring & ~walker), _TRIED_AT_EACH_DEPTH), *self._members(walker)]
            candidates += (self._candidate(state, depth, within) for state in tried)
            if onward := candidates[-1].onward.ring(1) & within:
                walker = space.only(space.encoding.pick(onward))
        raise AssertionError

    def _candidate(self, state: State, depth: int, within: States) -> _LoopCandidate:
        closing = self.before(self._space.only(state)) & within
        return _LoopCandidate(state, depth, self.paths(state, within), closing)

    def _closed_lasso(self, stems: Paths, candidate: _LoopCandidate) -> Lasso:
        home = self._space.only(candidate.state)
        stem, loop = stems.shortest(home), candidate.onward.shortest(candidate.closing)
        loop = loop.extended(self.step(loop.end, home))
        return Lasso(stem.extended(loop), len(stem.steps) if loop.steps else None)

    def _members(self, states: States) -> Iterator[State]:
        while states:
            self._space.encoding.spend()
            yield (state := self._space.encoding.pick(states))
            states &= ~self._space.only(state)

    def _moving_into(self, states: States) -> States:
        space = self._space
        space.encoding.spend()
        return self.states & space.predecessors(space.settling_into(states) if self.whole_steps else states)

    @cached_property
    def _dead_ends(self) -> States:
        return self._space.stuck()

    @cached_property
    def looping(self) -> States:
        space = self._space
        restless = space.settled
        for move in space.moves.values():
            if not move.step.forced and (idle := move.guard & move.target):
                space.encoding.spend()
                restless &= ~idle
        return (space.settled & ~restless) | self._dead_ends

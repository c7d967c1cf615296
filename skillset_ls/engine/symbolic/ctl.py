"""Decides CTL formulas in the initial state, and finds the run that shows one to be false."""

from typing import NamedTuple

from skillset_ls.engine.symbolic.encoding import States
from skillset_ls.engine.symbolic.runs import Runs
from skillset_ls.engine.symbolic.space import StateSpace
from skillset_ls.engine.symbolic.traces import Path, Paths
from skillset_ls.petri.folded import State
from skillset_ls.petri.temporal import (
    Conjunction,
    Disjunction,
    EveryRun,
    Modal,
    Negation,
    Next,
    Now,
    Release,
    Settled,
    Temporal,
    Until,
)


class Evidence(NamedTuple):
    """As much of a formula's value as one run can show."""

    path: Path
    endless: Release | EveryRun | None = None
    """The operator that needs the run to go on for ever."""
    loop_start: int | None = None
    """The index of the first step that repeats. An endless run with none stops in a dead end."""
    impossible: Modal | None = None
    """An operator that no run from the path's end satisfies. No single run can show that."""


class Ctl:
    """Any method may raise `LimitReached`."""

    def __init__(self, space: StateSpace, paths: Paths, runs: Runs) -> None:
        """`paths` start in the initial state."""
        self._space = space
        self._paths = paths
        self._runs = runs
        # By `id`, since hashing walks a whole formula. Each entry keeps its formula alive.
        self._known: dict[int, tuple[Temporal, States]] = {}

    def holds(self, formula: Temporal) -> bool:
        return self._holds_in(formula, self._space.net.initial)

    def counterexample(self, formula: Temporal) -> Evidence:
        """Shows a formula to be false. Each operator, from the outside in, adds as few steps as it can."""
        return self._evidence(formula, False, self._space.net.initial)

    def _holds_in(self, formula: Temporal, state: State) -> bool:
        if isinstance(formula, Negation):
            return not self._holds_in(formula.operand, state)
        if isinstance(formula, Conjunction | Disjunction):
            combine = all if isinstance(formula, Conjunction) else any
            return combine(self._holds_in(operand, state) for operand in formula.operands)
        if isinstance(formula, Until) and self._is_plain_search(formula, state):
            return bool(self._where(formula.goal))
        return bool(self._where(formula) & self._space.only(state))

    def _is_plain_search(self, formula: Until, state: State) -> bool:
        """`EF` in the initial state needs no fixpoint: every state is reachable."""
        return state == self._space.net.initial and self._where(formula.kept) == self._runs.states

    def _where(self, formula: Temporal) -> States:
        if id(formula) in self._known:
            return self._known[id(formula)][1]
        runs, encoding = self._runs, self._space.encoding
        encoding.spend()
        match formula:
            case Now(condition):
                states = runs.where(condition)
            case Settled():
                states = self._space.settled
            case Negation(operand):
                states = runs.states & ~self._where(operand)
            case Conjunction(operands):
                states = encoding.intersection(map(self._where, operands))
            case Disjunction(operands):
                states = encoding.union(map(self._where, operands))
            case Next(goal):
                states = runs.before(self._where(goal))
            case Until(kept, goal):
                states = runs.reaching(self._where(goal), self._where(kept))
            case Release(kept, goal):
                inside = self._where(kept)
                states = runs.staying(inside) | runs.reaching(inside & self._where(goal), inside)
        self._known[id(formula)] = formula, states
        return states

    def _evidence(self, formula: Temporal, value: bool, state: State) -> Evidence:
        """Shows that the formula has this value in the state."""
        self._space.encoding.spend()
        here = Path((), (state,))
        if isinstance(formula, Now | Settled):
            return Evidence(here)
        if isinstance(formula, Negation):
            return self._evidence(formula.operand, not value, state)
        if isinstance(formula, Conjunction | Disjunction):
            operands = [each for each in formula.operands if self._holds_in(each, state) == value]
            found = [self._evidence(operand, value, state) for operand in operands]
            if isinstance(formula, Conjunction) == value:
                return _most_informative(found)
            return min(found, key=lambda each: (each.impossible is not None, self._length(each)))
        if not value:
            return Evidence(here, impossible=formula)
        goal = self._where(formula.goal)
        if isinstance(formula, Next):
            return self._continued(self._runs.step(state, goal), formula.goal)
        if isinstance(formula, Release):
            return self._release(formula, state)
        is_plain = self._is_plain_search(formula, state)
        paths = self._paths if is_plain else self._runs.paths(state, self._where(formula.kept))
        return self._continued(paths.shortest(goal), formula.goal)

    def _release(self, formula: Release, state: State) -> Evidence:
        """A run that ends is the clearer one, so a lasso comes only where there is no other."""
        runs, inside = self._runs, self._where(formula.kept)
        goal = inside & self._where(formula.goal)
        if runs.reaching(goal, inside) & self._space.only(state):
            path = runs.paths(state, inside).shortest(goal)
            return self._continued(path, Conjunction((formula.goal, formula.kept)))
        path, loop_start = runs.lasso(state, runs.staying(inside))
        return Evidence(path, formula, loop_start)

    def _continued(self, path: Path, formula: Temporal) -> Evidence:
        rest = self._evidence(formula, True, path.end)
        loop_start = None if rest.loop_start is None else len(path.steps) + rest.loop_start
        return rest._replace(path=path.extended(rest.path), loop_start=loop_start)

    def _length(self, evidence: Evidence) -> int:
        return sum(not (step.forced and self._runs.whole_steps) for step in evidence.path.steps)


def _most_informative(found: list[Evidence]) -> Evidence:
    """Picks the operand to show when all are needed, since a run can follow only one."""
    return max(found, key=lambda each: (bool(each.path.steps), bool(each.endless or each.impossible)))

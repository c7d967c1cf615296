"""Shortest paths."""

from dataclasses import dataclass

from skillset_ls.engine.encoding import States
from skillset_ls.engine.space import StateSpace
from skillset_ls.petri.folded import State, Step


@dataclass(frozen=True, slots=True)
class Path:
    steps: tuple[Step, ...]
    states: tuple[State, ...]
    """One more than the steps: the start comes first."""

    @property
    def end(self) -> State:
        return self.states[-1]

    def then(self, step: Step) -> "Path":
        return Path((*self.steps, step), (*self.states, {**self.end, **dict(step.effects)}))

    def extended(self, rest: "Path") -> "Path":
        return Path(self.steps + rest.steps, self.states + rest.states[1:])


class Paths:
    """Breadth-first rings around one state, grown on demand and shared by all questions."""

    def __init__(self, space: StateSpace, start: State) -> None:
        self._space = space
        self._seen = space.only(start)
        self._rings = [self._seen]

    def shortest(self, target: States) -> Path:
        """`target` must be reachable from the start."""
        depth = 0
        while not (hit := self._ring(depth) & target).satisfiable():
            depth += 1
        states = [self._space.encoding.pick(hit)]
        steps = []
        for ring in reversed(self._rings[:depth]):
            step, state = self._step_into(states[-1], ring)
            steps.append(step)
            states.append(state)
        return Path(tuple(reversed(steps)), tuple(reversed(states)))

    def _ring(self, depth: int) -> States:
        if depth == len(self._rings):
            ring = self._space.successors(self._rings[-1]) & ~self._seen
            if not ring.satisfiable():
                raise ValueError("the target is not reachable")
            self._rings.append(ring)
            self._seen |= ring
        return self._rings[depth]

    def _step_into(self, state: State, ring: States) -> tuple[Step, State]:
        space = self._space
        only = space.only(state)
        for move in space.moves.values():
            if all(state[name] == value for name, value in move.step.effects):
                sources = move.before(only) & ring
                if sources.satisfiable() and (sources := sources & space.enabled(move.step.id)).satisfiable():
                    return move.step, space.encoding.pick(sources)
        raise AssertionError("a state of one ring has no predecessor in the ring before")

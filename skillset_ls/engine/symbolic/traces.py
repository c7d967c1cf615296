"""Shortest paths in a folded net, from breadth-first rings of states."""

from collections.abc import Iterable
from dataclasses import dataclass

from skillset_ls.engine.symbolic.encoding import States
from skillset_ls.engine.symbolic.space import StateSpace
from skillset_ls.petri.folded import FoldedNet, State, Step
from skillset_ls.petri.formula import holds
from skillset_ls.petri.stepping import fired, first_forced


@dataclass(frozen=True, slots=True)
class Path:
    steps: tuple[Step, ...]
    states: tuple[State, ...]
    """The start, and then the state after each step."""

    @property
    def end(self) -> State:
        return self.states[-1]

    def then(self, step: Step, settling: FoldedNet | None = None) -> "Path":
        """With `settling`, the forced steps of that net follow, until none is enabled."""
        path = Path((*self.steps, step), (*self.states, fired(step, self.end)))
        while settling and (forced := first_forced(settling, path.end)):
            path = path.then(forced)
        return path

    def extended(self, rest: "Path") -> "Path":
        return Path(self.steps + rest.steps, self.states + rest.states[1:])


class Paths:
    """Breadth-first rings around one state, grown on demand and shared by all questions."""

    def __init__(
        self, space: StateSpace, start: State, *, whole_steps: bool = False, through: States | None = None
    ) -> None:
        """With `whole_steps`, forced steps add no length. Paths go on only from `through`."""
        self._through = space.encoding.everything if through is None else through
        self._whole_steps = whole_steps
        self._space = space
        self._seen = self._completed(space.only(start))
        self._start = start
        self._rings = [self._seen]

    def shortest(self, target: States) -> Path:
        """`target` must be reachable from the start."""
        depth = 0
        while not (hit := self.ring(depth) & target):
            if not self._rings[depth]:
                raise ValueError("the target is not reachable")
            depth += 1
        states = [self._space.encoding.pick(hit)]
        steps = []
        while states[-1] != self._start:
            found = self._step_into(states[-1], self._rings[depth - 1] & self._through) if depth else None
            depth -= found is not None
            found = found or self._step_into(states[-1], self._rings[depth], only_forced=True)
            assert found, "a state of a ring has no predecessor"
            steps.append(found[0])
            states.append(found[1])
        return Path(tuple(reversed(steps)), tuple(reversed(states)))

    def through(self, steps: Iterable[Step], sources: States) -> Path:
        """A shortest path to `sources`, followed by the first of `steps` that is enabled there."""
        path = self.shortest(sources)
        step = next(step for step in steps if holds(step.guard, path.end))
        return path.then(step, self._space.net if self._whole_steps else None)

    def continued_into(self, path: Path, target: States) -> Path | None:
        """The path, extended by as few steps as lead into `target`; None if none do."""
        end = self._space.only(path.end)
        if end & target:
            return path
        if not self._space.reached_from(end) & target:
            return None
        return path.extended(Paths(self._space, path.end, whole_steps=self._whole_steps).shortest(target))

    def ring(self, depth: int) -> States:
        """The states whose shortest path has this length."""
        while depth >= len(self._rings):
            ring = self._completed(self._space.successors(self._rings[-1] & self._through)) & ~self._seen
            self._rings.append(ring)
            self._seen |= ring
        return self._rings[depth]

    def _completed(self, states: States) -> States:
        return self._space.settling(states) if self._whole_steps else states

    def _step_into(
        self, state: State, ring: States, *, only_forced: bool = False
    ) -> tuple[Step, State] | None:
        space = self._space
        only = space.only(state)
        for move in space.moves.values():
            if (move.step.forced or not only_forced) and all(
                state[name] == value for name, value in move.step.effects
            ):
                sources = move.before(only) & ring
                if sources and (sources := sources & space.enabled(move.step.id)):
                    return move.step, space.encoding.pick(sources)
        return None

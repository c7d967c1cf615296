"""Given a path into a trap, decides which clause is at fault."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from skillset_ls.engine.symbolic.encoding import States
from skillset_ls.engine.symbolic.traces import Path
from skillset_ls.engine.traps import Trap, Traps, excludes
from skillset_ls.languages.skillset.actions import Action
from skillset_ls.languages.skillset.causes.faults import Fault, IllegalMove, Leak, OneWay, Witness
from skillset_ls.languages.skillset.causes.intent import is_meant_to_last
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.model import Clause, Effect
from skillset_ls.languages.skillset.translate import IDLE, RUNNING, skill_variable
from skillset_ls.petri.folded import Step
from skillset_ls.petri.formula import Is
from skillset_ls.petri.value_ranges import Box, box_formula, may_be


@dataclass(frozen=True, slots=True)
class Explanation:
    witnesses: tuple[Witness, ...]
    """One fault, or all the leaks of one resource."""
    explained: States
    """The states that are lost for the same reason."""


@dataclass(frozen=True, slots=True)
class _Suspect:
    witnesses: tuple[Witness, ...]
    rank: tuple[bool, ...]
    time: int


class Blame:
    def __init__(
        self, exploration: Exploration, endless: Mapping[str, Sequence[tuple[Witness, States]]]
    ) -> None:
        self._exploration = exploration
        self._endless = endless
        self._traps = Traps(exploration.entered, exploration.futures, exploration.budget)

    def explanations(
        self, path: Path, wanted: Sequence[Step], known: Container[Fault]
    ) -> Iterator[Explanation]:
        """Each reason that is enough to keep the `wanted` steps from firing after the path.

        Where several variables are needed together, a fault that is already `known` takes the blame.
        """
        box = self._exploration.futures.of(path.end)
        while excludes(box, wanted):
            times = {name: _entry_time(path, name, box[name]) for name in self._traps.confined(box)}
            trap = self._traps.widest(box, wanted, times.__getitem__)
            suspects = {
                name: suspect
                for name in trap.needed
                if (suspect := self._suspect(name, path, trap, wanted, known))
            }
            if not suspects:
                return
            culprit = max(suspects, key=lambda name: (suspects[name].rank, suspects[name].time))
            yield Explanation(suspects[culprit].witnesses, self._states(trap.box))
            box = self._traps.freed(box, [culprit])

    def _suspect(
        self, name: str, path: Path, trap: Trap, wanted: Sequence[Step], known: Container[Fault]
    ) -> _Suspect | None:
        stuck = trap.box[name]
        time = _entry_time(path, name, stuck)
        if time < 0:
            return None
        setter = self._exploration.setter(path.steps[time], name)
        endless = self._endless_holder(setter, path)
        # A resource that would recover if the others were free is a consequence and not the cause.
        others = [other for other in trap.needed if other != name and other in self._exploration.resources]
        alone = self._traps.freed(trap.box, others)
        by_itself = alone[name] == stuck
        if endless:
            witnesses = [endless]
        elif name not in self._exploration.resources:
            return None
        elif leaks := list(self._leaks(name, path, time, alone if by_itself else trap.box)):
            witnesses = leaks
        else:
            illegal = self._illegal_way_back(name, trap, wanted)
            witnesses = [Witness(illegal or OneWay(name, self._ends(name, trap.box)), path, stuck, setter)]
        fault = witnesses[0].fault
        rank = (fault in known, endless is not None, by_itself, isinstance(fault, Leak))
        return _Suspect(tuple(witnesses), rank, time)

    def _endless_holder(self, setter: Clause, path: Path) -> Witness | None:
        """Why the skill whose start took the resource never gives it back, if it never stops."""
        if setter.kind == "start":
            end = self._exploration.space.only(path.end)
            for witness, states in self._endless.get(setter.skill, ()):
                if states & end:
                    return replace(witness, path=path)
        return None

    def _leaks(self, name: str, path: Path, time: int, trap: Box) -> Iterator[Witness]:
        """If a start took the resource at `time`: each clause that leaves it taken, and so in the trap."""
        exploration, space = self._exploration, self._exploration.space
        resource, stuck = exploration.resources[name], trap[name]
        setter, held = exploration.setter(path.steps[time], name), path.states[time + 1][name]
        can_leave = any(resource.allows(held, state) for state in resource.states if state not in stuck)
        if setter.kind != "start" or not can_leave:
            return
        if is_meant_to_last(setter.skill, Effect(name, held), exploration):
            return
        exits = {step.id for step in exploration.exit_steps(setter.skill)}
        ended = next((index for index in range(time, len(path.steps)) if path.steps[index].id in exits), None)
        taken = None if ended is None else path.steps[ended]
        if ended is not None and keeps(path.steps[ended], name, held):
            yield Witness(self._leak(path, ended, name), path, stuck, setter)
        trapped = self._states(trap)
        for taker, state in exploration.writers[name]:
            is_taking = taker.clause.kind == "start" and state == held
            if not (is_taking and self._ever_moves(taker, Effect(name, held))):
                continue
            for step in exploration.exit_steps(taker.clause.skill):
                if step is taken or not keeps(step, name, held):
                    continue
                sources = space.moves[step.id].before(trapped) & space.encoding.where(Is(name, held))
                if sources := sources & space.enabled(step.id):
                    through = exploration.path_through(exploration.clause_of(step), sources)
                    last = max(index for index, other in enumerate(through.steps) if other is step)
                    yield Witness(self._leak(through, last, name), through, stuck, taker.clause)

    def _leak(self, path: Path, index: int, name: str) -> Leak | IllegalMove:
        """On the robot, a release is also lost when a move of the same clause is refused."""
        exploration, state = self._exploration, path.states[index]
        clause = exploration.clause_of(path.steps[index])
        effects = exploration.effects_of(clause)
        if effects.get(name, state[name]) != state[name]:
            for resource, target in effects.items():
                if not exploration.resources[resource].allows(state[resource], target):
                    return IllegalMove(clause, resource, target, frozenset([state[resource]]))
        return Leak(clause, name, state[name])

    def _illegal_way_back(self, name: str, trap: Trap, wanted: Sequence[Step]) -> IllegalMove | None:
        """An effect that is meant to bring the resource back, and would, but for a missing transition."""
        exploration = self._exploration
        resource, stuck = exploration.resources[name], trap.box[name]
        for action, target in exploration.writers[name]:
            if target in stuck or any(resource.allows(state, target) for state in stuck):
                continue
            clause = action.clause
            needs = RUNNING if action.stops_skill else IDLE
            if not may_be(True, action.guard, trap.box) or (
                clause.skill
                and not exploration.is_runtime
                and clause.id in exploration.live_steps
                and needs not in trap.box[skill_variable(clause.skill)]
            ):
                continue
            elsewhere = {**trap.box, name: frozenset(resource.states) - stuck}
            effect = Effect(name, target)
            is_meant = not (may_be(True, action.guard, elsewhere) and self._ever_moves(action, effect))
            if is_meant and not excludes(self._traps.widened(trap.box, {name: frozenset([target])}), wanted):
                return IllegalMove(clause, name, target, stuck)
        return None

    def _ends(self, name: str, trap: Box) -> tuple[str, ...]:
        """The states of the trap that the resource can always come back to."""
        futures = self._exploration.futures
        after = {state: futures.closed({**trap, name: frozenset([state])})[name] for state in trap[name]}
        states = self._exploration.resources[name].states
        return tuple(s for s in states if s in after and all(s in after[later] for later in after[s]))

    def _ever_moves(self, action: Action, effect: Effect) -> bool:
        space = self._exploration.space
        steps = (step.id for step in self._exploration.steps[action.clause] if effect in step.effects)
        return bool(space.enabled(*steps) - space.encoding.where(Is(*effect)))

    def _states(self, box: Box) -> States:
        return self._exploration.space.encoding.where(box_formula(box))


def keeps(step: Step, name: str, held: str) -> bool:
    return dict(step.effects).get(name, held) == held


def _entry_time(path: Path, name: str, values: frozenset[str]) -> int:
    """The index of the step that put the variable among `values` for good; -1 if it always was."""
    outside = [index for index, state in enumerate(path.states) if state[name] not in values]
    return outside[-1] if outside else -1

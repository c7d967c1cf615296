"""Gathers the causes of blocked skills, endless skills, a dead skillset and deadlocks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from skillset_ls.engine.symbolic.encoding import States
from skillset_ls.engine.symbolic.traces import Path
from skillset_ls.engine.traps import excludes
from skillset_ls.languages.skillset.causes.blame import Blame, Explanation, keeps
from skillset_ls.languages.skillset.causes.endless import endless_causes
from skillset_ls.languages.skillset.causes.faults import (
    Fault,
    Leak,
    Lockup,
    NeverStarts,
    NoReturn,
    OneWay,
    Witness,
)
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.translate import idle
from skillset_ls.petri.folded import Step
from skillset_ls.petri.formula import And, substituted
from skillset_ls.petri.value_ranges import Box, Futures

# The ways into trouble can be exponentially many, though their causes are few.
_MOST_TRIES_WITH_NOTHING_NEW = 4


def find_lockups(exploration: Exploration) -> list[Lockup]:
    """Every bad verdict is part of at least one."""
    # A deadlock implies one of these.
    if not (exploration.blockable_skills or exploration.endless_skills or exploration.deadset):
        return []
    return _Search(exploration).run()


class _Search:
    def __init__(self, exploration: Exploration) -> None:
        self._exploration = exploration
        self._space = exploration.space
        self._endless = {name: list(endless_causes(exploration, name)) for name in exploration.endless_skills}
        self._blame = Blame(exploration, self._endless)
        self._lockups: dict[Fault, Lockup] = {}

    def run(self) -> list[Lockup]:
        exploration = self._exploration
        for skill, causes in self._endless.items():
            for witness, _ in causes:
                self._record(witness).endless.setdefault(skill, witness)
        for lost, skills in self._blocked_groups().items():
            for witness in self._witnesses(lost, self._starts(skills)):
                lockup = self._record(witness)
                for skill in skills:
                    lockup.blocked.setdefault(skill, witness)
                    lockup.lost[skill] = lost
        if exploration.deadset:
            self._explain_deadset()
        if exploration.deadlocks:
            self._explain_deadlock()
        for lockup in list(self._lockups.values()):
            fault = lockup.fault
            if isinstance(fault, OneWay) and (leak := self._leak_behind(fault, lockup.witnesses)):
                leak.absorb(self._lockups.pop(lockup.fault))
        return list(self._lockups.values())

    def _leak_behind(self, fault: OneWay, witnesses: Sequence[Witness]) -> Lockup | None:
        """The steps that would bring a resource back may be dead only because of a leak on the way."""
        for lockup in self._lockups.values():
            leak = lockup.fault
            if isinstance(leak, Leak) and all(
                leak.clause in map(self._exploration.clause_of, witness.path.steps)
                and not self._future_without(leak, witness.path)[fault.resource] <= witness.stuck
                for witness in witnesses
            ):
                return lockup
        return None

    def _future_without(self, leak: Leak, path: Path) -> Box:
        futures, entered = Futures(self._exploration.net.steps), self._exploration.entered
        return futures.widened(futures.of(path.end), {leak.resource: entered[leak.resource]})

    def _blocked_groups(self) -> dict[States, list[str]]:
        """Skills that are lost in the same settled states have the same causes."""
        groups: dict[States, list[str]] = {}
        for skill in self._exploration.blockable_skills:
            lost = self._exploration.never_starting([skill])
            groups.setdefault(lost, []).append(skill)
        return groups

    def _explain_deadset(self) -> None:
        skills = self._exploration.reachable_skills
        if not skills:
            witness = Witness(NeverStarts(), self._exploration.paths.shortest(self._space.initial))
            self._record(witness).deadset = witness
            return
        lost = self._exploration.never_starting(skills)
        for witness in self._witnesses(lost, self._starts(skills), jointly=True):
            lockup = self._record(witness)
            lockup.deadset = lockup.deadset or witness

    def _explain_deadlock(self) -> None:
        exploration = self._exploration
        if exploration.deadlocks & self._space.initial:
            lockup = self._lockups[NeverStarts()]
            lockup.deadlock = lockup.deadset
            return
        steps = [s for s in exploration.firing_steps if exploration.clause_of(s).kind != "precondition"]
        for witness in self._witnesses(exploration.deadlocks, steps, jointly=True):
            lockup = self._record(witness)
            lockup.deadlock = lockup.deadlock or witness

    def _starts(self, skills: Sequence[str]) -> list[Step]:
        starts = []
        for skill in skills:
            start = self._exploration.steps[Clause("start", skill)][0]
            if self._exploration.is_runtime:
                # On the robot, a start that breaks an invariant does not get the skill running.
                kept = And(tuple(invariant.guard for invariant in self._exploration.skills[skill].invariants))
                start = replace(start, guard=And((start.guard, substituted(kept, dict(start.effects)))))
            starts.append(start)
        return starts

    def _record(self, witness: Witness) -> Lockup:
        lockup = self._lockups.setdefault(witness.fault, Lockup())
        lockup.witnesses.append(witness)
        return lockup

    def _witnesses(self, lost: States, wanted: Sequence[Step], *, jointly: bool = False) -> Iterator[Witness]:
        """The faults that lead into `lost`: settled states from which no wanted step ever fires.

        Unless the steps count `jointly`, each is lost in just those states, so any one explains them all.
        """
        known = set(self._lockups) if jointly else set()
        # Only the first settled states of `lost`: what happens deeper in is a consequence.
        entries = self._space.entries(lost)
        seen: set[tuple[Fault, Clause | None]] = set()
        tries = 0
        while entries and tries < _MOST_TRIES_WITH_NOTHING_NEW:
            tries += 1
            path = self._exploration.paths.shortest(entries)
            for explanation in self._explanations(path, wanted, known, jointly):
                entries &= ~explanation.explained
                for witness in explanation.witnesses:
                    if (witness.fault, witness.setter) not in seen:
                        seen.add((witness.fault, witness.setter))
                        tries = 0
                        # A leak that was found beside another has a path that may end short of `lost`.
                        if onward := self._exploration.paths.continued_into(witness.path, lost):
                            yield replace(witness, path=onward)

    def _explanations(
        self, path: Path, wanted: Sequence[Step], known: set[Fault], jointly: bool
    ) -> list[Explanation]:
        if explanations := self._blamed(path, wanted, known, jointly):
            return explanations
        exploration, space = self._exploration, self._space
        step = next(step for step in reversed(path.steps) if not step.forced)
        future = space.reached_from(space.only(path.end))
        alike = future | space.encoding.assignment((name, path.end[name]) for name in step.variables)
        # The trap may only close once the skills that are still running have ended.
        at_rest = future & space.encoding.where(And(tuple(map(idle, exploration.skills))))
        if at_rest:
            explanations = self._blamed(exploration.paths.shortest(at_rest), wanted, known, jointly)
        for later in () if explanations else self._leaky_ways_back(path, future, wanted):
            blamed = self._blamed(later, wanted, known, jointly)
            explanations += (each for each in blamed if isinstance(each.witnesses[0].fault, Leak))
        if explanations:
            return [*explanations, Explanation((), alike)]
        return [Explanation((Witness(NoReturn(exploration.clause_of(step)), path),), alike)]

    def _leaky_ways_back(self, path: Path, future: States, wanted: Sequence[Step]) -> Iterator[Path]:
        """If every way back passes a clause that keeps what its skill took: a path through each of those."""
        exploration, space = self._exploration, self._space
        keepers = {
            step.id: exploration.clause_of(step)
            for skill in exploration.model.skills
            for step in exploration.exit_steps(skill.name)
            if any(keeps(step, *effect) for effect in skill.start)
        }
        others = Futures(step for step in exploration.firing_steps if step.id not in keepers).of(path.end)
        if any(excludes(others, [step]) for step in wanted):
            for id, clause in keepers.items():
                if sources := future & space.enabled(id):
                    yield exploration.path_through(clause, sources)

    def _blamed(
        self, path: Path, wanted: Sequence[Step], known: set[Fault], jointly: bool
    ) -> list[Explanation]:
        if not jointly:
            future = self._exploration.futures.of(path.end)
            wanted = [step for step in wanted if excludes(future, [step])]
        return list(self._blame.explanations(path, wanted, known)) if wanted else []

"""Decides what it can of a skillset from small parts of it.

- A skill runs, or a clause fires, if it does so in some part.
- A skill can always run again if every state can come to rest, and one part gets the skill running from every
  state of rest that the outline allows.
- A skill can be blocked if a part has a run to a state from which the outline never lets it start.
"""

from collections.abc import Iterable, Iterator
from functools import cache

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.report import FieldValue
from skillset_ls.engine.symbolic.encoding import States
from skillset_ls.engine.symbolic.traces import Path
from skillset_ls.languages.skillset.causes.blame import Blame
from skillset_ls.languages.skillset.causes.faults import Fault, Lockup, NoReturn, Witness
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis
from skillset_ls.languages.skillset.checks.lockup import lockup_diagnosis
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause, Skillset
from skillset_ls.languages.skillset.options import Semantics
from skillset_ls.languages.skillset.parts.outline import Actor, Outline, actor_of
from skillset_ls.languages.skillset.parts.part import Part
from skillset_ls.languages.skillset.verdicts import unknown_verdicts
from skillset_ls.petri.value_ranges import box_formula

_MOST_SKILLS = 20
"""A part of this size is explored in about a second, however dense it is."""
_MOST_ACTORS = 60
_MOST_LAYERS = 6
_MOST_RUNS_TRIED = 4


class Survey:
    """Keeps all that it has shown when a limit ends it."""

    def __init__(self, model: Skillset, budget: Budget, semantics: Semantics) -> None:
        self._outline = outline = Outline(model, budget, semantics)
        self._whole = outline.whole
        self.semantics = semantics
        self.skills = list(self._whole.skills)
        self._needs = cache(outline.needs)
        self._parts: dict[frozenset[Actor], Part] = {}
        self._clauses = [self._whole.actions[step.id].clause for step in self._whole.skinet.steps]
        self.dead = {clause for clause in self._clauses if not outline.may_fire(clause)}
        self._live: set[str] = set()
        self._all_can_stop = outline.all_can_stop
        self.unreachable = {name for name in self._whole.skills if Clause("start", name) in self.dead}
        self.reachable: set[str] = set()
        self.recurring: set[str] = set()
        """The skills that can always run again."""
        self.blockable: set[str] = set()
        self._lockups: dict[Fault, tuple[Lockup, Part]] = {}

    def run(self) -> None:
        # The parts around the most demanding skills answer for many others.
        actors = sorted(set(map(actor_of, self._clauses)), key=lambda a: (-len(self._needs(a)), a))
        skills = [actor for actor in actors if actor.skill and actor.skill not in self.unreachable]
        for actor in skills:
            for part in self._around([actor]) if actor.skill not in self.reachable else ():
                self._visit(part)
                if actor.skill in self.reachable:
                    break
        for actor in skills:
            if actor.skill in self.reachable:
                self._follow(actor)
        for clause in self._clauses:
            if clause.id not in self._live and clause not in self.dead:
                self._fire(clause)

    @property
    def fields(self) -> dict[str, FieldValue]:
        """The verdicts that are decided. A list is, once each of its candidates is."""
        skills, fields = set(self._whole.skills), dict[str, FieldValue]()
        if self.reachable | self.unreachable == skills:
            fields["unreachable_skills"] = sorted(self.unreachable)
        if self.recurring | self.blockable | self.unreachable == skills:
            fields["blockable_skills"] = sorted(self.blockable)
        if all(clause.id in self._live or clause in self.dead for clause in self._clauses):
            fields["dead_steps"] = sorted(clause.id for clause in self.dead)
        if self._all_can_stop:
            fields["endless_skills"] = []
        if self.recurring:
            fields["deadset"] = fields["deadlock"] = False
        elif any(lockup.deadset for lockup, _ in self._lockups.values()):
            fields["deadset"] = True
        if self._outline.runtime and not self._outline.runtime.victims:
            fields["missed_stops"] = []
        return fields

    @property
    def decides_all(self) -> bool:
        """Of the verdicts, which the size of the net and the number of its states are not."""
        return unknown_verdicts(self.semantics).keys() - self.fields.keys() == {
            "states",
            "places",
            "transitions",
        }

    def diagnoses(self, locations: Locations) -> list[Diagnosis]:
        return [lockup_diagnosis(lockup, part, locations) for lockup, part in self._lockups.values()]

    def part_showing(self, fault: Fault, budget: Budget) -> Part:
        part = self._lockups[fault][1]
        part.charge_to(budget)
        return part

    def _around(self, seeds: Iterable[Actor]) -> Iterator[Part]:
        """Growing parts: each adds those who write what the one before needs, the least demanding first."""
        actors: set[Actor] = set()
        added = self._fitting(seeds, actors)
        for layer in range(_MOST_LAYERS):
            actors |= added
            needed = {name for actor in added for name in self._needs(actor)}
            added = self._fitting(self._outline.writers(needed) - actors, actors)
            if layer and not added:
                return
            if (key := frozenset(actors | added)) not in self._parts:
                self._parts[key] = Part(self._outline, key)
            yield self._parts[key]

    def _fitting(self, candidates: Iterable[Actor], actors: set[Actor]) -> set[Actor]:
        ranked = sorted(candidates, key=lambda actor: (len(self._needs(actor)), actor))
        skills = [actor for actor in ranked if actor.skill][
            : _MOST_SKILLS - sum(bool(a.skill) for a in actors)
        ]
        events = [actor for actor in ranked if not actor.skill]
        return set([*skills, *events][: _MOST_ACTORS - len(actors)])

    def _visit(self, part: Part) -> None:
        self.reachable.update(part.reachable_skills)
        self._live |= part.live_steps

    def _fire(self, clause: Clause) -> None:
        actor = actor_of(clause)
        read = {name for step in self._outline.steps[clause] for name in step.variables}
        for seeds in ({actor}, {actor, *self._fitting(self._outline.writers(read), {actor})}):
            for part in self._around(seeds):
                self._visit(part)
                if clause.id in self._live:
                    return

    def _follow(self, actor: Actor) -> None:
        """Tries to show that a skill which runs can always run again, or else that it can be blocked."""
        for part in self._around([actor]):
            if not (stranded := part.stranded(actor.skill)):
                if self._all_can_stop:
                    self.recurring.add(actor.skill)
                return
            if actor.skill in self.blockable or self._block(actor.skill, stranded):
                return

    def _block(self, skill: str, stranded: States) -> bool:
        """Looks for a run into `stranded` among those who write the resources that tell it from the rest."""
        outline, encoding = self._outline, self._outline.encoding
        rest = encoding.where(box_formula(outline.at_rest))
        telling = [n for n in self._whole.resources if stranded.exists(encoding.cube([n])) & rest != stranded]
        for part in self._around(outline.writers(telling or self._needs(Clause("start", skill)))):
            ends = part.space.reachable & stranded
            for _ in range(_MOST_RUNS_TRIED):
                if not ends:
                    break
                path = part.paths.shortest(ends)
                if skill in outline.blocked_in(path.end):
                    self._blame(skill, path, part)
                    return True
                ends -= encoding.assignment((name, path.end[name]) for name in telling)
        return False

    def _blame(self, skill: str, path: Path, part: Part) -> None:
        starts = self._outline.steps[Clause("start", skill)]
        found = [w for each in Blame(part, {}).explanations(path, starts, ()) for w in each.witnesses]
        last = next(step for step in reversed(path.steps) if not step.forced)
        for witness in found or [Witness(NoReturn(part.clause_of(last)), path)]:
            self._record(witness, part)

    def _record(self, witness: Witness, part: Part) -> None:
        never_running = self._outline.blocked_in(witness.path.end)
        if not (blocked := never_running & self.reachable):
            return
        lockup, _ = self._lockups.setdefault(witness.fault, (Lockup(), part))
        lockup.witnesses.append(witness)
        end = part.space.only(witness.path.end)
        for skill in sorted(blocked):
            lockup.blocked.setdefault(skill, witness)
            lockup.lost[skill] = lockup.lost.get(skill, end) | end
        if len(never_running) == len(self._whole.skills):
            lockup.deadset = lockup.deadset or witness
        self.blockable |= blocked

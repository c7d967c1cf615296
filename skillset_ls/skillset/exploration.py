"""The state space of one skillset, and the verdicts that follow from it. Each is worked out on first use."""

from collections.abc import Iterable
from functools import cached_property

from skillset_ls.engine.encoding import States
from skillset_ls.engine.recurrence import CutOffs, losable
from skillset_ls.engine.space import StateSpace
from skillset_ls.engine.traces import Path, Paths
from skillset_ls.petri.boxes import Box, Futures
from skillset_ls.petri.formula import Formula, Is, Or, any_of
from skillset_ls.skillset.model import Clause, Skillset
from skillset_ls.skillset.rules import Rule, rules_of
from skillset_ls.skillset.translate import idle, running, translate
from skillset_ls.source.budget import Budget

_ANY_SKILL = ("any", "")


class Exploration:
    def __init__(self, model: Skillset, budget: Budget) -> None:
        self.model = model
        self.budget = budget
        self.resources = {resource.name: resource for resource in model.resources}
        self.skills = {skill.name: skill for skill in model.skills}
        self.rules = {rule.clause.id: rule for rule in rules_of(model)}
        self.net = translate(model)

    def charge_to(self, budget: Budget) -> None:
        """For questions that are asked after the first budget has run out."""
        self.budget = self.space.encoding.budget = budget

    @cached_property
    def space(self) -> StateSpace:
        return StateSpace(self.net, self.budget)

    @cached_property
    def paths(self) -> Paths:
        return Paths(self.space, self.net.initial)

    @cached_property
    def state_count(self) -> int:
        return self.space.encoding.count(self.space.reachable)

    @cached_property
    def transition_count(self) -> int:
        return sum(self.space.variant_count(step.id) + (step.exit is not None) for step in self.net.steps)

    @cached_property
    def live_steps(self) -> set[str]:
        return self.space.firing_in(self.space.reachable)

    @cached_property
    def entered(self) -> Box:
        """The values that each variable takes somewhere."""
        atoms = {(v.name, value): Is(v.name, value) for v in self.net.variables for value in v.values}
        seen = self.space.encoding.occurring(self.space.reachable, atoms)
        return {v.name: frozenset(x for x in v.values if (v.name, x) in seen) for v in self.net.variables}

    @cached_property
    def anything(self) -> Box:
        return {variable.name: frozenset(variable.values) for variable in self.net.variables}

    @cached_property
    def futures(self) -> Futures:
        return Futures(step for step in self.net.steps if step.id in self.live_steps)

    @cached_property
    def deadlocks(self) -> States:
        return self.space.stuck(id for id, rule in self.rules.items() if rule.clause.kind == "precondition")

    @cached_property
    def reachable_skills(self) -> list[str]:
        return [name for name in self.skills if Clause("start", name).id in self.live_steps]

    @cached_property
    def unreachable_skills(self) -> list[str]:
        return [name for name in self.skills if Clause("start", name).id not in self.live_steps]

    @cached_property
    def blockable_skills(self) -> list[str]:
        return [name for name in self.reachable_skills if ("run", name) in self._lost]

    @cached_property
    def endless_skills(self) -> list[str]:
        return [name for name in self.reachable_skills if ("stop", name) in self._lost]

    @property
    def deadset(self) -> bool:
        return _ANY_SKILL in self._lost

    @cached_property
    def _lost(self) -> set[tuple[str, str]]:
        goals: dict[tuple[str, str], Formula] = {_ANY_SKILL: any_of(map(running, self.reachable_skills))}
        for name in self.reachable_skills:
            goals["run", name] = running(name)
            goals["stop", name] = idle(name)
        return losable(self.space, goals)

    def never_starting(self, skills: Iterable[str]) -> States:
        """The settled states from which none of these skills, of which one is reachable, ever runs."""
        # A skill that is stopped as soon as it starts only runs in pending states.
        starts = {name: self.space.moves[Clause("start", name).id].step.guard for name in skills}
        return self._cut_offs.of(any_of(Or((running(name), start)) for name, start in starts.items()))

    def never_stopping(self, skill: str) -> States:
        """The settled states from which the skill runs for ever."""
        return self._cut_offs.of(idle(skill))

    @cached_property
    def _cut_offs(self) -> CutOffs:
        return CutOffs(self.space)

    def tried(self, clause: Clause) -> States:
        """The reachable states in which a clause is looked at, whether or not its guard holds."""
        space = self.space
        states = space.reachable if clause.kind == "invariant" else space.settled
        if clause.kind == "event":
            return states
        stops = self.rules[clause.id].stops_skill
        return states & space.encoding.where(running(clause.skill) if stops else idle(clause.skill))

    def path_through(self, clause: Clause, sources: States) -> Path:
        """A shortest path that fires the clause, last, from one of `sources`."""
        return self.paths.shortest(sources).then(self.space.moves[clause.id].step)

    def exits(self, skill: str) -> list[Rule]:
        """The skill's invariants and endings."""
        return self._exits[skill]

    @cached_property
    def _exits(self) -> dict[str, list[Rule]]:
        exits: dict[str, list[Rule]] = {name: [] for name in self.skills}
        for rule in self.rules.values():
            if rule.stops_skill:
                exits[rule.clause.skill].append(rule)
        return exits

    def writers(self, resource: str) -> list[tuple[Rule, str]]:
        """Each rule with an effect on the resource, and the state that it sets."""
        return self._writers[resource]

    @cached_property
    def _writers(self) -> dict[str, list[tuple[Rule, str]]]:
        writers: dict[str, list[tuple[Rule, str]]] = {name: [] for name in self.resources}
        for rule in self.rules.values():
            for effect in rule.effects:
                writers[effect.resource].append((rule, effect.state))
        return writers

"""The state space of one skillset, and the verdicts that follow from it. Each is worked out on first use."""

from collections.abc import Iterable
from functools import cached_property

from skillset_ls.budget import Budget
from skillset_ls.engine.symbolic.ctl import Ctl
from skillset_ls.engine.symbolic.encoding import States
from skillset_ls.engine.symbolic.ordering import variable_order
from skillset_ls.engine.symbolic.recurrence import LostStates, losable_goals
from skillset_ls.engine.symbolic.runs import Runs
from skillset_ls.engine.symbolic.space import StateSpace
from skillset_ls.engine.symbolic.traces import Path, Paths
from skillset_ls.languages.skillset.actions import Action, actions_of
from skillset_ls.languages.skillset.model import Clause, Skillset
from skillset_ls.languages.skillset.options import Semantics
from skillset_ls.languages.skillset.runtime import LOOP, Chain, RuntimeNet, is_broken, kept, possible_chains
from skillset_ls.languages.skillset.runtime_cases import with_interrupts
from skillset_ls.languages.skillset.translate import idle, running, skill_variable, translate
from skillset_ls.petri.folded import FoldedNet, Step
from skillset_ls.petri.formula import And, Formula, Is, Or, any_of, variables_of
from skillset_ls.petri.value_ranges import Box, Futures

_ANY_SKILL = ("any", "")


class Exploration:
    def __init__(
        self, model: Skillset, budget: Budget, semantics: Semantics = "net", peer: "Exploration | None" = None
    ) -> None:
        """`peer` explores the same model, and lends what does not depend on the semantics."""
        self.model = model
        self._peer = peer
        self.is_runtime = semantics == "runtime"
        self.budget = budget
        self.resources = {resource.name: resource for resource in model.resources}
        self.skills = {skill.name: skill for skill in model.skills}
        actions = actions_of(with_interrupts(model) if self.is_runtime else model)
        self.actions = {action.clause.id: action for action in actions}
        """The actions by clause id. Under the runtime semantics, a clause can be several steps."""
        self.skinet: FoldedNet = peer.skinet if peer else translate(model)
        """The net that hovers and exports show, under either semantics."""
        self.exits: dict[str, list[Action]] = {name: [] for name in self.skills}
        """Each skill's invariants and endings."""
        self.writers: dict[str, list[tuple[Action, str]]] = {name: [] for name in self.resources}
        """For each resource, the actions with an effect on it, and the state that each sets."""
        for action in actions:
            if action.stops_skill:
                self.exits[action.clause.skill].append(action)
            for effect in action.effects:
                self.writers[effect.resource].append((action, effect.state))

    def charge_to(self, budget: Budget) -> None:
        """Gives a new budget to questions that are asked after the first one has run out."""
        self.budget = self.space.encoding.budget = budget

    @property
    def net(self) -> FoldedNet:
        return self.space.net

    @cached_property
    def space(self) -> StateSpace:
        return self._manager[1] if self.is_runtime else StateSpace(self.skinet, self.budget, self.order)

    @property
    def runtime(self) -> RuntimeNet:
        return self._manager[0]

    @cached_property
    def order(self) -> list[str]:
        if self._peer:
            return self._peer.order
        names, steps = (variable.name for variable in self.skinet.variables), self.skinet.steps
        return variable_order(names, {step.variables for step in steps}, self.budget)

    @cached_property
    def _manager(self) -> tuple[RuntimeNet, StateSpace]:
        """Chains are costly and seldom happen, so the net only gets those that its own states show."""
        chains: list[Chain] = []
        while True:
            runtime = RuntimeNet(self.model, chains, self.skinet)
            space = StateSpace(runtime.net, self.budget, runtime.ordered(self.order))
            if not (new := self._chains_in(runtime, space, chains)):
                return runtime, space
            chains += new

    def _chains_in(self, runtime: RuntimeNet, space: StateSpace, known: list[Chain]) -> list[Chain]:
        stops: dict[str, list[Step]] = {name: [] for name in self.skills}
        for step in runtime.net.steps:
            if step.forced and step.id in runtime.cases:
                stops[runtime.cases[step.id].clause.skill].append(step)
        conditions = {}
        for chain in (chain for chain in possible_chains(self.model) if chain not in known):
            self.budget.spend()
            holds, where = kept(self.skills[chain.victim]), space.encoding.where
            moves = [space.moves[step.id] for step in stops[chain.breaker]]
            breaking = space.encoding.union(move.before(~where(holds)) for move in moves)
            if breaking := breaking & where(And((running(chain.victim), holds))):
                reads = {skill_variable(chain.victim), *variables_of(holds)}.union(*(m.reads for m in moves))
                conditions[chain] = breaking, reads
        return sorted(space.encoding.meeting(space.reachable, conditions)) if conditions else []

    def clause_of(self, step: Step) -> Clause:
        return (self.is_runtime and self.runtime.clause_of(step)) or self.actions[step.id].clause

    def setter(self, step: Step, resource: str) -> Clause:
        """The clause whose effect on the resource the step applies."""
        case = self.runtime.cases.get(step.id) if self.is_runtime else None
        return case.effects[resource][1] if case and resource in case.effects else self.clause_of(step)

    def is_implicit(self, clause: Clause) -> bool:
        """Whether it is the interrupt of a skill that has no such block."""
        return clause.kind == "interrupt" and all(
            e.kind != "interrupt" for e in self.skills[clause.skill].endings
        )

    def effects_of(self, clause: Clause) -> dict[str, str]:
        return dict(self.actions[clause.id].effects)

    def start_guard(self, skill: str) -> Formula:
        return self.actions[Clause("start", skill).id].guard

    def exit_steps(self, skill: str) -> list[Step]:
        return [step for action in self.exits[skill] for step in self.steps[action.clause]]

    def fires(self, clause: Clause) -> bool:
        return clause.id in self.live_steps

    @cached_property
    def steps(self) -> dict[Clause, list[Step]]:
        steps: dict[Clause, list[Step]] = {action.clause: [] for action in self.actions.values()}
        for step in self.net.steps:
            steps.setdefault(self.clause_of(step), []).append(step)
        return steps

    @cached_property
    def paths(self) -> Paths:
        return Paths(self.space, self.net.initial, whole_steps=self.is_runtime)

    @cached_property
    def runs(self) -> Runs:
        return Runs(self.space, whole_steps=self.is_runtime)

    @cached_property
    def ctl(self) -> Ctl:
        return Ctl(self.space, self.paths, self.runs)

    @property
    def observed(self) -> States:
        """The states of the chosen semantics."""
        return self.space.settled if self.is_runtime else self.space.reachable

    @cached_property
    def state_count(self) -> int:
        return self.space.encoding.count(self.observed)

    @cached_property
    def transition_count(self) -> int:
        if self._peer:
            return self._peer.transition_count
        return sum(self.variant_count(step) + (step.exit is not None) for step in self.skinet.steps)

    def variant_count(self, step: Step) -> int:
        """How many transitions of SkiNet's net a step of `skinet` unfolds to."""
        encoding = self.space.encoding
        guard = encoding.where(step.guard) if self.is_runtime else self.space.moves[step.id].guard
        return encoding.count_assignments(guard, step.variables)

    @cached_property
    def firing_steps(self) -> list[Step]:
        firing = self.space.firing_in(self.space.reachable)
        return [step for step in self.net.steps if step.id in firing and self.clause_of(step) != LOOP]

    @cached_property
    def live_steps(self) -> set[str]:
        """The ids of the clauses that fire."""
        live = {self.clause_of(step).id for step in self.firing_steps}
        if self.is_runtime:
            # A stop is named after its first broken invariant, but the later ones fail in it too.
            failing = {
                (action.clause.id, step.id): And((step.guard, action.guard))
                for step in self.firing_steps
                if step.forced
                for action in self.exits[self.clause_of(step).skill]
                if action.clause.kind == "invariant" and action.clause.id not in live
            }
            live.update(id for id, _ in self.space.encoding.occurring(self.space.reachable, failing))
        return live

    @property
    def dead_steps(self) -> set[str]:
        """The ids of the clauses in the text that never fire."""
        return {step.id for step in self.skinet.steps} - self.live_steps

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
        return Futures(self.firing_steps)

    @cached_property
    def deadlocks(self) -> States:
        refusals = (id for id, action in self.actions.items() if action.clause.kind == "precondition")
        return self.space.stuck(refusals)

    @cached_property
    def reachable_skills(self) -> list[str]:
        seen = self.space.encoding.occurring(self.observed, {name: running(name) for name in self.skills})
        return [name for name in self.skills if name in seen]

    @cached_property
    def unreachable_skills(self) -> list[str]:
        return [name for name in self.skills if name not in self.reachable_skills]

    @cached_property
    def missed_stops(self) -> list[str]:
        """The skills that the robot can leave running with a broken invariant."""
        victims = self.runtime.victims if self.is_runtime else []
        return [skill.name for skill in victims if self.observed & self.space.where(is_broken(skill))]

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
        return losable_goals(self.space, goals, self.observed)

    def never_starting(self, skills: Iterable[str]) -> States:
        """The settled states from which none of these skills, of which one is reachable, ever runs."""
        if self.is_runtime:
            return self._lost_states.of(any_of(map(running, skills)))
        # A skill that is stopped as soon as it starts only runs in pending states.
        starts = {name: self.space.moves[Clause("start", name).id].step.guard for name in skills}
        return self._lost_states.of(any_of(Or((running(name), start)) for name, start in starts.items()))

    def never_stopping(self, skill: str) -> States:
        """The settled states from which the skill runs for ever."""
        return self._lost_states.of(idle(skill))

    @cached_property
    def _lost_states(self) -> LostStates:
        return LostStates(self.space)

    def tried(self, clause: Clause) -> States:
        """The reachable states in which a clause is looked at, whether or not its guard holds."""
        space = self.space
        states = space.reachable if clause.kind == "invariant" else space.settled
        if clause.kind == "event":
            return states
        stops = self.actions[clause.id].stops_skill
        return states & space.encoding.where(running(clause.skill) if stops else idle(clause.skill))

    def enabled(self, clause: Clause) -> States:
        return self.space.enabled(*(step.id for step in self.steps[clause]))

    def path_through(self, clause: Clause, sources: States) -> Path:
        """A shortest path that ends by firing the clause from one of `sources`, where it is enabled."""
        return self.paths.through(self.steps[clause], sources)

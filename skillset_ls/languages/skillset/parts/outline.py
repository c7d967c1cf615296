"""What holds of a whole skillset without a look at its states. A bound may be too wide, never too tight."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from skillset_ls.budget import Budget
from skillset_ls.engine.symbolic.encoding import Encoding
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.model import Clause, Skillset
from skillset_ls.languages.skillset.options import Semantics
from skillset_ls.languages.skillset.runtime import RuntimeNet, possible_chains
from skillset_ls.languages.skillset.translate import RUNNING, running, skill_variable
from skillset_ls.petri.folded import State, Step
from skillset_ls.petri.formula import And, Formula, Not, any_of, conjuncts, variables_of
from skillset_ls.petri.value_ranges import Box, Futures, box_formula, may_be

Actor = Clause
"""An event, or a skill, for which its start stands."""


def actor_of(clause: Clause) -> Actor:
    return Clause("start", clause.skill) if clause.skill else clause


class Outline:
    def __init__(self, model: Skillset, budget: Budget, semantics: Semantics) -> None:
        self.semantics = semantics
        self.whole = whole = Exploration(model, budget, semantics)
        """Only what its text says is read, and never its states."""
        self.runtime = RuntimeNet(model, possible_chains(model), whole.skinet) if whole.is_runtime else None
        net = self.runtime.net if self.runtime else whole.skinet
        self.variables = net.variables
        self.encoding = Encoding(
            net, budget, self.runtime.ordered(whole.order) if self.runtime else whole.order
        )
        self.steps: dict[Clause, list[Step]] = defaultdict(list)
        for step in net.steps:
            clause = self.runtime and self.runtime.clause_of(step)
            self.steps[clause or whole.actions[step.id].clause].append(step)
        self.futures = Futures(net.steps)
        self._initial = net.initial
        self.entered = self.futures.of(net.initial)

    def may_fire(self, clause: Clause) -> bool:
        if self.runtime and clause.kind == "invariant":
            # It also counts as failing in a stop that is named after another invariant.
            return may_be(
                True, And((running(clause.skill), self.whole.actions[clause.id].guard)), self.entered
            )
        return any(may_be(True, step.guard, self.entered) for step in self.steps[clause])

    def blocked_in(self, state: State) -> set[str]:
        """Skills that never run from this state on."""
        self.whole.budget.spend()
        future = self.futures.of(state)
        return {name for name in self.whole.skills if RUNNING not in future[skill_variable(name)]}

    @cached_property
    def all_can_stop(self) -> bool:
        """Whether a running skill always has a way out. If so, every state can come to rest."""
        where = self.encoding.where
        for name in self.whole.skills:
            self.encoding.spend()
            guards = (step.guard for step in self._exits(name) if not (self.runtime and step.forced))
            stuck = And((running(name), Not(any_of(guards))))
            if where(stuck) & where(box_formula({each: self.entered[each] for each in variables_of(stuck)})):
                return False
        return True

    @cached_property
    def at_rest(self) -> Box:
        """The values while no skill runs. What a start has set is gone by then, unless an exit leaves it."""
        values = {name: {value} for name, value in self._initial.items()}
        for clause, steps in self.steps.items():
            self.encoding.spend()
            for step in (step for step in steps if may_be(True, step.guard, self.entered)):
                for name, value in step.effects:
                    if name in self.whole.resources and (
                        clause.kind != "start" or self._may_leave(clause.skill, name, value)
                    ):
                        values[name].add(value)
        return {name: frozenset(each) for name, each in values.items()}

    def writers(self, resources: Iterable[str]) -> set[Actor]:
        return {
            actor_of(action.clause) for name in resources for action, _ in self.whole.writers.get(name, ())
        }

    def needs(self, actor: Actor) -> set[str]:
        """The resources that may have to change, from rest, for the actor to do all that it can."""
        return {
            name
            for guard in self._guards(actor)
            for part in conjuncts(guard)
            if may_be(False, part, self.at_rest)
            for name in variables_of(part)
            if name in self.whole.resources
        }

    def _guards(self, actor: Actor) -> Iterator[Formula]:
        yield from (step.guard for step in self.steps[actor])
        if actor.skill:
            yield from (invariant.guard for invariant in self.whole.skills[actor.skill].invariants)

    def _exits(self, skill: str) -> list[Step]:
        return [step for action in self.whole.exits[skill] for step in self.steps[action.clause]]

    def _may_leave(self, skill: str, name: str, value: str) -> bool:
        box = {**self.entered, name: frozenset([value])}
        return any(name not in dict(s.effects) and may_be(True, s.guard, box) for s in self._exits(skill))

"""A few skills and events of a skillset, explored exactly while all others stay still."""

from collections.abc import Collection
from dataclasses import replace
from functools import cached_property

from skillset_ls.engine.symbolic.encoding import States
from skillset_ls.engine.symbolic.space import StateSpace
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.parts.outline import Actor, Outline, actor_of
from skillset_ls.languages.skillset.runtime import RuntimeNet, possible_chains
from skillset_ls.languages.skillset.translate import running
from skillset_ls.petri.value_ranges import Box, Futures, box_formula


class Part(Exploration):
    """An idle skill forces nothing, so each of its runs is a run of the whole skillset.

    What it finds possible is possible. What it finds impossible need not be, so its traps are the outline's.
    """

    def __init__(self, outline: Outline, actors: Collection[Actor]) -> None:
        whole = outline.whole
        super().__init__(whole.model, whole.budget, outline.semantics, whole)
        self._outline = outline
        self._actors = actors

    @cached_property
    def space(self) -> StateSpace:
        if self.is_runtime:
            model = replace(
                self.model,
                events=tuple(e for e in self.model.events if Clause("event", name=e.name) in self._actors),
                skills=tuple(s for s in self.model.skills if Clause("start", s.name) in self._actors),
            )
            steps = RuntimeNet(model, possible_chains(model), self.skinet).net.steps
        else:
            steps = tuple(s for s in self.skinet.steps if actor_of(self.actions[s.id].clause) in self._actors)
        net = replace(self.skinet, variables=self._outline.variables, steps=steps)
        return StateSpace(net, self.budget, encoding=self._outline.encoding)

    @property
    def runtime(self) -> RuntimeNet:
        assert self._outline.runtime
        return self._outline.runtime

    @cached_property
    def entered(self) -> Box:
        return self._outline.entered

    @cached_property
    def futures(self) -> Futures:
        return self._outline.futures

    def stranded(self, skill: str) -> States:
        """The states of rest, reachable or not, from which this part alone cannot get the skill running."""
        rest, future = self._rest_and_future
        goal = future & self.space.encoding.where(running(skill))
        return rest - self.space.reaching(self.space.settled_of(goal) if self.is_runtime else goal, future)

    @cached_property
    def _rest_and_future(self) -> tuple[States, States]:
        rest = self.space.encoding.where(box_formula(self._outline.at_rest))
        return rest, self.space.reached_from(rest)

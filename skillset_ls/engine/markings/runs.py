"""The reachable markings as a graph in which every run is endless: a stop repeats for ever."""

from functools import reduce
from math import inf
from operator import and_
from typing import Generic

from skillset_ls.engine.markings.space import MarkingSpace, Set
from skillset_ls.petri.firing import Firings, Marking
from skillset_ls.petri.formula import And, Formula, Is, Not
from skillset_ls.petri.token_counts import least_tokens, marking_test


class MarkingRuns(Generic[Set]):
    def __init__(self, space: MarkingSpace[Set]) -> None:
        self._space, self._game = space, space.game
        self.budget = space.budget
        self.start = space.game.initial
        self.states = space.reachable
        self.looping = space.stopped()

    def only(self, state: Marking) -> Set:
        return self._space.only(state)

    def where(self, condition: Formula) -> Set:
        if isinstance(condition, Is):
            place = self._game.numbers[condition.variable]
            return self._space.having(self.states, {place: (least_tokens(condition), inf)})
        if isinstance(condition, Not):
            return self.states - self.where(condition.operand)
        parts = map(self.where, condition.operands)
        return reduce(and_, parts, self.states) if isinstance(condition, And) else self._space.union(parts)

    def holds(self, condition: Formula, state: Marking) -> bool:
        return marking_test(condition, self._game.numbers)(state)

    def before(self, states: Set) -> Set:
        return self._space.before(states) | (states & self.looping)

    def reaching(self, goal: Set, through: Set) -> Set:
        return self._space.before_any(goal, through)

    def way_to(self, start: Marking, goal: Set, through: Set) -> tuple[Firings, Marking]:
        firings = self._space.run(self.only(start), goal, through | goal).firings
        for name in firings:
            start = self._game.rules[self._game.numbers[name]].fired(start)
        return firings, start

    def step_into(self, start: Marking, goal: Set) -> tuple[Firings, Marking] | None:
        steps = [(self._game.named([t]), end) for t, end in self._game.successors(start)] or [((), start)]
        return next((step for step in steps if self.only(step[1]) & goal), None)

    def may_become_true(self, condition: Formula, within: Set) -> bool:
        return bool(self._space.after(self.states - self.where(condition)) & self.where(condition) & within)

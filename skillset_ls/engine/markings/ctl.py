"""Decides CTL on sets of markings, for a net that is too large to list. A stop repeats for ever."""

from functools import reduce
from operator import and_
from typing import Generic

from skillset_ls.engine.markings.runs import MarkingRuns
from skillset_ls.engine.markings.space import MarkingSpace, Set
from skillset_ls.engine.verdicts import PropertyOutcome
from skillset_ls.petri.temporal import (
    Conjunction,
    Disjunction,
    Negation,
    Next,
    Now,
    Release,
    Settled,
    Temporal,
    Until,
    is_condition,
)


class SetCtl(Generic[Set]):
    def __init__(self, space: MarkingSpace[Set]) -> None:
        self._space = space
        self._runs = MarkingRuns(space)

    def outcome(self, formula: Temporal) -> PropertyOutcome:
        """Only a search for a condition, or for a state that cannot reach one, gets a trace."""
        space = self._space
        if isinstance(formula, Negation) and isinstance(search := formula.operand, Until):
            goals, kept = self._where(search.goal), self._where(search.kept)
            if kept == space.reachable:
                if not goals:
                    return PropertyOutcome(True)
                rest = self._failure(
                    search.goal.operand if isinstance(search.goal, Negation) else search.goal
                )
                is_shown = is_condition(search.goal) or isinstance(search.goal, Negation)
                return rest._replace(trace=space.trace_to(goals), is_shown=is_shown and rest.is_shown)
        return PropertyOutcome(True) if self._where(formula) & space.initial else self._failure(formula)

    def _failure(self, formula: Temporal) -> PropertyOutcome:
        if isinstance(formula, Next | Until | Release):
            return PropertyOutcome(False, impossible=formula)
        return PropertyOutcome(False, is_shown=is_condition(formula))

    def _where(self, formula: Temporal) -> Set:
        space = self._space
        match formula:
            case Now(condition):
                return self._runs.where(condition)
            case Settled():
                return space.reachable
            case Negation(operand):
                return space.reachable - self._where(operand)
            case Conjunction(operands):
                return reduce(and_, map(self._where, operands), space.reachable)
            case Disjunction(operands):
                return space.union(map(self._where, operands))
            case Next(goal):
                return self._runs.before(self._where(goal))
            case Until(kept, goal):
                return space.before_any(self._where(goal), self._where(kept))
            case Release(kept, goal):
                left, goals = self._where(kept), self._where(goal)
                while (fewer := left & (goals | self._runs.before(left))) != left:
                    left = fewer
                return left

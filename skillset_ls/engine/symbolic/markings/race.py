"""Finds the reachable markings by letting several strategies compete, since none suits every net.

Each gets a short time slice. The half that has found the most markings goes on, with slices twice as long.
"""

import time
from collections.abc import Sequence

from skillset_ls.budget import Budget
from skillset_ls.engine.symbolic.markings.space import MarkingSpace, Strategy
from skillset_ls.petri.firing import TokenGame

_FIRST_SLICE_SECONDS = 0.3


class _SliceOver(Exception):
    pass


class _TimeSlice(Budget):
    def __init__(self, whole: Budget, seconds: float) -> None:
        super().__init__(whole.seconds, whole.megabytes)
        self._whole = whole
        self._end = time.thread_time() + seconds

    def spend(self) -> None:
        self._whole.spend()
        if time.thread_time() > self._end:
            raise _SliceOver


def race_strategies(
    game: TokenGame, widths: Sequence[int], strategies: Sequence[Strategy], budget: Budget
) -> MarkingSpace:
    spaces: list[MarkingSpace] = []
    for strategy in strategies:
        spaces.append(MarkingSpace(game, widths, strategy, budget))
        if len(strategies) > 1 and _finishes(spaces[-1], budget, _FIRST_SLICE_SECONDS):
            return spaces[-1]
    seconds = _FIRST_SLICE_SECONDS
    while True:
        spaces.sort(key=lambda space: -space.counters.count(space.reachable))
        del spaces[(len(spaces) + 1) // 2 :]
        if len(spaces) == 1:
            spaces[0].explore()
            return spaces[0]
        seconds *= 2
        if winner := next((space for space in spaces if _finishes(space, budget, seconds)), None):
            return winner


def _finishes(space: MarkingSpace, budget: Budget, seconds: float) -> bool:
    space.counters.budget = _TimeSlice(budget, seconds)
    try:
        space.explore()
    except _SliceOver:
        return False
    finally:
        space.counters.budget = budget
    return True

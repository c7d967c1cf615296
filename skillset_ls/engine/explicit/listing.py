"""Lists all of a net's markings in instalments, and gives up if they cannot fit in memory."""

from bisect import bisect_left
from functools import partial

from skillset_ls.budget import Budget
from skillset_ls.engine.explicit.pumps import Unbounded, pump_ending_at
from skillset_ls.engine.explicit.search import StateGraph
from skillset_ls.engine.verdicts import Pump
from skillset_ls.petri.firing import Marking, TokenGame

_MEMORY_SHARE = 0.4
_BYTES_PER_MARKING = 500
"""Beside its counts: its entries in the search, and in the sets of the verdicts."""
_BYTES_PER_EDGE = 20
_PUMP_SHARE = 0.1


class Listing:
    def __init__(self, game: TokenGame, budget: Budget) -> None:
        self._game = game
        self.graph: StateGraph[Marking] = StateGraph([game.initial], game.successors, budget)
        self.is_finished = False
        self._is_hopeless = False
        self._room = _MEMORY_SHARE * (budget.megabytes << 20)
        self._marking_bytes = _BYTES_PER_MARKING + 8 * len(game.places)
        # In the units of `Effort`, and with what the verdicts will cost.
        self.marking_work = 40 + len(game.places) // 5 + len(game.rules) // 2
        self._edge_work = 12 + len(game.places) // 8
        self._next_pump_search = 0.0
        self._pump: Pump | None = None

    def expect(self, markings: int) -> None:
        """There are at least so many, which may be reason to give up."""
        self._is_hopeless |= markings * self._marking_bytes > self._room

    def advance(self, work: float) -> bool:
        """Goes on until it has done so much in all, and says if it is finished. Raises `Unbounded`."""
        if not (self.is_finished or self._is_hopeless or self._pump):
            self.is_finished = self._finishes(work)
        if self._pump:
            raise Unbounded(self._pump)
        return self.is_finished

    def _finishes(self, work: float) -> bool:
        edges = self.graph.targets
        for number in self.graph.explore():
            done = number * self.marking_work + len(edges) * self._edge_work
            if done > self._next_pump_search:
                self._seek_pump(number, done)
            self._is_hopeless = number * self._marking_bytes + len(edges) * _BYTES_PER_EDGE > self._room
            if done >= work or self._is_hopeless or self._pump:
                return False
        return True

    def _seek_pump(self, number: int, done: int) -> None:
        lineage, pump_at = self.graph.lineage(number), partial(pump_ending_at, self._game, self.graph)
        if pump_at(number):
            # The loop may have run many times by now, so an earlier round is shown.
            first = bisect_left(lineage, True, hi=len(lineage) - 1, key=lambda end: bool(pump_at(end)))
            self._pump = pump_at(lineage[first])
        work = len(lineage) * (8 + len(self._game.places) // 8)
        self._next_pump_search = done + work / _PUMP_SHARE

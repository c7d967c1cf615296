"""Ends the search of a timed net soon after a place is seen to grow without end, or past a cap."""

from collections.abc import Callable

from skillset_ls.budget import LimitReached
from skillset_ls.engine.explicit.search import Search, State
from skillset_ls.engine.timed.clocks import Clocks
from skillset_ls.engine.verdicts import NetVerdicts, Overflow, Pump
from skillset_ls.petri.firing import Marking
from skillset_ls.petri.net import PetriNet

SPARE_TOKENS = 1000


class PilesUp(LimitReached):
    """The search was given up because a place keeps filling."""


def token_cap(net: PetriNet) -> int:
    """Grows with the net's own numbers, so that a large store of parts is no overflow."""
    heaviest = max((arc.weight for t in net.transitions for arc in t.arcs), default=1)
    return SPARE_TOKENS + heaviest * max(1, sum(place.tokens for place in net.places))


class GrowthWatch:
    def __init__(self, net: PetriNet, clocks: Clocks, verdicts: NetVerdicts, classes_after: int) -> None:
        """The search goes on for `classes_after` more classes, for a deadlock and for unfired transitions."""
        self._clocks = clocks
        self._verdicts = verdicts
        self._classes_after = classes_after
        self._cap = token_cap(net)
        self._next_pump_search = [place.tokens + 1 for place in net.places]
        self._last_class: int | None = None

    def see(
        self, graph: Search[State], number: int, marking: Marking, pump_at: Callable[[int], Pump | None]
    ) -> None:
        """For each new class. If its marking is past the cap, some run must reach it."""
        verdicts, game = self._verdicts, self._clocks.game
        if self._last_class is not None and number >= self._last_class:
            cap = f"the cap of {self._cap:,} tokens in a place"
            raise PilesUp("the net's unbounded growth" if verdicts.pump else cap)
        if not number or verdicts.pump:
            return
        for place in self._clocks.outputs[graph.reached_by[number]]:
            tokens = marking[place]
            overflows = tokens > self._cap and verdicts.overflow is None
            if overflows:
                trace = game.named(graph.path_to(number))
                verdicts.overflow = Overflow(game.places[place], tokens, self._cap, trace)
                self._last_class = number + self._classes_after
            if overflows or tokens >= self._next_pump_search[place]:
                # A search walks the whole path, so searches thin out as the place fills.
                self._next_pump_search[place] = tokens + 1 + (tokens - game.initial[place]) // 16
                if pump := pump_at(number):
                    verdicts.pump, verdicts.overflow = pump, None
                    verdicts.bounded = verdicts.one_safe = False
                    self._last_class = number + self._classes_after
                    return

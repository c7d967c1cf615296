"""Checks a Time Petri net."""

import time
from functools import partial

from skillset_ls.budget import Budget, LimitReached, memory_limit
from skillset_ls.engine.clashes import clashes_among
from skillset_ls.engine.timed.classes import ClassGraph
from skillset_ls.engine.timed.clocks import Clocks
from skillset_ls.engine.timed.liveness import first_loss, is_surely_live
from skillset_ls.engine.verdicts import Loss, NetVerdicts, Overflow
from skillset_ls.petri.firing import Firings, Marking
from skillset_ls.petri.net import PetriNet

SPARE_TOKENS = 1000
CLASSES_AFTER_GROWTH = 20_000
"""How far the search goes on after a pump or an overflow, for a deadlock and for unfired transitions."""
_SECONDS_BETWEEN_REPORTS = 0.25
_MEMORY_SHARE = 0.7
"""The share of the memory limit that the search may use. The rest is for liveness, and for growing tables."""


def check_timed(net: PetriNet, budget: Budget) -> NetVerdicts:
    """Never raises. At a limit it keeps what it has found, and names the limit."""
    if net.priorities or net.is_scheduled or any(t.stopwatch_arcs for t in net.transitions):
        return NetVerdicts(limit="priorities or stopwatches, which state classes cannot express")
    for transition in net.transitions:
        if transition.interval.is_empty:
            return NetVerdicts(limit=f"the empty interval of '{transition.name}'")
    verdicts = NetVerdicts()
    try:
        _Check(net, budget, verdicts).run()
    except LimitReached as limit:
        verdicts.limit = str(limit)
    except MemoryError:
        verdicts.limit = memory_limit(budget.megabytes)
    return verdicts


def token_cap(net: PetriNet) -> int:
    """Grows with the net's own numbers, so that a large store of parts is no overflow."""
    heaviest = max((arc.weight for t in net.transitions for arc in t.arcs), default=1)
    return SPARE_TOKENS + heaviest * max(1, sum(place.tokens for place in net.places))


class _Check:
    def __init__(self, net: PetriNet, budget: Budget, verdicts: NetVerdicts) -> None:
        self._budget = budget
        self._verdicts = verdicts
        self._graph = ClassGraph(Clocks(net), budget)
        self._game = self._graph.clocks.game
        self._cap = token_cap(net)
        self._next_pump_search = [place.tokens + 1 for place in net.places]
        self._last_class: int | None = None
        self._next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS

    def run(self) -> None:
        graph, game, verdicts = self._graph, self._game, self._verdicts
        try:
            self._explore()
        finally:
            if not (unfired := game.named(sorted(set(range(len(game.rules))).difference(graph.actions)))):
                verdicts.dead_transitions = ()
        verdicts.states, verdicts.classes = len(graph.markings), len(graph.states)
        verdicts.edges = len(graph.targets)
        verdicts.bounded, verdicts.overflow = True, None
        verdicts.one_safe = verdicts.one_safe is None
        verdicts.deadlock = bool(verdicts.deadlock)
        verdicts.dead_transitions = unfired
        verdicts.clashes = clashes_among(game, unfired, graph.markings, self._budget)
        if verdicts.live is False and not verdicts.deadlock:
            # A limit during the search for a livelock must leave the check incomplete.
            verdicts.live = None
            if (endless := graph.first_cut_off_from(graph.stops())) is not None:
                verdicts.livelock = self._trace(endless)
            verdicts.live = False
        elif unfired or verdicts.live is False:
            verdicts.live = False
        elif loss := first_loss(graph):
            verdicts.live, verdicts.loss = False, Loss(game.named(loss[1]), self._trace(loss[0]))
        elif is_surely_live(graph):
            verdicts.live = True

    def _explore(self) -> None:
        verdicts, states = self._verdicts, self._graph.states
        for number in self._graph.explore():
            here = states[number][0]
            if not here.enabled:
                if self._game.rules:
                    verdicts.live = False
                if not self._game.is_final(here.marking):
                    verdicts.add_dead_end(here.marking, partial(self._trace, number))
            if verdicts.one_safe is None and max(here.marking, default=0) > 1:
                verdicts.one_safe = False
            if number and verdicts.pump is None:
                self._watch_growth(number, here.marking)
            if number == self._last_class:
                cap = f"the cap of {self._cap:,} tokens in a place"
                raise LimitReached("the net's unbounded growth" if verdicts.pump else cap)
            if time.monotonic() >= self._next_report:
                self._report_and_check_memory()

    def _watch_growth(self, number: int, marking: Marking) -> None:
        graph, verdicts = self._graph, self._verdicts
        for place in graph.clocks.outputs[graph.reached_by[number]]:
            tokens = marking[place]
            overflows = tokens > self._cap and verdicts.overflow is None
            if overflows:
                verdicts.overflow = Overflow(self._game.places[place], tokens, self._cap, self._trace(number))
                self._last_class = number + CLASSES_AFTER_GROWTH
            if overflows or tokens >= self._next_pump_search[place]:
                # A search walks the whole path, so searches thin out as the place fills.
                self._next_pump_search[place] = tokens + 1 + (tokens - self._game.initial[place]) // 16
                if pump := graph.pump_ending_at(number):
                    verdicts.pump, verdicts.overflow = pump, None
                    verdicts.bounded = verdicts.one_safe = False
                    self._last_class = number + CLASSES_AFTER_GROWTH
                    return

    def _trace(self, number: int) -> Firings:
        return self._game.named(self._graph.path_to(number))

    def _report_and_check_memory(self) -> None:
        # Most checks end sooner, and never pay for this import.
        import psutil

        self._next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        self._budget.progress(f"{len(self._graph.states):,} state classes")
        if psutil.Process().memory_info().rss > _MEMORY_SHARE * self._budget.megabytes * 2**20:
            raise LimitReached(memory_limit(self._budget.megabytes))

"""Checks a Time Petri net."""

import time

from skillset_ls.budget import Budget, LimitReached, memory_limit
from skillset_ls.engine.timed.classes import ClassGraph
from skillset_ls.engine.timed.clocks import TimedGame
from skillset_ls.engine.timed.liveness import Futures
from skillset_ls.engine.timed.pumps import pump_ending_at
from skillset_ls.engine.timed.timing import timed
from skillset_ls.engine.timed.verdicts import Overflow, Run, TimedLoss, TimedVerdicts
from skillset_ls.petri.net import Interval, PetriNet

SPARE_TOKENS = 1000
CLASSES_AFTER_GROWTH = 20_000
"""How far the search goes on after a pump or an overflow, for a deadlock and for unfired transitions."""
_SECONDS_BETWEEN_LOOKS = 0.25
_MEMORY_SHARE = 0.7
"""The rest is for liveness, and for the tables that double as they grow."""


def check_timed(net: PetriNet, budget: Budget) -> TimedVerdicts:
    """Never raises. At a limit it keeps what it has found, and names the limit."""
    if net.priorities:
        return TimedVerdicts(limit="priorities, which state classes cannot express")
    for transition in net.transitions:
        if _is_empty(transition.interval):
            return TimedVerdicts(limit=f"the empty interval of '{transition.name}'")
    verdicts = TimedVerdicts()
    try:
        _Check(net, budget, verdicts).run()
    except LimitReached as limit:
        verdicts.limit = str(limit)
    except MemoryError:
        verdicts.limit = memory_limit(budget.megabytes)
    return verdicts


def token_cap(net: PetriNet) -> int:
    """Grows with the net's own numbers, so that a large store of parts is no overflow."""
    arcs = (arc for t in net.transitions for arc in t.inputs + t.outputs + t.tests + t.inhibitors)
    heaviest = max((arc.weight for arc in arcs), default=1)
    return SPARE_TOKENS + heaviest * max(1, sum(place.tokens for place in net.places))


def _is_empty(interval: Interval) -> bool:
    is_open = interval.excludes_low or interval.excludes_high
    return interval.high is not None and interval.high < interval.low + is_open


class _Check:
    def __init__(self, net: PetriNet, budget: Budget, verdicts: TimedVerdicts) -> None:
        self._net = net
        self._budget = budget
        self._verdicts = verdicts
        self._graph = ClassGraph(TimedGame(net))
        self._cap = token_cap(net)
        self._finals = [{p.name: p.tokens for p in final if p.tokens} for final in net.final_markings]
        self._next_pump_search = [place.tokens + 1 for place in net.places]
        self._last_class: int | None = None
        self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS

    def run(self) -> None:
        graph, verdicts = self._graph, self._verdicts
        try:
            self._explore()
        finally:
            fired = set(graph.labels)
            unfired = tuple(t.name for number, t in enumerate(self._net.transitions) if number not in fired)
            if not unfired:
                verdicts.dead_transitions = ()
        verdicts.classes, verdicts.edges = len(graph), len(graph.targets)
        verdicts.states = len(graph.situations)
        verdicts.bounded, verdicts.overflow = True, None
        verdicts.one_safe = verdicts.one_safe is None
        verdicts.deadlock = bool(verdicts.deadlock)
        verdicts.dead_transitions = unfired
        if verdicts.live is False and not verdicts.deadlock:
            self._seek_livelock()
        if unfired:
            verdicts.live = False
        if verdicts.live is None:
            self._decide_liveness()

    def _explore(self) -> None:
        for number in self._graph.explore(self._budget):
            situation = self._graph.situation_of[number]
            if not situation.enabled:
                self._note_stop(number)
            if max(situation.marking, default=0) > 1:
                self._verdicts.one_safe = False
            if number and self._verdicts.pump is None:
                self._watch_growth(number)
            if number == self._last_class:
                raise LimitReached(
                    "the net's unbounded growth"
                    if self._verdicts.pump
                    else f"the cap of {self._cap:,} tokens in a place"
                )
            if time.monotonic() >= self._next_look:
                self._look_around()

    def _note_stop(self, number: int) -> None:
        verdicts = self._verdicts
        if self._net.transitions:
            verdicts.live = False
        if verdicts.deadlock:
            return
        marking = self._graph.situation_of[number].marking
        held = {place.name: tokens for place, tokens in zip(self._net.places, marking, strict=True) if tokens}
        if held not in self._finals:
            verdicts.deadlock = True
            verdicts.deadlock_trace = self._trace(number)

    def _watch_growth(self, number: int) -> None:
        graph, verdicts = self._graph, self._verdicts
        for place, _ in graph.rules.outputs[graph.reached_by[number]]:
            tokens = graph.situation_of[number].marking[place]
            overflows = tokens > self._cap and verdicts.overflow is None
            if overflows:
                name = self._net.places[place].name
                verdicts.overflow = Overflow(name, tokens, self._cap, self._trace(number))
                self._last_class = number + CLASSES_AFTER_GROWTH
            if overflows or tokens >= self._next_pump_search[place]:
                # A search walks the whole path, so searches thin out as the place fills.
                self._next_pump_search[place] = tokens + 1 + (tokens - self._net.places[place].tokens) // 16
                if pump := pump_ending_at(graph, number, self._budget):
                    verdicts.pump, verdicts.overflow = pump, None
                    verdicts.bounded = verdicts.one_safe = False
                    self._last_class = number + CLASSES_AFTER_GROWTH
                    return

    def _seek_livelock(self) -> None:
        """For a net that can stop. A limit on the way must leave the check incomplete."""
        self._verdicts.live = None
        if (endless := Futures(self._graph, self._budget).first_endless()) is not None:
            self._verdicts.livelock = self._trace(endless)
        self._verdicts.live = False

    def _decide_liveness(self) -> None:
        futures = Futures(self._graph, self._budget)
        if loss := futures.first_loss():
            number, lost = loss
            self._verdicts.live = False
            names = tuple(self._net.transitions[transition].name for transition in lost)
            self._verdicts.loss = TimedLoss(names, self._trace(number))
        elif futures.prove_liveness():
            self._verdicts.live = True

    def _trace(self, number: int) -> Run:
        return timed(self._graph.rules, self._graph.path(number))

    def _look_around(self) -> None:
        # Most checks end sooner, and never pay for this import.
        import psutil

        self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        self._budget.progress(f"{len(self._graph):,} state classes")
        if psutil.Process().memory_info().rss > _MEMORY_SHARE * self._budget.megabytes * 2**20:
            raise LimitReached(memory_limit(self._budget.megabytes))

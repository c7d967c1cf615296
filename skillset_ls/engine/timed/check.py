"""Checks a Time Petri net."""

from functools import partial

from skillset_ls.budget import Budget
from skillset_ls.engine.clashes import clashes_among
from skillset_ls.engine.timed.classes import ClassGraph
from skillset_ls.engine.timed.clocks import Clocks
from skillset_ls.engine.timed.growth import GrowthWatch
from skillset_ls.engine.timed.liveness import first_loss, is_surely_live
from skillset_ls.engine.timed.progress import with_progress
from skillset_ls.engine.timed.time_stops import on_instant_loops, time_stop
from skillset_ls.engine.verdicts import Loss, NetVerdicts
from skillset_ls.petri.firing import Firings
from skillset_ls.petri.net import PetriNet

CLASSES_AFTER_GROWTH = 20_000


def check_timed(net: PetriNet, budget: Budget) -> NetVerdicts:
    """Never raises. At a limit it keeps what it has found, and names the limit."""
    if net.priorities or net.needs_scheduler:
        return NetVerdicts(limit="priorities or stopwatches, which state classes cannot express")
    for transition in net.transitions:
        if transition.interval.is_empty:
            return NetVerdicts(limit=f"the empty interval of '{transition.name}'")
    verdicts = NetVerdicts()
    with verdicts.noting_limit(budget):
        _Check(net, budget, verdicts).run()
    return verdicts


class _Check:
    def __init__(self, net: PetriNet, budget: Budget, verdicts: NetVerdicts) -> None:
        self._budget = budget
        self._verdicts = verdicts
        self._graph = ClassGraph(Clocks(net), budget)
        self._game = self._graph.clocks.game
        self._growth = GrowthWatch(net, self._graph.clocks, verdicts, CLASSES_AFTER_GROWTH)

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
        verdicts.time_stop = time_stop(graph, graph.clocks, lambda state: state[0].enabled)
        verdicts.has_instant_loop = bool(
            on_instant_loops(graph, graph.clocks, lambda state: state[0].enabled)
        )
        if verdicts.live is False and not verdicts.deadlock:
            # A limit during the search for a livelock must leave the check incomplete.
            verdicts.live = None
            if (endless := graph.first_cut_off_from(graph.stops())) is not None:
                verdicts.livelock = self._trace(endless)
            verdicts.live = False
        elif unfired or verdicts.live is False:
            verdicts.live = False
        elif loss := first_loss(graph, len(game.rules)):
            verdicts.live, verdicts.loss = False, Loss(game.named(loss[1]), self._trace(loss[0]))
        elif is_surely_live(graph, len(game.rules), graph.sure_edges()):
            verdicts.live = True

    def _explore(self) -> None:
        verdicts, states = self._verdicts, self._graph.states
        for number in with_progress(self._graph):
            here = states[number][0]
            if not here.enabled:
                if self._game.rules:
                    verdicts.live = False
                if not self._game.is_final(here.marking):
                    verdicts.add_dead_end(here.marking, partial(self._trace, number))
            if verdicts.one_safe is None and max(here.marking, default=0) > 1:
                verdicts.one_safe = False
            self._growth.see(self._graph, number, here.marking, self._graph.pump_ending_at)

    def _trace(self, number: int) -> Firings:
        return self._game.named(self._graph.path_to(number))

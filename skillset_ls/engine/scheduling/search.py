"""One search of a net. What it rules out is ruled out, but what it finds counts only once a run shows it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from math import inf

from skillset_ls.budget import Budget
from skillset_ls.engine.clashes import clashes_among
from skillset_ls.engine.explicit.ctl import ListedCtl, decide
from skillset_ls.engine.garbage_collector import without_cycle_collection
from skillset_ls.engine.scheduling.deadlines import DeadlineWatch, Delays
from skillset_ls.engine.scheduling.graph import ScheduleGraph, StateClass
from skillset_ls.engine.scheduling.regions import Region
from skillset_ls.engine.scheduling.rules import Move, Rules
from skillset_ls.engine.scheduling.stubborn import StubbornSets
from skillset_ls.engine.scheduling.valuations import Valuations
from skillset_ls.engine.timed.growth import SPARE_TOKENS, GrowthWatch, PilesUp
from skillset_ls.engine.timed.liveness import first_loss, is_surely_live
from skillset_ls.engine.timed.progress import with_progress
from skillset_ls.engine.verdicts import Loss, NetVerdicts
from skillset_ls.petri.firing import Firings
from skillset_ls.petri.net import PetriNet
from skillset_ls.petri.temporal import ignores_order
from skillset_ls.petri.token_counts import places_in

_CLASSES_AFTER_GROWTH = 1000
_BACKLOG = 4
"""A place with so many times its usual tokens suggests an overload."""


@dataclass(slots=True)
class SearchResults:
    """What all searches of one net have found."""

    verdicts: NetVerdicts
    delays: list[Delays]
    fired: set[int] = field(default_factory=set)
    firable: set[int] | None = None
    """The transitions that may fire, once a search has ruled out the others."""

    @property
    def has_error(self) -> bool:
        outcomes = self.verdicts.properties.values()
        return any(each.miss for each in self.delays) or any(each.holds is False for each in outcomes)


class ClassSearch:
    def __init__(
        self, net: PetriNet, region: Region, known: SearchResults, budget: Budget, *, prunes: bool
    ) -> None:
        self._net = net
        self._known = known
        self._verdicts = known.verdicts
        self._rules = rules = Rules(net)
        formulas = [each.formula for each in net.properties if each.formula]
        counts_steps = not all(map(ignores_order, formulas))
        places = ([rules.game.numbers[place] for place in places_in(each)] for each in formulas)
        stubborn = StubbornSets(rules, places) if prunes and not (counts_steps or net.priorities) else None
        self.graph = ScheduleGraph(
            rules, rules.start(region), stubborn, self._see, budget, counts_steps=counts_steps
        )
        self.watches = [DeadlineWatch(self.graph, index, each) for index, each in enumerate(known.delays)]
        self.is_finished = False
        self._growth = GrowthWatch(net, rules.clocks, known.verdicts, _CLASSES_AFTER_GROWTH)
        heaviest = max((arc.weight for t in net.transitions for arc in t.arcs), default=1)
        self._usual = [max(place.tokens, heaviest) for place in net.places]
        self._last_class = inf
        self._firable: set[int] = set()
        self._stops: set[int] = set()
        self._may_deadlock = self._may_be_unsafe = False

    @property
    def is_exact(self) -> bool:
        return all(state.clocks.region.is_exact for state in self.graph.states)

    @without_cycle_collection()
    def explore(self, is_enough: Callable[[int], bool]) -> None:
        """Now and then it asks whether to stop at so many classes. May raise `LimitReached`."""
        graph, next_look = self.graph, 8
        for number in with_progress(graph):
            if not self._visit(number):
                return
            if number >= next_look:
                next_look += next_look // 3
                self._decide_properties()
                if is_enough(number):
                    return
        self.is_finished = True

    def conclude(self) -> None:
        """For a search that has put nothing off for ever, or else is not finished."""
        verdicts, known, game = self._verdicts, self._known, self._rules.game
        self._decide_properties()
        for watch in self.watches:
            watch.conclude(is_finished=self.is_finished)
        if self.is_finished:
            known.firable = self._firable
            verdicts.bounded, verdicts.overflow = True, None
            verdicts.classes, verdicts.edges = len(self.graph.states), len(self.graph.targets)
            verdicts.one_safe = verdicts.one_safe if self._may_be_unsafe else True
            verdicts.deadlock = verdicts.deadlock if self._may_deadlock else False
        everything = set(range(len(game.rules)))
        if known.fired >= (everything if known.firable is None else known.firable):
            verdicts.dead_transitions = game.named(sorted(everything - known.fired))
        if self.is_finished:
            self._judge_graph()

    def count_markings(self, verdicts: NetVerdicts) -> None:
        """For a finished search that put nothing off."""
        graph = self.graph
        markings = dict.fromkeys((state.control.marking for state in graph.states), False)
        for state in graph.states:
            markings[state.control.marking] = markings[state.control.marking] or graph.is_real(state)
        verdicts.states = len(markings) if all(markings.values()) else None
        verdicts.clashes = clashes_among(
            self._rules.game, verdicts.dead_transitions or (), markings, graph.budget
        )

    def _visit(self, number: int) -> bool:
        """False if the search has run into growth that no run may have."""
        graph, verdicts = self.graph, self._verdicts
        state = graph.states[number]
        marking = state.control.marking
        if max(marking, default=0) > 1:
            self._may_be_unsafe = True
            if verdicts.one_safe is None and graph.is_real(state):
                verdicts.one_safe = False
            filled = self._rules.clocks.outputs[state.move.transition] if state.move else ()
            excess = max((marking[place] // self._usual[place] for place in filled), default=0)
            is_vast = any(marking[place] > SPARE_TOKENS for place in filled)
            if (excess >= _BACKLOG or is_vast) and not graph.is_real(state):
                return False
            if excess > 1 and self._known.has_error:
                allowance = _CLASSES_AFTER_GROWTH * (1 if excess >= _BACKLOG else 2)
                self._last_class = min(self._last_class, number + allowance)
        self._growth.see(graph, number, marking, graph.pump_ending_at)
        if number == self._last_class:
            raise PilesUp("the work that piles up after the error")
        return True

    def _see(self, state: StateClass, move: Move, clocks: Valuations) -> None:
        transition, fired = move.transition, self._known.fired
        if transition >= 0:
            self._firable.add(transition)
            if transition not in fired and self.graph.really(state, move):
                fired.add(transition)
        elif move.moment.stopped.issuperset(state.control.enabled):
            self._stop(state, move)
        for watch, (start, end) in zip(self.watches, self._rules.deadlines, strict=True):
            if transition in (start, end) or transition < 0:
                watch.see(state, move, clocks)

    def _stop(self, state: StateClass, move: Move) -> None:
        control, number, game = state.control, self.graph.numbers[state], self._rules.game
        is_meant = control.is_over or game.is_final(control.marking)
        self._stops.add(number)
        self._may_deadlock |= not is_meant
        if self.graph.really(state, move):
            if game.rules:
                self._verdicts.live = False
            if not is_meant:
                self._verdicts.add_dead_end(control.marking, partial(self._trace, number))

    def _decide_properties(self) -> None:
        if self._net.properties:
            graph, stops = self.graph, self._stops if self.is_finished else None
            markings = [state.control.marking for state in graph.states]
            ctl = ListedCtl(
                graph, self._rules.game, markings, stops, graph.is_sure.__getitem__, graph.is_real
            )
            decide(self._net, ctl, self._verdicts)

    def _judge_graph(self) -> None:
        """Time stops, livelocks and liveness."""
        graph, verdicts, game = self.graph, self._verdicts, self._rules.game
        verdicts.time_stop = verdicts.time_stop or graph.time_stop()
        ends = self._stops.union(n for n, state in enumerate(graph.states) if state.control.is_over)
        if ends and verdicts.deadlock is False:
            endless = graph.first_cut_off_from(ends)
            if endless and graph.is_real(graph.states[endless]):
                verdicts.livelock = self._trace(endless)
        if verdicts.live is not None or len(self._firable) < len(game.rules):
            verdicts.live = bool(verdicts.live)
        elif loss := first_loss(graph, len(game.rules)):
            if graph.is_real(graph.states[loss[0]]):
                verdicts.live, verdicts.loss = False, Loss(game.named(loss[1]), self._trace(loss[0]))
        elif not (self._stops and game.rules) and is_surely_live(graph, len(game.rules), graph.is_sure):
            verdicts.live = True

    def _trace(self, number: int) -> Firings:
        return self._rules.game.named(self.graph.path_to(number))

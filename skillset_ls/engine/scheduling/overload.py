"""Proves what it can of a net whose work piles up, by counting tokens only up to "many".

Each run of the net is a path of that graph, which is finite. So what the graph rules out is ruled out.
"""

from collections.abc import Iterator

from skillset_ls.budget import Budget
from skillset_ls.engine.scheduling.graph import ScheduleGraph, StateClass
from skillset_ls.engine.scheduling.regions import Number
from skillset_ls.engine.scheduling.rules import Control, Moment, Move, Rules
from skillset_ls.engine.scheduling.search import SearchResults
from skillset_ls.engine.scheduling.stubborn import StubbornSets
from skillset_ls.engine.scheduling.valuations import Valuations
from skillset_ls.engine.scheduling.zones import Zone
from skillset_ls.petri.net import PetriNet

_MOST_CLASSES = 1500


class _SaturatingRules(Rules):
    """A place at its ceiling holds that many tokens or more. No firing can tell those counts apart."""

    def __init__(self, net: PetriNet) -> None:
        super().__init__(net)
        self._ceilings = [place.tokens + 1 for place in net.places]
        for arc in (arc for t in net.transitions for arc in t.arcs):
            place = self.game.numbers[arc.place]
            self._ceilings[place] = max(self._ceilings[place], 2 * arc.weight)

    def moves(
        self, control: Control, moment: Moment, clocks: Valuations, transition: int
    ) -> Iterator[tuple[Move, Valuations]]:
        for move, firing in super().moves(control, moment, clocks, transition):
            markings = [move.target.marking]
            for place, _ in self.game.rules[transition].changes:
                tokens, ceiling = move.target.marking[place], self._ceilings[place]
                if tokens > ceiling or control.marking[place] == ceiling:
                    counts = range(min(tokens, ceiling), ceiling + 1)
                    markings = [(*m[:place], count, *m[place + 1 :]) for m in markings for count in counts]
            for marking in markings:
                yield move._replace(target=move.target._replace(marking=marking)), firing


def prove_despite_growth(net: PetriNet, known: SearchResults, budget: Budget) -> None:
    """Adds the deadlines that are met, and that there is no deadlock. May raise `LimitReached`."""
    rules = _SaturatingRules(net)
    rules.unwatched.update(index for index, delays in enumerate(known.delays) if delays.miss)
    worst: list[Number] = [0] * len(net.deadlines)
    stops: list[StateClass] = []

    def see(state: StateClass, move: Move, clocks: Valuations) -> None:
        if move.transition < 0 and move.moment.stopped.issuperset(state.control.enabled):
            stops.append(state)
        for index, pending in enumerate(state.control.pending):
            if pending > 0 and index not in rules.unwatched:
                most = clocks.most(rules.deadline_clock(index))
                if most is None or most > net.deadlines[index].within:
                    rules.unwatched.add(index)
                elif move.transition == rules.deadlines[index][1]:
                    worst[index] = max(worst[index], most)

    stubborn = None if net.priorities else StubbornSets(rules, ())
    graph = ScheduleGraph(rules, rules.start(Zone()), stubborn, see, budget)
    for number in graph.explore():
        if number > (_MOST_CLASSES if len(rules.unwatched) < len(worst) else _MOST_CLASSES // 3):
            return
    if graph.puts_off_for_ever() or graph.has_instant_loop():
        return
    if not stops:
        known.verdicts.deadlock = False
    for index, delays in enumerate(known.delays):
        if index not in rules.unwatched and delays.bound is None:
            delays.bound = worst[index]

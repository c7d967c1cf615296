"""Checks a net with stopwatches: first in zones, and then in polyhedra if those leave a doubt."""

from collections.abc import Callable
from dataclasses import replace

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.explicit.ctl import are_decided
from skillset_ls.engine.scheduling.deadlines import Delays
from skillset_ls.engine.scheduling.overload import prove_despite_growth
from skillset_ls.engine.scheduling.polyhedra import Polyhedron
from skillset_ls.engine.scheduling.regions import Region
from skillset_ls.engine.scheduling.search import ClassSearch, SearchResults
from skillset_ls.engine.scheduling.zones import Zone
from skillset_ls.engine.timed.growth import PilesUp
from skillset_ls.engine.verdicts import DeadlineVerdict, NetVerdicts
from skillset_ls.petri.net import PetriNet

MERGED_STATES = "the precision of state classes, which merge states with different clocks"
_MOST_POLYHEDRA = 30_000
"""Unlike zones they may never end."""
_MOST_TO_TIGHTEN = 3000
"""The most classes for a search that can only tighten a worst delay, or count the markings."""


def check_scheduled(
    net: PetriNet, budget: Budget, is_enough: Callable[[NetVerdicts], bool] | None = None
) -> NetVerdicts:
    """Never raises. With `is_enough`, it stops once that accepts the verdicts so far, and counts nothing."""
    for transition in net.transitions:
        if transition.interval.is_empty:
            return NetVerdicts(limit=f"the empty interval of '{transition.name}'")
    check = _Check(net, budget, is_enough)
    verdicts = check.known.verdicts
    with verdicts.noting_limit(budget):
        check.run()
    check.tell_deadlines(with_runs=True)
    return verdicts


class _Check:
    def __init__(
        self, net: PetriNet, budget: Budget, is_enough: Callable[[NetVerdicts], bool] | None
    ) -> None:
        self.known = SearchResults(NetVerdicts(), [Delays(each.within) for each in net.deadlines])
        self._net = net
        self._budget = budget
        self._is_enough = is_enough
        self._prunes = True
        self._latest: ClassSearch | None = None

    def run(self) -> None:
        try:
            self._settle()
        except PilesUp:
            if self._latest and not self._is_enough:
                prove_despite_growth(self._net, self.known, self._budget)
                for watch, delays in zip(self._latest.watches, self.known.delays, strict=True):
                    if delays.met:
                        watch.show_longest()
            raise

    def _settle(self) -> None:
        verdicts = self.known.verdicts
        search = self._search(Zone(), lambda classes: False)
        if not (search.is_finished and search.is_exact) and not self._may_stop(0):
            exact = self._search(Polyhedron(), self._may_stop)
            search = exact if exact.is_finished else search
        if verdicts.time_stop and self._net.deadlines:
            verdicts.limit = "the loop that stops time"
        elif self._has_doubt():
            verdicts.limit = MERGED_STATES
        if search.is_finished and not self._is_enough:
            self._count_markings(search)

    def tell_deadlines(self, *, with_runs: bool) -> None:
        verdicts = self.known.verdicts
        for index, watch in enumerate(self._latest.watches if self._latest else ()):
            verdict = watch.verdict(with_run=with_runs)
            # Nothing is ever late if time stands still.
            verdicts.deadlines[index] = DeadlineVerdict() if verdicts.time_stop and verdict.met else verdict

    def _search(self, region: Region, may_stop: Callable[[int], bool]) -> ClassSearch:
        self._latest = search = ClassSearch(self._net, region, self.known, self._budget, prunes=self._prunes)
        try:
            search.explore(lambda classes: self._satisfies_caller() or may_stop(classes))
        except LimitReached:
            # What the search has seen is kept, as far as there is time to confirm it.
            search.conclude()
            raise
        if search.is_finished and search.graph.puts_off_for_ever():
            self._prunes = False
            return self._search(region, may_stop)
        search.conclude()
        return search

    def _satisfies_caller(self) -> bool:
        self.tell_deadlines(with_runs=False)
        return bool(self._is_enough and self._is_enough(self.known.verdicts))

    def _may_stop(self, classes: int) -> bool:
        if self._satisfies_caller():
            return True
        if self._has_doubt():
            return classes > _MOST_POLYHEDRA
        is_tight = all(each.bound == each.shown for each in self.known.delays)
        return is_tight or bool(self._is_enough) or classes > _MOST_TO_TIGHTEN

    def _has_doubt(self) -> bool:
        verdicts = self.known.verdicts
        answers = verdicts.bounded, verdicts.one_safe, verdicts.deadlock, verdicts.dead_transitions
        is_open = None in answers or any(each.met is None for each in self.known.delays)
        return is_open or not are_decided(self._net, verdicts)

    def _count_markings(self, search: ClassSearch) -> None:
        """It takes every order of simultaneous firings, so only a small net gets the count."""
        if search.graph.pruned and len(search.graph.states) < _MOST_TO_TIGHTEN // 4:
            plain = replace(self._net, deadlines=(), properties=())
            search = ClassSearch(plain, Zone(), SearchResults(NetVerdicts(), []), self._budget, prunes=False)
            search.explore(lambda classes: classes > _MOST_TO_TIGHTEN)
        is_cheap = len(search.graph.states) < _MOST_TO_TIGHTEN or search.is_exact
        if search.is_finished and not search.graph.pruned and is_cheap:
            search.count_markings(self.known.verdicts)

"""The verdicts that need no full search: what random runs meet, and what the net's structure rules out."""

from collections.abc import Sequence
from weakref import proxy

from skillset_ls.engine.explicit.random_runs import walks
from skillset_ls.engine.markings.judge import record_dead_ends
from skillset_ls.engine.markings.race import Markings
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.petri.firing import Firings, Marking

_FIRST_WORK = 200_000
_WALKING_SHARE = 0.05
_ENOUGH_STOPS = 3
_CHOICE_WORK = 5
"""The work of a step for each transition that it could fire."""


class EarlyVerdicts:
    """Runs are made at the start, and then beside the searches until those have found every marking."""

    def __init__(self, markings: Markings, verdicts: NetVerdicts) -> None:
        self._markings: Markings = proxy(markings)
        self._game, self._verdicts = markings.game, verdicts
        self._walks = walks(self._game, markings.budget)
        self._unseen = set(range(len(self._game.rules)))
        self._starved: list[int] = []
        """The transitions that need more tokens than a place can hold."""
        self._stops: list[Firings] = []
        self._work = 0
        choices = len(self._game.enabled(self._game.initial))
        self._step_work = markings.listing.marking_work + _CHOICE_WORK * choices

    def start(self) -> None:
        markings, game, graph = self._markings, self._game, self._markings.listing.graph
        self._unseen.difference_update(graph.actions)
        for stop in graph.stops()[:_ENOUGH_STOPS]:
            self._note(graph.path_to(stop), [graph.states[stop]])
        self._walk(0)
        markings.on_turn = self._walk
        bounds = markings.bounds
        self._starved = [
            transition
            for transition in sorted(self._unseen)
            if any(count > bounds.get(place, count) for place, count in game.rules[transition].needs)
        ]
        self._unseen.difference_update(self._starved)
        self._note((), ())
        if len(bounds.keys() | game.capped) == len(game.places):
            self._verdicts.bounded = True
            if all(bounds.get(place, 2) <= 1 for place in range(len(game.places))):
                self._verdicts.one_safe = True

    def _walk(self, done: int) -> None:
        while self._work < _FIRST_WORK + _WALKING_SHARE * done and self._verdicts.states is None:
            if len(self._stops) >= _ENOUGH_STOPS and not self._unseen:
                return
            path, passed = next(self._walks)
            self._work += (len(path) + 1) * self._step_work
            self._note(path, passed)

    def _note(self, path: Sequence[int], passed: Sequence[Marking]) -> None:
        game, verdicts = self._game, self._verdicts
        self._unseen.difference_update(path)
        if not self._unseen:
            verdicts.dead_transitions = game.named(self._starved)
        if self._starved:
            verdicts.live = False
        if verdicts.one_safe is None and any(max(marking, default=0) > 1 for marking in passed):
            verdicts.one_safe = False
        is_stop = passed and not game.enabled(passed[-1]) and not game.is_final(passed[-1])
        if is_stop and game.rules and len(self._stops) < _ENOUGH_STOPS:
            self._stops.append(game.named(path))
            verdicts.live = False
            record_dead_ends(game, self._stops, verdicts, has_more=False)

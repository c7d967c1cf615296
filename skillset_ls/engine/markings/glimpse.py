"""The verdicts that need no full search: what random runs meet, and what the net's structure rules out."""

from collections.abc import Sequence

from skillset_ls.engine.explicit.random_runs import walks
from skillset_ls.engine.markings.judge import record_dead_ends
from skillset_ls.engine.markings.race import Markings
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.petri.firing import Firings, Marking

_WALKING_WORK = 1_000_000
_USUAL_SIZE = 200
"""With more places and transitions, each step costs more and fewer are made."""
_ENOUGH_STOPS = 3


def glimpse(markings: Markings, verdicts: NetVerdicts) -> None:
    game, graph = markings.game, markings.listing.graph
    if len(markings.bounds.keys() | game.capped) == len(game.places):
        verdicts.bounded = True
        if all(markings.bounds.get(place, 2) <= 1 for place in range(len(game.places))):
            verdicts.one_safe = True
    unseen = set(range(len(game.rules))).difference(graph.actions)
    stops: list[Firings] = []

    def note(path: Sequence[int], passed: Sequence[Marking]) -> None:
        unseen.difference_update(path)
        if not unseen:
            verdicts.dead_transitions = ()
        if verdicts.one_safe is None and any(max(marking) > 1 for marking in passed):
            verdicts.one_safe = False
        if passed and not game.enabled(passed[-1]) and not game.is_final(passed[-1]):
            stops.append(game.named(path))
            verdicts.live = False
            record_dead_ends(game, stops, verdicts, has_more=False)

    for stop in graph.stops()[:_ENOUGH_STOPS]:
        note(graph.path_to(stop), [graph.states[stop]])
    with markings.effort.at_most(_WALKING_WORK / max(1, (len(game.rules) + len(game.places)) / _USUAL_SIZE)):
        for path, passed in walks(game, markings.effort):
            note(path, passed)
            if len(stops) >= _ENOUGH_STOPS and not unseen:
                break

"""The verdicts that can still be reached on a net that is known to be unbounded."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import islice
from operator import le
from typing import cast

from skillset_ls.budget import Budget
from skillset_ls.engine.clashes import clashes_among
from skillset_ls.engine.explicit.pumps import most_markings
from skillset_ls.engine.explicit.search import Search
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.petri.firing import Firings, Marking, TokenGame

_OMEGA = cast(int, math.inf)
"""Stands for any number of tokens."""
_NEARBY_MARKINGS = 2000
"""How many markings are searched for further dead ends, even once every verdict is known."""


def judge_unbounded(game: TokenGame, verdicts: NetVerdicts, budget: Budget) -> None:
    """A deadlock may be found, or ruled out by the coverability graph. Liveness can only be refuted."""
    unseen = set(range(len(game.rules)))
    is_monotone = not any(rule.bans or rule.above for rule in game.rules)
    if is_monotone and (cover := _coverability_graph(game, budget)):
        verdicts.dead_transitions = game.named(sorted(unseen.difference(cover.actions)))
        verdicts.clashes = clashes_among(game, verdicts.dead_transitions, cover.states, budget)
        # Each reachable marking agrees with one of these wherever that one is finite.
        if all(game.enabled(tuple(0 if n == _OMEGA else n for n in marking)) for marking in cover.states):
            verdicts.deadlock = False
    if verdicts.dead_transitions:
        verdicts.live = False
    if verdicts.deadlock is False:
        return
    search = Search([game.initial], game.successors, budget)

    def trace_to(number: int) -> Firings:
        return game.named(search.path_to(number))

    for number in islice(search.explore(), most_markings(game)):
        enabled = game.enabled(search.states[number])
        unseen.difference_update(enabled)
        if not unseen:
            verdicts.dead_transitions = ()
        if not enabled:
            verdicts.live = False
            if not game.is_final(search.states[number]):
                verdicts.add_dead_end(search.states[number], partial(trace_to, number))
        if verdicts.deadlock and verdicts.dead_transitions is not None and number >= _NEARBY_MARKINGS:
            return


def _coverability_graph(game: TokenGame, budget: Budget) -> Search[Marking] | None:
    """Karp and Miller's graph, or None if it is too large."""

    def accelerated(marking: Marking) -> Iterator[tuple[int, Marking]]:
        ancestors = [search.states[each] for each in reversed(search.lineage(search.numbers[marking]))]
        for transition, after in game.successors(marking):
            budget.spend()
            for ancestor in ancestors:
                if all(map(le, ancestor, after)):
                    after = tuple(n if n == old else _OMEGA for old, n in zip(ancestor, after, strict=True))
            yield transition, after

    search: Search[Marking] = Search([game.initial], accelerated, budget)
    room = most_markings(game)
    return search if all(number < room for number in search.explore()) else None

"""Finds the reachable markings by letting several orders of the places compete, since none suits every net.

Each gets a little work. The half that has found the most markings goes on, with twice as much.
"""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain

from skillset_ls.engine.effort import Effort
from skillset_ls.engine.symbolic.markings.orders import candidate_orders
from skillset_ls.engine.symbolic.markings.sifting import Sifter
from skillset_ls.engine.symbolic.markings.space import DiagramSpace
from skillset_ls.petri.firing import TokenGame

MOST_PLACES = 5000
_FRAMES_PER_PLACE = 2
_FIRST_SLICE = 150_000
_SHUFFLES = 12
_FEW_PLACES = 40
"""Up to here, sifting is cheap enough to come first, and to start from random orders too."""
_MOST_SIFTED_PLACES = 400
_TRIAL_TOKENS = 12
_FEW_TOKENS = 4


def race_orders(
    game: TokenGame, caps: Mapping[int, int], effort: Effort, at_least: Callable[[int], None]
) -> DiagramSpace:
    """`at_least` is told now and then how many markings there are known to be."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + _FRAMES_PER_PLACE * len(game.places)))
    sifter, work = Sifter(game, effort), _FIRST_SLICE
    orders = [[game.numbers[name] for name in order] for order in candidate_orders(game, effort)]
    if len(game.places) <= _FEW_PLACES:
        starts = orders + [sifter.shuffled() for _ in range(_SHUFFLES)]
        orders = [order for _, order in sorted(map(sifter.sifted, starts))[:6]] + orders
    entrants = _both_ways(orders)
    favourite = None
    if trial := _best_with_fewer_tokens(game, _both_ways(orders), caps, effort):
        favourite = DiagramSpace(game, trial, caps, effort)
    spaces: list[DiagramSpace] = []
    while True:
        # The favourite gets as much as the others together.
        if favourite and _finishes(favourite, effort, work * max(len(spaces), 4)):
            return favourite
        fresh = (DiagramSpace(game, order, caps, effort) for order in entrants if order != trial)
        for space in chain(spaces[:], fresh):
            if space is not favourite and _finishes(space, effort, work):
                return space
            at_least(space.forest.largest())
            if space not in spaces:
                spaces.append(space)
        spaces.sort(key=lambda space: -space.forest.largest())
        del spaces[max(2, (len(spaces) + 1) // 2) :]
        if work == _FIRST_SLICE and _FEW_PLACES < len(game.places) <= _MOST_SIFTED_PLACES:
            entrants = _both_ways(sifter.sifted(order)[1] for order in [each.order for each in spaces[:2]])
        if not trial:
            favourite = spaces[0]
        work *= 2


def _best_with_fewer_tokens(
    game: TokenGame, orders: Iterable[Sequence[int]], caps: Mapping[int, int], effort: Effort
) -> Sequence[int] | None:
    """With many tokens, early progress says little. The work on a scaled-down net says much more."""
    most = max(game.initial, default=0)
    if most < 2 * _TRIAL_TOKENS:
        return None
    initial = tuple(min(tokens, max(_FEW_TOKENS, tokens * _TRIAL_TOKENS // most)) for tokens in game.initial)
    best, least = None, 2 * _FIRST_SLICE
    for order in orders:
        space, before = DiagramSpace(replace(game, initial=initial), order, caps, effort), effort.done
        if _finishes(space, effort, least):
            best, least = order, effort.done - before
    return best


def _both_ways(orders: Iterable[Sequence[int]]) -> Iterator[Sequence[int]]:
    seen: set[tuple[int, ...]] = set()
    for order in map(tuple, orders):
        if order not in seen:
            seen |= {order, order[::-1]}
            yield from (order, order[::-1])


def _finishes(space: DiagramSpace, effort: Effort, work: int) -> bool:
    with effort.at_most(work):
        space.explore()
        return True
    return False

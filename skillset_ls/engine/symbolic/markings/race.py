"""Finds the reachable markings by letting several orders of the places compete, since none suits every net.

Each gets a little work. The half that has found the most markings goes on, with twice as much.
"""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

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


def race_orders(
    game: TokenGame, caps: Mapping[int, int], effort: Effort, at_least: Callable[[int], None]
) -> DiagramSpace:
    """`at_least` is told now and then how many markings there are known to be."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + _FRAMES_PER_PLACE * len(game.places)))
    sifter, work = Sifter(game, effort), _FIRST_SLICE
    orders = [[game.numbers[name] for name in order] for order in candidate_orders(game, effort)]
    if len(game.places) <= _FEW_PLACES:
        starts = orders + [sifter.shuffled() for _ in range(_SHUFFLES)]
        orders = [order for _, order in sorted(map(sifter.sifted, starts))[:4]] + orders
    spaces: list[DiagramSpace] = []
    entrants = _both_ways(orders)
    while True:
        for space in spaces:
            if _finishes(space, effort, work if space is not spaces[0] or len(spaces) > 2 else 3 * work):
                return space
        for order in entrants:
            spaces.append(DiagramSpace(game, order, caps, effort))
            if _finishes(spaces[-1], effort, work if work == _FIRST_SLICE else work + work // 2):
                return spaces[-1]
        spaces.sort(key=lambda space: -space.forest.largest())
        at_least(spaces[0].forest.largest())
        del spaces[max(2, (len(spaces) + 1) // 2) :]
        if work == _FIRST_SLICE and _FEW_PLACES < len(game.places) <= _MOST_SIFTED_PLACES:
            entrants = _both_ways(sifter.sifted(space.order)[1] for space in spaces[:2])
        work *= 2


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

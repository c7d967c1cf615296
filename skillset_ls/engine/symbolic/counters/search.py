"""Finds a net's markings with binary counters, in instalments. Several layouts of the bits take turns."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from itertools import chain

from skillset_ls.engine.effort import Effort
from skillset_ls.engine.explicit.random_runs import token_guesses
from skillset_ls.engine.symbolic.counters.encoding import Layout
from skillset_ls.engine.symbolic.counters.space import LARGE_BITS, CounterSpace
from skillset_ls.engine.symbolic.diagrams import MAX_BITS
from skillset_ls.engine.symbolic.markings.orders import candidate_orders
from skillset_ls.graphs import reachable
from skillset_ls.petri.firing import TokenGame

_MOST_WIDTH = 128
_ORDERS = 2
_FIRST_SLICE = 300_000


class CounterSearch:
    def __init__(self, game: TokenGame, bounds: Mapping[int, int], effort: Effort) -> None:
        self._effort = effort
        self._steps = _search(game, bounds, effort)
        self.space: CounterSpace | None = None

    def advance(self, work: float) -> bool:
        """Goes on until it has done so much in all, or gives up. It says if `space` is there."""
        try:
            while not self.space and self._effort.done < work:
                self.space = next(self._steps)
        except (StopIteration, MemoryError):
            pass
        return self.space is not None


def _search(game: TokenGame, bounds: Mapping[int, int], effort: Effort) -> Iterator[CounterSpace | None]:
    """Counters start at a guessed width, and grow whenever one would overflow."""
    most = token_guesses(game, effort)
    for place, count in chain(bounds.items(), *(rule.bans for rule in game.rules)):
        most[place] = bounds.get(place, max(most[place], count))
    widths = [tokens.bit_length() or 1 for tokens in most]
    orders = [[game.numbers[name] for name in order] for order in candidate_orders(game, effort)[:_ORDERS]]
    while sum(widths) <= MAX_BITS and max(widths) <= _MOST_WIDTH:
        layouts = (layout for order in orders for layout in _layouts(game, order, widths))
        space = yield from _race(game, list(dict.fromkeys(layouts)), widths, effort)
        if not (overflowing := space.overflowing()):
            yield space
            return
        for place in overflowing:
            widths[place] += 1 + widths[place] // 2


def _race(
    game: TokenGame, layouts: Sequence[Layout], widths: Sequence[int], effort: Effort
) -> Generator[None, None, CounterSpace]:
    """Returns the first space to be explored. An interleaved one drops out if it swells."""
    searches: dict[CounterSpace, Iterator[None]] = {}
    fresh, work = (CounterSpace(game, layout, widths, effort) for layout in layouts), _FIRST_SLICE
    while True:
        for space in chain(list(searches), fresh):
            end = effort.done + work
            for _ in searches.setdefault(space, space.explore()):
                yield None
                if effort.done > end or space.is_swollen:
                    break
            else:
                return space
            if space.is_swollen:
                del searches[space]
        work *= 2


def _layouts(game: TokenGame, order: Sequence[int], widths: Sequence[int]) -> Iterator[Layout]:
    """With the counters that trade tokens interleaved, and with each by itself."""
    partners: dict[int, set[int]] = {place: set() for place in order}
    for rule in game.rules:
        large = {place for place, _ in rule.changes if widths[place] >= LARGE_BITS}
        for place in large:
            partners[place] |= large
    groups: list[tuple[int, ...]] = []
    placed: set[int] = set()
    for place in reversed(order):
        if place not in placed:
            group = set(reachable([place], partners.__getitem__))
            groups.append(tuple(sorted(group, key=order.index)))
            placed |= group
    yield tuple(reversed(groups))
    yield tuple((place,) for place in order)

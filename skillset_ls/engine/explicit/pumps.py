"""Proves a net unbounded by a pump: firings that add tokens, and that the added tokens cannot disturb."""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from operator import ge

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.explicit.search import Search
from skillset_ls.engine.verdicts import INFINITELY_MANY, Pump
from skillset_ls.petri.firing import Firings, Marking, TokenGame

_MOST_MARKINGS = 50_000
_MOST_CELLS = 20_000_000
"""The limit on the number of markings times the number of places."""
_MEAN_DEPTH = 100


class Unbounded(LimitReached):
    def __init__(self, pump: Pump) -> None:
        super().__init__(INFINITELY_MANY)
        self.pump = pump


def pump_ending(
    game: TokenGame,
    markings: Sequence[Marking],
    path: Sequence[int],
    starts: Iterable[int],
    also_repeats: Callable[[int, set[int]], bool] = lambda step, growing: True,
) -> Pump | None:
    """A pump from one of the steps `starts` to the end of `path`, which passes through `markings`.

    `also_repeats` lets a model with more state than a marking refuse a step, given the growing places.
    """

    def repeats(step: int, growing: set[int]) -> bool:
        deciding = (game.rules[each] for each in (path[step], *game.rules[path[step]].above))
        return all(r.ignores_growth(markings[step], growing) for r in deciding) and also_repeats(
            step, growing
        )

    last = markings[-1]
    for start in starts:
        if all(map(ge, last, markings[start])):
            growing = {place for place, tokens in enumerate(markings[start]) if last[place] > tokens}
            if growing and all(repeats(step, growing) for step in range(start, len(path))):
                places = tuple(game.places[place] for place in sorted(growing))
                return Pump(game.named(path[:start]), game.named(path[start:]), places)
    return None


def pump_ending_at(game: TokenGame, search: Search[Marking], end: int) -> Pump | None:
    markings, path = [search.states[each] for each in search.lineage(end)], search.path_to(end)
    return pump_ending(game, markings, path, reversed(range(len(path))))


def nearby_pump(game: TokenGame, markings: int, budget: Budget) -> Pump | None:
    """Looks at so many markings, the nearest first. Fewer if they lie deep, where each costs more."""
    search, work = Search([game.initial], game.successors, budget), 0
    for number in islice(search.explore(), min(markings, most_markings(game))):
        if pump := pump_ending_at(game, search, number):
            return pump
        if (work := work + len(search.path_to(number))) > markings * _MEAN_DEPTH:
            break
    return None


def pump_within(game: TokenGame, trace: Firings, budget: Budget) -> Pump | None:
    markings, path = game.markings_along(trace), [game.numbers[name] for name in trace]
    # A pump leaves the places that have a capacity as it found them.
    alike: dict[Marking, list[int]] = {}
    for end, marking in enumerate(markings):
        budget.spend()
        starts = alike.setdefault(tuple(marking[place] for place in game.capped), [])
        if starts and (pump := pump_ending(game, markings[: end + 1], path[:end], reversed(starts))):
            return pump
        starts.append(end)
    return None


def most_markings(game: TokenGame) -> int:
    """How many markings a search that may never end is allowed to keep."""
    return min(_MOST_MARKINGS, _MOST_CELLS // (len(game.initial) + 1))

"""Shows that a net can always return to its initial marking, without a search backwards from there.

Each token weighs more the farther it is from a place that is marked at first. If every other marking leads to
a lighter one, they all lead home. With many tokens this is far cheaper than saturation, whose order suits
only one direction.
"""

from itertools import islice
from operator import mul

from skillset_ls.budget import Budget
from skillset_ls.engine.explicit.search import Search
from skillset_ls.engine.markings.space import MarkingSpace, Set
from skillset_ls.petri.firing import TokenGame

_MOST_DETOURS = 30
_MOST_MARKINGS = 10_000
"""How many markings the searches for detours may visit in all."""


def always_gets_home(space: MarkingSpace[Set]) -> bool:
    """False means only that this was not shown."""
    game, room = space.game, _MOST_MARKINGS
    weights = _weights(game, space.budget)
    changes = [sum(weights[place] * change for place, change in rule.changes) for rule in game.rules]
    lightening = frozenset(transition for transition, change in enumerate(changes) if change < 0)
    left = space.reachable - space.enabling(space.reachable, lightening) - space.initial
    for _ in range(_MOST_DETOURS):
        if not left:
            return True
        start = space.pick(left)
        search, weight = Search([start], game.successors, space.budget), sum(map(mul, weights, start))
        for number in islice(search.explore(), room):
            if search.states[number] == game.initial:
                left -= space.only(start)
                break
            if sum(map(mul, weights, search.states[number])) < weight:
                # The same firings lighten every marking in which they are possible.
                left -= _able_to_fire(space, left, search.path_to(number))
                break
        else:
            return False
        room -= number
    return not left


def _able_to_fire(space: MarkingSpace[Set], markings: Set, path: tuple[int, ...]) -> Set:
    for transition in path:
        markings = space.after(markings, frozenset([transition]))
    for transition in reversed(path):
        markings = space.before(markings, frozenset([transition]))
    return markings


def _weights(game: TokenGame, budget: Budget) -> list[int]:
    """A place weighs more than all that some transition makes of its token. Any weights would be sound."""
    weights = {place: 0 for place, tokens in enumerate(game.initial) if tokens}
    while True:
        budget.spend()
        farther = {
            place: 1 + sum(weights[other] * gain for other, gain in rule.changes if gain > 0)
            for rule in game.rules
            if all(other in weights for other, gain in rule.changes if gain > 0)
            for place, change in rule.changes
            if change < 0 and place not in weights
        }
        if not farther:
            return [weights.get(place, 0) for place in range(len(game.places))]
        weights |= farther

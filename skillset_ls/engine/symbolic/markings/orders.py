"""Orders of the places to try. No one method suits every net, and a poor order costs exponentially."""

from collections import defaultdict
from collections.abc import Sequence

from skillset_ls.budget import Budget
from skillset_ls.engine.symbolic.ordering import variable_order
from skillset_ls.petri.firing import FiringRule, TokenGame

_FORCE_ROUNDS = 40


def candidate_orders(game: TokenGame, budget: Budget) -> list[list[str]]:
    """The orders that are likeliest to do well come first."""
    places = list(game.places)
    groups = list(dict.fromkeys(filter(None, (places_of(game, rule) for rule in game.rules))))
    flows = list(dict.fromkeys(tuple(places[p] for p, _ in r.changes) for r in game.rules if r.changes))
    greedy = _greedy_order(places, flows, budget)
    tree = variable_order(places, groups, budget)
    orders = [
        _by_thread(game, greedy, groups, budget),
        _force_order(greedy, flows, budget),
        greedy,
        _force_order(tree, groups, budget),
        tree,
        places,
    ]
    return [list(order) for order in dict.fromkeys(map(tuple, orders))]


def places_of(game: TokenGame, rule: FiringRule) -> tuple[str, ...]:
    return tuple(dict.fromkeys(game.places[place] for place, _ in rule.needs + rule.bans + rule.changes))


def _by_thread(
    game: TokenGame, order: list[str], groups: Sequence[Sequence[str]], budget: Budget
) -> list[str]:
    """Keeps together the places between which one token simply moves, as in a sequential process."""
    threads = {place: [place] for place in order}
    for rule in game.rules:
        if sorted(delta for _, delta in rule.changes) == [-1, 1]:
            small, large = sorted((threads[game.places[place]] for place, _ in rule.changes), key=len)
            if small is not large:
                large += small
                threads.update(dict.fromkeys(small, large))
    heads = list(dict.fromkeys(threads[place][0] for place in order))
    joints = [
        joint for group in groups if len(joint := tuple(dict.fromkeys(threads[p][0] for p in group))) > 1
    ]
    arranged = _force_order(_greedy_order(heads, joints, budget), joints, budget)
    rank = {head: index for index, head in enumerate(arranged)}
    return sorted(order, key=lambda place: rank[threads[place][0]])


def _greedy_order(places: Sequence[str], groups: Sequence[Sequence[str]], budget: Budget) -> list[str]:
    """Takes next the place that comes nearest to finishing the transitions which are begun."""
    member_of: dict[str, list[int]] = defaultdict(list)
    for index, group in enumerate(groups):
        for place in group:
            member_of[place].append(index)
    left = [len(group) for group in groups]
    order: list[str] = []
    # Ties go to the place whose neighbour was taken last.
    scores = dict.fromkeys(places, (0.0, 0))
    while scores:
        budget.spend()
        order.append(taken := max(scores, key=scores.__getitem__))
        del scores[taken]
        for index in member_of[taken]:
            left[index] -= 1
        for place in {place for index in member_of[taken] for place in groups[index]} & scores.keys():
            begun = (left[index] ** -2 for index in member_of[place] if left[index] < len(groups[index]))
            scores[place] = sum(begun) / len(member_of[place]), len(order)
    return order


def _force_order(order: list[str], groups: Sequence[Sequence[str]], budget: Budget) -> list[str]:
    """Moves each place to the middle of its transitions, again and again (FORCE, by Aloul and others)."""
    best, least = order, _spread(order, groups)
    for _ in range(_FORCE_ROUNDS):
        budget.spend()
        position = {name: index for index, name in enumerate(order)}
        pulls: dict[str, list[float]] = defaultdict(list)
        for group in groups:
            middle = sum(position[name] for name in group) / len(group)
            for name in group:
                pulls[name].append(middle)
        aims = {
            name: sum(pulls[name]) / len(pulls[name]) if pulls[name] else position[name] for name in order
        }
        order = sorted(order, key=aims.__getitem__)
        if (spread := _spread(order, groups)) < least:
            best, least = order, spread
    return best


def _spread(order: Sequence[str], groups: Sequence[Sequence[str]]) -> int:
    position = {name: index for index, name in enumerate(order)}
    return sum(max(places := [position[name] for name in group]) - min(places) for group in groups)

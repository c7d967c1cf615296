"""Orders of the places to try. No one method suits every net, and a poor order costs exponentially."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from skillset_ls.engine.markings.game import Game
from skillset_ls.engine.ordering import variable_order
from skillset_ls.source.budget import Budget

_FORCE_ROUNDS = 40


def candidate_orders(game: Game, budget: Budget) -> Iterator[list[str]]:
    groups = list(dict.fromkeys(rule.places for rule in game.rules.values() if rule.places))
    flows = list(dict.fromkeys(tuple(p for p, _ in r.changes) for r in game.rules.values() if r.changes))
    tree = variable_order(game.initial, groups, budget)
    yield tree
    yield _pulled_together(tree, groups, budget)
    yield list(game.initial)
    yield _pulled_together(list(game.initial), groups, budget)
    yield variable_order(game.initial, flows, budget)
    yield _pulled_together(variable_order(game.initial, flows, budget), flows, budget)
    yield _greedy(list(game.initial), groups, budget)
    yield _greedy(list(game.initial), flows, budget)


def _greedy(places, groups, budget):
    member = defaultdict(list)
    for i, g in enumerate(groups):
        for p in g:
            member[p].append(i)
    left = [len(g) for g in groups]
    order, todo, score = [], dict.fromkeys(places), dict.fromkeys(places, 0.0)
    while todo:
        def gain(p):
            return sum((1 / left[i]) ** 2 * (left[i] < len(groups[i])) for i in member[p]) / (len(member[p]) or 1) + score[p]
        p = max(todo, key=gain)
        del todo[p]
        order.append(p)
        for i in member[p]:
            left[i] -= 1
            for q in groups[i]:
                score[q] = len(order) * 1e-6
    return order


def _pulled_together(order: list[str], groups: Sequence[Sequence[str]], budget: Budget) -> list[str]:
    """Moves each place to the middle of its transitions, again and again (FORCE, by Aloul and others)."""
    best, least = order, _spread({name: index for index, name in enumerate(order)}, groups)
    for _ in range(_FORCE_ROUNDS):
        budget.spend()
        position = {name: index for index, name in enumerate(order)}
        pulls: dict[str, list[float]] = defaultdict(list)
        for group in groups:
            middle = sum(position[name] for name in group) / len(group)
            for name in group:
                pulls[name].append(middle)
        aims = {name: sum(pulls[name]) / len(pulls[name]) if pulls[name] else position[name] for name in order}
        order = sorted(order, key=aims.__getitem__)
        if (spread := _spread({name: index for index, name in enumerate(order)}, groups)) < least:
            best, least = order, spread
    return best


def _spread(position: Mapping[str, int], groups: Sequence[Sequence[str]]) -> int:
    return sum(max(places := [position[name] for name in group]) - min(places) for group in groups)

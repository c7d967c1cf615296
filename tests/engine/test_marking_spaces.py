"""Sets of markings and their images, listed and as diagrams, against a plain search."""

import math
import random
from functools import partial

import networkx as nx
import pytest

from skillset_ls.budget import Budget
from skillset_ls.engine.markings.race import Markings
from skillset_ls.petri.firing import TokenGame
from tests.engine.test_markings import explore, random_net
from tests.support.engines import SINGLE_ENGINES, use_engine


def compare(space, graph, rng, is_shortest):
    game, everything = space.game, set(graph)
    places, transitions = range(len(game.places)), range(len(game.rules))

    def held(markings):
        return space.union(map(space.only, markings))

    def some(items, chance):
        return {item for item in sorted(items) if rng.random() < chance}

    assert space.reachable == held(graph) and not space.only((99,) * len(places))
    chosen, within = some(graph, 0.2), some(graph, 0.8)
    by = rng.choice([None, frozenset(some(transitions, 0.7))])
    edges = [(a, b, game.numbers[name]) for a, b, name in graph.edges]
    assert space.firing_in(held(chosen)) == {t for a, _, t in edges if a in chosen}
    assert space.stopped() == held(everything - {a for a, _, _ in edges})
    edges = [(a, b) for a, b, t in edges if by is None or t in by]
    assert space.enabling(held(within), by) == held(a for a, _ in edges if a in within)
    assert space.after(held(chosen), by) == held(b for a, b in edges if a in chosen)
    assert space.before(held(chosen), by) == held(a for a, b in edges if b in chosen)
    assert held(within) - held(chosen) == held(within - chosen)
    assert held(within) & held(chosen) == held(within & chosen)
    assert space.having(held(within), {0: (1, math.inf)}) == held(m for m in within if m[0])

    def distances(arrows):
        paths = nx.DiGraph([(a, b) for a, b in arrows if b in within] + [("start", m) for m in chosen])
        paths.add_node("start")
        return {m: n - 1 for m, n in nx.single_source_shortest_path_length(paths, "start").items() if n}

    ahead = distances(edges)
    assert space.after_any(held(chosen), held(within), by) == held(ahead)
    assert space.before_any(held(chosen), held(within), by) == held(distances((b, a) for a, b in edges))
    if ahead:
        goal = max(ahead, key=ahead.get)
        marking, firings = space.run(held(chosen), space.only(goal), held(within), by)
        assert marking in chosen and (len(firings) == ahead[goal] or not is_shortest)
        for name in firings:
            marking = next(b for _, b, key in graph.out_edges(marking, keys=True) if key == name)
            assert marking in within | chosen and (by is None or game.numbers[name] in by)
        assert marking == goal


@pytest.mark.parametrize("engine", SINGLE_ENGINES)
def test_every_operation_agrees_with_a_plain_search(monkeypatch, engine):
    use_engine(monkeypatch, engine)
    compared = 0
    for seed in range(100):
        net = random_net(seed)
        graph, is_whole = explore(net, 60)
        if is_whole and 3 < len(graph) < 60:
            graph = nx.relabel_nodes(graph, lambda node: tuple(tokens for _, tokens in node))
            is_shortest = "without rings" not in engine
            question = partial(compare, graph=graph, rng=random.Random(seed), is_shortest=is_shortest)
            Markings(TokenGame.of(net), Budget()).ask(question)
            compared += 1
    assert compared > 15

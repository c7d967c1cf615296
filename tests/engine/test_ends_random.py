"""Ends, distinct dead ends and clashes, against a plain search."""

import random
from dataclasses import replace

import networkx as nx

from skillset_ls.budget import Budget
from skillset_ls.engine.check import check_net
from skillset_ls.petri.net import Place
from tests.engine.test_markings import explore, moves, random_net, replay
from tests.support.engines import ENGINES, use_engine


def marked(marking):
    return frozenset(place for place, tokens in dict(marking).items() if tokens)


def is_over(net, marking):
    return any(all(dict(marking)[place.name] == place.tokens for place in end) for end in net.ends)


def is_satisfied(graph, needs, inhibitors):
    markings = map(dict, graph)
    return any(all(m[p] >= n for p, n in needs) and all(m[p] < n for p, n in inhibitors) for m in markings)


def test_random_nets_agree_with_a_plain_search(monkeypatch):
    seen = set()
    for seed in range(150):
        rng, net = random.Random(seed), random_net(seed)
        sizes = [rng.randint(1, min(2, len(net.places))) for _ in range(seed % 3)]
        ends = (tuple(Place(p.name, rng.randrange(4)) for p in rng.sample(net.places, n)) for n in sizes)
        net = replace(net, ends=tuple(ends))
        graph, is_whole = explore(net)
        if not is_whole:
            continue
        with monkeypatch.context() as patch:
            use_engine(patch, ENGINES[seed % len(ENGINES)])
            verdicts, start = check_net(net, Budget()), next(iter(graph))
        runs = nx.MultiDiGraph(graph)
        runs.remove_edges_from([edge for edge in graph.edges if is_over(net, edge[0])])
        reached = {start, *nx.descendants(runs, start)}
        stops = {node for node in reached if not runs.out_degree(node)}
        hanging = {marked(node) for node in stops if not is_over(net, node)}
        assert (verdicts.states, verdicts.deadlock) == (len(graph), bool(hanging)), seed
        traces = list(verdicts.dead_ends.values())
        assert sorted(map(sorted, hanging)) == sorted(sorted(marked(replay(net, t))) for t in traces), seed
        for trace in traces:
            assert not moves(net, replay(net, trace)), seed
            assert not any(is_over(net, replay(net, trace[:n])) for n in range(len(trace) + 1)), seed
        can_stop = stops.union(*(nx.ancestors(runs, stop) for stop in stops))
        assert (verdicts.livelock is not None) == bool(stops and not hanging and reached - can_stop), seed
        for needs, inhibitors in verdicts.clashes.values():
            assert not is_satisfied(graph, needs, inhibitors), seed
            for arc in needs:
                assert is_satisfied(graph, set(needs) - {arc}, inhibitors), seed
            seen.add(("clash", min(len(needs + inhibitors), 2)))
        passes_an_end = not hanging and any(not graph.out_degree(n) and not is_over(net, n) for n in graph)
        seen |= {("dead ends", min(len(hanging), 2)), ("passes an end", passes_an_end)}
    assert {("clash", 1), ("clash", 2), ("dead ends", 2), ("passes an end", True)} <= seen

"""Place/transition nets, against a plain search and against published verdicts."""

import json
import random

import networkx as nx

from skillset_ls.budget import Budget
from skillset_ls.engine.markings import check
from skillset_ls.languages.nets.document import read_document
from skillset_ls.petri.net import Arc, PetriNet, Place, Priority, Transition
from tests.support.engines import ENGINES, use_engine
from tests.support.shared import SHARED, needs_shared

MOST = 600


def random_net(seed):
    rng = random.Random(seed)
    names = [f"p{i}" for i in range(rng.randint(1, 5))]

    def arcs(chance):
        return tuple(Arc(name, rng.choice([1, 1, 1, 2, 3])) for name in names if rng.random() < chance)

    def transition(name):
        inputs = arcs(0.35) or (Arc(rng.choice(names)),)
        conserving = (Arc(rng.choice(names), sum(arc.weight for arc in inputs)),)
        outputs = conserving if rng.random() < 0.8 else arcs(0.4)
        return Transition(name, inputs, outputs, tests=arcs(0.05), inhibitors=arcs(0.07))

    transitions = tuple(transition(f"t{i}") for i in range(rng.randint(1, 6)))
    pairs = [(f"t{i}", f"t{i + 1}") for i in range(len(transitions) - 1) if rng.random() < 0.15]
    places = tuple(Place(name, rng.choice([0, 1, 1, 2, 9])) for name in names)
    return PetriNet("n", places, transitions, tuple(Priority((a,), (b,)) for a, b in pairs))


def moves(net, marking):
    ranks = nx.DiGraph([(p.higher[0], p.lower[0]) for p in net.priorities])
    ready = [
        t
        for t in net.transitions
        if all(marking[p] >= n for p, n in t.inputs + t.tests)
        and all(marking[p] < n for p, n in t.inhibitors)
    ]
    held = {name for t in ready if t.name in ranks for name in nx.descendants(ranks, t.name)}
    return {
        t.name: {p: n - dict(t.inputs).get(p, 0) + dict(t.outputs).get(p, 0) for p, n in marking.items()}
        for t in ready
        if t.name not in held
    }


def replay(net, names):
    marking = {place.name: place.tokens for place in net.places}
    for name in names:
        marking = moves(net, marking)[name]
    return marking


def explore(net, most=MOST):
    """The graph, and whether it is all there."""
    start = tuple(replay(net, ()).items())
    graph, todo = nx.MultiDiGraph(), [start]
    graph.add_node(start)
    for node in todo:
        if len(graph) > most:
            return graph, False
        for name, after in moves(net, dict(node)).items():
            if (key := tuple(after.items())) not in graph:
                todo.append(key)
            graph.add_edge(node, key, key=name)
    return graph, True


def test_random_nets_agree_with_a_plain_search(monkeypatch):
    seen = set()
    for seed in range(400):
        with monkeypatch.context() as patch:
            use_engine(patch, engine := ENGINES[seed % len(ENGINES)])
            net = random_net(seed)
            graph, is_whole = explore(net)
            verdicts = check.check_markings(net, Budget(20 if is_whole else 0.3))
        seen |= {(name, getattr(verdicts, name)) for name in ("bounded", "one_safe", "deadlock", "live")}
        names, fired = {t.name for t in net.transitions}, {name for _, _, name in graph.edges}
        assert fired.isdisjoint(verdicts.dead_transitions or ()), seed
        if verdicts.deadlock_trace is not None:
            assert not moves(net, replay(net, verdicts.deadlock_trace)), seed
        if verdicts.deadlock is False:
            assert all(moves(net, dict(node)) for node in graph), seed
        if pump := verdicts.pump:
            marking = replay(net, pump.prefix + pump.loop * 40)
            assert not is_whole and all(marking[place] >= 40 for place in pump.places), seed
        if is_whole:
            assert_exact(verdicts, graph, names, fired, is_shortest="without rings" not in engine)
    assert {(name, value) for name, _ in seen for value in (True, False)} <= seen


def assert_exact(verdicts, graph, names, fired, is_shortest):
    stops = [node for node in graph if not graph.out_degree(node)]
    bottoms = [
        {name for _, _, name in graph.subgraph(nodes).edges} for nodes in nx.attracting_components(graph)
    ]
    assert (verdicts.states, verdicts.bounded, verdicts.limit) == (len(graph), True, None)
    assert verdicts.one_safe == all(count <= 1 for node in graph for _, count in node)
    assert (verdicts.deadlock, set(verdicts.dead_transitions)) == (bool(stops), names - fired)
    assert verdicts.live == all(bottom == names for bottom in bottoms)
    if stops and is_shortest:
        distances = nx.single_source_shortest_path_length(graph, next(iter(graph)))
        assert len(verdicts.deadlock_trace) == min(distances[stop] for stop in stops)


def test_a_final_marking_is_no_deadlock():
    places, finish = (Place("in", 1), Place("out")), Transition("finish", (Arc("in"),), (Arc("out"),))
    assert check.check_markings(PetriNet("n", places, (finish,)), Budget()).deadlock
    workflow = PetriNet("n", places, (finish,), final_markings=((Place("out", 1),),))
    assert check.check_markings(workflow, Budget()).deadlock is False


def test_a_large_capacity_costs_no_search_for_a_pump():
    fill = Transition("fill", (), (Arc("buffer"),), inhibitors=(Arc("buffer", 100_000),))
    net = PetriNet("n", (Place("buffer"),), (fill, Transition("drain", (Arc("buffer"),), ())))
    verdicts = check.check_markings(net, Budget())
    assert (verdicts.states, verdicts.live) == (100_001, True)


def test_a_pump_is_found_behind_a_capacity():
    fill = Transition("fill", (), (Arc("buffer"),), inhibitors=(Arc("buffer", 3000),))
    spill = Transition("spill", (), (Arc("floor"),), tests=(Arc("buffer", 3000),))
    verdicts = check.check_markings(
        PetriNet("n", (Place("buffer"), Place("floor")), (fill, spill)), Budget(20)
    )
    assert verdicts.pump == (("fill",) * 3000, ("spill",), ("floor",))


@needs_shared
def test_the_smaller_contest_nets():
    folder = SHARED / "corpus" / "nets"
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        if int(expected.get("states", 10**9)) < 10**7 or "Philosophers" in name or "RwMutex" in name:
            found = check.check_markings(
                read_document((folder / name).read_text(), "pnml").nets[0].net, Budget()
            )
            fields = {"states": str(found.states), "quasi_live": found.dead_transitions == ()}
            fields |= {key: getattr(found, key) for key in ("deadlock", "live", "one_safe")}
            assert fields == expected, name

"""Nets that are reduced or shown to get home, and the verdicts that are given without a count."""

import random
from math import comb

import networkx as nx
import pytest

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.markings import check, race
from skillset_ls.engine.markings.check import check_markings
from skillset_ls.engine.markings.homing import always_gets_home
from skillset_ls.engine.markings.race import Markings
from skillset_ls.languages.nets.document import read_document
from skillset_ls.petri.firing import TokenGame
from skillset_ls.petri.net import Arc, PetriNet, Place, Transition
from tests.engine.test_ends_random import marked
from tests.engine.test_markings import assert_exact, explore, moves, random_net, replay
from tests.support.engines import use_engine


def net_of(text):
    return read_document(text, "tina").nets[0].net


def production_line(seed):
    """A ring of places with shortcuts, and places that hold a token from one step to another."""
    rng = random.Random(seed)
    size = rng.randint(3, 5)
    steps = [(i, (i + 1) % size) for i in range(size - (rng.random() < 0.2))]
    steps += [(rng.randrange(size), rng.randrange(size + 1)) for _ in range(rng.randrange(3))]
    arcs = [
        {"inputs": [Arc(f"p{a}")], "outputs": [Arc(f"p{b}")], "tests": [], "inhibitors": []} for a, b in steps
    ]
    places = [Place(f"p{i}", 4 if i == 0 else int(rng.random() < 0.1)) for i in range(size + 1)]
    for number in range(rng.randrange(3)):
        places.append(Place(f"r{number}", rng.choice([0, 0, 1, 2, 4])))
        rng.choice(arcs)["outputs"].append(Arc(f"r{number}"))
        rng.choice(arcs)["inputs"].append(Arc(f"r{number}"))
    if rng.random() < 0.15:
        places.append(Place("clock", 1))
        arcs.append({"inputs": [], "outputs": [], "tests": [Arc("clock")], "inhibitors": []})
    if rng.random() < 0.4:
        rng.choice(arcs)[rng.choice(["tests", "inhibitors"])].append(
            Arc(rng.choice(places).name, rng.randint(1, 2))
        )
    transitions = (Transition(f"t{i}", **{k: tuple(v) for k, v in own.items()}) for i, own in enumerate(arcs))
    return PetriNet("n", tuple(places), tuple(transitions))


def test_reduced_nets_agree_with_a_plain_search(monkeypatch):
    use_engine(monkeypatch, "diagrams")
    lifted, lift = [], check.Reduction.lift
    monkeypatch.setattr(check.Reduction, "lift", lambda *all: lifted.append(all[1]) or lift(*all))
    for seed in range(250):
        graph, is_whole = explore(net := production_line(seed), 150)
        if not is_whole:
            continue
        verdicts = check_markings(net, Budget())
        names, fired = {t.name for t in net.transitions}, {name for _, _, name in graph.edges}
        assert_exact(verdicts, graph, names, fired, is_shortest=False)
        ends = [replay(net, trace) for trace in verdicts.dead_ends.values()]
        assert not any(moves(net, end) for end in ends), seed
        stops = {marked(node) for node in graph if not graph.out_degree(node)}
        assert set(map(marked, ends)) == stops or verdicts.has_more_dead_ends, seed
        if loss := verdicts.loss:
            end = tuple(replay(net, loss.trace).items())
            future = graph.subgraph({end, *nx.descendants(graph, end)})
            assert {name for _, _, name in future.edges}.isdisjoint(loss.transitions), seed
    assert {(True, False), (False, True), (False, False)} <= {(v.live, v.deadlock) for v in lifted}


def test_a_transition_that_is_hidden_is_lost_with_those_before_it(monkeypatch):
    use_engine(monkeypatch, "diagrams")
    net = net_of("pl a (4) pl on (1) tr tick on -> on tr load a on -> b on tr pass b -> c tr drop c on -> on")
    assert check_markings(net, Budget()).loss.transitions == ("load", "pass", "drop")


def test_only_a_net_that_can_always_return_is_said_to():
    seen = set()
    for seed in range(200):
        net = random_net(seed) if seed % 2 else production_line(seed)
        graph, is_whole = explore(net, 100)
        if is_whole:
            shown = Markings(TokenGame.of(net), Budget()).ask(always_gets_home)
            seen.add((shown, nx.is_strongly_connected(graph)))
    assert (True, False) not in seen and {(True, True), (False, False)} <= seen


def test_a_long_line_of_queues_is_counted():
    steps = " ".join(f"tr t{i} p{i} -> p{(i + 1) % 30}" for i in range(30))
    verdicts = check_markings(net_of(f"pl p0 (1000) {steps}"), Budget())
    assert (verdicts.states, verdicts.live) == (comb(1029, 29), True)


@pytest.fixture
def no_count(monkeypatch):
    def give_up(*_):
        raise LimitReached("the time limit of 1 s")

    use_engine(monkeypatch, "diagrams")
    monkeypatch.setattr(race, "race_orders", give_up)


def test_cheap_verdicts_stay_when_the_count_is_out_of_reach(no_count):
    net = net_of("pl a (60) tr split a -> b*2 tr use b -> c tr scrap c ->")
    verdicts = check_markings(net, Budget())
    assert (verdicts.states, verdicts.limit) == (None, "the time limit of 1 s")
    assert (verdicts.bounded, verdicts.dead_transitions) == (True, ())


def test_a_run_finds_a_deadlock_without_a_count(no_count):
    net = net_of("pl a (20) tr use a -> b tr scrap b ->")
    verdicts = check_markings(net, Budget())
    assert (verdicts.states, verdicts.deadlock, verdicts.live) == (None, True, False)
    assert not moves(net, replay(net, verdicts.deadlock_trace))


def test_a_transition_that_needs_more_than_a_bound_is_dead_without_a_count(no_count):
    net = net_of("pl a (2) tr on a -> b tr off b -> a tr both b*2 -> a*2 tr three b*3 -> a*3 tr fed c -> c")
    verdicts = check_markings(net, Budget())
    assert (verdicts.states, verdicts.dead_transitions, verdicts.live) == (None, ("three", "fed"), False)


def test_what_no_run_meets_stays_unknown(no_count):
    verdicts = check_markings(net_of("pl a (1) tr on a -> b tr off b -> a tr jam a b -> a"), Budget())
    assert (verdicts.one_safe, verdicts.bounded) == (True, True)
    assert (verdicts.deadlock, verdicts.dead_transitions, verdicts.live) == (None, None, None)


def test_the_list_goes_on_where_diagrams_are_refused(monkeypatch):
    use_engine(monkeypatch, "both")
    monkeypatch.setattr(race, "MOST_PLACES", 1)
    assert check_markings(net_of("pl a (3000) tr t a*2 -> b"), Budget()).states == 1501

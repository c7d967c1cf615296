"""The state class graph against a naive exploration in discrete time."""

import random
from collections import Counter
from fractions import Fraction

import networkx
import pytest

from skillset_ls.budget import Budget
from skillset_ls.engine.timed import check, growth
from skillset_ls.engine.timed.timing import earliest_times
from skillset_ls.petri.net import Arc, Interval, PetriNet, Place, Transition
from tests.support.timed_game import can_fire_in_order, explore, replay

SEEDS = 400


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    monkeypatch.setattr(growth, "SPARE_TOKENS", 4)
    monkeypatch.setattr(check, "CLASSES_AFTER_GROWTH", 30)


def random_net(seed, open_bounds=False):
    choose = random.Random(seed)
    names = [f"p{i}" for i in range(choose.randint(2, 4))]

    def arcs(count):
        return tuple(Arc(name, choose.choice([1] * 9 + [2])) for name in choose.sample(names, count))

    def interval():
        low, width = choose.randint(0, 3), choose.choice([0, 1, 1, 2, 3, None])
        if width is None:
            return Interval(low, None, open_bounds and choose.random() < 0.5)
        ends = [bool(open_bounds and width and choose.random() < 0.5) for _ in range(2)]
        return Interval(low, low + width, *ends)

    def transition(name):
        taken = choose.choice([1, 1, 1, 2])
        return Transition(
            name,
            arcs(taken),
            arcs(taken if choose.random() < 0.8 else choose.randint(0, 2)),
            tests=arcs(choose.random() < 0.15),
            inhibitors=arcs(choose.random() < 0.15),
            interval=interval() if choose.random() < 0.85 else Interval(),
        )

    places = tuple(Place(name, choose.choice([0, 1, 1, 1, 2])) for name in names)
    return PetriNet("n", places, tuple(transition(f"t{i}") for i in range(choose.randint(2, 5))))


def futures(graph):
    """For each transition that fires, the states from which it still can."""
    backwards = networkx.DiGraph()
    for state, moves in graph.items():
        for name, target in moves:
            backwards.add_edge(target, state)
            if name:
                backwards.add_edge(name, state)
    return {name: networkx.descendants(backwards, name) for name in backwards if isinstance(name, str)}


def replay_all(net, verdicts):
    if verdicts.deadlock:
        assert replay(net, verdicts.deadlock_trace)[1] == {}
    if verdicts.loss:
        replay(net, verdicts.loss.trace)
    if overflow := verdicts.overflow:
        assert replay(net, overflow.trace)[0][overflow.place] == overflow.tokens > overflow.cap
    if pump := verdicts.pump:
        before, after = replay(net, pump.prefix)[0], replay(net, pump.prefix + pump.loop)[0]
        assert all(after[place] >= before[place] for place in before)
        assert pump.places == tuple(place for place in before if after[place] > before[place]) != ()


def test_closed_intervals_agree_with_discrete_time():
    seen = Counter()
    for seed in range(SEEDS):
        net = random_net(seed)
        verdicts = check.check_timed(net, Budget())
        replay_all(net, verdicts)
        if pump := verdicts.pump:
            seen["pump"] += 1
            assert can_fire_in_order(net, pump.prefix + pump.loop * 8), seed
        if not verdicts.bounded or not (explored := explore(net, 3000)):
            continue
        graph, depths = explored
        markings = {marking for marking, _ in graph}
        stops = [depths[state] for state in graph if not state[1]]
        can_fire = futures(graph)
        assert verdicts.states == len(markings), seed
        assert verdicts.one_safe == all(tokens < 2 for marking in markings for _, tokens in marking), seed
        assert verdicts.dead_transitions == tuple(t.name for t in net.transitions if t.name not in can_fire)
        assert verdicts.deadlock == bool(stops), seed
        if stops:
            assert len(verdicts.deadlock_trace) == min(stops), seed
        live = all(len(can_fire.get(t.name, ())) == len(graph) for t in net.transitions)
        assert verdicts.live in (live, None), seed
        if loss := verdicts.loss:
            marking, clocks = replay(net, loss.trace)
            capped = (
                (t, min(c, t.interval.low + 1) if t.interval.high is None else c) for t, c in clocks.items()
            )
            state = (tuple(marking.items()), tuple(capped))
            assert state in graph
            assert not any(state in can_fire[name] for name in loss.transitions), seed
        seen.update({"live": verdicts.live is True, "loss": bool(loss), "deadlock": bool(stops)})
    assert min(seen[kind] for kind in ("pump", "live", "loss", "deadlock")) >= 5, seen


def test_open_intervals_give_feasible_traces_and_miss_no_marking():
    fractional = 0
    for seed in range(SEEDS // 2):
        net = random_net(seed, open_bounds=True)
        verdicts = check.check_timed(net, Budget())
        replay_all(net, verdicts)
        fractional += any(time.denominator > 1 for time in earliest_times(net, verdicts.deadlock_trace or ()))
        if verdicts.bounded and (explored := explore(net, 300, Fraction(1, 2))):
            assert verdicts.states >= len({marking for marking, _ in explored[0]}), seed
            assert not set(verdicts.dead_transitions) & set(futures(explored[0])), seed
    assert fractional >= 5

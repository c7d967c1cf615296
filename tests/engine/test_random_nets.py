"""The engine on nets that are wide enough to span many clusters, against a state-by-state search."""

import random

import networkx as nx
import pytest

from skillset_ls.budget import Budget
from skillset_ls.engine.symbolic import clusters, recurrence
from skillset_ls.engine.symbolic.space import StateSpace
from skillset_ls.engine.symbolic.traces import Paths
from skillset_ls.petri.folded import FoldedNet, Step, Variable
from skillset_ls.petri.formula import And, Is, Not, Or, holds


def random_net(seed):
    rng = random.Random(seed)
    domains = {f"v{i}": tuple("abc"[: rng.randint(1, 3)]) for i in range(7)}
    flags = {f"f{i}": ("a", "b") for i in range(2)}

    def atom(names):
        name = rng.choice(list(names))
        test = Is(name, rng.choice(names[name]))
        return test if rng.random() < 0.6 else Not(test)

    def effects(names, most):
        return tuple(
            (name, rng.choice(names[name])) for name in rng.sample(list(names), rng.randint(1, most))
        )

    everything = domains | flags
    steps = [
        Step(f"s{i}", rng.choice([And, Or])((atom(everything), atom(domains))), effects(everything, 2), "t")
        for i in range(rng.randint(4, 14))
    ]
    # A forced step lowers its flag, and only ordinary steps raise one, so forced steps form no cycle.
    steps += [
        Step(
            f"{flag}.{i}", And((Is(flag, "b"), atom(domains))), (*effects(domains, 1), (flag, "a")), "t", True
        )
        for flag in flags
        for i in range(2)
    ]
    variables = tuple(Variable(name, values, "a", values) for name, values in everything.items())
    return FoldedNet("net", variables, tuple(steps))


def explore(net):
    start = tuple(net.initial.items())
    graph, todo = nx.MultiDiGraph(), [start]
    graph.add_node(start)
    while todo:
        node = todo.pop()
        state = dict(node)
        enabled = [step for step in net.steps if holds(step.guard, state)]
        for step in [step for step in enabled if step.forced] or enabled:
            after = tuple((state | dict(step.effects)).items())
            if after not in graph:
                todo.append(after)
            graph.add_edge(node, after, key=step.id)
    return start, graph


@pytest.mark.parametrize("seed", range(120))
def test_the_engine_agrees_with_a_plain_search(seed, monkeypatch):
    monkeypatch.setattr(clusters, "_MOST_WRITTEN_BITS", (2, 4, 10)[seed % 3])
    monkeypatch.setattr(recurrence, "_MOST_TRIES", (12, 2, 0, 1)[seed % 4])
    monkeypatch.setattr(recurrence, "_TRIES_WITHOUT_COLOURS", 2 * (seed % 5 == 0))
    net = random_net(seed)
    start, graph = explore(net)
    space = StateSpace(net, Budget())
    assert space.encoding.count(space.reachable) == len(graph)
    assert space.firing_in(space.reachable) == {step for _, _, step in graph.edges}
    assert space.encoding.count(space.stuck()) == sum(not graph.out_degree(node) for node in graph)

    goals = {(v.name, value): Is(v.name, value) for v in net.variables for value in v.values}
    bottoms = list(nx.attracting_components(graph))
    lost = {goal for goal in goals if any(all(goal not in node for node in bottom) for bottom in bottoms)}
    assert recurrence.losable_goals(space, goals) == lost

    distances = nx.single_source_shortest_path_length(graph, start)
    farthest = max(distances, key=distances.get)
    path = Paths(space, net.initial).shortest(space.only(dict(farthest)))
    assert len(path.steps) == distances[farthest]
    nodes = [tuple(state.items()) for state in path.states]
    assert all(
        graph.has_edge(a, b, step.id) for a, b, step in zip(nodes, nodes[1:], path.steps, strict=False)
    )
    reaching = space.reaching(space.only(path.end), space.reachable)
    assert space.encoding.count(reaching) == len(nx.ancestors(graph, farthest) | {farthest})

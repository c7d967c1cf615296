"""Invariants against brute force over every set of rows."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import lcm

from skillset_ls.budget import Budget
from skillset_ls.petri.invariants.farkas import semiflows
from skillset_ls.petri.invariants.places import conservativeness, place_invariants
from skillset_ls.petri.invariants.processes import cover
from skillset_ls.petri.invariants.transitions import transition_invariants
from skillset_ls.petri.net import Arc, PetriNet, Place, Transition
from tests.support.countdown import Countdown


def dependency(rows):
    """The coprime weights that cancel the rows, if they are unique and all positive."""
    size = len(rows)
    matrix = [[Fraction(entry) for entry in column] for column in zip(*rows, strict=True)]
    for i in range(size - 1):
        pivot = next((r for r in range(i, len(matrix)) if matrix[r][i]), None)
        if pivot is None:
            return None
        matrix[i], matrix[pivot] = matrix[pivot], matrix[i]
        matrix[i] = top = [entry / matrix[i][i] for entry in matrix[i]]
        matrix = [r if r is top else [a - r[i] * b for a, b in zip(r, top, strict=True)] for r in matrix]
    weights = [*(-row[-1] for row in matrix[: size - 1]), Fraction(1)]
    if any(row[-1] for row in matrix[size - 1 :]) or min(weights) <= 0:
        return None
    return [int(weight * lcm(*(w.denominator for w in weights))) for weight in weights]


def brute_force(rows):
    subsets = (names for size in range(len(rows)) for names in combinations(rows, size + 1))
    found = ((names, dependency([rows[name] for name in names])) for names in subsets)
    return {frozenset(zip(names, weights, strict=True)) for names, weights in found if weights}


def random_net(seed):
    choose = random.Random(seed)
    names = [f"p{i}" for i in range(choose.randint(2, 6))]

    def arcs(count):
        return tuple(Arc(name, choose.choice([1] * 6 + [2, 3])) for name in choose.sample(names, count))

    sizes = [
        choose.choice([(1, 1)] * 4 + [(2, 2), (1, 2), (2, 1), (0, 1)]) for _ in range(choose.randint(1, 6))
    ]
    transitions = (Transition(f"t{i}", arcs(a), arcs(b), tests=arcs(i % 2)) for i, (a, b) in enumerate(sizes))
    return PetriNet("n", tuple(Place(name, choose.choice([0, 0, 1])) for name in names), tuple(transitions))


def change(t, place):
    return dict(t.outputs).get(place.name, 0) - dict(t.inputs).get(place.name, 0)


def test_place_invariants_conservativeness_and_cover():
    kinds = Counter()
    for seed in range(200):
        net = random_net(seed)
        rows = {p.name: [change(t, p) for t in net.transitions] for p in net.places}
        expected = brute_force(rows)
        found = place_invariants(net, Budget())
        assert Counter(frozenset(i.weights.items()) for i in found.minimal) == Counter(expected), seed
        inside = {name for invariant in expected for name, _ in invariant}
        kind, witness, outside = conservativeness(net, found)
        kinds[kind] += 1
        if not any(map(sum, zip(*rows.values(), strict=True))):
            assert kind == "strict"
        else:
            assert kind == ("weighted" if inside == set(rows) else "partial" if inside else "none")
        assert set(witness.weights) == inside == set(rows) - set(outside)
        for weights, tokens in (witness, *found.minimal):
            assert tokens == sum(weights.get(p.name, 0) * p.tokens for p in net.places)
            assert all(
                sum(weights.get(p.name, 0) * change(t, p) for p in net.places) == 0 for t in net.transitions
            )

        takers = {
            tuple(i.weights): {t.name for t in net.transitions if any(a.place in i.weights for a in t.inputs)}
            for i in found.minimal
            if i.tokens == 1
        }
        result = cover(net, found.minimal)
        times = Counter(name for process in result.processes for name in process.transitions)
        assert set(times) == set().union(*takers.values())
        assert set(result.uncovered) == {t.name for t in net.transitions} - set(times)
        assert set(result.shared) == {name for name in times if times[name] > 1}
        for process in result.processes:
            assert set(process.transitions) == takers[process.places]
            assert any(times[name] == 1 for name in process.transitions)
    assert min(kinds[kind] for kind in ("strict", "weighted", "partial", "none")) >= 5, kinds


def test_transition_invariants_with_alike_transitions_spelt_out():
    merged = 0
    for seed in range(200):
        net = random_net(seed)
        expected = brute_force({t.name: [change(t, p) for p in net.places] for t in net.transitions})
        found = transition_invariants(net, Budget())
        spelt_out = [
            frozenset(zip(names, counts.values(), strict=True))
            for counts in found.minimal
            for names in product(*(found.alike.get(name, [name]) for name in counts))
        ]
        assert Counter(spelt_out) == Counter(expected), seed
        assert found.expanded_count == len(expected)
        merged += len(found.minimal) < len(expected)
    assert merged >= 5


def test_a_limit_loses_invariants_but_never_gives_a_wrong_one():
    cut_short = Counter()
    for seed in range(25):
        choose = random.Random(seed)
        dense = {row: [choose.choice([-2, -1, -1, 0, 1, 1, 2]) for _ in range(3)] for row in range(8)}
        rows = [{column: entry for column, entry in enumerate(row) if entry} for row in dense.values()]
        expected = brute_force(dense)
        for budget, most in (Budget(), 1000), (Budget(), 0), (Budget(), 3), (Countdown(2 * seed), 1000):
            vectors, limit = semiflows(rows, budget, most)
            found = {frozenset(vector.items()) for vector in vectors}
            assert found <= expected if limit else found == expected, seed
            cut_short[most] += bool(found) and found < expected
    assert cut_short[0] >= 3, cut_short

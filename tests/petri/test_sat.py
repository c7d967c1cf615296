from itertools import combinations, islice, product
from random import Random

import pytest

from skillset_ls.petri import counting, sat
from skillset_ls.petri.formula import FALSE, TRUE, And, Is, Not, Or, holds
from skillset_ls.petri.sat import Assumptions, TooHard, solution_boxes

DOMAINS = {"a": ("x", "y"), "b": ("z", "x", "y"), "c": ("x",), "d": ("w", "x", "y", "z"), "e": ("y", "x")}
STATES = [dict(zip(DOMAINS, values, strict=True)) for values in product(*DOMAINS.values())]


def random_formula(random, depth=4):
    if random.random() < 0.02:
        return random.choice([TRUE, FALSE])
    if depth == 0 or random.random() < 0.1:
        name = random.choice(list(DOMAINS))
        return Is(name, random.choice(DOMAINS[name]))
    kind = random.choice([And, And, Or, Or, Not])
    if kind is Not:
        return Not(random_formula(random, depth - 1))
    return kind(tuple(random_formula(random, depth - 1) for _ in range(random.randint(1, 3))))


@pytest.mark.parametrize("shortcut", [True, False])
def test_witnesses_agree_with_brute_force(shortcut, monkeypatch):
    if not shortcut:
        monkeypatch.setattr(sat, "_first_choices", lambda formula, chosen: None)
    answers = set()
    for seed in range(1000):
        random = Random(seed)
        first, second = random_formula(random), random_formula(random)
        solutions = [state for state in STATES if holds(And((first, second)), state)]
        assumed = Assumptions(DOMAINS).given(first)
        assert assumed.allow(second) == bool(solutions), seed
        assert assumed.given(second).witness(DOMAINS) in (solutions or [None]), seed
        answers.add(bool(solutions))
    assert answers == {True, False}


def test_boxes_hold_each_solution_once():
    for seed in range(1000):
        formula = random_formula(Random(seed))
        boxes = list(solution_boxes(formula, DOMAINS))
        listed = [values for box in boxes for values in product(*box.values())]
        assert sorted(listed) == sorted(tuple(s.values()) for s in STATES if holds(formula, s)), seed
        assert all(all(box.values()) for box in boxes), seed


def test_the_count_is_exact_and_a_lower_bound_when_cut_short(monkeypatch):
    formulas = [random_formula(Random(seed)) for seed in range(300)]
    exact = [sum(holds(formula, state) for state in STATES) for formula in formulas]
    assert [counting.fewest_solutions(formula, DOMAINS) for formula in formulas] == exact
    monkeypatch.setattr(counting, "_EFFORT", 8)
    bounds = [counting.fewest_solutions(formula, DOMAINS) for formula in formulas]
    assert bounds != exact
    assert all(bound <= count for bound, count in zip(bounds, exact, strict=True))


def test_boxes_are_listed_lazily():
    domains = {f"r{n}": ("off", "on") for n in range(80)}
    formula = And(tuple(Or((Is(f"r{n}", "on"), Is(f"r{n + 1}", "on"))) for n in range(0, 80, 2)))
    boxes = list(islice(solution_boxes(formula, domains), 3))
    assert [holds(formula, {name: values[0] for name, values in box.items()}) for box in boxes] == [True] * 3


def pigeonhole(holes):
    domains = {f"p{n}": tuple(f"h{hole}" for hole in range(holes)) for n in range(holes + 1)}
    apart = (Not(And((Is(a, h), Is(b, h)))) for a, b in combinations(domains, 2) for h in domains[a])
    return And(tuple(apart)), domains


def test_a_hard_formula_is_given_up_on():
    formula, domains = pigeonhole(4)
    assert not Assumptions(domains).allow(formula)
    formula, domains = pigeonhole(12)
    with pytest.raises(TooHard, match="10,000 conflicts"):
        Assumptions(domains).allow(formula)

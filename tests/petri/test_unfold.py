from itertools import islice

import pytest

from skillset_ls.petri import sat
from skillset_ls.petri.unfold import TooManyTransitions, Unfolding, unfold
from tests.support.exported import game_of, nets_of
from tests.support.random_skillsets import random_skillset
from tests.support.shared import EXAMPLES


def quadruped():
    (net,) = nets_of((EXAMPLES / "quadruped.rl").read_text())
    return net


def switches(count, guard):
    resources = "".join(f"r{n} {{ state {{ Off On }} initial Off transition all }}" for n in range(count))
    (net,) = nets_of(f"skillset s {{ resource {{ {resources} }} event wide {{ guard {guard} }} }}")
    return net


def test_figure_4_of_the_paper():
    game = game_of(quadruped(), exit_places=True)

    def transitions_of(step):
        return {n: (set(t.takes), set(t.gives)) for n, t in game.transitions.items() if t.step == step}

    kept = {"PowerOn", "AutoMode"}
    arrived = {*kept, "Idle", "x_go_to_success_is_arrived"}
    assert transitions_of("go_to.start") == {
        "t_go_to_start": ({*kept, "Idle", "e_go_to"}, {*kept, "Busy", "i_go_to"})
    }
    assert transitions_of("go_to.success.is_arrived") == {
        "t_go_to_success_is_arrived_0": ({*kept, "Busy", "i_go_to"}, arrived),
        "t_go_to_success_is_arrived_1": ({*kept, "Idle", "i_go_to"}, arrived),
    }
    assert "t_go_to_success_is_arrived_0" in game.fired
    assert "t_go_to_success_is_arrived_1" not in game.fired


def test_invariants_outrank_everything_else_resets_included():
    net = unfold(quadruped())
    ((higher, lower),) = net.priorities
    assert higher == ("t_go_to_invariant_is_auto", "t_go_to_invariant_is_powered")
    assert sorted([*higher, *lower]) == sorted(t.name for t in net.transitions)


@pytest.mark.parametrize("exit_places", [True, False])
def test_each_resource_and_skill_always_has_one_token(exit_places):
    """The paper's "safe" check."""
    for seed in range(20):
        (net,) = nets_of(random_skillset(seed))
        game = game_of(net, exit_places=exit_places)
        groups = {variable.name: set(variable.places) for variable in net.variables}
        for step in net.steps:
            if step.exit and exit_places:
                groups[step.exit.variable].add(step.exit.place)
        assert sorted(place for group in groups.values() for place in group) == sorted(game.places), seed
        for marking in game.graph:
            assert all(sum(place in group for place in marking) == 1 for group in groups.values()), seed


COLLISIONS = """skillset s {
    resource {
        a { state { b_c e_go t_go_start t_go_success_ok_1 a_X X } initial X transition all }
        a_b { state { c X } initial c transition all }
        other { state { b_c c x_go_interrupt a_X_alt2 } initial c transition all }
    }
    skill go {
        interrupt { }
        success { ok { effect a -> X } ok_0 { } ok_ { effect a -> X } ok_reset { } start { } }
    }
    skill go_success { }
}"""


@pytest.mark.parametrize("exit_places", [True, False])
def test_names_are_unique_and_the_same_for_one_step_as_for_the_net(exit_places):
    for text in [COLLISIONS, *map(random_skillset, range(30))]:
        (net,) = nets_of(text)
        whole = unfold(net, exit_places=exit_places)
        names = [node.name for node in (*whole.places, *whole.transitions)]
        assert len(names) == len(set(names))
        for step in net.steps:
            alone = [variant.transition for variant in Unfolding(net, exit_places=exit_places).variants(step)]
            assert alone == [t for t in whole.transitions if t.step == step.id]
            assert (step.id in whole.impossible_steps) == (not alone)


def test_the_first_of_a_billion_variants():
    net = switches(30, " or ".join(f"r{n} == On" for n in range(30)))
    first = list(islice(Unfolding(net).variants(net.steps[0]), 3))
    assert [variant.transition.name for variant in first] == [f"t_event_wide_{n}" for n in range(3)]
    assert [[r for r, v in state.items() if v == "On"] for state, _ in first] == [
        ["r29"],
        ["r28"],
        ["r28", "r29"],
    ]
    with pytest.raises(TooManyTransitions, match=r"more than 100,000 transitions.*'event\.wide'"):
        unfold(net)


def test_variants_that_share_no_box_are_counted_rather_than_listed():
    def one_of_each_pair(count):
        pairs = (
            f"(r{n} == On => r{n + 1} == Off) and (r{n} == On or r{n + 1} == On)" for n in range(0, count, 2)
        )
        return switches(count, " and ".join(pairs))

    assert len(unfold(one_of_each_pair(16), limit=256).transitions) == 256
    with pytest.raises(TooManyTransitions, match="at least 1,000,000,000"):
        unfold(one_of_each_pair(60), limit=10**9)


def test_the_limit_counts_every_transition():
    net = quadruped()
    count = len(unfold(net).transitions)
    assert len(unfold(net, limit=count).transitions) == count
    with pytest.raises(TooManyTransitions):
        unfold(net, limit=count - 1)


def test_a_guard_too_hard_to_list_names_its_step(monkeypatch):
    def give_up(solver, assumed):
        raise sat.TooHard("the limit")

    monkeypatch.setattr(sat._Solver, "solve", give_up)
    with pytest.raises(TooManyTransitions, match=r"'event\.wide' cannot be listed within the limit"):
        unfold(switches(2, "r0 == On or r1 == On"))

"""Counts that are far too large to be met one by one."""

from math import comb

import pytest

from skillset_ls.budget import Budget
from skillset_ls.engine.check import check_net
from skillset_ls.engine.symbolic.counters import encoding
from skillset_ls.engine.symbolic.counters.space import CounterSpace
from skillset_ls.languages.nets.document import read_document
from skillset_ls.petri.firing import TokenGame

N = 10**9
BUFFER = f"tr fill b?-{N} -> b\ntr drain b ->\n"
SWITCH = "pl on (1)\ntr stop on -> off\ntr start off -> on\n"
ROUNDS = f"pl p (1)\npl c (1)\ntr make p -> q\ntr put q b?-{N} -> p b\ntr get c b -> d\ntr use d -> c\n"


def checked(text):
    net = read_document(text, "tina").nets[0].net
    return TokenGame.of(net), check_net(net, Budget())


@pytest.mark.parametrize(
    ("text", "states"),
    [
        pytest.param(BUFFER, N + 1, id="inhibitor arc"),
        pytest.param(f"pl free ({N})\ntr fill free -> b\ntr drain b -> free", N + 1, id="complement"),
        pytest.param(f"pl a ({N})\ntr x a -> b\ntr y b -> c\ntr z c -> a", comb(N + 2, 2), id="ring"),
        pytest.param(ROUNDS, 4 * (N + 1), id="one token a round"),
        pytest.param(
            f"{BUFFER}{SWITCH}tr spill b?500 off?1 b*7 ->\npr spill > fill", 2 * (N + 1), id="priority"
        ),
    ],
)
def test_a_live_net_is_counted(text, states):
    _, verdicts = checked(text)
    assert (verdicts.states, verdicts.deadlock, verdicts.live, verdicts.limit) == (states, False, True, None)


def test_a_transition_that_needs_one_token_too_many_is_dead():
    _, verdicts = checked(f"{BUFFER}tr full b?{N} ->\ntr over b?{N + 1} ->")
    assert verdicts.dead_transitions == ("over",)


def test_counters_are_kept_apart_when_interleaving_swells(monkeypatch):
    monkeypatch.setattr(encoding, "_MOST_INTERLEAVED_NODES", 0)
    built = []
    monkeypatch.setattr(CounterSpace, "overflowing", lambda space: built.append(space.is_swollen))
    _, verdicts = checked(f"{BUFFER}tr move b c?-100 -> c\ntr out c ->")
    assert (verdicts.states, built) == (101 * (N + 1), [False])


def test_properties_see_the_last_count():
    _, verdicts = checked(f"{BUFFER}# @check AG b <= {N}\n# @check EF b == {N}\n# @check EF b > {N}\n")
    assert [verdicts.properties[index].holds for index in range(3)] == [True, True, False]


@pytest.mark.parametrize("room", [N, 2**30])
def test_a_distant_deadlock_has_a_trace_that_leaves_other_counters_alone(room):
    buffer = f"pl a ({room})\ntr fill p?1 a -> b\ntr drain p?1 b -> a\n"
    game, verdicts = checked(f"{buffer}pl p (1)\ntr go p n?20000 b?1 -> q\ntr tick n?-20000 -> n")
    marking = game.initial
    for name in verdicts.deadlock_trace:
        marking = dict(game.successors(marking))[game.numbers[name]]
    assert game.tokens(marking) == {"a": room - 1, "b": 1, "p": 0, "q": 1, "n": 20000}


def test_a_deadlock_is_reported_when_its_trace_is_too_long():
    _, verdicts = checked(f"pl b ({N})\ntr drain b ->")
    assert (verdicts.states, verdicts.deadlock, verdicts.live, verdicts.dead_ends) == (N + 1, True, False, {})
    assert verdicts.limit == "the limit of 1,048,576 firings in a trace"


def test_a_loss_with_too_long_a_trace_is_no_all_clear():
    _, verdicts = checked(f"{SWITCH}tr fill b?-{N} -> b")
    assert (verdicts.states, verdicts.deadlock) == (2 * (N + 1), False)
    assert verdicts.live is not True and verdicts.limit

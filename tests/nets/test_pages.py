"""Pages that stand alone, pages that must not, and the six-layer robot."""

import re

import pytest

from benchmarks.robot import robot, with_jam
from skillset_ls.budget import Budget
from skillset_ls.engine.check import check_net
from skillset_ls.engine.compositional.check import check_pages
from skillset_ls.engine.markings.check import check_markings
from skillset_ls.languages.nets.document import read_document
from skillset_ls.petri.firing import TokenGame
from skillset_ls.petri.net import Arc, Interval, PetriNet, Place, Priority, Transition
from tests.support.command import check_json
from tests.support.shared import EXAMPLES

CYCLE = "start: idle -> in; work/a: in -> busy; work/b: busy -> out; end: out -> idle"


def net_of(text, marked="idle", **fields):
    """`page/name: inputs -> outputs; ...`, where `!place` inhibits."""
    transitions, places = [], {}
    for path, before, after in re.findall(r"(\S+):([^;]*)->([^;]*)", text):
        *page, name = path.split("/")
        inputs = tuple(Arc(place) for place in before.split() if place[0] != "!")
        bans = tuple(Arc(place[1:]) for place in before.split() if place[0] == "!")
        outputs = tuple(map(Arc, after.split()))
        transitions.append(Transition(name, inputs, outputs, inhibitors=bans, page=tuple(page)))
        places |= {p: Place(p, marked.split().count(p)) for p, _ in (*inputs, *outputs, *bans)}
    return PetriNet("net", tuple(places.values()), tuple(transitions), **fields)


def read(text):
    document = read_document(text, "pnml")
    assert not document.findings
    return document.nets[0].net


def summary(verdicts):
    return verdicts.states, verdicts.one_safe, verdicts.deadlock, verdicts.dead_transitions, verdicts.live


def assert_fires(net, trace):
    game = TokenGame.of(net)
    markings = game.markings_along(trace)
    assert all(game.numbers[name] in game.enabled(m) for name, m in zip(trace, markings, strict=False))


def checked(net):
    found = check_pages(net, Budget())
    assert summary(found) == summary(check_markings(net, Budget()))
    return found


def test_a_sound_page_stands_as_one_place():
    found = checked(net_of(CYCLE))
    assert (found.states, found.live, found.page_faults) == (4, True, ())
    assert [(check.page, check.states, check.always_finishes) for check in found.page_checks] == [
        (("work",), 3, True)
    ]


def test_pages_of_equal_structure_are_checked_once_whatever_their_order():
    text = "fork: idle -> i j; p/a: i -> x; p/b: x -> o; q/d: y -> u; q/c: j -> y; join: o u -> idle"
    (check,) = checked(net_of(text)).page_checks
    assert (check.page, check.copies) == (("p",), (("q",),))


@pytest.mark.parametrize(
    "net",
    [
        pytest.param(net_of(CYCLE.replace("work/", "")), id="no pages"),
        pytest.param(net_of(CYCLE, "idle idle"), id="started while it runs"),
        pytest.param(net_of(CYCLE + "; peek: !busy ->"), id="an inhibitor arc into it"),
        pytest.param(net_of(CYCLE + "; peek: !out ->"), id="an inhibitor arc on its output"),
        pytest.param(net_of(CYCLE.replace("busy -> out", "busy -> out litter")), id="leaves a token"),
        pytest.param(net_of(CYCLE + "; work/tick: clock -> clock", "idle clock"), id="acts at rest"),
        pytest.param(net_of(CYCLE, priorities=(Priority(("a",), ("start",)),)), id="a priority across"),
        pytest.param(net_of(CYCLE, priorities=(Priority(("end",), ("start",)),)), id="an urgent end"),
        pytest.param(net_of(CYCLE, final_markings=((Place("busy", 1),),)), id="a final marking inside"),
    ],
)
def test_a_page_that_cannot_stand_alone_is_left_to_the_flat_check(net):
    assert check_pages(net, Budget()) is None


def test_a_timed_net_is_not_checked_by_pages():
    net = net_of(CYCLE)
    timed = tuple(transition._replace(interval=Interval(1, 2)) for transition in net.transitions)
    assert check_pages(PetriNet("net", net.places, timed), Budget()) is None


def test_a_fault_is_found_where_another_page_keeps_the_net_running():
    found = checked(net_of(CYCLE + "; work/jam: busy -> jammed; beat: heart -> heart", "idle heart"))
    (fault,) = found.page_faults
    assert found.deadlock is False
    assert (fault.page, fault.stops, fault.places) == (("work",), True, ("jammed",))
    assert fault.trace == ("start", "a", "jam")


def test_a_page_that_can_loop_with_no_way_out_is_a_fault():
    (fault,) = checked(net_of(CYCLE + "; work/slip: busy -> lost; work/turn: lost -> lost")).page_faults
    assert (fault.stops, fault.trace) == (False, ("start", "a", "slip"))


def test_a_stuck_page_that_cannot_stand_alone_is_found_beside_one_that_can():
    twice = "arm/reach: go -> near; arm/grip: near -> done; arm/slip: near -> dropped; again: done -> go"
    (fault,) = checked(net_of(f"{CYCLE}; {twice}", "idle go go")).page_faults
    assert (fault.page, fault.stops, fault.places) == (("arm",), True, ("dropped",))
    assert sorted(fault.trace) == ["reach", "reach", "slip", "slip"]


def test_a_faulty_page_that_is_never_started_is_only_dead():
    found = checked(net_of(CYCLE + "; work/jam: busy -> jammed", marked=""))
    assert found.page_faults == ()
    assert "jam" in found.dead_transitions


def test_pages_that_would_work_side_by_side_deadlock_when_started_in_turn():
    text = """start: idle -> in; all/go: in -> a; all/receive/r: a message -> b; all/next: b -> c;
        all/send/s: c -> d message; all/stop: d -> out; end: out -> idle"""
    found = checked(net_of(text))
    assert found.page_checks[0].together == (("all", "receive"), ("all", "send"))
    assert [fault.culprits for fault in found.page_faults] == [(("all", "receive"),)]


def test_a_limit_claims_nothing():
    whole = check_pages(net_of(CYCLE), Budget(seconds=0))
    assert (summary(whole), whole.limit) == ((None,) * 5, "the time limit of 0 s")


def test_the_example_is_what_the_generator_writes():
    assert (EXAMPLES / "six_layer_robot.pnml").read_text(encoding="utf-8") == robot()


def test_one_robot_has_the_verdicts_of_its_flat_net():
    assert checked(read(robot(agents=1, functions=1))).live


def test_the_robot_team_is_checked_in_few_markings():
    net = read(robot())
    found = check_pages(net, Budget())
    assert max(len(transition.page) for transition in net.transitions) + 1 == 6
    assert found.states > 25_000_000
    assert sum(check.markings for check in found.page_checks) < 10_000


def test_a_blocking_receiver_is_blamed_among_the_pages_that_share_its_buffer():
    skip = "robot1.wheels.drive.receive.channel.skip"
    net = read("\n".join(line for line in robot().splitlines() if f'"{skip}"' not in line))
    (fault,) = check_pages(net, Budget()).page_faults
    assert fault.culprits == (("robot1", "wheels", "drive", "receive", "channel"),)
    assert_fires(net, fault.trace)
    assert not any(name.startswith("robot2") for name in fault.trace)


def test_a_leak_deep_in_the_robot_is_a_pump_of_the_flat_net():
    store = "robot2.control.fetch.compute.f2.store"
    anchor = f'<transition id="{store}"/>'
    net = read(
        robot().replace(anchor, f'{anchor}<place id="log"/><arc id="z" source="{store}" target="log"/>')
    )
    whole = check_pages(net, Budget())
    assert (whole.bounded, whole.pump.places, whole.deadlock) == (False, ("log",), None)
    assert_fires(net, whole.pump.prefix + 3 * whole.pump.loop)


def test_the_command_clears_the_robot_and_finds_a_planted_fault_in_its_page(tmp_path):
    jammed = with_jam(robot())
    (tmp_path / "sound.pnml").write_text(robot())
    (tmp_path / "jammed.pnml").write_text(jammed)
    code, files = check_json("sound.pnml", "jammed.pnml", cwd=tmp_path)
    (model,) = files["sound.pnml"]["models"]
    assert (model["complete"], model["live"], files["sound.pnml"]["diagnostics"]) == (True, True, [])
    (finding,) = files["jammed.pnml"]["diagnostics"]
    assert code == 1
    assert "robot2 / control / fetch / compute / f2" in finding["message"]
    assert "f2.overflow" in jammed.splitlines()[finding["range"]["start"]["line"] - 1]


def test_a_loop_with_no_way_to_the_final_marking_is_found_outside_the_pages():
    text = "start: idle -> in; work/a: in -> out; end: out -> done; slip: out -> lost; spin: lost -> lost"
    found = checked(net_of(text, final_markings=((Place("done", 1),),)))
    assert (found.deadlock, found.livelock) == (False, ("start", "a", "slip"))


def test_a_page_that_takes_its_token_back_is_not_replaced():
    net = net_of(f"{CYCLE}; work/undo: out -> busy")
    assert check_pages(net, Budget()) is None
    assert check_net(net, Budget()).live


def test_of_two_pages_that_are_started_twice_only_the_inner_one_is_blamed():
    text = (
        "start: idle -> in; outer/a: in -> in2; outer/inner/b: in2 -> out2; outer/inner/jam: in2 -> jammed;"
        "outer/c: out2 -> out; end: out -> idle; other/x: free -> used; use: used ->; give: spare -> free"
    )
    found = checked(net_of(text, marked="idle idle spare"))
    assert [fault.page for fault in found.page_faults] == [("outer", "inner")]

"""The requests behind the net view and the trace stepper."""

import pytest
import pytest_asyncio
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from skillset_ls import check_file
from tests.support.shared import EXAMPLES

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def ask(buffer, method, at=None, **params):
    if at:
        position = buffer.position(buffer.text.index(at))
        params["position"] = {"line": position.line, "character": position.character}
    return await buffer.editor.protocol.send_request_async(
        f"skillset-ls/{method}", {"uri": buffer.uri, **params}
    )


def range_of(node):
    return types.Range(
        *(types.Position(end.line, end.character) for end in (node.range.start, node.range.end))
    )


@pytest_asyncio.fixture(loop_scope="session")
async def quadruped(editor):
    buffer = editor.open((EXAMPLES / "quadruped.rl").read_text())
    await buffer.checked()
    return buffer


async def test_the_view_opens_on_the_skill_under_the_cursor_and_can_be_widened(quadruped):
    net = await ask(quadruped, "net", at="is_arrived")
    assert [part.label for part in net.parts if part.shown] == ["go_to"]
    assert net.checked
    arrived = [t for t in net.transitions if t.step == "go_to.success.is_arrived"]
    assert [(t.name, t.dead) for t in arrived] == [
        ("t_go_to_success_is_arrived_0", False),
        ("t_go_to_success_is_arrived_1", True),
    ]
    assert quadruped.text_at(range_of(arrived[0])) == "is_arrived"
    start = {(arc.place, arc.kind) for arc in net.arcs if arc.transition == "t_go_to_start"}
    assert start == {
        ("e_go_to", "in"),
        ("i_go_to", "out"),
        ("Idle", "in"),
        ("Busy", "out"),
        ("AutoMode", "read"),
        ("PowerOn", "read"),
    }
    wider = await ask(quadruped, "net", parts=[part.id for part in net.parts if part.shown or part.near])
    assert {t.id for t in net.transitions} < {t.id for t in wider.transitions}


async def test_a_trace_is_played_and_another_way_can_be_tried(quadruped):
    steps = ["init_power.start", "init_power.success.is_on", "go_to.start", "event.operator_takes_over"]
    played = await ask(quadruped, "step", model="quadruped", steps=steps)
    last = played.frames[-1]
    assert [(row.name, row.value) for row in last.state if row.changed] == [("lease_status", "ManualMode")]
    assert [row.name for row in last.state if row.active] == ["go_to"]
    assert [choice.step for choice in last.enabled] == ["go_to.invariant.is_auto"]
    assert "go_to.success.is_arrived" in [choice.step for choice in played.frames[-2].enabled]
    net = await ask(quadruped, "net", steps=steps)
    assert {frame.transition for frame in played.frames[1:]} <= {t.id for t in net.transitions}
    refused = await ask(quadruped, "step", model="quadruped", steps=[*steps, "go_to.success.is_arrived"])
    assert len(refused.frames) == len(played.frames)
    assert "Step 5" in refused.error


async def test_the_last_frame_says_what_is_stuck_for_good(quadruped):
    steps = ["init_power.start", "init_power.success.is_on", "go_to.start", "event.operator_takes_over"]
    assert (await ask(quadruped, "step", model="quadruped", steps=steps[:3])).frames[-1].stuck == []
    played = await ask(quadruped, "step", model="quadruped", steps=[*steps, "go_to.invariant.is_auto"])
    stuck = {row.name: row.stuck for row in played.frames[-1].state if row.stuck}
    assert (stuck["control_mode"], stuck["go_to"]) == ("for good", "never starts")
    assert "lease_status" not in stuck
    assert played.frames[-1].stuck == ["Busy"]


async def test_an_edited_model_is_drawn_without_claims_about_what_is_dead(quadruped):
    quadruped.replace("initial Idle", "initial Busy")
    net = await ask(quadruped, "net", at="is_arrived")
    assert not net.checked
    assert not any(transition.dead for transition in net.transitions)
    quadruped.replace("initial Busy", "initial")
    assert await ask(quadruped, "net") is None


async def test_export(quadruped):
    exported = await ask(quadruped, "export", format="net")
    assert "x_go_to_success_is_arrived" in exported.text
    with pytest.raises(JsonRpcException, match="pnml"):
        await ask(quadruped, "export", format="png")


async def test_a_task_is_drawn_and_the_trace_of_its_deadlock_plays(editor):
    path = EXAMPLES / "hotel_robot.tdl"
    buffer = editor.open(path.read_text(), path.as_uri(), language="tdl")
    await buffer.checked()
    (deadlock,) = [
        finding for finding in check_file(path, fixes=False).diagnostics if finding.code == "deadlock"
    ]
    steps = [step.step for step in deadlock.trace]
    played = await ask(buffer, "step", model="centerOnDoor", steps=steps)
    assert len(played.frames) == len(steps) + 1
    assert {row.name: row.stuck for row in played.frames[-1].state if row.stuck} == {
        "face": "for ever",
        "move": "for ever",
    }
    assert not any(frame.stuck for frame in played.frames[:-1])
    net = await ask(buffer, "net", at="Goal centerOnDoor")
    net = await ask(buffer, "net", model=net.model, parts=[part.id for part in net.parts])
    assert (net.model, net.checked) == ("centerOnDoor", True)
    dead = {transition.step for transition in net.transitions if transition.dead}
    assert "this.complete" in dead
    assert dead.isdisjoint(steps)


async def test_a_small_resource_is_drawn_with_its_token(quadruped):
    net = await ask(quadruped, "net", at="is_arrived")
    for group in {place.group for place in net.places}:
        assert sum(place.tokens for place in net.places if place.group == group) == 1
    net = await ask(quadruped, "net", parts=["refusals go_to"], steps=[])
    assert {"PowerOn", "PowerOff"} <= {place.id for place in net.places}


async def test_a_step_marks_its_whole_clause(quadruped):
    steps = ["init_power.start", "init_power.success.is_on", "go_to.start", "event.operator_takes_over"]
    played = await ask(quadruped, "step", model="quadruped", steps=steps)
    start, success, _, event = (quadruped.text_at(range_of(frame)) for frame in played.frames[1:])
    assert start.startswith("start")
    assert "-> Busy" in start
    assert "is_on" in success
    assert "-> PowerOn" in success
    assert "operator_takes_over" in event
    assert "-> ManualMode" in event


@pytest.mark.parametrize("others", [0, 12])
async def test_a_deadlock_opens_on_what_is_stuck(editor, tmp_path, others):
    path = tmp_path / "stuck.tdl"
    path.write_text(
        "Command a() { }\nCommand b() { }\nCommand c() { }\n"
        "Goal g() {\n  spawn a() with serial b;\n  spawn b() with serial a;\n"
        + "  spawn c();\n" * others
        + "}\n"
    )
    buffer = editor.open(path.read_text(), path.as_uri(), language="tdl")
    (deadlock,) = [f for f in check_file(path, fixes=False).diagnostics if f.code == "deadlock"]
    net = await ask(buffer, "net", model="g", steps=[step.step for step in deadlock.trace])
    assert {part.id for part in net.parts if part.shown} == ({"a", "b"} if others else {"a", "b", "this"})
    body = {place.label for place in net.places if place.group == "body of g"}
    assert {"before spawn a", "before spawn b"} <= body
    played = await ask(buffer, "step", model="g", steps=["this.execute", "this.start", "a.spawn"])
    assert buffer.text_at(range_of(played.frames[-1])) == "spawn a() with serial b;"


async def test_under_the_runtime_semantics_a_step_includes_the_stops_that_it_sets_off(editor, tmp_path):
    (tmp_path / "skillset-ls.toml").write_text('semantics = "runtime"')
    buffer = editor.open((EXAMPLES / "quadruped.rl").read_text(), (tmp_path / "robot.rl").as_uri())
    await buffer.checked()
    steps = ["init_power.start", "init_power.success.is_on", "go_to.start", "event.operator_takes_over"]
    last = (await ask(buffer, "step", model="quadruped", steps=steps)).frames[-1]
    assert {row.name for row in last.state if row.changed} == {"lease_status", "go_to"}
    assert not any(".invariant." in choice.step for choice in last.enabled)
    assert (await ask(buffer, "net", steps=steps)).checked

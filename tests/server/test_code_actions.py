import asyncio

import psutil
import pytest
from async_timeout import timeout
from lsprotocol import types
from pygls.exceptions import JsonRpcRequestCancelled

from tests.server.held import HOLD, HOLD_FIXES
from tests.support.command import DRAINING, LEAKY, MISSPELT, SOUND
from tests.support.lsp import PATIENCE, example, failing, running_editor

on_shared_editor = pytest.mark.asyncio(loop_scope="session")


def cursor(position):
    return types.Range(position, position)


async def eventually(condition):
    """For what no message tells of."""
    async with timeout(PATIENCE):
        while not (value := condition()):
            await asyncio.sleep(0.01)
    return value


@on_shared_editor
@pytest.mark.parametrize("line_end", ["\n", "\r\n"], ids=["lf", "crlf"])
async def test_one_action_mends_the_papers_bug(editor, line_end):
    text = example("quadruped.rl").replace("is_auto {", "/* 🤖 */ is_auto {").replace("\n", line_end)
    buffer = editor.open(text)
    found = failing(await buffer.checked())
    fix, *others = await buffer.actions(cursor(found[0].range.end))
    assert (fix.kind, fix.is_preferred, list(fix.diagnostics)) == ("quickfix", True, found[:1])
    assert not any(action.is_preferred for action in others)
    buffer.apply(fix)
    assert failing(await buffer.checked()) == []
    assert buffer.text.replace(" " * 16 + "effect control_mode -> Idle" + line_end, "") == text


@on_shared_editor
async def test_findings_that_share_a_fix_share_its_action(editor):
    buffer = editor.open(example("quadruped.rl"))
    first, second = failing(await buffer.checked())
    actions = await buffer.actions(types.Range(first.range.start, second.range.end))
    assert [list(action.diagnostics) for action in actions if action.is_preferred] == [[first, second]]


@on_shared_editor
async def test_a_finding_can_be_marked_as_intended(editor):
    buffer = editor.open(DRAINING)
    (finding,) = failing(await buffer.checked())
    *changes_of_design, allow = await buffer.actions(finding.range)
    assert changes_of_design
    assert not any(action.is_preferred for action in [*changes_of_design, allow])
    buffer.apply(allow)
    assert "// @allow blocked-skill" in buffer.text
    assert failing(await buffer.checked()) == []


@on_shared_editor
async def test_a_name_misspelt_since_the_last_save_is_corrected(editor):
    buffer = editor.open(SOUND)
    await buffer.checked()
    buffer.rewrite(MISSPELT)
    (fix,) = await buffer.actions(cursor(buffer.position(MISSPELT.index("blub"))))
    buffer.apply(fix)
    assert buffer.text == SOUND


@on_shared_editor
async def test_a_finding_that_moved_gets_a_fix_for_the_current_text_unless_it_is_mended(editor):
    buffer = editor.open(example("quadruped.rl"))
    await buffer.actions(failing(await buffer.checked())[0].range)
    buffer.edit(0, 0, "// one more line\n")
    buffer.replace("guard lease_status == AutoMode\n            }", "guard lease_status == AutoMode }")
    buffer.replace("AutoMode }", "AutoMode effect control_mode -> Idle }")
    mended, left = failing(await buffer.shown())
    assert not any(action.is_preferred for action in await buffer.actions(mended.range))
    buffer.apply((await buffer.actions(left.range))[0])
    assert failing(await buffer.checked()) == []


@on_shared_editor
async def test_only_quick_fixes_are_offered(editor):
    buffer = editor.open(LEAKY)
    (finding,) = failing(await buffer.checked())
    assert not await buffer.actions(finding.range, only=["refactor", "source.fixAll"])
    assert await buffer.actions(finding.range, only=["quickfix"])


async def test_a_client_without_versioned_edits_gets_plain_ones():
    async with running_editor(capabilities=types.ClientCapabilities()) as editor:
        buffer = editor.open(MISSPELT)
        (fix,) = await buffer.actions((await buffer.shown())[0].range)
        assert fix.edit.document_changes is None
        buffer.apply(fix)
    assert buffer.text == SOUND


async def test_applying_a_fix_withdraws_all_that_it_mends_before_any_check(held_editor, gate):
    gate.unlink()
    buffer = held_editor.open(HOLD + example("quadruped.rl"))
    first, second = failing(await buffer.checked())
    await buffer.actions(second.range)
    fix = (await buffer.actions(first.range))[0]
    gate.touch()
    buffer.apply(fix)
    assert failing(await buffer.shown("held")) == []


async def test_slow_fixes_hold_nothing_up_and_are_never_given_for_another_version(held_editor, gate):
    buffer = held_editor.open(HOLD_FIXES + LEAKY)
    (finding,) = failing(await buffer.checked())
    await eventually(gate.read_text)
    assert not await buffer.actions(cursor(types.Position(0, 0)))
    assert failing(await held_editor.open(LEAKY).checked())
    asked = asyncio.create_task(buffer.actions(finding.range))
    assert await buffer.hover("skill |shine")
    assert await buffer.lenses()
    assert not asked.done()
    buffer.edit(0, 0, "\n")
    assert not await asked

    await held_editor.open(SOUND).checked()
    asked = asyncio.create_task(buffer.actions(failing(await buffer.shown())[0].range))
    gate.unlink()
    fix = (await asked)[0]
    gate.touch()
    assert (await buffer.actions(fix.diagnostics[0].range))[0] == fix  # Kept, so not held.
    assert fix.is_preferred


async def test_fixes_are_carried_over_an_edit_that_leaves_the_model_alone(held_editor, gate):
    gate.unlink()
    buffer = held_editor.open(HOLD_FIXES + LEAKY)
    await buffer.actions(failing(await buffer.checked())[0].range)
    gate.touch()
    buffer.edit(0, 0, "// one more line\n")
    fix = (await buffer.actions(failing(await buffer.shown())[0].range))[0]
    assert gate.read_text() == ""
    buffer.apply(fix)
    assert failing(await buffer.checked()) == []


async def test_marking_as_intended_does_not_wait_for_a_check(held_editor, gate):
    buffer = held_editor.open(HOLD_FIXES + LEAKY)
    (finding,) = failing(await buffer.checked())
    await held_editor.open(HOLD + SOUND).shown("held")
    allow, step = await buffer.actions(finding.range)
    assert allow.title.startswith("Mark as intended")
    assert step.title == "Step through the trace"
    gate.unlink()


async def test_cancelling_a_request_stops_its_work(held_editor, gate):
    buffer = held_editor.open(HOLD_FIXES + SOUND)
    await buffer.checked()
    buffer.replace("bulb == Off", "blub == Off")
    params = types.CodeActionParams(buffer.id, (await buffer.shown())[0].range, types.CodeActionContext([]))
    asked = asyncio.wrap_future(
        held_editor.protocol.send_request(types.TEXT_DOCUMENT_CODE_ACTION, params, msg_id="asked")
    )
    worker = int(await eventually(gate.read_text))
    held_editor.protocol.notify(types.CANCEL_REQUEST, types.CancelParams("asked"))
    with pytest.raises(JsonRpcRequestCancelled):
        await asked
    await eventually(lambda: not psutil.pid_exists(worker))
    gate.unlink()
    assert await buffer.actions(params.range)

"""TDL in the editor: a finding, its fix, and hovers."""

import pytest

from tests.support.lsp import example, failing

pytestmark = pytest.mark.asyncio(loop_scope="session")


def opened(editor, tmp_path, name):
    return editor.open(example(name), (tmp_path / name).as_uri(), "tdl")


async def test_a_deadlock_is_shown_with_its_cycle_and_mended_by_one_action(editor, tmp_path):
    buffer = opened(editor, tmp_path, "hotel_robot.tdl")
    deadlock, dropped = failing(await buffer.checked())
    assert (deadlock.code, buffer.text_at(deadlock.range)) == ("deadlock", "serial move")
    assert "serial face" in [buffer.text_at(each.location.range) for each in deadlock.related_information]
    fix, *_ = await buffer.actions(deadlock.range)
    assert fix.is_preferred
    buffer.apply(fix)
    assert [diagnostic.code for diagnostic in failing(await buffer.checked())] == [dropped.code]


async def test_a_hover_says_what_is_waited_for_and_lists_the_transitions(editor, tmp_path):
    buffer = opened(editor, tmp_path, "hotel_robot_mended.tdl")
    await buffer.checked()
    text = (await buffer.full_hover("(room) with |serial previous")).replace("\\", "")
    assert "waits for 'leaveRoom' to complete or for 'takeLift' to complete, depending on the path" in text
    assert "`t_navigateTo_wait1`" in text
    text = (await buffer.full_hover("|spawn moveClose")).replace("\\", "")
    assert "'moveClose' waits for 'turn' to complete" in text
    assert "`body_p3`, `move_pending` → `body_end`, `move_spawned`" in text
    assert "It can always complete" in await buffer.full_hover("Goal |goTo")


async def test_a_comment_keeps_the_verdict_and_the_fix(editor, tmp_path):
    buffer = opened(editor, tmp_path, "hotel_robot.tdl")
    await buffer.checked()
    lenses = await buffer.lenses()
    buffer.edit(0, 0, "// a remark\n")
    assert await buffer.lenses() == lenses
    buffer.save()
    deadlock, dropped = failing(await buffer.checked())
    assert buffer.check_count == 1
    buffer.apply((await buffer.actions(deadlock.range))[0])
    assert [diagnostic.code for diagnostic in failing(await buffer.checked())] == [dropped.code]

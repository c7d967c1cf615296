"""The check of files that are not open."""

import asyncio

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcRequestCancelled

from tests.server.held import HOLD
from tests.server.test_other_files import ARM, STUCK_ARM, TOP
from tests.support.command import DRAINING, LEAKY, SOUND, write_files
from tests.support.lsp import codes, failing, running_editor

COMMAND = "skillset-ls.checkWorkspace"
LENIENT = "[severity]\nblocked-skill = 'off'"


def checks_on_disk(editor, path):
    return sum(line.message == f"Checked {path.as_uri()} on disk" for line in editor.log_messages)


async def test_every_file_is_checked_and_its_findings_follow_it(held_editor, tmp_path):
    editor, leaky = held_editor, tmp_path / "src" / "leaky.rl"
    files = {"src/leaky.rl": LEAKY, "sound.rl": SOUND, "open.rl": SOUND, "binary.rl": "\0" * 9}
    write_files(tmp_path, {**files, "ignored.rl": LEAKY, ".gitignore": "ignored.rl"})
    unsaved = editor.open(LEAKY, (tmp_path / "open.rl").as_uri())
    await editor.execute(COMMAND)
    assert editor.messages[-1].message == "Checked 4 files: 2 with problems and 1 not checked in full."
    assert "binary data" in editor.latest(tmp_path / "binary.rl")[0].message
    assert editor.latest(tmp_path / "ignored.rl") is None
    found = editor.latest(leaky)
    assert failing(found)

    buffer = editor.open(LEAKY, leaky.as_uri())
    assert codes(await buffer.checked()) == codes(found)
    assert buffer.check_count == 0
    assert all(failing(publication.diagnostics) for publication in buffer.history)
    buffer.rewrite(SOUND)
    await buffer.command("check")
    assert not failing(await buffer.checked())
    buffer.close()  # Its changes are discarded.
    await editor.until(lambda: editor.latest(leaky) == found)
    unsaved.close()
    await editor.until(lambda: checks_on_disk(editor, tmp_path / "open.rl"))
    assert not failing(editor.latest(tmp_path / "open.rl"))

    moved = leaky.parent.rename(tmp_path / "moved") / leaky.name
    editor.tell_of(leaky.parent, types.FileChangeType.Deleted)
    await editor.until(lambda: editor.latest(moved))
    assert editor.latest(leaky) == []
    write_files(tmp_path, {"moved/skillset-ls.toml": "[severity]\ndeadlock = 'off'"})
    editor.tell_of(moved.with_name("skillset-ls.toml"), types.FileChangeType.Created)
    await editor.until(lambda: codes(failing(editor.latest(moved))) == ["dead-skillset"])
    assert checks_on_disk(editor, tmp_path / "sound.rl") == 1


async def test_at_start_and_a_save_rechecks_the_closed_files_that_import_it(tmp_path):
    write_files(tmp_path, {"arm.tdl": ARM, "top.tdl": TOP, "other.rl": SOUND})
    arm, top = tmp_path / "arm.tdl", tmp_path / "top.tdl"
    async with running_editor(settings={"checkWorkspaceAtStart": True}, root_uri=tmp_path.as_uri()) as editor:
        await editor.until(lambda: all(checks_on_disk(editor, path) for path in tmp_path.iterdir()))
        buffer = editor.open(STUCK_ARM, arm.as_uri(), "tdl")
        arm.write_text(STUCK_ARM)
        buffer.save()
        await editor.until(lambda: failing(editor.latest(top) or ()))
        found = await buffer.checked()
        buffer.close()
        await editor.until(lambda: buffer.history[-1].version is None and editor.latest(arm))
        assert codes(editor.latest(arm)) == codes(found) == ["deadlock"]
        assert [checks_on_disk(editor, path) for path in (arm, top, tmp_path / "other.rl")] == [1, 2, 1]
        assert editor.messages == []


async def test_it_notices_changes_that_the_editor_did_not_report(held_editor, tmp_path):
    write_files(tmp_path, {"rover.rl": DRAINING, "skillset-ls.toml": LENIENT})
    buffer = held_editor.open(DRAINING, (tmp_path / "rover.rl").as_uri())
    assert not failing(await buffer.checked())
    (tmp_path / "skillset-ls.toml").unlink()
    await held_editor.execute(COMMAND)
    assert held_editor.messages[-1].message == "Checked 1 file: 1 with problems."


async def test_cancelling_keeps_the_findings_of_an_earlier_incomplete_check(held_editor, gate, tmp_path):
    editor, slow = held_editor, tmp_path / "slow.rl"
    await editor.open(SOUND).checked()  # By then the editor's first settings have come.
    slow.write_text(HOLD + LEAKY)
    editor.configure(timeout=0.000001)
    gate.unlink()
    await editor.execute(COMMAND)
    found = editor.latest(slow)
    assert "incomplete" in codes(found)
    gate.touch()
    editor.configure(timeout=60)
    asked = asyncio.create_task(editor.execute(COMMAND, token="again"))
    await editor.until(
        lambda: any(p.token == "again" and "percentage" in p.value for p in editor.progress_values)
    )
    editor.window_work_done_progress_cancel(types.WorkDoneProgressCancelParams("again"))
    await asked
    assert editor.latest(slow) == found


@pytest.mark.parametrize("way", ["progress", "request"])
async def test_it_shows_progress_gives_way_and_can_be_cancelled(held_editor, gate, tmp_path, way):
    editor, slow = held_editor, tmp_path / "slow.rl"
    write_files(tmp_path, {"quick.rl": LEAKY, "slow.rl": HOLD + LEAKY})
    params = types.ExecuteCommandParams(COMMAND, work_done_token="all")
    asked = asyncio.wrap_future(
        editor.protocol.send_request(types.WORKSPACE_EXECUTE_COMMAND, params, msg_id="x")
    )

    def values():
        return [progress.value for progress in editor.progress_values if progress.token == "all"]

    await editor.until(lambda: any(value.get("message") == "1 of 2 done, now slow.rl" for value in values()))
    assert failing(await editor.open(LEAKY).checked())
    if way == "progress":
        editor.window_work_done_progress_cancel(types.WorkDoneProgressCancelParams("all"))
        await asked
    else:
        editor.protocol.notify(types.CANCEL_REQUEST, types.CancelParams("x"))
        with pytest.raises(JsonRpcRequestCancelled):
            await asked
    assert values()[-1] == {"kind": "end", "message": "Cancelled"}
    gate.unlink()
    (tmp_path / "quick.rl").write_text(SOUND * 9)
    editor.tell_of(tmp_path / "quick.rl")
    await editor.until(lambda: checks_on_disk(editor, tmp_path / "quick.rl") == 2)
    assert (editor.latest(slow), editor.messages) == (None, [])
    await editor.execute(COMMAND)
    assert failing(editor.latest(slow))

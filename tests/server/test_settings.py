"""The editor's settings, the commands, progress and cancellation."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from tests.server.held import HOLD
from tests.support.command import LEAKY, SOUND, tangle
from tests.support.lsp import codes, failing, running_editor


@pytest.mark.parametrize(
    "source",
    [
        {"options": {"check": "onCommand"}},
        {"options": {"skillset-ls": {"check": "onType"}}, "settings": {"check": "onCommand"}},
    ],
)
async def test_on_command_nothing_else_starts_a_check(source):
    async with running_editor(**source) as editor:
        buffer = editor.open(LEAKY)
        buffer.save()
        other = editor.open(SOUND)
        await other.command("check")
        await other.checked()
        assert buffer.check_count == 0
        assert set((await buffer.lenses()).values()) == {"Not checked yet"}
        await buffer.command("check")
        assert failing(await buffer.checked())


async def test_changes_apply_without_a_restart():
    async with running_editor() as editor:
        buffer = editor.open(SOUND)
        await buffer.checked()
        editor.set_configuration({"check": "onType"}, section="skillset-ls")
        editor.workspace_did_change_configuration(types.DidChangeConfigurationParams(None))
        buffer.rewrite(LEAKY)
        assert failing(await buffer.checked())

        editor.configure(timeout=0.2)
        hard = editor.open(tangle(80))
        assert any("the time limit of 0.2 s" in d.message for d in await hard.checked())
        assert (await hard.lenses())["tangle"].startswith("Incomplete")
        editor.configure(maxMemory=1)
        assert any("the memory limit of 1 MB" in d.message for d in await hard.checked())
        assert buffer.check_count == 2


async def test_a_bad_value_gets_one_message_and_the_default():
    async with running_editor() as editor:
        await editor.open(SOUND).checked()
        for _ in range(2):
            editor.configure(check="always", timeout=-1, maxMemory=True, path="ours")
        assert failing(await editor.open(LEAKY).checked())
        with pytest.raises(JsonRpcInvalidParams, match="open document"):
            await editor.workspace_execute_command_async(types.ExecuteCommandParams("skillset-ls.check", [7]))
    check, timeout, memory = (message.message for message in editor.messages)
    assert check.endswith('or "onCommand", not "always". "onSave" applies until it is mended.')
    assert "skillset-ls.timeout" in timeout
    assert "skillset-ls.maxMemory" in memory


@pytest.mark.parametrize("way", ["progress", "command"])
async def test_a_cancelled_check_is_no_all_clear(held_editor, gate, way):
    def kinds():
        return [progress.value["kind"] for progress in held_editor.progress_values]

    buffer = held_editor.open(HOLD + SOUND)
    await buffer.shown("held")
    (begun,) = await held_editor.until(lambda: held_editor.progress_values)
    assert begun.value["cancellable"]
    if way == "progress":
        held_editor.window_work_done_progress_cancel(types.WorkDoneProgressCancelParams(begun.token))
    else:
        await buffer.command("cancel")
    assert any("request to cancel" in d.message for d in await buffer.shown("incomplete"))
    assert set((await buffer.lenses()).values()) == {"Incomplete"}
    assert held_editor.statuses[-1].state == "incomplete"
    assert kinds() == ["begin", "end"]

    gate.unlink()
    buffer.save()
    assert "incomplete" not in codes(await buffer.checked())
    await held_editor.until(lambda: kinds().count("end") == 2)
    assert kinds().count("begin") == 2
    assert "report" in kinds()


async def test_the_semantics_changes_without_a_restart():
    async with running_editor() as editor:
        buffer = editor.open(
            """skillset r { resource lock { state { Free Busy } initial Free transition all }
            skill go { precondition p: lock == Free start lock -> Busy
            success ok { effect lock -> Free } } }"""
        )
        assert not failing(await buffer.checked())
        editor.configure(semantics="runtime")
        assert "interrupt block" in failing(await buffer.shown("deadlock"))[0].message

"""A document that reads other files, which change on disk or in the editor."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.server.held import BLAME, HOLD_FIXES
from tests.server.test_net_view import ask
from tests.support.lsp import codes, failing, running_editor

on_shared_editor = pytest.mark.asyncio(loop_scope="session")

ARM = "// 🦾\nCommand lift() { }\n"
STUCK_ARM = """Command step() { }
Goal lift() {
  a: spawn step() with serial b;
  b: spawn step() with serial a;
}
"""
USING = '#using "arm.tdl"\n'
TOP = USING + "Goal top() {\n  spawn lift();\n}\n"


@pytest.fixture
def arm(tmp_path):
    path = tmp_path / "arm.tdl"
    path.write_text(ARM, encoding="utf-8")
    return path


def opened(editor, arm):
    return editor.open(TOP, arm.with_name("top.tdl").as_uri(), "tdl")


async def verified(editor, arm):
    top = opened(editor, arm)
    assert not failing(await top.checked())
    assert (await top.lenses())["top"].startswith("Verified")
    return top


@on_shared_editor
@pytest.mark.parametrize("news", ["saved", "watched", "own save"])
async def test_a_change_to_a_used_file_brings_a_new_check(editor, arm, news):
    top = await verified(editor, arm)
    arm.write_text(STUCK_ARM, encoding="utf-8")
    if news == "saved":
        editor.text_document_did_save(
            types.DidSaveTextDocumentParams(types.TextDocumentIdentifier(arm.as_uri()))
        )
    elif news == "watched":
        event = types.FileEvent(arm.as_uri(), types.FileChangeType.Changed)
        editor.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    else:
        top.save()
    await top.checked()
    assert top.check_count == 2
    assert not (await top.lenses())["top"].startswith("Verified")
    top.close()


@on_shared_editor
async def test_a_save_that_changes_no_used_file_keeps_the_verdict(editor, arm):
    top = await verified(editor, arm)
    arm.with_name("top.tdl").write_text(TOP, encoding="utf-8")
    top.save()
    await top.checked()
    assert top.check_count == 1
    top.close()


async def test_an_undo_does_not_bring_back_a_verdict_that_another_file_outdated(arm):
    async with running_editor(options={"check": "onCommand"}) as editor:
        top = opened(editor, arm)
        await top.command("check")
        await top.checked()
        top.replace(USING, "")
        await top.shown()
        arm.write_text(STUCK_ARM, encoding="utf-8")
        top.rewrite(TOP)
        assert await top.lenses() == {"top": "Out of date"}


@on_shared_editor
async def test_unsaved_changes_in_another_file_stop_a_rename_and_move_a_definition(editor, arm):
    top, other = opened(editor, arm), editor.open(ARM, arm.as_uri(), "tdl")
    other.edit(0, 0, "// new\n")
    position = top.position(TOP.index("lift"))
    rename = types.RenameParams(top.id, position, "hoist")
    with pytest.raises(JsonRpcException, match=r"arm\.tdl has unsaved changes"):
        await editor.text_document_rename_async(rename)
    [location] = await editor.text_document_definition_async(types.DefinitionParams(top.id, position))
    assert other.text_at(location.range) == "lift"

    arm.write_bytes(other.text.replace("\n", "\r\n").encode())
    edit = await editor.text_document_rename_async(rename)
    [change] = [change for change in edit.document_changes if change.text_document.uri == other.uri]
    assert change.text_document.version == other.version
    assert [other.text_at(each.range) for each in change.edits] == ["lift"]
    top.close()
    other.close()


@on_shared_editor
async def test_notes_and_steps_point_into_the_other_file_and_stay_put_through_edits(editor, arm):
    arm.write_text(STUCK_ARM)
    top = opened(editor, arm)
    (finding,) = failing(await top.checked())
    notes = [note.location for note in finding.related_information]
    assert {note.uri for note in notes} == {arm.as_uri()}
    assert notes[0].range == types.Range(types.Position(2, 23), types.Position(2, 31))
    top.edit(0, 0, "Command more() { }\n")
    (finding,) = failing(await top.shown())
    assert [note.location for note in finding.related_information] == notes
    top.close()


@on_shared_editor
async def test_a_fix_edits_the_other_file_unless_that_has_unsaved_changes(editor, arm):
    arm.write_text(STUCK_ARM)
    top, other = opened(editor, arm), editor.open(STUCK_ARM, arm.as_uri(), "tdl")
    (finding,) = failing(await top.checked())
    await other.checked()
    fix = await top.action(finding.range, "Remove 'serial b'")
    other.apply(fix)
    assert other.text == STUCK_ARM.replace(" with serial b", "")
    fix = await top.action(finding.range, "Remove 'serial b'")
    assert (fix.edit, fix.disabled.reason) == (None, "arm.tdl has unsaved changes. Save it first.")
    top.close()
    other.close()


async def test_a_trace_in_another_file_can_be_stepped_and_a_fix_there_awaited(held_editor, gate, arm):
    arm.write_text(STUCK_ARM)
    top = held_editor.open(TOP + HOLD_FIXES, arm.with_name("top.tdl").as_uri(), "tdl")
    (finding,) = failing(await top.checked())
    verifying, step, _ = (action.command for action in await top.menu(finding.range))
    (trace,) = step.arguments
    net = await ask(top, "net", model=trace["model"], steps=trace["steps"])
    replay = await ask(top, "step", model=trace["model"], steps=trace["steps"])
    assert (net.model, len(replay.frames)) == ("lift", len(trace["steps"]) + 1)
    assert {frame.range.uri for frame in replay.frames[1:]} == {arm.as_uri()}

    await held_editor.execute(verifying.command, *verifying.arguments)
    gate.unlink()
    (edit,) = await held_editor.until(lambda: held_editor.edits)
    assert [change.text_document.uri for change in edit.edit.document_changes] == [arm.as_uri()]


async def test_a_finding_in_another_file_is_published_there_once_while_its_owners_have_it(held_editor, arm):
    editor = held_editor
    arm.write_text(STUCK_ARM)
    top, twin = (editor.open(TOP + BLAME, arm.with_name(n).as_uri(), "tdl") for n in ("a.tdl", "b.tdl"))
    assert not await top.checked()
    await twin.checked()
    (finding,) = editor.latest(arm)
    assert finding.related_information[0].location.uri == top.uri
    assert (await top.lenses())["top"].startswith("1 problem")

    other = editor.open("// new\n" + STUCK_ARM + "// last\n", arm.as_uri(), "tdl")
    *own, guest = await other.checked()
    assert (codes(own), other.text_at(guest.range)) == (["deadlock"], "serial b")
    assert (await other.action(guest.range, "Remove 'serial b' from 'a' (step) in 'arm.tdl'")).disabled
    other.close()
    twin.close()
    await editor.until(lambda: editor.latest(arm) == [finding])
    top.replace("spawn lift();", "")
    await editor.until(lambda: editor.latest(arm) == [])
    top.rewrite(TOP + BLAME)
    await editor.until(lambda: editor.latest(arm) == [finding])
    top.close()
    await editor.until(lambda: editor.latest(arm) == [])

"""Navigation in TDL over the protocol, across files."""

import pytest
from lsprotocol import types

pytestmark = pytest.mark.asyncio(loop_scope="session")

ARM = "// 🦾\nCommand lift() { }\n"
TOP = '#using "arm.tdl"\nGoal top() {\n  up: spawn lift();\n  spawn lift() with serial up;\n}\n'


@pytest.fixture
def arm(tmp_path):
    path = tmp_path / "arm.tdl"
    path.write_text(ARM, encoding="utf-8")
    return path


def opened(editor, arm):
    return editor.open(TOP, arm.with_name("top.tdl").as_uri(), "tdl")


async def test_a_definition_in_a_used_file(editor, arm):
    buffer = opened(editor, arm)
    params = types.DefinitionParams(buffer.id, buffer.position(TOP.index("lift")))
    [location] = await editor.text_document_definition_async(params)
    assert (location.uri, location.range.start) == (arm.as_uri(), types.Position(1, 8))
    buffer.close()


async def test_a_rename_edits_both_files(editor, arm):
    buffer = opened(editor, arm)
    params = types.RenameParams(buffer.id, buffer.position(TOP.index("lift")), "hoist")
    edit = await editor.text_document_rename_async(params)
    counts = {change.text_document.uri: len(change.edits) for change in edit.document_changes}
    assert counts == {buffer.uri: 2, arm.as_uri(): 1}
    buffer.close()


async def test_labels_are_completed_while_a_constraint_is_half_typed(editor, arm):
    buffer = opened(editor, arm)
    buffer.replace("serial up;", "serial u")
    params = types.CompletionParams(buffer.id, buffer.position(buffer.text.index(" u\n") + 2))
    result = await editor.text_document_completion_async(params)
    assert "up" in [item.label for item in getattr(result, "items", result)]
    buffer.close()

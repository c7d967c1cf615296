import os

import pytest
from lsprotocol import types

from tests.server.two_files import SERVE_TWO_FILES
from tests.support.cursor import AWKWARD, at
from tests.support.lsp import running_editor


@pytest.mark.asyncio(loop_scope="session")
async def test_skills_have_no_calls(editor):
    params = types.CallHierarchyPrepareParams(**at(editor.open(AWKWARD), "grab"))
    assert await editor.text_document_prepare_call_hierarchy_async(params) is None


async def test_calls_definitions_and_renames_reach_files_that_are_not_open(tmp_path):
    main, dock = tmp_path / "main.rl", tmp_path / "dock.rl"
    main.write_text("main dock", encoding="utf-8")
    dock.write_text("\n\n\U0001f916 dock", encoding="utf-8")
    declared = types.Range(types.Position(2, 3), types.Position(2, 7))
    async with running_editor(SERVE_TWO_FILES, env={**os.environ, "TASKS": str(tmp_path)}) as editor:
        buffer = editor.open("main dock", main.as_uri())
        place = at(buffer, "dock")

        (item,) = await editor.text_document_prepare_call_hierarchy_async(
            types.CallHierarchyPrepareParams(**place)
        )
        assert (item.uri, item.selection_range) == (dock.as_uri(), declared)
        (call,) = await editor.call_hierarchy_incoming_calls_async(
            types.CallHierarchyIncomingCallsParams(item)
        )
        assert (call.from_.uri, buffer.text_at(call.from_ranges[0])) == (buffer.uri, "dock")
        (call,) = await editor.call_hierarchy_outgoing_calls_async(
            types.CallHierarchyOutgoingCallsParams(call.from_)
        )
        assert (call.to, buffer.text_at(call.from_ranges[0])) == (item, "dock")

        (found,) = await editor.text_document_definition_async(types.DefinitionParams(**place))
        assert found == types.Location(dock.as_uri(), declared)

        edit = await editor.text_document_rename_async(types.RenameParams(new_name="park", **place))
        versions = {
            change.text_document.uri: change.text_document.version for change in edit.document_changes
        }
        assert versions == {buffer.uri: 1, dock.as_uri(): None}

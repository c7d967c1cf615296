from types import SimpleNamespace

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.support.cursor import AWKWARD, at

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_the_edit_names_its_version(editor):
    buffer = editor.open(AWKWARD)
    buffer.replace("done", "held")
    range_ = await editor.text_document_prepare_rename_async(types.PrepareRenameParams(**at(buffer, "rm ->")))
    assert buffer.text_at(range_) == "arm"
    edit = await editor.text_document_rename_async(types.RenameParams(new_name="hand", **at(buffer, "arm")))
    assert edit.document_changes[0].text_document.version == 2
    buffer.apply(SimpleNamespace(edit=edit))
    assert buffer.text == AWKWARD.replace("done", "held").replace("arm", "hand")


async def test_a_clash_is_refused_with_its_cause(editor):
    buffer = editor.open(AWKWARD)
    with pytest.raises(JsonRpcException, match="The state 'Busy' of 'arm' is already declared") as refusal:
        await editor.text_document_rename_async(types.RenameParams(new_name="Busy", **at(buffer, "Free")))
    assert refusal.value.code == types.LSPErrorCodes.RequestFailed


async def test_a_keyword_cannot_be_renamed(editor):
    params = types.PrepareRenameParams(**at(editor.open(AWKWARD), "initial"))
    assert await editor.text_document_prepare_rename_async(params) is None

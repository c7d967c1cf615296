import pytest
from lsprotocol import types

from tests.support.cursor import AWKWARD, at

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_guards_read_and_effects_write(editor):
    buffer = editor.open(AWKWARD)
    params = types.DocumentHighlightParams(**at(buffer, "arm"))
    found = await editor.text_document_document_highlight_async(params)
    assert [types.DocumentHighlightKind(each.kind).name for each in found] == ["Text", "Read", "Write"]
    assert {buffer.text_at(each.range) for each in found} == {"arm"}

import pytest
from lsprotocol import types

from tests.support.cursor import AWKWARD

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_a_half_typed_file_has_an_outline(editor):
    buffer = editor.open(AWKWARD[: AWKWARD.index("Busy\r\n")])
    (bot,) = await editor.text_document_document_symbol_async(types.DocumentSymbolParams(buffer.id))
    arm, grab = bot.children
    assert [child.name for child in (*arm.children, *grab.children)] == ["Free", "Busy", "ok", "start"]
    assert (grab.kind, grab.detail) == (types.SymbolKind.Function, "skill")
    assert buffer.text_at(arm.selection_range) == "arm"
    assert buffer.text_at(arm.range) == "resource arm { state { Free Busy } initial Free transition all }"

import pytest
from lsprotocol import types

from tests.support.cursor import AWKWARD, at

pytestmark = pytest.mark.asyncio(loop_scope="session")


@pytest.mark.parametrize("uri", ["untitled:Definition-1", "file:///my%20robot/definition.rl"])
async def test_a_state_leads_to_its_declaration(editor, uri):
    buffer = editor.open(AWKWARD, uri)
    (found,) = await editor.text_document_definition_async(types.DefinitionParams(**at(buffer, "Busy\r\n")))
    assert (found.uri, buffer.offset(found.range.start)) == (uri, AWKWARD.index("Busy"))
    assert await editor.text_document_definition_async(types.DefinitionParams(**at(buffer, "two"))) is None


async def test_a_closed_document_has_no_answer(editor):
    buffer = editor.open(AWKWARD)
    buffer.close()
    assert await editor.text_document_definition_async(types.DefinitionParams(**at(buffer, "arm"))) is None

import pytest
from lsprotocol import types

from tests.support.cursor import AWKWARD, at

pytestmark = pytest.mark.asyncio(loop_scope="session")


@pytest.mark.parametrize(("with_declaration", "lines"), [(True, [2, 4, 4]), (False, [4, 4])])
async def test_references(editor, with_declaration, lines):
    buffer = editor.open(AWKWARD)
    params = types.ReferenceParams(context=types.ReferenceContext(with_declaration), **at(buffer, "arm =="))
    found = await editor.text_document_references_async(params)
    assert [(each.range.start.line, buffer.text_at(each.range)) for each in found] == [
        (n, "arm") for n in lines
    ]

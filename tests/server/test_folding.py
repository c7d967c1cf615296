import pytest
from lsprotocol import types

pytestmark = pytest.mark.asyncio(loop_scope="session")

TEXT = """\
// One
// run.

// Alone.
skillset s { // Trailing,
    // and alone.
    /* A block
       comment. */
    skill {
        k
        {
            success one_line { }
        }
    }
    skill unfinished {
        success ok {
            effect r ->"""


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
async def test_blocks_and_comments_fold(editor, line_end):
    buffer = editor.open(TEXT.replace("\n", line_end))
    found = await editor.text_document_folding_range_async(types.FoldingRangeParams(buffer.id))
    assert [(each.start_line, each.end_line, each.kind) for each in found] == [
        (0, 1, "comment"),
        (4, 16, None),
        (6, 7, "comment"),
        (8, 12, None),
        (9, 11, None),
        (14, 16, None),
        (15, 16, None),
    ]

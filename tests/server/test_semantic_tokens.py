import pytest
from lsprotocol import types

from tests.support.cursor import AWKWARD, decoded

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_names_are_told_from_keywords(editor):
    buffer = editor.open(
        "skillset s { // @allow deadlock: fine\n data start: T period 1.0 event e { effect r -> A"
    )
    tokens = await editor.text_document_semantic_tokens_full_async(types.SemanticTokensParams(buffer.id))
    assert decoded(editor, buffer, tokens) == [
        ("skillset", "keyword"),
        ("s", "namespace", "declaration"),
        ("// ", "comment"),
        ("@allow deadlock", "macro"),
        (": fine", "comment"),
        ("data", "keyword"),
        ("start", "property", "declaration"),
        ("T", "type"),
        ("period", "keyword"),
        ("1.0", "number"),
        ("event", "keyword"),
        ("e", "event", "declaration"),
        ("effect", "keyword"),
        ("r", "variable", "modification"),
        ("->", "operator"),
        ("A", "enumMember", "modification"),
    ]


async def test_a_range_gets_its_own_tokens(editor):
    buffer = editor.open(AWKWARD)
    params = types.SemanticTokensRangeParams(
        buffer.id, types.Range(types.Position(3, 0), types.Position(4, 0))
    )
    tokens = await editor.text_document_semantic_tokens_range_async(params)
    assert decoded(editor, buffer, tokens) == [("skill", "keyword"), ("grab", "function", "declaration")]

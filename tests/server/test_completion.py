import pytest
from lsprotocol import types

from tests.support.cursor import AWKWARD, at

pytestmark = pytest.mark.asyncio(loop_scope="session")

TYPED_SPACE = types.CompletionContext(types.CompletionTriggerKind.TriggerCharacter, " ")


async def complete(buffer, words, context=None):
    params = types.CompletionParams(**at(buffer, words), context=context)
    return await buffer.editor.text_document_completion_async(params)


async def test_states_are_offered_right_after_an_edit(editor):
    buffer = editor.open(AWKWARD)
    buffer.replace("-> Busy", "-> Bu")
    items = (await complete(buffer, "\r\n    success")).items
    assert [item.label for item in items] == ["Free", "Busy"]
    assert buffer.text_at(items[0].text_edit.range) == "Bu"


async def test_snippets_have_placeholders(editor):
    buffer = editor.open("skillset s {\n  sk\n}")
    (item,) = [item for item in (await complete(buffer, "\n}")).items if item.label == "skill …"]
    assert item.insert_text_format == types.InsertTextFormat.Snippet
    assert item.text_edit.new_text.startswith("skill ${1:name} {\n\tprecondition")


async def test_a_space_opens_the_menu_only_where_a_known_name_must_follow(editor):
    buffer = editor.open(AWKWARD)
    assert len((await complete(buffer, "Busy\r\n", TYPED_SPACE)).items) == 2
    assert await complete(buffer, "success", TYPED_SPACE) is None

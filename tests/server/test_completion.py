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


@pytest.mark.parametrize(
    ("language", "suffix", "marked", "template"),
    [
        ("skillset", "rl", "skills|", "skillset ${1:name} {"),
        ("skillset", "rl", "skillset s {\n  res|\n}", "resource ${1:name} {"),
        ("skillset", "rl", "skillset s {\n  event|\n}", "event ${1:name} {"),
        ("skillset", "rl", "skillset s { skill k {\n  inv|\n} }", "invariant ${1:name} {"),
        ("tdl", "tdl", "Goal g() { }\nCom|", "Command ${1:name}("),
        ("tdl", "tdl", "Goal g() {\n  wi|\n}", "with (${1:serial})"),
        ("genom", "gen", "component c { task t {\n  cod|\n}; };", "codel<${1:start}>"),
    ],
)
async def test_the_first_match_of_a_keyword_is_its_template(editor, language, suffix, marked, template):
    text, offset = marked.replace("|", ""), marked.index("|")
    buffer = editor.open(text, f"untitled:{abs(hash(marked))}.{suffix}", language)
    found = await editor.text_document_completion_async(
        types.CompletionParams(buffer.id, buffer.position(offset))
    )
    typed = text[:offset].split()[-1]
    matches = (item for item in found.items if (item.filter_text or item.label).startswith(typed))
    first = min(matches, key=lambda item: item.sort_text)
    assert first.text_edit.new_text.startswith(template)
    assert template.startswith(first.filter_text or first.label), "the whole word has to match as well"

import pytest

from tests.support.lsp import codes, example, failing, running_editor

pytestmark = pytest.mark.asyncio(loop_scope="session")

TEMPLATE = (
    "// \f page \u2028 break \x85{end}skillset s {{{end}"
    "resource r {{ state {{ A }} initial A transition all }}{end}"
    "/* é 🤖 \f */ event e {{ guard r == A }}{end}}}{end}"
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_positions_are_right_in_both_directions(encoding):
    async with running_editor(encoding=encoding) as editor:
        assert editor.initialize_result.capabilities.position_encoding == encoding
        for number, end in enumerate(["\n", "\r\n", "\r"]):
            buffer = editor.open(TEMPLATE.format(end=end), f"file:///{number}.rl")
            buffer.replace("== A", "== /* 🦿 */ Wrong")
            (error,) = failing(await buffer.shown())
            assert (error.code, error.range.start.line) == ("unknown-name", 3)
            assert buffer.text_at(error.range) == "Wrong"


async def test_the_language_comes_from_its_id_or_else_the_suffix(editor):
    editor.messages.clear()  # Which tests have used this editor before varies in a parallel run.
    ignored = editor.open("{{{", "file:///notes.txt", "plaintext")
    ignored.edit(0, 0, "x")
    ignored.save()
    for uri, language in [
        ("file:///my%20robots/spot%20v2.RL", "ragel"),
        ("file:///c%3A/robots/no-suffix", "skillset"),
        ("untitled:Untitled-1", "skillset"),
    ]:
        assert failing(await editor.open(example("quadruped.rl"), uri, language).checked())
    assert ignored.history == []
    assert editor.messages == []


async def test_an_untitled_document_is_checked_when_typing_pauses(editor):
    buffer = editor.open("", "untitled:Untitled-2")
    await buffer.checked()
    buffer.edit(0, 0, example("quadruped.rl"))
    assert {"dead-skillset", "blocked-skill"} & set(codes(await buffer.checked()))


async def test_closing_clears_the_findings(editor):
    buffer = editor.open(example("quadruped.rl"))
    assert await buffer.checked()
    buffer.edit(0, 0, "\n")
    buffer.close()
    await editor.open(example("quadruped.rl"), "file:///other.rl").checked()
    assert not buffer.history[-1].diagnostics

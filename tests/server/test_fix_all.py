import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pytest_lsp import client_capabilities

from tests.support.lsp import example, failing, running_editor

on_shared_editor = pytest.mark.asyncio(loop_scope="session")

SOUND = "// 🤖\n" + example("survey_boat.rl")
SLIPPED = SOUND.replace("// 🤖", "# 🤖").replace(" == ", " = ").replace(" -> ", " := ").replace("}\n", "};\n")
FIX_ALL = "Fix all slips in this file"


async def fix_all(buffer):
    """The quick fix, and the action at the first error."""
    first = failing(await buffer.shown())[0]
    menu = await buffer.actions(first.range)
    assert [(action.title, bool(action.is_preferred)) for action in menu] == [
        ("Change '#' to '//'", True),
        (FIX_ALL, False),
    ]
    return menu[1]


@on_shared_editor
@pytest.mark.parametrize("kind", ["source", "source.fixAll", "source.fixAll.skillset-ls"])
async def test_the_source_action_mends_the_file_and_starts_a_check(editor, kind):
    buffer = editor.open(SLIPPED.replace("\n", "\r\n"))
    start = types.Range(buffer.position(0), buffer.position(0))
    (action,) = await buffer.actions(start, only=[kind])
    buffer.apply(action)
    assert buffer.text == SOUND.replace("\n", "\r\n")
    assert failing(await buffer.checked()) == []
    assert not await buffer.actions(start, only=[kind])


@on_shared_editor
async def test_a_lone_slip_has_only_its_own_fix(editor):
    buffer = editor.open(SOUND.replace("// 🤖", "# 🤖"))
    (error,) = failing(await buffer.shown())
    assert [action.title for action in await buffer.actions(error.range)] == ["Change '#' to '//'"]
    assert not await buffer.actions(error.range, only=["source.fixAll.eslint"])


async def test_the_edit_is_made_once_it_is_chosen_and_only_for_that_version():
    capabilities = client_capabilities("visual-studio-code")
    capabilities.text_document.code_action.resolve_support = types.ClientCodeActionResolveOptions(["edit"])
    async with running_editor(capabilities=capabilities) as editor:
        assert editor.initialize_result.capabilities.code_action_provider.resolve_provider
        buffer = editor.open(SLIPPED)
        action = await fix_all(buffer)
        assert action.edit is None
        buffer.apply(await editor.code_action_resolve_async(action))
        assert buffer.text == SOUND
        with pytest.raises(JsonRpcException, match="has changed"):
            await editor.code_action_resolve_async(action)


async def test_a_client_that_cannot_ask_later_gets_the_edit_at_once():
    async with running_editor(capabilities=types.ClientCapabilities()) as editor:
        buffer = editor.open(SLIPPED)
        buffer.apply(await fix_all(buffer))
    assert buffer.text == SOUND

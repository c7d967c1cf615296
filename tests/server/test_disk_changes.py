"""An open file is changed, deleted or restored outside the editor."""

import pytest
from lsprotocol import types

from tests.support.command import LEAKY, SOUND
from tests.support.lsp import failing

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_a_file_that_the_editor_reloads_is_checked_and_a_typed_edit_is_not(editor, tmp_path):
    path = tmp_path / "lamp.rl"
    path.write_text(SOUND)
    buffer = editor.open(SOUND, path.as_uri())
    await buffer.checked()
    buffer.replace("shine", "glow")
    assert (await buffer.lenses())["lamp"] == "Out of date"
    path.write_bytes(LEAKY.replace("\n", "\r\n").encode("utf-16"))
    buffer.rewrite(LEAKY)
    assert failing(await buffer.checked())
    assert buffer.check_count == 2
    latin_1 = f"// café\n{SOUND}".replace("shine", "gleam").encode("latin-1")
    path.write_bytes(latin_1)
    buffer.rewrite(latin_1.decode(errors="replace"))
    assert not failing(await buffer.checked())
    buffer.close()


async def test_a_deleted_file_shows_no_findings_until_it_is_back_or_edited(editor, tmp_path):
    path, away = tmp_path / "robot" / "lamp.rl", tmp_path / "away"
    path.parent.mkdir()
    path.write_text(LEAKY)
    buffer = editor.open(LEAKY, path.as_uri())
    found = await buffer.checked()
    for comeback in ("restored", "edited"):
        path.parent.rename(away)
        editor.tell_of(path.parent, types.FileChangeType.Deleted)
        await editor.until(lambda: editor.latest(path) == [])
        assert (await buffer.lenses())["lamp"] == "The file is deleted"
        if comeback == "restored":
            away.rename(path.parent)
            editor.tell_of(path.parent, types.FileChangeType.Created)
        else:
            buffer.rewrite(LEAKY + "\n")
        await editor.until(lambda: editor.latest(path) == found)
    buffer.close()

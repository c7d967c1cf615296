"""An undo brings back what was known of the earlier text, with no save."""

import pytest

from skillset_ls.server.verdict import MOST_RECENT
from tests.support.command import LEAKY, SOUND
from tests.support.lsp import failing

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_undoing_a_fix_brings_back_the_finding_and_its_fix_with_no_check(editor):
    buffer = editor.open(LEAKY)
    found = await buffer.checked()
    fix = (await buffer.actions(failing(found)[0].range))[0]
    buffer.apply(fix)
    assert not failing(await buffer.checked())
    mended = buffer.text
    buffer.rewrite(LEAKY)
    assert await buffer.shown() == found
    assert (await buffer.menu(failing(found)[0].range))[0].title == fix.title
    buffer.rewrite("// redone\n" + mended)
    assert not failing(await buffer.shown())
    assert (await buffer.lenses())["lamp"].startswith("Verified")
    assert buffer.check_count == 2


async def test_undoing_a_fix_checks_a_text_that_had_no_verdict(editor):
    buffer = editor.open(LEAKY)
    await buffer.checked()
    buffer.replace("lamp", "torch")
    unchecked = buffer.text
    buffer.apply((await buffer.actions(failing(await buffer.shown())[0].range))[0])
    assert not failing(await buffer.checked())
    buffer.rewrite(unchecked)
    assert failing(await buffer.checked())


async def test_only_a_few_verdicts_are_kept(editor):
    buffer = editor.open(SOUND)
    await buffer.checked()
    for number in range(MOST_RECENT):
        buffer.rewrite(SOUND.replace("shine", f"shine{number}"))
        buffer.save()
        await buffer.checked()
    buffer.rewrite(SOUND.replace("shine", "shine0"))
    assert (await buffer.lenses())["lamp"].startswith("Verified")
    buffer.rewrite(SOUND)
    assert (await buffer.lenses())["lamp"] == "Out of date"

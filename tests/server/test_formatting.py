"""Formatting over the protocol."""

import pytest
from lsprotocol import types

from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.formatting import formatted
from tests.support.command import SOUND
from tests.support.layouts import scrambled
from tests.support.lsp import example, running_editor

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def edits_of(buffer):
    params = types.DocumentFormattingParams(buffer.id, types.FormattingOptions(2, False))
    return await buffer.editor.text_document_formatting_async(params)


def applied(buffer, edits):
    text = buffer.text
    for edit in reversed(edits):
        text = text[: buffer.offset(edit.range.start)] + edit.new_text + text[buffer.offset(edit.range.end) :]
    return text


async def test_one_slip_gets_one_small_edit(editor):
    buffer = editor.open(example("survey_boat.rl"))
    assert not await edits_of(buffer)
    buffer.replace("start helm", "start   helm")
    (edit,) = await edits_of(buffer)
    assert (buffer.text_at(edit.range), edit.new_text) == ("  ", "")
    buffer.close()


@pytest.mark.parametrize("seed", range(6))
async def test_the_edits_give_the_formatted_text(editor, seed):
    buffer = editor.open(scrambled(SOUND, seed))
    edits = await edits_of(buffer)
    assert applied(buffer, edits) == formatted(read_document(buffer.text))
    assert not any(buffer.text_at(edit.range).strip() or edit.new_text.strip() for edit in edits)
    buffer.close()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_positions(encoding):
    async with running_editor(encoding=encoding) as editor:
        buffer = editor.open("/* 🤖\u2028é */type\x0c{A\r\n\r\n\r\n/* 🤖 */B}")
        expected = "/* 🤖\u2028é */ type {\r\n    A\r\n\r\n    /* 🤖 */ B\r\n}\r\n"
        assert applied(buffer, await edits_of(buffer)) == expected


async def test_a_syntax_error_gets_no_edits(editor):
    buffer = editor.open(SOUND.replace("==", "="))
    assert await edits_of(buffer) is None
    buffer.close()

"""Navigation for a client that declares no capability, in each position encoding."""

from types import SimpleNamespace

import pytest
from lsprotocol import types

from tests.support.cursor import AWKWARD, at, decoded
from tests.support.lsp import running_editor


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_fallbacks_and_positions(encoding):
    async with running_editor(encoding=encoding, capabilities=types.ClientCapabilities()) as editor:
        buffer = editor.open(AWKWARD)

        tokens = await editor.text_document_semantic_tokens_full_async(types.SemanticTokensParams(buffer.id))
        words = [token[0] for token in decoded(editor, buffer, tokens)]
        assert words[:5] == [
            "/* \U0001f916 two",
            "   lines \u2028 */",
            "skillset",
            "bot",
            "/* é\U0001f9be */",
        ]
        assert words[-7:] == ["/* \U0001f916 */", "start", "arm", "->", "Busy", "success", "done"]

        symbols = await editor.text_document_document_symbol_async(types.DocumentSymbolParams(buffer.id))
        assert [(each.container_name, each.name) for each in symbols[:3]] == [
            (None, "bot"),
            ("bot", "arm"),
            ("arm", "Free"),
        ]
        assert buffer.text_at(symbols[2].location.range) == "Free"

        edit = await editor.text_document_rename_async(
            types.RenameParams(new_name="x", **at(buffer, "arm ->"))
        )
        assert edit.document_changes is None
        buffer.apply(SimpleNamespace(edit=edit))
        assert buffer.text == AWKWARD.replace("arm", "x")

        buffer.replace("success done { }", "fai")
        found = await editor.text_document_completion_async(types.CompletionParams(**at(buffer, "\r\n  }")))
        (item,) = [item for item in found.items if item.label == "failure …"]
        assert item.insert_text_format is None
        assert item.text_edit.new_text == "failure name {\r\n        effect resource_name -> State\r\n    }"

"""A GenoM3 component over the protocol, across an include."""

import pytest
from lsprotocol import types

from tests.support.cursor import at

TYPES = "// 🦾\nconst long tick = 5;\n"
ARM = """#include "types.idl"
component arm {
  ids { double angle; };
  attribute aim(in angle);
  task main { period tick ms; codel<start> hold(in angle) yield pause::start; };
};
"""


@pytest.mark.asyncio(loop_scope="session")
async def test_definition_and_hover(editor, tmp_path):
    (included := tmp_path / "types.idl").write_text(TYPES, encoding="utf-8")
    buffer = editor.open(ARM, (tmp_path / "arm.gen").as_uri(), "genom")
    [location] = await editor.text_document_definition_async(types.DefinitionParams(**at(buffer, "tick")))
    assert (location.uri, location.range.start) == (included.as_uri(), types.Position(1, 11))
    hover = await editor.text_document_hover_async(types.HoverParams(**at(buffer, "hold")))
    assert "arm.aim" in hover.contents.value
    buffer.close()

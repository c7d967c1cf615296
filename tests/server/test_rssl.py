"""An RSSL system over the protocol."""

import pytest
import pytest_asyncio
from lsprotocol import types

from skillset_ls import check_text
from tests.support.cursor import at, decoded
from tests.support.shared import EXAMPLES

pytestmark = pytest.mark.asyncio(loop_scope="session")


@pytest_asyncio.fixture(loop_scope="session")
async def picker(editor, tmp_path):
    text = (EXAMPLES / "rssl/fruit_picker.rssl").read_text("utf-8")
    buffer = editor.open(text, (tmp_path / "picker.rssl").as_uri(), "rssl")
    await buffer.checked()
    yield buffer
    buffer.close()


async def test_definition_references_outline_and_colours(editor, picker):
    [location] = await editor.text_document_definition_async(types.DefinitionParams(**at(picker, "goal[NON")))
    assert location.range.start == picker.position(picker.text.rindex("goal goal_link"))
    context = types.ReferenceContext(include_declaration=True)
    found = await editor.text_document_references_async(
        types.ReferenceParams(context=context, **at(picker, "fruit fruit_link"))
    )
    assert [each.range.start.line + 1 for each in found] == [7, 16, 48]
    [system] = await editor.text_document_document_symbol_async(types.DocumentSymbolParams(picker.id))
    assert [each.name for each in system.children[0].children[0].children] == ["planner", "joints", "camera"]
    tokens = await editor.text_document_semantic_tokens_full_async(types.SemanticTokensParams(picker.id))
    assert ("NON-BLOCKING", "keyword") in decoded(editor, picker, tokens)


async def test_hovers(editor, picker):
    async def hover(words):
        return (await editor.text_document_hover_async(types.HoverParams(**at(picker, words)))).contents.value

    assert "It can get stuck on a channel" in await hover("planner 20")
    assert "It never gets stuck" in await hover("camera 30")
    assert "waits for a new value" in await hover("NON-BLOCKING")
    assert "It never ends" in await hover("follow;")
    assert "geometry_msgs::Pose" in await hover("pose pose_link")


async def test_the_net_view_plays_the_trace_of_a_finding(editor, picker):
    [finding] = [d for d in check_text(picker.text, language="rssl").diagnostics if d.trace]
    steps = [step.step for step in finding.trace]
    net = await editor.protocol.send_request_async("skillset-ls/net", {"uri": picker.uri, "steps": steps})
    assert set(steps) <= {transition.id for transition in net.transitions}

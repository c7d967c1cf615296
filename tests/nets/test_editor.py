"""Nets in the real server."""

import pytest
import pytest_asyncio
from lsprotocol import types

from skillset_ls.server.symbol_index import Limits, SymbolIndex
from tests.support.command import write_files
from tests.support.lsp import codes, running_editor
from tests.support.nets import arc, label, page, place, pnml, transition
from tests.support.stuck_page import STUCK_PAGE

in_loop = pytest.mark.asyncio(loop_scope="module")

GRIPPER = """\
net gripper
pl open (1)
tr grasp open fault?-1 -> holding
tr drop holding -> open
tr slip holding -> open
pr drop > slip
"""


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def editor():
    async with running_editor() as editor:
        yield editor


async def ask(buffer, method, **params):
    return await buffer.editor.protocol.send_request_async(
        f"skillset-ls/{method}", {"uri": buffer.uri, **params}
    )


@in_loop
async def test_findings_hovers_and_lenses(editor):
    buffer = editor.open(GRIPPER, "file:///robot/a.net", "plaintext")
    (dead,) = await buffer.checked()
    assert (dead.code, buffer.text_at(dead.range)) == ("dead-transition", "slip")
    assert "Filled by `drop`, `slip`" in await buffer.hover("pl o|pen")
    assert "Is inhibited by `fault`" in await buffer.hover("gra|sp")
    assert "2 states" in await buffer.hover("grip|per")
    assert "has a transition that never fires" in (await buffer.lenses())["gripper"]


@in_loop
async def test_the_view_draws_steps_and_exports(editor):
    buffer = editor.open(GRIPPER, "file:///robot/b.net", "tina")
    await buffer.checked()
    net = await ask(buffer, "net")
    assert [(t.name, t.dead) for t in net.transitions] == [("grasp", False), ("drop", False), ("slip", True)]
    assert ("fault", "inhibit") in {(a.place, a.kind) for a in net.arcs}
    stepped = await ask(buffer, "step", steps=["grasp", "slip"])
    assert [choice.step for choice in stepped.frames[-1].enabled] == ["drop"]
    assert "'slip', cannot fire" in stepped.error
    assert '<type value="inhibitor"/>' in (await ask(buffer, "export", format="pnml")).text


@in_loop
async def test_a_dangling_arc_shows_as_it_is_typed(editor):
    text = pnml(place("p", 1, label("name", "🤖")), transition("t"), arc("p", "t"), arc("t", "p"))
    buffer = editor.open(text, "file:///robot/c.pnml", "xml")
    assert await buffer.checked() == []
    at = buffer.position(text.index('p" target="t"'))
    found = await editor.text_document_definition_async(types.DefinitionParams(buffer.id, at))
    assert [location.range.start.line for location in found] == [2]
    buffer.replace('target="t"', 'target="tt"')
    (error,) = await buffer.shown("unknown-name")
    assert buffer.text_at(error.range) == "tt"


@in_loop
async def test_other_xml_is_left_alone_until_it_becomes_a_net(editor):
    other = editor.open("<package><name>", "file:///robot/package.xml", "xml")
    await editor.open(GRIPPER, "file:///robot/d.net", "tina").checked()
    assert other.history == []
    other.rewrite(pnml(place("p"), transition("t"), arc("p", "t")))
    assert "deadlock" in codes(await other.checked())


def test_workspace_symbols_come_from_nets_only(tmp_path):
    nested = pnml(place("p"), page("arm", transition("t", label("name", "lift"))))
    write_files(tmp_path, {"a.xml": nested, "b.xml": '<net id="no"><place id="no"/></net>'})
    symbols, _ = SymbolIndex(Limits()).symbols([tmp_path], (), "utf-16")
    assert [(s.container, s.name) for s in symbols] == [
        ("", "n"),
        ("n", "p"),
        ("n", "arm"),
        ("n.arm", "lift"),
    ]


@in_loop
async def test_the_lens_and_the_hover_name_a_stuck_page(editor):
    buffer = editor.open(STUCK_PAGE, "file:///robot/stuck.net", "tina")
    await buffer.checked()
    assert (await buffer.lenses())["arm"].endswith("page 'grasp' can get stuck")
    assert "Page `grasp` can get stuck" in await buffer.hover("net a|rm")


@in_loop
async def test_a_quick_fix_creates_the_configuration_that_declares_an_end(tmp_path):
    text = "pl a (1)\ntr left a -> x\ntr right a -> y\n# @final x\n"
    write_files(tmp_path, {"a.net": text})
    async with running_editor() as editor:
        buffer = editor.open(text, (tmp_path / "a.net").as_uri(), "tina")
        (stop,) = await buffer.checked()
        action = await buffer.action(stop.range, "Declare this end in skillset-ls.toml")
        creation, change = action.edit.document_changes
        assert creation.uri == change.text_document.uri == (tmp_path / "skillset-ls.toml").as_uri()
        write_files(tmp_path, {"skillset-ls.toml": change.edits[0].new_text})
        buffer.save()
        await editor.until(lambda: not buffer.history[-1].diagnostics)

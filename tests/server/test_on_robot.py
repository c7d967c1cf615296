"""A skillset that passes as a net, but not on the robot."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams
from pytest_lsp import client_capabilities

from tests.support.lsp import STATUS, codes, failing, running_editor

TEXT = """skillset r {
    resource lock { state { Free Busy Off } initial Free transition { Free -> Busy Busy -> Free } }
    // @check always reachable lock == Free
    skill beep { success ok {} }
    skill go { precondition free: lock == Free start lock -> Busy success ok { effect lock -> Free } } }"""
SWITCH = "Check this project as the robot runs it"


def with_status(root):
    capabilities = client_capabilities("visual-studio-code")
    capabilities.experimental = {STATUS: True}
    return running_editor(capabilities=capabilities, root_uri=root.as_uri())


async def titles(buffer):
    lenses = await buffer.editor.text_document_code_lens_async(types.CodeLensParams(buffer.id))
    return {lens.command.title: lens.command for lens in lenses}


async def test_it_is_never_called_verified_and_one_click_switches_the_project(tmp_path):
    (tmp_path / "skills").mkdir()
    async with with_status(tmp_path) as editor:
        buffer = editor.open(TEXT, (tmp_path / "skills" / "r.rl").as_uri())
        assert "effect-can-fail" in codes(await buffer.shown("missing-interrupt"))
        shown = await buffer.checked()
        assert not failing(shown) and "effect-can-fail" not in codes(shown)
        assert [(s.state, s.detail) for s in editor.statuses[-2:]] == [
            ("checking", "Passes as a net · checking on the robot…"),
            ("qualified", "Passes as a net, but can lock up on the robot"),
        ]
        assert "verified" not in {status.state for status in editor.statuses}
        lenses = await titles(buffer)
        assert list(lenses) == [
            "Passes as a net, but can lock up on the robot · go can be blocked for good"
            " · 1 property is violated",
            SWITCH,
            "Holds in the net, but not on the robot",
            "Verified · can always run again and stop",
            "Passes as a net, but can lock up on the robot · can be blocked for good",
        ]
        assert "can lock up on the robot" in await buffer.hover("skill g|o")

        (note,) = (diagnostic for diagnostic in shown if diagnostic.code == "missing-interrupt")
        fix, step, switch, _ = await buffer.actions(note.range)
        assert fix.title == "Add an interrupt block with 'lock -> Free' to go"
        replay = await editor.protocol.send_request_async("skillset-ls/step", step.command.arguments[0])
        assert [frame.description for frame in replay.frames[1:]] == ["go starts", "go is interrupted"]

        assert switch.command == lenses[SWITCH]
        await editor.execute(switch.command.command, *switch.command.arguments)
        assert (tmp_path / "skillset-ls.toml").read_text() == 'semantics = "runtime"\n'
        assert codes(failing(await buffer.checked())) == ["property-violated", "blocked-skill"]
        assert editor.statuses[-1].basis == "runtime semantics"
        assert all(title.endswith("· runtime semantics") for title in await titles(buffer))


async def test_the_switch_keeps_the_configuration_and_leaves_a_broken_one_alone(tmp_path):
    path = tmp_path / "skillset-ls.toml"
    path.write_text("[severity")
    async with with_status(tmp_path) as editor:
        buffer = editor.open(TEXT, (tmp_path / "r.rl").as_uri())
        await buffer.checked()
        assert editor.statuses[-1].state == "incomplete"
        assert set(await titles(buffer)) == {"Configuration error"}
        await editor.execute("skillset-ls.setOption", buffer.uri, "semantics", "runtime")
        assert path.read_text() == "[severity" and "Mend it first" in editor.messages[-1].message

        path.write_bytes(b"\xef\xbb\xbf# Ours\r\n\r\n[severity]\r\ndeadlock = 'warning'\r\n")
        await editor.execute("skillset-ls.setOption", buffer.uri, "semantics", "runtime")
        assert path.read_bytes().startswith(b'\xef\xbb\xbf# Ours\r\n\r\nsemantics = "runtime"\r\n[severity]')
        with pytest.raises(JsonRpcInvalidParams):
            await editor.execute("skillset-ls.setOption", buffer.uri, "semantics", "fast")

import asyncio
import subprocess
import sys

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.server.held import HOLD
from tests.support.lsp import SERVE, Editor, example, failing, running_editor
from tests.support.processes import survivors


@pytest.mark.parametrize("ending", ["shutdown", "exit", "hang up", "kill"])
async def test_no_process_outlives_the_server(held_editor, ending):
    await held_editor.open(HOLD + example("quadruped.rl")).shown("held")
    children = held_editor.process.children(recursive=True)
    assert children
    if ending == "shutdown":
        await held_editor.shutdown_session()
    elif ending == "exit":
        held_editor.exit(None)
    elif ending == "hang up":
        held_editor.hang_up()
    else:
        held_editor.process.kill()
    assert (await held_editor.exit_code() == 0) == (ending == "shutdown")
    assert await asyncio.to_thread(survivors, children) == []


async def test_no_code_from_the_workspace_runs(tmp_path):
    for name in ("pygls", "lsprotocol", "lark", "oxidd", "pysat", "psutil", "asyncio"):
        (tmp_path / f"{name}.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    async with running_editor(cwd=tmp_path) as editor:
        assert failing(await editor.open(example("quadruped.rl")).checked())
    assert not (tmp_path / "ran").exists()


async def test_a_request_out_of_order_gets_the_protocols_error():
    async def error_of(asked):
        with pytest.raises(JsonRpcException) as raised:
            await asked
        return raised.value.code

    editor, start = Editor("utf-16"), types.InitializeParams(types.ClientCapabilities())
    await editor.start_io(*SERVE)
    editor.capabilities = start.capabilities  # Without them, pytest-lsp sends no request.
    early = editor.open("{")
    assert await error_of(early.lenses()) == types.ErrorCodes.ServerNotInitialized
    await editor.initialize_session(start)
    assert await early.lenses() == {}
    assert await error_of(editor.initialize_async(start)) == types.ErrorCodes.InvalidRequest
    await editor.shutdown_async(None)
    assert await error_of(early.lenses()) == types.ErrorCodes.InvalidRequest
    editor.exit(None)
    assert await editor.exit_code() == 0
    await editor.stop()
    assert early.history == []


async def test_the_server_exits_when_its_clients_process_dies():
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as client:
        async with running_editor(process_id=client.pid) as editor:
            await editor.open(example("quadruped.rl")).checked()
            children = editor.process.children(recursive=True)
            client.kill()
            assert await editor.exit_code() == 1
    assert await asyncio.to_thread(survivors, children) == []

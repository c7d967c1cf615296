import asyncio

import pytest

from tests.server.held import HOLD
from tests.support.lsp import example, failing, running_editor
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

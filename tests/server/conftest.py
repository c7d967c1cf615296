import os

import pytest
import pytest_asyncio
from pytest_lsp import client_capabilities

from tests.server.held import SERVE_HELD
from tests.support.lsp import STATUS, running_editor


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def editor():
    """Shared, since a server is slow to start. Its tests are marked to run on the session's loop."""
    async with running_editor() as editor:
        yield editor


@pytest.fixture
def gate(tmp_path):
    """Held checks go on once this file is deleted."""
    path = tmp_path / "gate"
    path.touch()
    return path


@pytest.fixture
async def held_editor(gate):
    """Its workspace is the folder that holds the gate."""
    capabilities = client_capabilities("visual-studio-code")
    capabilities.experimental = {STATUS: True}
    env = {**os.environ, "HOLD_WHILE": str(gate)}
    root = gate.parent.as_uri()
    async with running_editor(SERVE_HELD, capabilities=capabilities, env=env, root_uri=root) as editor:
        yield editor

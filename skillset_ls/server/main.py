"""Starts the language server."""

import logging
import sys
from contextlib import redirect_stdout

from skillset_ls.worker.client import Worker
from skillset_ls.worker.imports import trusted_path


def serve() -> int:
    """Serves one client on stdin and stdout. Returns 0 if the client asked to shut down, as LSP wants."""
    # Editors start servers in the workspace, which `python -m` puts on the path.
    sys.path[:] = trusted_path()
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s %(name)s: %(message)s")
    stdout = sys.stdout.buffer
    # The worker warms up while pygls is imported. A stray `print` must not reach the client.
    with Worker() as worker, redirect_stdout(sys.stderr):
        from skillset_ls.server.features import lifecycle, synchronization
        from skillset_ls.server.server import Server

        server = Server(worker)
        for feature in (lifecycle, synchronization):
            feature.register(server)
        server.start_io(sys.stdin.buffer, stdout)
    return 0 if server.was_shut_down else 1

"""Starts the language server."""

import gc
import logging
import os
import sys
from contextlib import closing
from importlib import import_module
from pkgutil import iter_modules

from skillset_ls.server.worker_pool import WorkerPool
from skillset_ls.worker.imports import trusted_path

_ALLOCATIONS_BETWEEN_COLLECTIONS = 10_000
"""More than a keystroke makes, so that its objects are gone before a collection can take them for old."""


def serve() -> int:
    """Serves one client on stdin and stdout. Returns 0 if the client asked to shut down, as LSP wants."""
    # Editors start servers in the workspace, which `python -m` puts on the path.
    sys.path[:] = trusted_path()
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s %(name)s: %(message)s")
    # The client gets a stream of its own: pygls closes it, and what a library prints must not reach it.
    stdout = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with closing(WorkerPool()) as pool:  # Its first worker warms up while pygls is imported.
        from skillset_ls.server import features
        from skillset_ls.server.server import Server

        server = Server(pool)
        for feature in iter_modules(features.__path__):
            import_module(f"{features.__name__}.{feature.name}").register(server)
        gc.freeze()  # A full collection stops every thread, and most of it would go to what was imported.
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
        server.start_io(sys.stdin.buffer, stdout)
    return 0 if server.protocol._shutdown else 1

"""The end of a session: at the client's word, or when its process dies."""

import os
import threading
import time
from contextlib import suppress

from lsprotocol import types

from skillset_ls.server.server import Server

WATCH_SECONDS = 1.0


def register(server: Server) -> None:
    @server.feature(types.SHUTDOWN)
    def shut_down(_: None) -> None:
        server.scheduler.close()
        server.workspace_check.is_active = False
        server.workspace_check.cancel()
        for document in server.documents.values():
            server.release(document)


def exit_with_client(server: Server, pid: int) -> None:
    """The end of stdin is not enough, since a process that the client started may hold the pipe open."""

    def watch() -> None:
        import psutil

        try:
            client = psutil.Process(pid)
        except (psutil.Error, ValueError, OverflowError):
            return  # In a container, the client's process cannot be seen at all.
        with suppress(psutil.NoSuchProcess):
            while client.is_running() and client.status() != psutil.STATUS_ZOMBIE:
                time.sleep(WATCH_SECONDS)
        server.scheduler.close()
        os._exit(1)  # An orderly exit would wait for the thread that reads stdin.

    threading.Thread(target=watch, name="client watch", daemon=True).start()

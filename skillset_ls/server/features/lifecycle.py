"""The end of a session."""

from lsprotocol import types

from skillset_ls.server.server import Server


def register(server: Server) -> None:
    @server.feature(types.SHUTDOWN)
    def shut_down(_: None) -> None:
        server.was_shut_down = True
        for document in server.documents.values():
            server.release(document)
        server.checks.close()

"""Follows changes that are made on disk, outside the editor's buffers."""

from lsprotocol import types
from pygls.lsp._capabilities import get_capability

from skillset_ls.server.server import Server


def register(server: Server) -> None:
    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def did_change_watched_files(params: types.DidChangeWatchedFilesParams) -> None:
        if any("/.git/" not in change.uri for change in params.changes):
            server.notice_changes()

    @server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
    def did_change_workspace_folders(_: types.DidChangeWorkspaceFoldersParams) -> None:
        server.notice_changes()


def watch_files(server: Server) -> None:
    """Watches every name: a model may read a file of any kind, and a folder that moves gives one event."""
    if get_capability(server.client_capabilities, "workspace.did_change_watched_files.dynamic_registration"):
        method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
        options = types.DidChangeWatchedFilesRegistrationOptions([types.FileSystemWatcher("**/*")])
        server.client_register_capability(
            types.RegistrationParams([types.Registration(method, method, options)])
        )

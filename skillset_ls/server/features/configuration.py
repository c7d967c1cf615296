"""Applies changes to configuration files."""

from lsprotocol import types

from skillset_ls.configuration import FILE_NAME
from skillset_ls.server.server import Server


def register(server: Server) -> None:
    @server.feature(types.INITIALIZED)
    def watch(_: types.InitializedParams) -> None:
        workspace = server.client_capabilities.workspace
        watching = workspace and workspace.did_change_watched_files
        if watching and watching.dynamic_registration:
            options = types.DidChangeWatchedFilesRegistrationOptions(
                [types.FileSystemWatcher(f"**/{FILE_NAME}")]
            )
            registration = types.Registration(FILE_NAME, types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
            server.client_register_capability(types.RegistrationParams([registration]))

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def did_change_watched_files(_: types.DidChangeWatchedFilesParams) -> None:
        reconfigure(server)


def reconfigure(server: Server) -> None:
    """Checks again each open document whose options are no longer the same."""
    for document in server.documents.values():
        options = server.settings.options_of(document)
        if document.is_open and options != document.options:
            document.options = options
            server.checks.cancel_running(document)
            server.fixes.forget(document)
            server.diagnostics.refresh(document)
            server.checks.request(document)

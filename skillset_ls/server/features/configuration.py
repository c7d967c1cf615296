"""Applies changes to the editor's settings and to files on disk."""

from collections.abc import Mapping
from functools import partial

from lsprotocol import types

from skillset_ls.configuration import FILE_NAME
from skillset_ls.registry import LANGUAGES
from skillset_ls.server.editor_settings import SECTION
from skillset_ls.server.server import Server


def register(server: Server) -> None:
    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        server.settings.initialize(params.initialization_options)

    @server.feature(types.INITIALIZED)
    def watch(_: types.InitializedParams) -> None:
        server.settings.ask(partial(_apply, server))
        workspace = server.client_capabilities.workspace
        watching = workspace and workspace.did_change_watched_files
        if watching and watching.dynamic_registration:
            names = [FILE_NAME, *(f"*{suffix}" for entry in LANGUAGES.values() for suffix in entry.suffixes)]
            options = types.DidChangeWatchedFilesRegistrationOptions(
                [types.FileSystemWatcher(f"**/{name}") for name in names]
            )
            registration = types.Registration(FILE_NAME, types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
            server.client_register_capability(types.RegistrationParams([registration]))

        changes = workspace and workspace.did_change_configuration
        if changes and changes.dynamic_registration:
            method = types.WORKSPACE_DID_CHANGE_CONFIGURATION
            registration = types.Registration(SECTION, method, {"section": SECTION})
            server.client_register_capability(types.RegistrationParams([registration]))

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def did_change_configuration(params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, Mapping) and SECTION in params.settings:
            _apply(server, params.settings[SECTION])
        else:
            server.settings.ask(partial(_apply, server))

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def did_change_watched_files(_: types.DidChangeWatchedFilesParams) -> None:
        reconfigure(server)


def _apply(server: Server, section: object) -> None:
    before = server.settings.values
    server.settings.update(section)
    now = server.settings.values
    if now.options != before.options:
        reconfigure(server)
    for document in [document for document in server.documents.values() if document.is_open]:
        checked = document.verdict.current
        if now.limits != before.limits:
            server.checks.restart(document)
            if checked and checked.is_cut_short:
                server.checks.request(document)
        if now.check != before.check and checked is None:
            server.checks.request(document)


def reconfigure(server: Server) -> None:
    """Checks again each open document whose options, or the other files that it reads, have changed."""
    for document in server.documents.values():
        options = server.project_options.options_of(document)
        if document.is_open and options != document.options:
            document.options = options
            server.invalidate(document)
    server.analyser.notice_disk_changes(server.documents.values())

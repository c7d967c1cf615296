"""The start of a session, and changes to the editor's settings."""

from collections.abc import Mapping
from functools import partial

from lsprotocol import types

from skillset_ls.server.editor_settings import SECTION
from skillset_ls.server.features.check_workspace import check_workspace_quietly
from skillset_ls.server.features.file_watching import watch_files
from skillset_ls.server.features.lifecycle import exit_with_client
from skillset_ls.server.server import Server


def register(server: Server) -> None:
    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        server.settings.initialize(params.initialization_options)
        if params.process_id:
            exit_with_client(server, params.process_id)

    @server.feature(types.INITIALIZED)
    def initialized(_: types.InitializedParams) -> None:
        server.settings.ask(partial(_apply, server))
        watch_files(server)
        server.spawn(check_at_start())
        workspace = server.client_capabilities.workspace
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

    async def check_at_start() -> None:
        if (await server.settings.known()).checks_workspace:
            await check_workspace_quietly(server)


def _apply(server: Server, section: object) -> None:
    before = server.settings.values
    server.settings.update(section)
    now = server.settings.values
    if now.options != before.options:
        server.notice_changes()
    if now.checks_workspace and not before.checks_workspace:
        server.spawn(check_workspace_quietly(server))
    for document in [document for document in server.documents.values() if document.is_open]:
        checked = document.verdict.current
        if now.limits != before.limits:
            server.checks.restart(document)
            if checked and not document.verdict.is_final:
                server.checks.request(document)
        if now.check != before.check and checked is None:
            server.checks.request(document)

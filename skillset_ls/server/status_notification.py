"""Tells the client when the status of a document's check changes."""

from collections.abc import Mapping

from pygls.lsp.server import LanguageServer

from skillset_ls.server.check_status import CheckStatus
from skillset_ls.server.document import Document

STATUS = "skillset-ls/status"
"""The notification, and the experimental capability that asks for it."""


def notify_status(client: LanguageServer, document: Document) -> None:
    """The document's snapshot must be current."""
    status = CheckStatus(document).status
    capabilities = client.client_capabilities
    last_version, last_status = document.last_status or (None, None)
    document.last_status = document.version, status
    wants_status = isinstance(capabilities.experimental, Mapping) and capabilities.experimental.get(STATUS)
    if wants_status and (document.version, status) != (last_version, last_status):
        fields = {**status._asdict(), "configurationError": document.configuration_error}
        client.protocol.notify(STATUS, {"uri": document.uri, "version": document.version, **fields})
    if document.has_lenses and status != last_status:
        refresh_lenses(client)


def refresh_lenses(client: LanguageServer) -> None:
    workspace = client.client_capabilities.workspace
    if workspace and workspace.code_lens and workspace.code_lens.refresh_support:
        client.workspace_code_lens_refresh(None)

"""Keeps the open documents in step with the editor, and decides when each is checked."""

from collections.abc import Callable

from lsprotocol import types

from skillset_ls.registry import LANGUAGES, language_of
from skillset_ls.server.document import Document, path_of
from skillset_ls.server.positions import Text
from skillset_ls.server.server import Server
from skillset_ls.server.status_notification import refresh_lenses

PAUSE_SECONDS = 0.5
"""How long typing must pause for a check, with `onType` or in a document that cannot be saved."""
RELOAD_SECONDS = 0.1
"""How long after an edit the text is compared with its file."""


def register(server: Server) -> None:
    handlers: dict[str, Callable[..., None]] = {
        types.TEXT_DOCUMENT_DID_OPEN: did_open,
        types.TEXT_DOCUMENT_DID_CHANGE: did_change,
        types.TEXT_DOCUMENT_DID_SAVE: did_save,
        types.TEXT_DOCUMENT_DID_CLOSE: did_close,
    }
    for method, handler in handlers.items():
        # pygls's own handlers keep a second copy of the text, and leak a future for each notification.
        server.protocol.fm.builtin_features.pop(method, None)
        server.feature(method)(handler)


def did_open(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    _close(server, item.uri)
    language = LANGUAGES.get(item.language_id) or language_of(path_of(item.uri))
    if language is None:
        known = ", ".join(f"'{name}' ({', '.join(entry.all_suffixes)})" for name, entry in LANGUAGES.items())
        message = f"Ignoring {item.uri}: its language and its suffix are none of {known}."
        server.window_log_message(types.LogMessageParams(types.MessageType.Warning, message))
        return
    text = Text(item.text, server.sources.encoding)
    _admit(server, Document(item.uri, language, item.version, text))


def _admit(server: Server, document: Document) -> None:
    if document.language.refusal_of(path_of(document.uri), document.text.value):
        server.unrecognised[document.uri] = document
        return
    server.documents[document.uri] = document
    server.project_options.apply_to(document)
    server.scheduler.focus(document)
    server.diagnostics.refresh(document)
    server.checks.request(document)


def did_change(server: Server, params: types.DidChangeTextDocumentParams) -> None:
    uri = params.text_document.uri
    document = server.documents.get(uri) or server.unrecognised.pop(uri, None)
    if document is None:
        return
    before = document.text
    for change in params.content_changes:
        document.apply(change)
    document.version = params.text_document.version
    if uri not in server.documents:
        _admit(server, document)
        return
    server.diagnostics.refresh(document)
    if document.text is before:
        return
    document.is_deleted = False
    server.scheduler.focus(document)
    server.fixes.note_edit(document)
    text = document.text.value
    if document.verdict.withdraw_fixed(text) or document.verdict.undoes_fix(text):
        server.checks.request(document)  # A fix can uncover findings, so its text is no all-clear yet.
    elif not document.can_be_saved or server.settings.values.check == "onType":
        server.checks.request_after(PAUSE_SECONDS, document, lambda: True)
    else:  # After a reload or an undo, the text is saved already, and no save will come.
        server.checks.request_after(RELOAD_SECONDS, document, lambda: document.equals_file(in_ascii=True))


def did_save(server: Server, params: types.DidSaveTextDocumentParams) -> None:
    server.notice_changes()
    if document := server.documents.get(params.text_document.uri):
        server.scheduler.focus(document)
        server.checks.request(document)


def did_close(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    _close(server, params.text_document.uri)


def _close(server: Server, uri: str) -> None:
    server.unrecognised.pop(uri, None)
    if document := server.documents.pop(uri, None):
        server.release(document)
        server.diagnostics.clear(document)
        server.workspace_check.note_closed(document)
        if document.has_lenses_elsewhere:
            refresh_lenses(server)

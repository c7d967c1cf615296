"""Drives the real server over stdio, as an editor does. Every wait is for a message, never for a time."""

import asyncio
import itertools
import re
import sys
from bisect import bisect_right
from contextlib import asynccontextmanager

import psutil
from async_timeout import timeout
from lsprotocol import types
from pygls.protocol import default_converter
from pytest_lsp import LanguageClient, client_capabilities
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES, register_lsp_features

from tests.support.shared import EXAMPLES, ROOT

SERVE = (sys.executable, "-m", "skillset_ls", "serve")
PATIENCE = 25
STATUS = "skillset-ls/status"


def example(name):
    return (EXAMPLES / name).read_text(encoding="utf-8")


def _converter():
    """lsprotocol mistakes a code action that has a command for a bare command."""
    converter = default_converter()
    converter.register_structure_hook(
        types.Command | types.CodeAction, lambda value, _: converter.structure(value, types.CodeAction)
    )
    return converter


class Editor(LanguageClient):
    def __init__(self, encoding):
        super().__init__(converter_factory=_converter)
        self.encoding = encoding
        self.published = []
        self.registrations = []
        self.statuses = []
        self.lens_refreshes = []
        self.progress_values = []
        self.edits = []
        self.questions = []
        self._news = asyncio.Event()
        self._numbers = itertools.count()

        def keeping(messages):
            def keep(params):
                messages.append(params)
                self._news.set()

            return keep

        def apply_edit(params):
            keeping(self.edits)(params)
            return types.ApplyWorkspaceEditResult(applied=True)

        def answer(params):
            keeping(self.questions)(params)
            return params.actions[-1]

        kept = {
            types.WORKSPACE_APPLY_EDIT: apply_edit,
            types.WINDOW_SHOW_MESSAGE_REQUEST: answer,
            types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS: keeping(self.published),
            types.WINDOW_LOG_MESSAGE: keeping(self.log_messages),
            types.WINDOW_SHOW_MESSAGE: keeping(self.messages),
            types.CLIENT_REGISTER_CAPABILITY: keeping(self.registrations),
            types.WORKSPACE_CODE_LENS_REFRESH: keeping(self.lens_refreshes),
            types.PROGRESS: keeping(self.progress_values),
            STATUS: keeping(self.statuses),
        }
        register_lsp_features(self, DEFAULT_CLIENT_FEATURES | kept)

    @property
    def process(self):
        return psutil.Process(self._server.pid)

    async def exit_code(self):
        return await asyncio.wait_for(self._server.wait(), PATIENCE)

    def hang_up(self):
        self._server.stdin.close()

    async def until(self, condition):
        """Returns the condition's first true value."""
        async with timeout(PATIENCE):
            while not (value := condition()):
                self._news.clear()
                await self._news.wait()
        return value

    def configure(self, **settings):
        params = types.DidChangeConfigurationParams({"skillset-ls": settings})
        self.workspace_did_change_configuration(params)

    async def execute(self, command, *arguments, token=None):
        params = types.ExecuteCommandParams(command, list(arguments), work_done_token=token)
        await asyncio.wait_for(self.workspace_execute_command_async(params), PATIENCE)

    def tell_of(self, path, change=types.FileChangeType.Changed):
        event = types.FileEvent(path.as_uri(), change)
        self.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))

    def latest(self, path):
        """The diagnostics that were last published for a file, or None."""
        return next((list(p.diagnostics) for p in reversed(self.published) if p.uri == path.as_uri()), None)

    def open(self, text, uri=None, language="skillset"):
        uri = uri or f"file:///robot/{next(self._numbers)}.rl"
        item = types.TextDocumentItem(uri, language, 1, text)
        buffer = Buffer(self, uri, text)
        self.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return buffer


class Buffer:
    """The editor's side of a document. It works out positions on its own, the slow and plain way."""

    def __init__(self, editor, uri, text):
        self.editor, self.uri, self.text, self.version = editor, uri, text, 1
        self.id = types.TextDocumentIdentifier(uri)
        self._first_publication = len(editor.published)
        self._unread_log = len(editor.log_messages)

    def position(self, offset):
        return plain_position(self.text, offset, self.editor.encoding)

    def text_at(self, range_):
        return self.text[self.offset(range_.start) : self.offset(range_.end)]

    def offset(self, position):
        # The last of two, which is never between a CR and its LF.
        return bisect_right(range(len(self.text) + 1), position, key=self.position) - 1

    def edit(self, start, end, new_text):
        range_ = types.Range(self.position(start), self.position(end))
        self.text = self.text[:start] + new_text + self.text[end:]
        self._send(types.TextDocumentContentChangePartial(range=range_, text=new_text))

    def replace(self, old, new):
        start = self.text.index(old)
        self.edit(start, start + len(old), new)

    def rewrite(self, text):
        self.text = text
        self._send(types.TextDocumentContentChangeWholeDocument(text))

    async def menu(self, range_, only=None):
        params = types.CodeActionParams(self.id, range_, types.CodeActionContext([], only))
        return list(await asyncio.wait_for(self.editor.text_document_code_action_async(params), PATIENCE))

    async def actions(self, range_, only=None):
        """The menu once the worker has verified every fix, of which no message tells."""
        async with timeout(PATIENCE):
            while True:
                menu = await self.menu(range_, only)
                if not any(action.title.startswith("Verifying") for action in menu):
                    return menu

    async def action(self, range_, start):
        return next(action for action in await self.actions(range_) if action.title.startswith(start))

    async def hover(self, at):
        """The text of the hover at an offset, or where `|` stands in an excerpt."""
        offset = at if isinstance(at, int) else self.text.index(at.replace("|", "")) + at.index("|")
        params = types.HoverParams(self.id, self.position(offset))
        hover = await asyncio.wait_for(self.editor.text_document_hover_async(params), PATIENCE)
        return hover and hover.contents.value

    async def full_hover(self, at):
        """Once the worker has found its facts, of which no message tells."""
        async with timeout(PATIENCE):
            while "being worked out" in (text := await self.hover(at)):
                await asyncio.sleep(0.02)
        return text

    async def lenses(self):
        """Each title, by the name that it stands over."""
        asked = self.editor.text_document_code_lens_async(types.CodeLensParams(self.id))
        return {self.text_at(x.range): x.command.title for x in await asyncio.wait_for(asked, PATIENCE)}

    async def command(self, name):
        await self.editor.execute(f"skillset-ls.{name}", self.uri)

    @property
    def check_count(self):
        """How many checks the worker has begun."""
        return sum(line.message.startswith(f"Checking {self.uri} ") for line in self.editor.log_messages)

    def apply(self, action):
        """One change for each edit, the last first."""
        if action.edit.document_changes:
            (change,) = action.edit.document_changes
            assert (change.text_document.uri, change.text_document.version) == (self.uri, self.version)
            edits = change.edits
        else:
            edits = action.edit.changes[self.uri]
        for edit in sorted(edits, key=lambda edit: edit.range.start)[::-1]:
            self.edit(self.offset(edit.range.start), self.offset(edit.range.end), edit.new_text)

    def save(self):
        self.editor.text_document_did_save(types.DidSaveTextDocumentParams(self.id))

    def close(self):
        self.editor.text_document_did_close(types.DidCloseTextDocumentParams(self.id))

    @property
    def history(self):
        """Every publication for this document so far."""
        return [p for p in self.editor.published[self._first_publication :] if p.uri == self.uri]

    async def shown(self, code=None):
        """The diagnostics of the current version, once there are any, or once one of them has `code`."""

        def latest():
            current = [p for p in self.history[-1:] if p.version == self.version]
            return [p for p in current if code is None or code in codes(p.diagnostics)]

        return list((await self.editor.until(latest))[0].diagnostics)

    async def logged(self, start):
        """Waits for a log line that no earlier call has read."""

        def find():
            lines = list(enumerate(self.editor.log_messages, 1))[self._unread_log :]
            return next((number for number, line in lines if line.message.startswith(start)), None)

        self._unread_log = await self.editor.until(find)

    async def checked(self):
        """The diagnostics after the next full check of the current version."""
        await self.logged(f"Checked {self.uri} (version {self.version})")
        return await self.shown()

    def _send(self, change):
        self.version += 1
        identifier = types.VersionedTextDocumentIdentifier(version=self.version, uri=self.uri)
        self.editor.text_document_did_change(types.DidChangeTextDocumentParams(identifier, [change]))


def plain_position(text, offset, encoding):
    lines = re.split(r"\r\n|\r|\n", text[:offset])
    codec, unit = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}[encoding]
    return types.Position(len(lines) - 1, len(lines[-1].encode(codec)) // unit)


def codes(diagnostics):
    return [diagnostic.code for diagnostic in diagnostics]


def failing(diagnostics):
    """The errors and warnings."""
    return [d for d in diagnostics if d.severity <= types.DiagnosticSeverity.Warning]


@asynccontextmanager
async def running_editor(
    command=SERVE,
    *,
    encoding="utf-16",
    capabilities=None,
    cwd=ROOT,
    env=None,
    options=None,
    settings=None,
    **more,
):
    """`options` are the initialization options, and `settings` what the editor answers when asked.

    `more` are further fields of the request to initialize.
    """
    capabilities = capabilities or client_capabilities("visual-studio-code")
    capabilities.general = types.GeneralClientCapabilities(position_encodings=[encoding])
    editor = Editor(encoding)
    if settings:
        editor.set_configuration(settings, section="skillset-ls")
    await editor.start_io(*command, cwd=cwd, env=env)
    try:
        params = types.InitializeParams(capabilities, initialization_options=options, **more)
        editor.initialize_result = await editor.initialize_session(params)
        yield editor
        if editor._server.returncode is None:
            await asyncio.wait_for(editor.shutdown_session(), PATIENCE)
            assert await editor.exit_code() == 0
    finally:
        if editor._server.returncode is None:
            editor._server.kill()
        await editor.stop()

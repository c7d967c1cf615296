"""The state that all features share."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine
from importlib.metadata import PackageNotFoundError, version

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from skillset_ls.server.analyser import Analyser
from skillset_ls.server.checks import Checks
from skillset_ls.server.diagnostics import Diagnostics
from skillset_ls.server.document import Document
from skillset_ls.server.editor_settings import EditorSettings
from skillset_ls.server.facts import FactFetcher
from skillset_ls.server.fixes import Fixes
from skillset_ls.server.project_options import ProjectOptions
from skillset_ls.server.protocol import OrderedProtocol
from skillset_ls.server.scheduler import Scheduler
from skillset_ls.server.sources import Sources
from skillset_ls.server.worker_pool import WorkerPool
from skillset_ls.server.workspace_check import WorkspaceCheck

Command = Callable[[types.ExecuteCommandParams], Awaitable[None]]


class Server(LanguageServer):
    def __init__(self, pool: WorkerPool) -> None:
        super().__init__("skillset-ls", _version(), protocol_cls=OrderedProtocol)
        self.documents: dict[str, Document] = {}
        """The open documents in a known language, by URI. pygls's `workspace` holds none."""
        self.unrecognised: dict[str, Document] = {}
        """Open documents that only share a suffix with a language. An edit may yet bring one into it."""
        self.sources = Sources(self, self.documents)
        self.analyser = Analyser()
        self.diagnostics = Diagnostics(self, self.analyser, self.sources)
        self.settings = settings = EditorSettings(self)
        self.project_options = ProjectOptions(self, settings)
        self.scheduler = scheduler = Scheduler(pool)
        self.fixes = Fixes(scheduler, settings)
        self.facts = FactFetcher(scheduler, settings)
        self.checks = Checks(
            self, scheduler, self.analyser, self.diagnostics, self.fixes, self.facts, settings
        )
        self.workspace_check = WorkspaceCheck(self)
        self.commands: dict[str, Command] = {}
        self.on_progress_cancel: dict[types.ProgressToken, Callable[[], object]] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self.analyser.on_outdated.append(self.invalidate)

    def add_command(self, name: str, handler: Command) -> None:
        """Unlike a command of pygls, the handler is given the whole request, with its progress token."""
        self.commands[name] = self.protocol.fm.commands[name] = handler

    def spawn(self, work: Coroutine[None, None, None]) -> asyncio.Task[None]:
        """Runs it in the background. The event loop alone would not keep its task alive."""
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    def notice_changes(self) -> None:
        """Checks again each file whose options, or the other files that it reads, have changed."""
        for document in self.documents.values():
            if document.is_open and self.project_options.apply_to(document):
                self.invalidate(document)
            has_file = document.file_exists()
            if has_file != document.has_file:
                document.has_file, document.is_deleted = has_file, not has_file
                if document.is_deleted:
                    self.checks.cancel(document)
                else:
                    self.checks.request(document)
                self.diagnostics.publish(document)
        self.analyser.notice_disk_changes(self.documents.values())
        self.workspace_check.rescan_soon()

    def invalidate(self, document: Document) -> None:
        """Starts anew, since the document's options or a file that it reads have changed."""
        document.verdict.current = None
        self.fixes.forget(document)
        self.diagnostics.refresh(document)
        self.checks.request(document)

    def release(self, document: Document) -> None:
        """Ends all work on the document."""
        document.is_open = False
        self.checks.cancel(document)
        self.fixes.forget(document)
        self.facts.forget(document)


def _version() -> str:
    """Not the package's `__version__`: importing that ties this layer to the API beside it."""
    try:
        return version("skillset-ls")
    except PackageNotFoundError:
        return "unknown"

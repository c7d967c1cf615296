"""The state that all features share."""

from importlib.metadata import PackageNotFoundError, version

from pygls.lsp.server import LanguageServer

from skillset_ls.server.analyser import Analyser
from skillset_ls.server.checks import Checks
from skillset_ls.server.diagnostics import Diagnostics
from skillset_ls.server.document import Document
from skillset_ls.server.editor_settings import EditorSettings
from skillset_ls.server.facts import FactFetcher
from skillset_ls.server.fixes import Fixes
from skillset_ls.server.project_options import ProjectOptions
from skillset_ls.server.scheduler import Scheduler
from skillset_ls.server.sources import Sources
from skillset_ls.worker.client import Worker


class Server(LanguageServer):
    def __init__(self, worker: Worker) -> None:
        super().__init__("skillset-ls", _version())
        self.documents: dict[str, Document] = {}
        """The open documents in a known language, by URI. pygls's `workspace` holds none."""
        self.unrecognised: dict[str, Document] = {}
        """Open documents that only share a suffix with a language. An edit may yet bring one into it."""
        self.sources = Sources(self, self.documents)
        self.analyser = Analyser()
        self.diagnostics = Diagnostics(self, self.analyser, self.sources)
        self.settings = settings = EditorSettings(self)
        self.project_options = ProjectOptions(self, settings)
        scheduler = Scheduler()
        self.fixes = Fixes(worker, scheduler, settings)
        self.facts = FactFetcher(worker, scheduler, settings)
        self.checks = Checks(
            self, worker, scheduler, self.analyser, self.diagnostics, self.fixes, self.facts, settings
        )
        self.was_shut_down = False
        self.analyser.on_outdated.append(self.invalidate)

    def invalidate(self, document: Document) -> None:
        """Starts anew, since the document's options or a file that it reads have changed."""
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

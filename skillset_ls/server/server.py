"""The state that all features share."""

from importlib.metadata import PackageNotFoundError, version

from pygls.lsp.server import LanguageServer

from skillset_ls.server.analyser import QuickAnalyser
from skillset_ls.server.checks import Checks
from skillset_ls.server.diagnostics import Diagnostics
from skillset_ls.server.document import Document
from skillset_ls.server.editor_settings import Preferences
from skillset_ls.server.facts import FactFinder
from skillset_ls.server.fixes import Fixes
from skillset_ls.server.project_options import Settings
from skillset_ls.server.scheduler import Scheduler
from skillset_ls.worker.client import Worker


class Server(LanguageServer):
    def __init__(self, worker: Worker) -> None:
        super().__init__("skillset-ls", _version())
        self.documents: dict[str, Document] = {}
        """The open documents in a known language, by URI. pygls's `workspace` holds none."""
        self.foreign: dict[str, Document] = {}
        """Those that only share a suffix with a language. An edit may yet bring one into it."""
        self.analyser = QuickAnalyser()
        self.diagnostics = Diagnostics(self, self.analyser)
        self.preferences = preferences = Preferences(self)
        self.settings = Settings(self, preferences)
        turns = Scheduler()
        self.fixes = Fixes(worker, turns, preferences)
        self.facts = FactFinder(worker, turns, preferences)
        self.checks = Checks(
            self, worker, turns, self.analyser, self.diagnostics, self.fixes, self.facts, preferences
        )
        self.was_shut_down = False
        self.analyser.on_outdated.append(self.start_over)

    def start_over(self, document: Document) -> None:
        """Something besides its text has changed, so nothing that is known of it holds."""
        self.fixes.forget(document)
        self.diagnostics.refresh(document)
        self.checks.request(document)

    def let_go_of(self, document: Document) -> None:
        """Ends all work on it."""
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

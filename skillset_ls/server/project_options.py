"""Finds the options of each document in its project's configuration file."""

from dataclasses import replace
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from skillset_ls.configuration import ConfigurationError, nearest_configuration, read_configuration
from skillset_ls.diagnostics.options import DEFAULT_OPTIONS, Options
from skillset_ls.server.document import Document
from skillset_ls.server.editor_settings import EditorSettings

DEFAULTS_APPLY = " The defaults apply until it is mended."


class ProjectOptions:
    def __init__(self, client: LanguageServer, settings: EditorSettings) -> None:
        self._settings = settings
        self._client = client
        self._complaints: dict[Path, str] = {}

    def apply_to(self, document: Document) -> bool:
        """Reads its configuration anew, and says whether that changed anything."""
        options, error = self._options_in(document.path.parent if document.path else self._root())
        options = replace(options, path=document.path).overridden_by(self._settings.values.options)
        if (options, error) == (document.options, document.configuration_error):
            return False
        document.options, document.configuration_error = options, error
        return True

    def _options_in(self, folder: Path | None) -> tuple[Options, str | None]:
        """A broken configuration gives the defaults and its error, which is shown as a message once."""
        path = nearest_configuration(folder) if folder else None
        if path is None:
            return DEFAULT_OPTIONS, None
        try:
            options = read_configuration(path)
        except ConfigurationError as error:
            message = f"{error}{DEFAULTS_APPLY}"
            if self._complaints.get(path) != message:
                self._complaints[path] = message
                self._client.window_show_message(types.ShowMessageParams(types.MessageType.Error, message))
            return DEFAULT_OPTIONS, message
        self._complaints.pop(path, None)
        return options, None

    def _root(self) -> Path | None:
        """A document with no file counts as lying in the workspace's root."""
        root = self._client.workspace.root_path
        return Path(root) if root else None

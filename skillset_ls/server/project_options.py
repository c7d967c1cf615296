"""Finds the options of each document in its project's configuration file."""

from dataclasses import replace
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from skillset_ls.configuration import ConfigurationError, nearest_configuration, read_configuration
from skillset_ls.diagnostics.options import DEFAULT_OPTIONS, Options
from skillset_ls.server.document import Document
from skillset_ls.server.editor_settings import EditorSettings


class ProjectOptions:
    def __init__(self, client: LanguageServer, settings: EditorSettings) -> None:
        self._settings = settings
        self._client = client
        self._complaints: dict[Path, str] = {}

    def options_of(self, document: Document) -> Options:
        """The configuration is read anew each time. A broken one gives the defaults, and one message."""
        file = document.path
        options = self._options_in(file.parent if file else self._root())
        return replace(options, path=file).overridden_by(self._settings.values.options)

    def _options_in(self, folder: Path | None) -> Options:
        path = nearest_configuration(folder) if folder else None
        if path is None:
            return DEFAULT_OPTIONS
        try:
            options = read_configuration(path)
        except ConfigurationError as error:
            message = f"{error} The defaults apply until it is mended."
            if self._complaints.get(path) != message:
                self._complaints[path] = message
                self._client.window_show_message(types.ShowMessageParams(types.MessageType.Error, message))
            return DEFAULT_OPTIONS
        self._complaints.pop(path, None)
        return options

    def _root(self) -> Path | None:
        """A document with no file counts as lying in the workspace's root."""
        root = self._client.workspace.root_path
        return Path(root) if root else None

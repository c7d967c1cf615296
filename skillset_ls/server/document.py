"""An open document."""

import asyncio
import os
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

from lsprotocol import types
from pygls.uris import to_fs_path

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.options import DEFAULT_OPTIONS
from skillset_ls.diagnostics.rules import Severity
from skillset_ls.language.declaration import Language
from skillset_ls.server.edits import minimal_edit
from skillset_ls.server.positions import Text, lines_of
from skillset_ls.server.snapshot import Snapshot, unchecked
from skillset_ls.server.verdict import Verdict
from skillset_ls.text.decoding import InputError, read_source
from skillset_ls.text.files import real_name
from skillset_ls.text.spans import Edit, Span


class Document:
    """Used on the event loop only. Other threads get its immutable parts."""

    def __init__(self, uri: str, language: Language, version: int, text: Text) -> None:
        self.uri = uri
        self.path = file_of(uri)
        self.real_name = real_name(self.path) if self.path else None
        """With links resolved, since one file can have several URIs."""
        self.language = language
        self.version = version
        self.text = text
        self.options = DEFAULT_OPTIONS
        self.generation = 0
        """How often the other files that it reads have changed."""
        self.configuration_error: str | None = None
        """Why its project's configuration cannot be used, so that the defaults apply."""
        self.is_open = True
        self.has_file = self.file_exists()
        self.is_deleted = False
        """Its file is gone, though the editor has not closed it yet. It shows no findings then."""
        self.verdict = Verdict()
        self.snapshot: Snapshot | None = None
        """It may be behind the text. `Analyser.current` gives one that is not."""
        self.analysing = asyncio.Lock()
        self.last_status: tuple[int, object] | None = None
        self.is_being_checked = False
        self.has_lenses = False
        """Whether the client has asked for its lenses, and so has any to refresh."""
        self.has_lenses_elsewhere = False
        """Some stand in a file that it includes, and must go when it is closed."""

    @property
    def name(self) -> str:
        return path_of(self.uri).name or "Untitled"

    @property
    def can_be_saved(self) -> bool:
        """Neovim's name for a buffer with no file is `file://`."""
        return not self.uri.startswith("untitled:") and self.uri != "file://"

    @property
    def findings(self) -> list[Finding]:
        """Its quick findings, with what its last check added to them."""
        findings = self.verdict.merged_with(self.snapshot.findings if self.snapshot else ())
        error = self.configuration_error
        return [unchecked(error, Severity.WARNING), *findings] if error else findings

    @property
    def is_analysed(self) -> bool:
        return self.snapshot is not None and self.is_described_by(self.snapshot)

    def file_exists(self) -> bool:
        return self.path is not None and os.path.lexists(self.path)

    def equals_file(self, *, in_ascii: bool = False) -> bool:
        """Whether its text is that on disk. Editors change line ends as they read, so those do not count.

        `in_ascii` also allows for an editor that took the file to have another encoding.
        """
        try:
            texts = [self.text.value, read_source(self.path).text] if self.path else []
        except InputError:
            return False
        if in_ascii:
            texts = [text.encode("ascii", "ignore").decode() for text in texts]
        return bool(texts) and lines_of(texts[0]) == lines_of(texts[1])

    def is_described_by(self, snapshot: Snapshot) -> bool:
        return (
            snapshot.text is self.text
            and snapshot.options is self.options
            and snapshot.generation == self.generation
        )

    def apply(self, change: types.TextDocumentContentChangeEvent) -> None:
        """`text` stays the same object if the change leaves its value as it is."""
        if isinstance(change, types.TextDocumentContentChangePartial):
            span = self.text.span(change.range)
        else:
            span = Span(0, len(self.text.value))
        edit = minimal_edit(self.text.value, Edit(span, change.text))
        if edit.new_text or edit.span.start < edit.span.end:
            self.text = self.text.edited(edit)
            self.verdict.follow(edit)


def file_of(uri: str) -> Path | None:
    path = to_fs_path(uri) if uri.startswith("file:") and uri != "file://" else None
    return Path(path) if path and "\0" not in path else None


def path_of(uri: str) -> PurePosixPath:
    """For its name and suffix only, since the URI may not be that of a file."""
    return PurePosixPath(unquote(urlsplit(uri).path))

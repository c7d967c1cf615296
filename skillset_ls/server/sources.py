"""Turns a span of any file into the protocol's URI and range, allowing for unsaved changes to that file."""

from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types
from pygls.lsp._capabilities import get_capability
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path

from skillset_ls.server.document import Document, file_of
from skillset_ls.server.positions import Text, lines_of
from skillset_ls.text.files import real_name
from skillset_ls.text.spans import Edit, SourceFile, Span


class _Hunk(NamedTuple):
    old: range
    new: range


class Source(NamedTuple):
    """One version of a file."""

    uri: str
    version: int | None
    """None for a file that is not open."""
    text: Text
    """The text in which its spans count."""
    unsaved: tuple[_Hunk, ...] = ()
    """The lines in which the editor's buffer differs from `text`."""

    def range(self, span: Span) -> types.Range:
        """In the editor's buffer. A span on lines with unsaved changes gets all of those lines."""
        range_ = self.text.range(span)
        return types.Range(self._moved(range_.start, False), self._moved(range_.end, True))

    def is_edited_at(self, span: Span) -> bool:
        return any(self.text.position(span.start).line in hunk.old for hunk in self.unsaved)

    def _moved(self, position: types.Position, is_end: bool) -> types.Position:
        for old, new in reversed(self.unsaved):
            if position.line >= old.stop:
                return types.Position(position.line - old.stop + new.stop, position.character)
            if position.line in old:
                return types.Position(new.stop if is_end else new.start, 0)
        return position


class UnsavedChanges(Exception):
    """Edits do not fit a file, since its buffer is not the text that they were made for."""

    def __init__(self, path: Path) -> None:
        super().__init__(f"{path.name} has unsaved changes. Save it first.")


class Sources:
    def __init__(self, client: LanguageServer, documents: Mapping[str, Document]) -> None:
        self._client = client
        self._documents = documents

    @property
    def encoding(self) -> str:
        return self._client.workspace.position_encoding or types.PositionEncodingKind.Utf16

    @property
    def roots(self) -> list[Path]:
        """The workspace's folders."""
        workspace = self._client.workspace
        uris = [folder.uri for folder in workspace.folders.values()] or [workspace.root_uri]
        return [path for uri in uris if uri and (path := file_of(uri))]

    def open_document(self, name: str) -> Document | None:
        """Finds it by the real name of its file."""
        return next((document for document in self._documents.values() if document.real_name == name), None)

    def of_file(self, file: SourceFile) -> Source:
        text = _text(file.text, self.encoding)
        if document := self.open_document(real_name(file.path)):
            return Source(document.uri, document.version, text, _hunks(file.text, document.text.value))
        return Source(from_fs_path(str(file.path)) or file.path.as_uri(), None, text)

    def of(self, own: Source, span: Span) -> Source:
        """`own` is the document whose analysis gave the span."""
        return self.of_file(span.file) if span.file else own

    def location(self, own: Source, span: Span) -> types.Location:
        source = self.of(own, span)
        return types.Location(source.uri, source.range(span))

    def workspace_edit(self, own: Source, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        """Raises `UnsavedChanges`."""
        changes: dict[tuple[str, int | None], list[types.TextEdit]] = {}
        created: dict[str, types.CreateFile] = {}
        for span, new_text in edits:
            source = self.of(own, span)
            if span.file and source.unsaved:
                raise UnsavedChanges(span.file.path)
            edit = types.TextEdit(source.range(span), new_text)
            changes.setdefault((source.uri, source.version), []).append(edit)
            if span.file and span.file.is_new and self._can_create_files:
                options = types.CreateFileOptions(ignore_if_exists=True)
                created[source.uri] = types.CreateFile(source.uri, options=options)
        if not get_capability(self._client.client_capabilities, "workspace.workspace_edit.document_changes"):
            return types.WorkspaceEdit(changes={uri: each for (uri, _), each in changes.items()})
        edited = [
            types.TextDocumentEdit(
                types.OptionalVersionedTextDocumentIdentifier(uri=uri, version=version), each
            )
            for (uri, version), each in changes.items()
        ]
        return types.WorkspaceEdit(document_changes=[*created.values(), *edited])

    @property
    def _can_create_files(self) -> bool:
        """Any other client is left to open an empty buffer for the edit."""
        capability = "workspace.workspace_edit.resource_operations"
        operations = get_capability(self._client.client_capabilities, capability) or ()
        return types.ResourceOperationKind.Create in operations


def source_of(document: Document) -> Source:
    return Source(document.uri, document.version, document.text)


_text = lru_cache(maxsize=32)(Text)


@lru_cache(maxsize=8)
def _hunks(old_text: str, new_text: str) -> tuple[_Hunk, ...]:
    """Line ends are not compared, since editors change them as they read."""
    old, new = lines_of(old_text), lines_of(new_text)
    changes = SequenceMatcher(None, old, new).get_opcodes() if old != new else ()
    return tuple(_Hunk(range(a, b), range(c, d)) for tag, a, b, c, d in changes if tag != "equal")

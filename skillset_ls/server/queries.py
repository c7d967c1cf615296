"""What the navigation features share: the version that a request is about, and the files that it leads to."""

import asyncio
import logging
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcException
from pygls.uris import from_fs_path, to_fs_path

from skillset_ls.diagnostics.options import Options
from skillset_ls.language.navigation import Navigation
from skillset_ls.registry import language_of
from skillset_ls.server.document import Document
from skillset_ls.server.edits import minimal_edit, span_after
from skillset_ls.server.positions import Text
from skillset_ls.server.server import Server
from skillset_ls.text.decoding import InputError, read_source
from skillset_ls.text.spans import Edit, Span

Answer = TypeVar("Answer")

_LINE_END = re.compile(r"\r\n?|\n")


class RequestFailed(JsonRpcException):
    """The editor shows its message."""

    CODE = types.LSPErrorCodes.RequestFailed.value


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """pygls logs a traceback for each error response, and these two are ordinary answers."""
    return not (record.exc_info and isinstance(record.exc_info[1], RequestFailed | JsonRpcContentModified))


logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_worth_logging)


class Source(NamedTuple):
    uri: str
    version: int | None
    """None for a file that is not open."""
    text: Text
    unsaved: Edit | None = None
    """What leads to `text` from the saved file, in which a language counts the spans of another file."""

    def range(self, span: Span) -> types.Range:
        """Within the stretch that has unsaved changes, the range is all of that stretch."""
        return self.text.range(span_after(span, self.unsaved) if self.unsaved else span)


class Target(NamedTuple):
    source: Source
    navigation: Navigation

    async def ask(self, question: Callable[[Navigation], Answer]) -> Answer:
        return await asyncio.to_thread(question, self.navigation)

    async def ask_at(self, position: types.Position, question: Callable[[Navigation, int], Answer]) -> Answer:
        return await asyncio.to_thread(question, self.navigation, self.source.text.offset(position))


async def open_target(server: Server, uri: str) -> Target | None:
    """The document as it was when the request came. The request fails if an edit overtakes it."""
    document = server.documents.get(uri)
    if document is None:
        return None
    source = Source(uri, document.version, document.text)
    snapshot = await server.analyser.current(document)
    if snapshot.text is not source.text:
        raise JsonRpcContentModified
    return Target(source, snapshot.analysis.navigation) if snapshot.analysis else None


def saved_target(path: Path, encoding: str) -> Target | None:
    """None if the file is in no known language, or cannot be read. It blocks."""
    language = language_of(path)
    if language is None or (source := _saved(path, encoding)) is None:
        return None
    return Target(source, language.analyse(source.text.value, None, Options(path=path)).navigation)


async def sources_of(server: Server, own: Source, spans: Iterable[Span]) -> dict[Path | None, Source]:
    """By the spans' paths. A file that cannot be read is left out."""
    sources: dict[Path | None, Source] = {None: own}
    for path in {span.path for span in spans if span.path}:
        real = path.resolve()
        document = next((each for each in server.documents.values() if file_of(each.uri) == real), None)
        if saved := await asyncio.to_thread(_saved, path, encoding_of(server)):
            sources[path] = _as_open(document, saved.text) if document else saved
    return sources


def _as_open(document: Document, saved: Text) -> Source:
    text = document.text.value
    if _LINE_END.split(text) == _LINE_END.split(saved.value):  # Editors change line ends as they read.
        return Source(document.uri, document.version, saved)
    unsaved = minimal_edit(saved.value, Edit(Span(0, len(saved.value)), text))
    return Source(document.uri, document.version, document.text, unsaved)


async def located(server: Server, own: Source, spans: Iterable[Span]) -> list[types.Location]:
    wanted = list(spans)
    sources = await sources_of(server, own, wanted)
    return [
        types.Location(source.uri, source.range(span))
        for span in wanted
        if (source := sources.get(span.path))
    ]


def file_of(uri: str) -> Path | None:
    """With links resolved, since one file can have several URIs."""
    path = to_fs_path(uri) if uri.startswith("file:") else None
    return Path(path).resolve() if path and "\0" not in path else None


def encoding_of(server: Server) -> str:
    return server.workspace.position_encoding or types.PositionEncodingKind.Utf16


def _saved(path: Path, encoding: str) -> Source | None:
    try:
        return Source(from_fs_path(str(path)) or path.as_uri(), None, Text(read_source(path).text, encoding))
    except InputError:
        return None

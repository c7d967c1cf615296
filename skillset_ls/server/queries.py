"""Finds the version of a file that a navigation request is about."""

import asyncio
import logging
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcException
from pygls.uris import from_fs_path

from skillset_ls.diagnostics.options import Options
from skillset_ls.language.navigation import Navigation
from skillset_ls.registry import language_of
from skillset_ls.server.positions import Text
from skillset_ls.server.server import Server
from skillset_ls.server.sources import Source, source_of
from skillset_ls.text.decoding import InputError, read_source

Answer = TypeVar("Answer")


class RequestFailed(JsonRpcException):
    """The editor shows its message."""

    CODE = types.LSPErrorCodes.RequestFailed.value


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """pygls logs a traceback for each error response, and these two are ordinary answers."""
    return not (record.exc_info and isinstance(record.exc_info[1], RequestFailed | JsonRpcContentModified))


logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_worth_logging)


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
    source = source_of(document)
    snapshot = await server.analyser.current(document)
    if snapshot.text is not source.text:
        raise JsonRpcContentModified
    return Target(source, snapshot.analysis.navigation) if snapshot.analysis else None


def saved_target(path: Path, encoding: str) -> Target | None:
    """None if the file is in no known language, or cannot be read. It blocks."""
    if (language := language_of(path)) is None:
        return None
    try:
        text = read_source(path).text
    except InputError:
        return None
    source = Source(from_fs_path(str(path)) or path.as_uri(), None, Text(text, encoding))
    return Target(source, language.analyse(text, None, Options(path=path)).navigation)

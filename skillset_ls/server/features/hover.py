"""Hovers. They never wait for the worker: they say what is still unknown."""

import asyncio
from collections.abc import Sequence

from lsprotocol import types

from skillset_ls.language.insight import Block, CheckResults, Hover, InlineCode, Insight
from skillset_ls.server.check_status import CheckStatus
from skillset_ls.server.document import Document
from skillset_ls.server.includers import includers_of
from skillset_ls.server.markup import markdown, plain_text
from skillset_ls.server.server import Server

_PENDING = "More is being worked out. Hover again in a moment."
_GIVEN_UP = "The rest could not be worked out within the limits of a check."


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_HOVER)(hover)


async def hover(server: Server, params: types.HoverParams) -> types.Hover | None:
    document = server.documents.get(params.text_document.uri)
    if document is None:
        return None
    text = document.text
    includers = await includers_of(server, document)
    snapshot = await server.analyser.current(document)
    if snapshot.analysis is None or snapshot.text is not text:
        return None
    offset = text.offset(params.position)
    for includer, insight in includers:
        if told := await _told(server, includer, insight, offset):
            blocks = [*told.blocks, Block(["As part of ", InlineCode(includer.name), "."])]
            return types.Hover(_content(server, blocks), text.range(told.span))
    told = await _told(server, document, snapshot.analysis.insight, offset)
    return told and types.Hover(_content(server, told.blocks), text.range(told.span))


async def _told(server: Server, document: Document, insight: Insight, offset: int) -> Hover | None:
    """With notes on what the document's check has left unknown."""
    checked = document.verdict.current
    results = CheckResults(checked.models, checked.facts) if checked else CheckResults((), {})
    sought = set(checked.sought) if checked else set()
    status = CheckStatus(document)
    # On a thread, since a tangled guard can keep the solver busy.
    found = await asyncio.to_thread(insight.hover, offset, results)
    if found is None:
        return None
    notes = [] if found.model is None else [status.caveat(found.model)]
    if checked and found.missing:
        topics = [topic for topic in found.missing if topic not in sought]
        notes.append(_PENDING if topics else _GIVEN_UP)
        if topics and document.is_open and checked is document.verdict.current:
            server.facts.fetch(document, checked, topics)
    return found._replace(blocks=[*found.blocks, *(Block([note]) for note in notes if note)])


def _content(server: Server, blocks: Sequence[Block]) -> types.MarkupContent:
    if _prefers_markdown(server):
        return types.MarkupContent(types.MarkupKind.Markdown, markdown(blocks))
    return types.MarkupContent(types.MarkupKind.PlainText, plain_text(blocks))


def _prefers_markdown(server: Server) -> bool:
    documents = server.client_capabilities.text_document
    formats = documents.hover.content_format if documents and documents.hover else None
    return bool(formats and formats[0] == types.MarkupKind.Markdown)

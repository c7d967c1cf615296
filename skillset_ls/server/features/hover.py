"""Hovers. They never wait for the worker: they say what is still unknown."""

import asyncio

from lsprotocol import types

from skillset_ls.language.insight import Block, CheckResults
from skillset_ls.server.check_status import CheckStatus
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
    snapshot = await server.analyser.current(document)
    if snapshot.analysis is None or snapshot.text is not text:
        return None
    checked = document.verdict.current
    results = CheckResults(checked.models, checked.facts) if checked else CheckResults((), {})
    sought = set(checked.sought) if checked else set()
    status = CheckStatus(document)
    # On a thread, since a tangled guard can keep the solver busy.
    found = await asyncio.to_thread(snapshot.analysis.insight.hover, text.offset(params.position), results)
    if found is None:
        return None
    notes = [] if found.model is None else [status.caveat(found.model)]
    if checked and found.missing:
        topics = [topic for topic in found.missing if topic not in sought]
        notes.append(_PENDING if topics else _GIVEN_UP)
        if topics and document.is_open and checked is document.verdict.current:
            server.facts.fetch(document, checked, topics)
    blocks = [*found.blocks, *(Block([note]) for note in notes if note)]
    if _prefers_markdown(server):
        content = types.MarkupContent(types.MarkupKind.Markdown, markdown(blocks))
    else:
        content = types.MarkupContent(types.MarkupKind.PlainText, plain_text(blocks))
    return types.Hover(content, text.range(found.span))


def _prefers_markdown(server: Server) -> bool:
    documents = server.client_capabilities.text_document
    formats = documents.hover.content_format if documents and documents.hover else None
    return bool(formats and formats[0] == types.MarkupKind.Markdown)

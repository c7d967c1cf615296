"""Who calls a task, and whom it calls."""

import asyncio
from collections.abc import Callable, Sequence

from lsprotocol import types

from skillset_ls.language.navigation import Call, Navigation, Symbol
from skillset_ls.server.lsp_kinds import LSP_KINDS
from skillset_ls.server.queries import (
    Source,
    Target,
    encoding_of,
    file_of,
    open_target,
    saved_target,
    sources_of,
)
from skillset_ls.server.server import Server


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)(prepare)
    server.feature(types.CALL_HIERARCHY_INCOMING_CALLS)(incoming)
    server.feature(types.CALL_HIERARCHY_OUTGOING_CALLS)(outgoing)


async def prepare(
    server: Server, params: types.CallHierarchyPrepareParams
) -> list[types.CallHierarchyItem] | None:
    target = await open_target(server, params.text_document.uri)
    if target is None:
        return None
    symbols = await target.ask_at(
        params.position, lambda navigation, at: navigation.prepare_call_hierarchy(at)
    )
    sources = await sources_of(server, target.source, (symbol.name_span for symbol in symbols))
    return [_item(source, each) for each in symbols if (source := sources.get(each.name_span.path))] or None


async def incoming(
    server: Server, params: types.CallHierarchyIncomingCallsParams
) -> list[types.CallHierarchyIncomingCall]:
    calls = await _calls(server, params.item, lambda navigation, at: navigation.incoming_calls(at))
    return [
        types.CallHierarchyIncomingCall(_item(caller, call.other), [caller.range(s) for s in call.sites])
        for _, caller, call in calls
    ]


async def outgoing(
    server: Server, params: types.CallHierarchyOutgoingCallsParams
) -> list[types.CallHierarchyOutgoingCall]:
    calls = await _calls(server, params.item, lambda navigation, at: navigation.outgoing_calls(at))
    return [
        types.CallHierarchyOutgoingCall(_item(callee, call.other), [caller.range(s) for s in call.sites])
        for caller, callee, call in calls
    ]


async def _calls(
    server: Server, item: types.CallHierarchyItem, question: Callable[[Navigation, int], Sequence[Call]]
) -> list[tuple[Source, Source, Call]]:
    """Each after the item's file and that of its other end."""
    target = await _target_of(server, item.uri)
    if target is None:
        return []
    calls = await target.ask_at(item.selection_range.start, question)
    sources = await sources_of(server, target.source, (call.other.name_span for call in calls))
    return [
        (target.source, other, call) for call in calls if (other := sources.get(call.other.name_span.path))
    ]


async def _target_of(server: Server, uri: str) -> Target | None:
    """A hierarchy leads into files that are not open."""
    if uri not in server.documents and (path := file_of(uri)):
        return await asyncio.to_thread(saved_target, path, encoding_of(server))
    return await open_target(server, uri)


def _item(source: Source, symbol: Symbol) -> types.CallHierarchyItem:
    return types.CallHierarchyItem(
        name=symbol.name,
        kind=LSP_KINDS[symbol.kind].symbol,
        uri=source.uri,
        range=source.range(symbol.extent),
        selection_range=source.range(symbol.name_span),
        detail=symbol.detail or None,
    )

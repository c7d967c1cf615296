"""Who calls a task, and whom it calls."""

import asyncio
from collections.abc import Callable, Sequence

from lsprotocol import types

from skillset_ls.language.navigation import Call, Navigation, Symbol
from skillset_ls.server.document import file_of
from skillset_ls.server.lsp_kinds import LSP_KINDS
from skillset_ls.server.queries import open_target, saved_target
from skillset_ls.server.server import Server
from skillset_ls.server.sources import Source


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
    return [_item(server.sources.of(target.source, each.name_span), each) for each in symbols] or None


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
    """Each call, after the source of the item and that of the call's other end."""
    if item.uri not in server.documents and (path := file_of(item.uri)):
        target = await asyncio.to_thread(saved_target, path, server.sources.encoding)
    else:
        target = await open_target(server, item.uri)
    if target is None:
        return []
    calls = await target.ask_at(item.selection_range.start, question)
    return [(target.source, server.sources.of(target.source, call.other.name_span), call) for call in calls]


def _item(source: Source, symbol: Symbol) -> types.CallHierarchyItem:
    return types.CallHierarchyItem(
        name=symbol.name,
        kind=LSP_KINDS[symbol.kind].symbol,
        uri=source.uri,
        range=source.range(symbol.extent),
        selection_range=source.range(symbol.name_span),
        detail=symbol.detail or None,
    )

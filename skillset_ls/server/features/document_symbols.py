"""The outline of a document."""

from collections.abc import Iterator, Sequence

from lsprotocol import types
from pygls.lsp._capabilities import get_capability

from skillset_ls.language.navigation import Symbol
from skillset_ls.server.lsp_kinds import LSP_KINDS
from skillset_ls.server.positions import Text
from skillset_ls.server.queries import open_target
from skillset_ls.server.server import Server
from skillset_ls.server.sources import Source


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)(document_symbols)


async def document_symbols(
    server: Server, params: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation] | None:
    target = await open_target(server, params.text_document.uri)
    if target is None:
        return None
    source = target.source
    capability = "text_document.document_symbol.hierarchical_document_symbol_support"
    if get_capability(server.client_capabilities, capability, False):
        return await target.ask(lambda navigation: _nested(source.text, navigation.symbols()))
    return await target.ask(lambda navigation: list(_flat(source, navigation.symbols(), None)))


def _nested(text: Text, symbols: Sequence[Symbol]) -> list[types.DocumentSymbol]:
    return [
        types.DocumentSymbol(
            name=symbol.name,
            kind=LSP_KINDS[symbol.kind].symbol,
            range=text.range(symbol.extent),
            selection_range=text.range(symbol.name_span),
            detail=symbol.detail or None,
            children=_nested(text, symbol.children) or None,
        )
        for symbol in symbols
    ]


def _flat(source: Source, symbols: Sequence[Symbol], parent: str | None) -> Iterator[types.SymbolInformation]:
    for symbol in symbols:
        yield types.SymbolInformation(
            name=symbol.name,
            kind=LSP_KINDS[symbol.kind].symbol,
            location=types.Location(source.uri, source.text.range(symbol.extent)),
            container_name=parent,
        )
        yield from _flat(source, symbol.children, symbol.name)

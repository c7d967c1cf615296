"""Finds symbols by name, in the open documents and the workspace's files."""

import asyncio
import heapq

from lsprotocol import types

from skillset_ls.server.lsp_kinds import LSP_KINDS
from skillset_ls.server.queries import Target
from skillset_ls.server.server import Server
from skillset_ls.server.sources import Source
from skillset_ls.server.symbol_index import IndexedSymbol, Limits, SymbolIndex, symbols_in

MOST_RESULTS = 500

_CUT_SHORT = "The symbol search left out some files: the workspace is too large to read at once."


def register(server: Server) -> None:
    symbol_index = SymbolIndex(Limits())
    # Editors search again at each letter. Waiting here, a search that is cancelled takes no thread.
    searching = asyncio.Lock()

    @server.feature(types.WORKSPACE_SYMBOL)
    async def workspace_symbols(params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
        async with searching:
            symbols: list[IndexedSymbol] = []
            documents = list(server.documents.values())
            for document in documents:
                snapshot = await server.analyser.current(document)
                if snapshot.analysis:
                    source = Source(document.uri, document.version, snapshot.text)
                    symbols += await asyncio.to_thread(
                        symbols_in, Target(source, snapshot.analysis.navigation)
                    )
            opened = {document.real_name for document in documents}
            saved, is_all = await asyncio.to_thread(
                symbol_index.symbols, server.sources.roots, opened, server.sources.encoding
            )
            if not is_all:
                server.window_log_message(types.LogMessageParams(types.MessageType.Info, _CUT_SHORT))
            return await asyncio.to_thread(_best, params.query, [*symbols, *saved])


def _best(query: str, symbols: list[IndexedSymbol]) -> list[types.SymbolInformation]:
    wanted = "".join(query.lower().split())

    def rank(symbol: IndexedSymbol) -> tuple[bool, bool, bool, int]:
        name, depth = symbol.name.lower(), symbol.container.count(".")
        return name != wanted, not name.startswith(wanted), wanted not in name, depth

    matches = (symbol for symbol in symbols if _has_in_order(symbol.name.lower(), wanted))
    return [
        types.SymbolInformation(
            name=name,
            kind=LSP_KINDS[kind].symbol,
            location=types.Location(source.uri, source.text.range(span)),
            container_name=container or None,
        )
        for name, kind, container, source, span in heapq.nsmallest(MOST_RESULTS, matches, key=rank)
    ]


def _has_in_order(name: str, letters: str) -> bool:
    rest = iter(name)
    return all(letter in rest for letter in letters)

"""Folding, by whole lines."""

from collections.abc import Sequence

from lsprotocol import types
from pygls.lsp._capabilities import get_capability

from skillset_ls.language.navigation import Fold
from skillset_ls.server.queries import open_target
from skillset_ls.server.server import Server
from skillset_ls.text.spans import LineIndex


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)(folding)


async def folding(server: Server, params: types.FoldingRangeParams) -> list[types.FoldingRange] | None:
    target = await open_target(server, params.text_document.uri)
    if target is None:
        return None
    limit = get_capability(server.client_capabilities, "text_document.folding_range.range_limit", None)
    return await target.ask(lambda navigation: _ranges(target.source.text.value, navigation.folds(), limit))


def _ranges(text: str, folds: Sequence[Fold], limit: int | None) -> list[types.FoldingRange]:
    """One for each first line. The longest win, there and under a limit."""
    lines = LineIndex(text)
    ranges: dict[int, types.FoldingRange] = {}
    for span, is_comment in sorted(folds, key=lambda fold: fold.span.start - fold.span.end):
        first, last = (lines.position(offset).line - 1 for offset in (span.start, span.end))
        if first < last and first not in ranges:
            kind = types.FoldingRangeKind.Comment if is_comment else None
            ranges[first] = types.FoldingRange(start_line=first, end_line=last, kind=kind)
    return sorted(list(ranges.values())[:limit], key=lambda each: each.start_line)

"""Semantic tokens."""

import re
from collections.abc import Sequence

from lsprotocol import types

from skillset_ls.language.navigation import Role, SemanticToken
from skillset_ls.server.lsp_kinds import LSP_KINDS
from skillset_ls.server.queries import open_target
from skillset_ls.server.server import Server
from skillset_ls.text.spans import LineIndex, Span

_TYPES = list(dict.fromkeys(kinds.token.value for kinds in LSP_KINDS.values()))
_TYPE_NUMBERS = {kind: _TYPES.index(kinds.token.value) for kind, kinds in LSP_KINDS.items()}
_MODIFIERS = {Role.DECLARATION: "declaration", Role.WRITE: "modification"}
_MODIFIER_BITS: dict[Role | None, int] = {role: 1 << bit for bit, role in enumerate(_MODIFIERS)}
_IN_ONE_LINE = re.compile(r"[^\r\n]+")


def register(server: Server) -> None:
    legend = types.SemanticTokensLegend(token_types=_TYPES, token_modifiers=list(_MODIFIERS.values()))
    server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, legend)(all_tokens)
    server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, legend)(tokens_in_range)


async def all_tokens(server: Server, params: types.SemanticTokensParams) -> types.SemanticTokens | None:
    return await _tokens(server, params.text_document.uri, None)


async def tokens_in_range(
    server: Server, params: types.SemanticTokensRangeParams
) -> types.SemanticTokens | None:
    return await _tokens(server, params.text_document.uri, params.range)


async def _tokens(server: Server, uri: str, range_: types.Range | None) -> types.SemanticTokens | None:
    target = await open_target(server, uri)
    if target is None:
        return None
    text, encoding = target.source.text, server.sources.encoding
    span = text.span(range_) if range_ else Span(0, len(text.value))
    data = await target.ask(
        lambda navigation: _encoded(text.value, encoding, navigation.semantic_tokens(span))
    )
    return types.SemanticTokens(data=data)


def _encoded(text: str, encoding: str, semantic_tokens: Sequence[SemanticToken]) -> list[int]:
    """Cuts tokens at line ends, as most editors need. Measuring only gaps keeps long lines cheap."""
    lines = LineIndex(text)
    data: list[int] = []
    last_line, last_start = 1, 0
    for span, kind, role in semantic_tokens:
        for part in _IN_ONE_LINE.finditer(text, span.start, span.end):
            start = part.start()
            line, column = lines.position(start)
            gap = text[max(last_start, start - column + 1) : start]
            data += (line - last_line, _width(gap, encoding), _width(part[0], encoding))
            data += (_TYPE_NUMBERS[kind], _MODIFIER_BITS.get(role, 0))
            last_line, last_start = line, start
    return data


def _width(text: str, encoding: str) -> int:
    if text.isascii() or encoding == "utf-32":
        return len(text)
    if encoding == "utf-8":
        return len(text.encode("utf-8", "surrogatepass"))
    return len(text.encode("utf-16-le", "surrogatepass")) // 2

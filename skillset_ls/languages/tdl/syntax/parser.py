"""Parses a file. Only the declarations whose text is new are parsed again."""

import re
from collections.abc import Iterator

from skillset_ls.languages.tdl.syntax.calls import calls_in, library_words
from skillset_ls.languages.tdl.syntax.lexer import lex
from skillset_ls.languages.tdl.syntax.outline import Outline
from skillset_ls.languages.tdl.syntax.piece import parse_piece
from skillset_ls.languages.tdl.syntax.tree import Import, Macro, Piece, PlacedPiece, Tree
from skillset_ls.text.spans import Span

_INCLUDE = re.compile(r'#\s*include\s*"([^"\r\n]+)"')
_DEFINE = re.compile(r"#\s*define\s+(\w+)(?=\()")
_FILE_NAME = re.compile(r'["<](.*).')
_TDL = frozenset({"definition", "exception", "external", "broken"})


def parse(text: str, previous: Tree | None = None) -> Tree:
    if previous and previous.text == text:
        return previous
    known = dict(_pieces_by_text(previous)) if previous else {}
    tokens, comments, directives = lex(text)
    outline = Outline(text, [token for token in tokens if token.kind != "using"])
    pieces = []
    for span, is_task, scope in outline.segments:
        key = text[span.start : span.end], is_task
        if key not in known:
            known[key] = parse_piece(*key)
        pieces.append(PlacedPiece(known[key], span, scope))
    imports = [
        Import(match[1], token.span, True)
        for token in tokens
        if token.kind == "using" and (match := _FILE_NAME.search(token.text))
    ]
    imports += [
        Import(match[1], Span(*match.span()), False)
        for span in directives
        if (match := _INCLUDE.match(text, span.start, span.end))
    ]
    return Tree(
        text,
        tuple(pieces),
        tuple(comments),
        tuple(directives),
        tuple(imports),
        tuple(_macros(text, directives)),
        tuple(outline.scopes),
        tuple(outline.errors),
    )


def is_tdl(piece: Piece) -> bool:
    return piece.node.kind in _TDL


def _pieces_by_text(tree: Tree) -> Iterator[tuple[tuple[str, bool], Piece]]:
    for piece, span, _ in tree.pieces:
        yield (tree.text[span.start : span.end], is_tdl(piece)), piece


def _macros(text: str, directives: list[Span]) -> Iterator[Macro]:
    for span in directives:
        if match := _DEFINE.match(text, span.start, span.end):
            tokens = lex(text[match.end() : span.end].replace("#", " ")).tokens
            yield Macro(match[1], calls_in(tokens), library_words(tokens))

"""What each token is. A keyword that serves as a name gets the name's colour."""

from bisect import bisect_left
from collections.abc import Iterator

from skillset_ls.language.comments import allow_directives
from skillset_ls.language.navigation import Kind, SemanticToken
from skillset_ls.languages.skillset.navigation.index import Index, PieceIndex
from skillset_ls.languages.skillset.properties.comments import KEYWORDS, checks_in
from skillset_ls.languages.skillset.syntax.tree import Token
from skillset_ls.text.spans import Span

_KINDS = {"INT": Kind.NUMBER, "DECIMAL": Kind.NUMBER} | dict.fromkeys(("==", "!=", "->", "=>"), Kind.OPERATOR)


def semantic_tokens(index: Index, span: Span) -> list[SemanticToken]:
    found: list[SemanticToken] = []
    for number in range(index.number_at(span.start), index.number_at(span.end) + 1):
        start = index.tree.starts[number]
        for (first, last, _), kind, role in _in_piece(index.pieces[number]):
            if start + first < span.end and span.start < start + last:
                found.append(SemanticToken(Span(start + first, start + last), kind, role))
    return found


def _in_piece(index: PieceIndex) -> list[SemanticToken]:
    found = [SemanticToken(each.span, each.name.namespace.kind, each.role) for each in index.occurrences]
    for token in index.piece.node.tokens():
        if token.text and (kind := Kind.KEYWORD if token.kind.islower() else _KINDS.get(token.kind)):
            found.append(SemanticToken(token.span, kind))
    for comment in index.piece.comments:
        found += _in_properties(comment)
        directives = allow_directives(comment.text, comment.start)
        found += (SemanticToken(span, Kind.DIRECTIVE) for span in directives)
    found.sort(key=_span)
    rest = [part for comment in index.piece.comments for part in _uncoloured(comment, found)]
    return sorted([*found, *(SemanticToken(part, Kind.COMMENT) for part in rest)], key=_span)


def _in_properties(comment: Token) -> Iterator[SemanticToken]:
    """The tokens of each `@check`, except its names, which are occurrences."""
    for check in checks_in(comment.text):
        if not check.mistake:
            yield SemanticToken(check.marker.shifted(comment.start), Kind.DIRECTIVE)
        for token in check.tokens:
            if kind := Kind.KEYWORD if token.kind in KEYWORDS else _KINDS.get(token.kind):
                yield SemanticToken(token.span.shifted(comment.start), kind)


def _span(token: SemanticToken) -> Span:
    return token.span


def _uncoloured(comment: Token, found: list[SemanticToken]) -> Iterator[Span]:
    first, last = (bisect_left(found, Span(at, at), key=_span) for at in comment.span[:2])
    done = comment.start
    for inner in found[first:last]:
        if done < inner.span.start:
            yield Span(done, inner.span.start)
        done = inner.span.end
    if done < comment.end:
        yield Span(done, comment.end)

"""Tells whether two texts differ only in layout and plain comments, and maps positions between them."""

from bisect import bisect_left, bisect_right
from functools import cached_property

from skillset_ls.language.directives import MARKER, read_directives
from skillset_ls.language.equivalence import respaced
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.editing.owners import Owners
from skillset_ls.languages.skillset.editing.surface import Surface
from skillset_ls.languages.skillset.properties.comments import checks_in
from skillset_ls.languages.skillset.syntax.tree import Piece, Token, Tree
from skillset_ls.text.spans import Edit, Span


class Meaning:
    def __init__(self, document: Document) -> None:
        self.tree = document.tree
        self.models = [(skillset.model, skillset.sound) for skillset in document.skillsets]
        self.properties = [[(p.text, p.formula is None) for p in own] for own in document.properties]

    @cached_property
    def allowed(self) -> set[tuple[str, Span]]:
        """Each code that is allowed, and where. Layout decides which clause a comment belongs to."""
        if MARKER not in self.tree.text:
            return set()
        owners = Owners(Surface(self.tree))
        return {
            (code, owner.span)
            for start, piece in self.tree
            for comment in piece.comments
            if MARKER in comment.text and (owner := owners.of_comment(comment.span.shifted(start)))
            for directive in read_directives(comment.text[2:].removesuffix("*/"), 0)
            for code in directive.codes
        }


class TokenRelocation:
    """Between trees whose pieces have the same tokens."""

    def __init__(self, old: Tree, new: Tree) -> None:
        self._old, self._new = old, new
        self._tokens: dict[int, tuple[list[Span], list[Span]]] = {}

    def span(self, span: Span) -> Span:
        start = self._offset(span.start, bisect_right(self._old.starts, span.start) - 1, is_end=False)
        if span.start == span.end:
            return Span(start, start)
        end = self._offset(span.end, bisect_left(self._old.starts, span.end) - 1, is_end=True)
        return Span(start, max(start, end))

    def edit(self, edit: Edit) -> Edit | None:
        old, new = self._old, self._new
        first, last = (bisect_right(old.starts, offset) - 1 for offset in edit.span)
        # The piece after holds the rest of the last line, where an `@allow` may stand.
        if old.pieces[first : last + 2] != new.pieces[first : last + 2]:
            return None
        return Edit(edit.span.shifted(new.starts[first] - old.starts[first]), edit.new_text)

    def _offset(self, offset: int, index: int, *, is_end: bool) -> int:
        old, new = self._old.pieces[index], self._new.pieces[index]
        inside = offset - self._old.starts[index]
        if old is not new:
            if index not in self._tokens:
                self._tokens[index] = [t.span for t in _tokens(old)], [t.span for t in _tokens(new)]
            inside = respaced(inside, *self._tokens[index], is_end=is_end)
        return self._new.starts[index] + inside


def relocation(old: Meaning, new: Meaning) -> TokenRelocation | None:
    if old.models != new.models or old.properties != new.properties:
        return None
    if len(old.tree.pieces) != len(new.tree.pieces):
        return None
    for before, after in zip(old.tree.pieces, new.tree.pieces, strict=True):
        if before is not after and _words(before) != _words(after):
            return None
    moves = TokenRelocation(old.tree, new.tree)
    return moves if {(code, moves.span(span)) for code, span in old.allowed} == new.allowed else None


def _tokens(piece: Piece) -> list[Token]:
    properties = [comment for comment in piece.comments if checks_in(comment.text)]
    return sorted([*piece.node.tokens(), *piece.skipped, *properties], key=lambda token: token.start)


def _words(piece: Piece) -> list[str]:
    return [token.text for token in _tokens(piece)]

"""Tells whether two texts differ only in layout and plain comments, and maps positions between them."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from skillset_ls.text.spans import Edit, Span

if TYPE_CHECKING:
    from skillset_ls.language.analysis import Analysis

Piece = TypeVar("Piece")


class Word(NamedTuple):
    span: Span
    """It counts from the start of its piece."""
    text: str


class Meaning(Generic[Piece]):
    """All that a check of one version depends on.

    `models` is any value that is quick to compare. The text is cut into `pieces` at `starts`, and a piece
    that two versions share is not looked into. `words_of` gives the tokens of a piece that a check can see.
    """

    def __init__(
        self,
        analysis: "Analysis",
        models: object,
        pieces: Sequence[Piece],
        starts: Sequence[int],
        words_of: Callable[[Piece], Sequence[Word]],
    ) -> None:
        self.inputs = models, analysis.files.sources
        self.allowed = analysis.suppressions.allowed
        self.pieces = pieces
        self.starts = starts
        self._words_of = words_of
        self._words: dict[int, Sequence[Word]] = {}

    def words(self, piece: int) -> Sequence[Word]:
        if piece not in self._words:
            self._words[piece] = self._words_of(self.pieces[piece])
        return self._words[piece]


class Relocation:
    """From one text to another that means the same. In this base class, nothing moves."""

    def span(self, span: Span) -> Span:
        return span

    def edit(self, edit: Edit) -> Edit | None:
        """None unless the text around it is the same, so that it surely does the same."""
        return edit


class _Respacing(Relocation):
    def __init__(self, old: Meaning[Any], new: Meaning[Any]) -> None:
        self._old, self._new = old, new

    def span(self, span: Span) -> Span:
        if span.file:
            return span
        start = self._offset(span.start, bisect_right)
        return Span(
            start, start if span.start == span.end else max(start, self._offset(span.end, bisect_left))
        )

    def edit(self, edit: Edit) -> Edit | None:
        if edit.span.file:
            return edit
        old, new = self._old, self._new
        first, last = (bisect_right(old.starts, offset) - 1 for offset in (edit.span.start, edit.span.end))
        # The piece after holds the rest of the last line, where an `@allow` may stand.
        if old.pieces[first : last + 2] != new.pieces[first : last + 2]:
            return None
        return Edit(edit.span.shifted(new.starts[first] - old.starts[first]), edit.new_text)

    def _offset(self, offset: int, bisect: Callable[..., int]) -> int:
        """Where two words touch, `bisect_left` takes the end of the first, and `bisect_right` the second."""
        piece = bisect(self._old.starts, offset) - 1
        inside = offset - self._old.starts[piece]
        if self._old.pieces[piece] is not self._new.pieces[piece]:
            old, new = self._old.words(piece), self._new.words(piece)
            at = bisect(old, inside, key=lambda word: word.span.start) - 1
            inside = min(new[at].span.start + inside - old[at].span.start, new[at].span.end) if at >= 0 else 0
        return self._new.starts[piece] + inside


def relocation(old: Meaning[Any], new: Meaning[Any]) -> Relocation | None:
    """None unless checks of both texts, with equal options, must give the same but for positions."""
    if old.inputs != new.inputs or len(old.pieces) != len(new.pieces):
        return None
    for piece, (before, after) in enumerate(zip(old.pieces, new.pieces, strict=True)):
        if before is not after and [w.text for w in old.words(piece)] != [w.text for w in new.words(piece)]:
            return None
    moves = _Respacing(old, new)
    # Layout decides which declaration an `@allow` belongs to.
    allowed = {code: set(map(moves.span, spans)) for code, spans in old.allowed.items()}
    return moves if allowed == {code: set(spans) for code, spans in new.allowed.items()} else None

"""The syntax tree. It keeps every token and comment, and never changes.

A file is a flat row of pieces. Offsets inside a piece count from the piece's start, so a piece can be
reused wherever an edit moves it.
"""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from skillset_ls.syntax.tree import MAX_FORMULA_DEPTH as MAX_FORMULA_DEPTH
from skillset_ls.syntax.tree import NAME as NAME
from skillset_ls.syntax.tree import TOO_DEEP as TOO_DEEP
from skillset_ls.syntax.tree import Node as Node
from skillset_ls.syntax.tree import ParseError
from skillset_ls.syntax.tree import Token as Token

DECLARATIONS = ("parameter", "data", "resource", "event", "skill")
PIECES = frozenset({*DECLARATIONS, "types", "skillset_head", "skillset_end", "block_head", "block_end"})
FILE_END = "file_end"
"""The kind of the last piece, which holds whatever follows the last token."""


@dataclass(frozen=True, slots=True)
class Piece:
    """One declaration, or the head or end of a skillset or block, with the space and comments before it."""

    node: Node
    length: int
    comments: tuple[Token, ...] = ()
    skipped: tuple[Token, ...] = ()
    errors: tuple[ParseError, ...] = ()


class Checkpoint(NamedTuple):
    """What the parse of a piece depended on, and what it left."""

    before: tuple[int, ...]
    """The states on the parser's stack where the piece begins."""
    after: tuple[int, ...]
    reach: int
    """How many characters the parse read, its lookahead included."""


@dataclass(frozen=True, slots=True)
class Tree:
    text: str
    pieces: tuple[Piece, ...]
    starts: tuple[int, ...]
    checkpoints: tuple[Checkpoint, ...] = field(compare=False, repr=False)

    def __iter__(self) -> Iterator[tuple[int, Piece]]:
        """Each piece with its offset."""
        return zip(self.starts, self.pieces, strict=True)

    def piece_at(self, offset: int) -> tuple[int, Piece]:
        index = bisect_right(self.starts, offset) - 1
        return self.starts[index], self.pieces[index]

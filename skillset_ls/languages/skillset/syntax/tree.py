"""The syntax tree. It keeps every token and comment, and never changes.

A file is a flat row of pieces. Offsets inside a piece count from the piece's start, so a piece can be
reused wherever an edit moves it.
"""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Related
from skillset_ls.text.spans import Span

NAME = "NAME"
DECLARATIONS = ("parameter", "data", "resource", "event", "skill")
PIECES = frozenset({*DECLARATIONS, "types", "skillset_head", "skillset_end", "block_head", "block_end"})
FILE_END = "file_end"
"""The kind of the last piece, which holds whatever follows the last token."""

MAX_FORMULA_DEPTH = 100
TOO_DEEP = f"This formula is nested more than {MAX_FORMULA_DEPTH} levels deep, which is the limit."


class Token(NamedTuple):
    kind: str
    """The text of a keyword or a sign, or else NAME, INT, DECIMAL, COMMENT or BAD."""
    start: int
    end: int
    text: str
    """Empty if the parser made the token up to get past an error."""

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)


class Node(NamedTuple):
    kind: str
    """A rule or an alias of skillset.lark. Made-up tokens give every node its rule's full shape."""
    start: int
    end: int
    children: tuple["Node | Token", ...]

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def keyword(self) -> Token | None:
        """The word that opens this node. A declaration inside a block has none."""
        first = self.children[0] if self.children else None
        return first if isinstance(first, Token) and first.kind.islower() else None

    @property
    def names(self) -> list[Token]:
        return [child for child in self.children if child.kind == NAME and isinstance(child, Token)]

    @property
    def name(self) -> Token:
        return self.names[0]

    @property
    def is_block(self) -> bool:
        """Tells `effect { a -> B }` from `effect a -> B`, and so for every section."""
        return self.keyword is not None and len(self.children) > 1 and self.children[1].kind == "{"

    def nodes(self, kind: str | None = None) -> list["Node"]:
        return [c for c in self.children if isinstance(c, Node) and (kind is None or c.kind == kind)]

    def tokens(self) -> Iterator[Token]:
        """At any depth, in text order."""
        pending: list[Node | Token] = [self]
        while pending:
            top = pending.pop()
            if isinstance(top, Token):
                yield top
            else:
                pending.extend(reversed(top.children))


class Fault(NamedTuple):
    """A place where the parser skipped text or made tokens up."""

    message: str
    """Empty if it only follows from an earlier fault."""
    span: Span
    """What to underline."""
    extent: Span
    """The skipped text; an empty span where tokens were only made up."""
    related: tuple[Related, ...] = ()
    endless: bool = False
    """The rest of the file is unread, or lies in a comment that is never closed."""


@dataclass(frozen=True, slots=True)
class Piece:
    """One declaration, or the head or end of a skillset or block, with the space and comments before it."""

    node: Node
    length: int
    comments: tuple[Token, ...] = ()
    skipped: tuple[Token, ...] = ()
    faults: tuple[Fault, ...] = ()


class Checkpoint(NamedTuple):
    """What the parse of a piece depended on, and what it left."""

    before: tuple[int, ...]
    """The parser's states."""
    after: tuple[int, ...]
    reach: int
    """How many characters it read, its lookahead included."""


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

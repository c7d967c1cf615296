"""The syntax tree. A piece's offsets count from its own start, so that it can be reused after an edit."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from skillset_ls.syntax.tree import ParseError
from skillset_ls.syntax.tree import Token as Token
from skillset_ls.text.spans import Span

MAX_DEPTH = 100
"""How deeply statements may be nested. Each `else if` counts as one."""


class CallExpression(NamedTuple):
    """`name(...)` in C++. Only the program's table of names can tell whether it calls a task."""

    name: str
    """The name with the scopes that were written before it."""
    word: Span
    """The last word of the name, without its scopes."""
    extent: Span
    arity: int
    has_receiver: bool
    is_conditional: bool
    """The call follows `&&`, `||` or `?`, or lies in a lambda."""
    declared_as: Token | None
    """The type before the name, which makes this a declaration."""
    last_argument: Token | None
    """The last argument, if it is a single word."""


class Node(NamedTuple):
    """A rule of the grammar, or a terminal. A keyword's kind is its text in lower case.

    It is not the shared `Node`, whose leaves are single tokens: a terminal here is a whole stretch of C++.
    """

    kind: str
    start: int
    end: int
    children: tuple["Node", ...] = ()
    tokens: tuple[Token, ...] = ()
    """The C++ tokens that a terminal is made of."""
    calls: tuple[CallExpression, ...] = ()
    depth: int = 0

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def text(self) -> str:
        """The text of a terminal, without its spacing."""
        return "".join([token.text for token in self.tokens])

    @property
    def keyword(self) -> str:
        return self.children[0].kind

    def child(self, kind: str) -> "Node | None":
        for child in self.children:
            if child.kind == kind:
                return child
        return None

    def all(self, kind: str) -> list["Node"]:
        return [child for child in self.children if child.kind == kind]

    def walk(self) -> Iterator["Node"]:
        """Every node in text order, each before its children."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += node.children[::-1]


@dataclass(frozen=True, slots=True)
class Piece:
    """One declaration. It depends on its own text alone."""

    node: Node
    """A `definition`, `exception` or `external`; a C++ `function`; or `other`."""
    errors: tuple[ParseError, ...]
    library_words: tuple[Token, ...]
    """The words that begin with TDL_ or TCM_."""


class PlacedPiece(NamedTuple):
    piece: Piece
    span: Span
    scope: tuple[str, ...]
    """The classes and namespaces around the piece."""


class Import(NamedTuple):
    name: str
    span: Span
    is_using: bool
    """True for `#using`, and false for `#include`, which may name the header that TDLC generates."""


class Macro(NamedTuple):
    name: str
    calls: tuple[CallExpression, ...]
    library_words: tuple[Token, ...]


@dataclass(frozen=True, slots=True)
class Tree:
    text: str
    pieces: tuple[PlacedPiece, ...]
    comments: tuple[Span, ...]
    directives: tuple[Span, ...]
    """Preprocessor lines, and all that `#if 0` hides."""
    imports: tuple[Import, ...]
    macros: tuple[Macro, ...]
    scopes: tuple[Span, ...]
    """The braces of each class and namespace."""
    errors: tuple[ParseError, ...]
    """The errors that belong to no piece."""

    def piece_before(self, offset: int) -> PlacedPiece | None:
        """The last piece that starts at or before the offset."""
        count = bisect_right(self.pieces, offset, key=lambda placed: placed.span.start)
        return self.pieces[count - 1] if count else None

"""Tokens, the nodes of a syntax tree, and syntax errors."""

from collections.abc import Iterator
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import SYNTAX_ERROR
from skillset_ls.text.spans import SourceFile, Span

NAME = "NAME"
BAD = "BAD"
"""The kind of a token that is no terminal of the grammar."""
COMMENT = "COMMENT"
MAX_SYNTAX_ERRORS = 50
MAX_FORMULA_DEPTH = 100
TOO_DEEP = f"This formula is nested more than {MAX_FORMULA_DEPTH} levels deep, which is the limit."


class Token(NamedTuple):
    kind: str
    """The text of a keyword or a sign, or else the name of the terminal."""
    start: int
    end: int
    text: str
    """Empty if the parser made the token up to get past an error."""
    file: SourceFile | None = None

    @property
    def span(self) -> Span:
        return Span(self.start, self.end, self.file)


class Node(NamedTuple):
    kind: str
    """A rule or an alias of the grammar."""
    start: int
    end: int
    children: tuple["Node | Token", ...]
    file: SourceFile | None = None
    """The file in which the node begins. Its span covers only the children that lie in that file."""

    @property
    def span(self) -> Span:
        return Span(self.start, self.end, self.file)

    @property
    def keyword(self) -> Token | None:
        """The lower-case keyword that opens this node, if one does."""
        first = self.children[0] if self.children else None
        return first if isinstance(first, Token) and first.kind.islower() else None

    @property
    def own_tokens(self) -> list[Token]:
        return [child for child in self.children if isinstance(child, Token)]

    @property
    def names(self) -> list[Token]:
        return [child for child in self.children if child.kind == NAME and isinstance(child, Token)]

    @property
    def name(self) -> Token:
        return self.names[0]

    @property
    def is_block(self) -> bool:
        """Whether an opening brace directly follows the node's keyword."""
        return self.keyword is not None and len(self.children) > 1 and self.children[1].kind == "{"

    def nodes(self, kind: str | None = None) -> list["Node"]:
        return [c for c in self.children if isinstance(c, Node) and (kind is None or c.kind == kind)]

    def tokens(self) -> Iterator[Token]:
        """The tokens at any depth, in text order."""
        pending: list[Node | Token] = [self]
        while pending:
            top = pending.pop()
            if isinstance(top, Token):
                yield top
            else:
                pending.extend(reversed(top.children))


class ParseError(NamedTuple):
    message: str
    """Empty if the error only follows from an earlier one."""
    span: Span
    """What to underline."""
    suggestion: str | None = None
    """The word that the message proposes for the underlined text."""
    related: tuple[Related, ...] = ()
    extent: Span = Span(0, 0)
    """The text that a repair skipped, or the empty span where it only made tokens up."""
    endless: bool = False
    """The rest of the file is unread, or lies in a comment that is never closed."""
    is_slip: bool = False
    """The language knows this mistake, and has no doubt of the repair."""

    def finding(self, owner: str = "", offset: int = 0) -> Finding:
        """`owner` names the declaration that holds the error, and `offset` is where its spans count from."""
        span = Span(max(offset + self.span.start, 0), offset + self.span.end, self.span.file)
        related = tuple(Related(each.message, each.span.shifted(offset)) for each in self.related)
        subject = f"{owner}: {self.message}" if owner else self.message
        return Finding(SYNTAX_ERROR, self.message, span, related, subject=subject, suggestion=self.suggestion)


def capped(findings: list[Finding]) -> list[Finding]:
    """Replaces the syntax errors past the limit by one that says so."""
    if len(findings) <= MAX_SYNTAX_ERRORS:
        return findings
    message = "There are too many syntax errors. Those from here on are not shown."
    last = Finding(SYNTAX_ERROR, message, findings[MAX_SYNTAX_ERRORS].span, subject="too many")
    return [*findings[:MAX_SYNTAX_ERRORS], last]

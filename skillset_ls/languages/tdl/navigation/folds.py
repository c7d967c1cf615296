"""What can be folded: bodies, blocks, scopes, and what `#if 0` hides."""

from collections.abc import Iterator

from skillset_ls.languages.tdl.syntax.tree import Tree
from skillset_ls.text.spans import LineIndex, Span


def blocks_of(tree: Tree) -> Iterator[Span]:
    lines = LineIndex(tree.text)
    for start, end, _ in _braces(tree):
        # The closing brace stays in sight, since an `else` may follow it.
        yield Span(start, max(start, lines.line_start(lines.position(end - 1).line) - 1))
    yield from tree.directives


def _braces(tree: Tree) -> Iterator[Span]:
    """Each block from its head, which may be a line above the opening brace."""
    yield from tree.scopes
    for piece, span, _ in tree.pieces:
        if piece.node.kind == "function":
            name = piece.node.child("SCOPED")
            yield Span(span.start + (name.start if name else 0), span.end)
        for node in piece.node.walk():
            for before, child in zip(node.children, node.children[1:], strict=False):
                if child.kind == "block":
                    start = child.start if node.kind == "block" else before.end
                    yield Span(start, child.end).shifted(span.start)

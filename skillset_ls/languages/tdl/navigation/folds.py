"""What can be folded: bodies, blocks, scopes, comments, and what `#if 0` hides."""

from collections.abc import Iterator

from skillset_ls.language.navigation import Fold
from skillset_ls.languages.tdl.syntax.tree import Tree
from skillset_ls.text.spans import LineIndex, Span


def folds_of(tree: Tree) -> Iterator[Fold]:
    lines = LineIndex(tree.text)
    for start, end, _ in _braces(tree):
        # The closing brace stays in sight, since an `else` may follow it.
        yield Fold(Span(start, max(start, lines.line_start(lines.position(end - 1).line) - 1)))
    yield from (Fold(span) for span in tree.directives)
    yield from (Fold(span, is_comment=True) for span in _comment_runs(tree, lines))


def _braces(tree: Tree) -> Iterator[Span]:
    """From the head, which may be a line above the opening brace."""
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


def _comment_runs(tree: Tree, lines: LineIndex) -> list[Span]:
    """Line comments that follow one another fold as one."""
    runs: list[Span] = []
    last_line = -1
    for span in tree.comments:
        line = lines.position(span.start).line
        is_own_line = tree.text.startswith("//", span.start) and lines.line_text(line).lstrip().startswith(
            "//"
        )
        if is_own_line and line == last_line + 1:
            runs[-1] = Span(runs[-1].start, span.end)
        else:
            runs.append(span)
        last_line = line if is_own_line else -1
    return runs

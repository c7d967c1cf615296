"""The declarations, statements and constraints that lie around an offset."""

from bisect import bisect_right
from typing import NamedTuple

from skillset_ls.languages.tdl.syntax.tree import Node, Tree
from skillset_ls.text.spans import Span

_STATEMENTS = frozenset(
    {
        "block",
        "labelled",
        "spawn",
        "with",
        "constrain",
        "bind",
        "fail",
        "jump",
        "if",
        "switch",
        "loop",
        "code",
    }
)
_MOST_CALLS = 50
"""How many calls of one statement are searched for the outermost."""


class Construct(NamedTuple):
    kind: str
    """A rule of the grammar, or `function`, `call`, `import` or `constraint`."""
    span: Span


def constructs_at(tree: Tree, offset: int) -> list[Construct]:
    """The constructs that hold the character at the offset, from the outside in."""
    for named in tree.imports:
        if named.span.start <= offset < named.span.end:
            return [Construct("import", named.span)]
    placed = tree.piece_before(offset)
    if placed is None or offset >= placed.span.end or placed.piece.node.kind == "other":
        return []
    start, node = placed.span.start, placed.piece.node
    constructs = [Construct(node.kind, placed.span)]
    first = bisect_right(node.calls, offset - start, key=lambda call: call.extent.end)
    calls = [c.extent for c in node.calls[first : first + _MOST_CALLS] if c.extent.start <= offset - start]
    constructs += (Construct("call", extent.shifted(start)) for extent in calls[-1:])
    while (child := _child_at(node, offset - start)) and child.children:
        if child.kind in _STATEMENTS or node.kind == "constraints":
            constructs.append(
                Construct(
                    "constraint" if node.kind == "constraints" else child.kind, child.span.shifted(start)
                )
            )
        node = child
    return constructs


def _child_at(node: Node, offset: int) -> Node | None:
    count = bisect_right(node.children, offset, key=lambda child: child.start)
    return node.children[count - 1] if count and offset < node.children[count - 1].end else None

"""Which clause or declaration a comment is about."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from skillset_ls.languages.skillset.editing.nodes import skillset_nodes
from skillset_ls.languages.skillset.editing.surface import Surface
from skillset_ls.languages.skillset.syntax.tree import DECLARATIONS, Node, Token
from skillset_ls.text.spans import Span

STATE = "state name"

_SECTIONS = frozenset({"effects", "start", "preconditions", "invariants", "endings", "postconditions"})
_CLAUSES = frozenset({"effect", "condition", "invariant", "ending", "interrupt", "states"})
_WITHOUT_FINDINGS = frozenset({"parameter", "data", "variables", "progress", "initial", "transitions"})
"""No finding that can be allowed lies in these. A comment on one must not fall to what is around it."""
_OWNER_KINDS = _SECTIONS | _CLAUSES | _WITHOUT_FINDINGS


class Part(NamedTuple):
    """A declaration, clause or state name that a comment can belong to."""

    kind: str
    span: Span
    """It includes the keyword, if that introduces nothing else."""
    is_only_child: bool


class Owners:
    def __init__(self, surface: Surface) -> None:
        self._surface = surface

    def of_comment(self, comment: Span) -> Part | None:
        surface = self._surface
        following = surface.code_after(comment.end)
        if not surface.starts_line(comment.start):
            if surface.is_one_line(comment.start, following):
                owner = self._innermost(following)
                if owner and owner.span.start == following:
                    return owner
            return self.ending_at(surface.code_before(comment.start))
        if surface.has_blank_line(comment.end, following) or surface.text.startswith("}", following):
            return None
        return self._innermost(following)

    def ending_at(self, end: int) -> Part | None:
        """The owner of a comment that trails the token with this end."""
        surface = self._surface
        # In `effect a -> B }`, the effect starts on the line, and the brace's block does not.
        while surface.text[end - 1] == "}" and not surface.starts_line(end - 1):
            path = self.path(end - 1)
            if not path or surface.is_one_line(path[-1].span.start, end):
                break
            end = surface.code_before(end - 1)
        return self._innermost(end - 1)

    def path(self, offset: int) -> list[Part]:
        """The possible owners around an offset, from the skillset inwards."""
        path: list[Part] = []
        candidates: Sequence[Node | Token] = self._skillsets
        base = 0
        while node := _at(candidates, offset - base):
            kind = node.kind if isinstance(node, Node) else STATE
            path.append(Part(kind, node.span.shifted(base), len(candidates) == 1))
            if isinstance(node, Token) or kind in _WITHOUT_FINDINGS:
                break
            if kind in DECLARATIONS:
                base, piece = self._surface.tree.piece_at(offset)
                node = piece.node
            candidates = node.nodes() if kind in ("skillset", "block") else _owners_in(node)
        return path

    def _innermost(self, offset: int) -> Part | None:
        path = self.path(offset)
        return path[-1] if path and path[-1].kind not in _WITHOUT_FINDINGS else None

    @cached_property
    def _skillsets(self) -> list[Node]:
        return skillset_nodes(self._surface.tree)


def _owners_in(node: Node) -> Sequence[Node | Token]:
    if node.kind == "states":
        return node.names
    if node.kind in _SECTIONS and not node.is_block:
        node = node.nodes()[0]
    return [child for child in node.nodes() if child.kind in _OWNER_KINDS]


def _at(nodes: Sequence[Node | Token], offset: int) -> Node | Token | None:
    index = bisect_right(nodes, offset, key=lambda node: node.start)
    return nodes[index - 1] if index and offset < nodes[index - 1].end else None

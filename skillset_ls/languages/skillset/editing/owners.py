"""Which clause or declaration a comment is about."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from skillset_ls.languages.skillset.editing.nodes import skillset_nodes
from skillset_ls.languages.skillset.editing.trivia import Trivia
from skillset_ls.languages.skillset.syntax.tree import DECLARATIONS, Node, Token
from skillset_ls.text.spans import Span

STATE = "state name"

_SECTIONS = frozenset({"effects", "start", "preconditions", "invariants", "endings", "postconditions"})
_CLAUSES = frozenset({"effect", "condition", "invariant", "ending", "interrupt", "states"})
_WITHOUT_FINDINGS = frozenset({"parameter", "data", "variables", "progress", "initial", "transitions"})
"""No finding that can be allowed lies in these. A comment on one must not fall to what is around it."""
_OWNER_KINDS = _SECTIONS | _CLAUSES | _WITHOUT_FINDINGS


class Owner(NamedTuple):
    """A declaration, clause or state name that a comment can belong to."""

    kind: str
    span: Span
    """It includes the keyword, if that introduces nothing else."""
    is_only_child: bool


class Owners:
    def __init__(self, trivia: Trivia) -> None:
        self._trivia = trivia

    def of_comment(self, comment: Span) -> Owner | None:
        trivia = self._trivia
        following = trivia.code_after(comment.end)
        if not trivia.starts_line(comment.start):
            if trivia.is_one_line(comment.start, following):
                owner = self._innermost(following)
                if owner and owner.span.start == following:
                    return owner
            return self.ending_at(trivia.code_before(comment.start))
        if trivia.has_blank_line(comment.end, following) or trivia.text.startswith("}", following):
            return None
        return self._innermost(following)

    def ending_at(self, end: int) -> Owner | None:
        """The owner of a comment that trails the token with this end."""
        trivia = self._trivia
        # In `effect a -> B }`, the effect starts on the line, and the brace's block does not.
        while trivia.text[end - 1] == "}" and not trivia.starts_line(end - 1):
            path = self.path(end - 1)
            if not path or trivia.is_one_line(path[-1].span.start, end):
                break
            end = trivia.code_before(end - 1)
        return self._innermost(end - 1)

    def path(self, offset: int) -> list[Owner]:
        """The possible owners around an offset, from the skillset inwards."""
        path: list[Owner] = []
        candidates: Sequence[Node | Token] = self._skillsets
        base = 0
        while node := _at(candidates, offset - base):
            kind = node.kind if isinstance(node, Node) else STATE
            path.append(Owner(kind, node.span.shifted(base), len(candidates) == 1))
            if isinstance(node, Token) or kind in _WITHOUT_FINDINGS:
                break
            if kind in DECLARATIONS:
                base, piece = self._trivia.tree.piece_at(offset)
                node = piece.node
            candidates = node.nodes() if kind in ("skillset", "block") else _owners_in(node)
        return path

    def _innermost(self, offset: int) -> Owner | None:
        path = self.path(offset)
        return path[-1] if path and path[-1].kind not in _WITHOUT_FINDINGS else None

    @cached_property
    def _skillsets(self) -> list[Node]:
        return skillset_nodes(self._trivia.tree)


def _owners_in(node: Node) -> Sequence[Node | Token]:
    if node.kind == "states":
        return node.names
    if node.kind in _SECTIONS and not node.is_block:
        node = node.nodes()[0]
    return [child for child in node.nodes() if child.kind in _OWNER_KINDS]


def _at(nodes: Sequence[Node | Token], offset: int) -> Node | Token | None:
    index = bisect_right(nodes, offset, key=lambda node: node.start)
    return nodes[index - 1] if index and offset < nodes[index - 1].end else None

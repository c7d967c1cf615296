"""How the author lays text out, learnt from the examples nearest to an edit."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import TypeVar

from skillset_ls.languages.skillset.editing.nodes import body_of, shifted
from skillset_ls.languages.skillset.editing.trivia import Trivia
from skillset_ls.languages.skillset.syntax.tree import Node

_T = TypeVar("_T")
_EXAMPLES = 9
"""Enough to outvote a slip, and few enough to follow a file whose parts differ."""

OWN_LINE = "\n"


class LayoutStyle:
    def __init__(self, trivia: Trivia, offset: int) -> None:
        self._trivia = trivia
        self._offset = offset
        self._nodes: dict[int, list[Node]] = {}
        starts = trivia.tree.starts
        own = trivia.tree.piece_at(offset)[0]
        self._pieces = sorted(range(len(starts)), key=lambda index: abs(starts[index] - own))

    @cached_property
    def indent(self) -> str:
        """The white space of one level."""
        return self._usual(self._indent_of, None, self._trivia.indentation(self._offset) or "    ")

    @cached_property
    def before_brace(self) -> str:
        """What precedes the brace of a block of several lines: a space, nothing or OWN_LINE."""
        return self._usual(self._before_brace, None, " ")

    @cached_property
    def padding(self) -> str:
        """The space inside the braces of a one-line block."""
        clauses = ("ending", "interrupt", "invariant", "event", "effects", "start")
        return self._usual(self.padding_of, clauses, self._usual(self.padding_of, None, " "))

    @cached_property
    def arrow(self) -> str:
        return self._usual(self._sign_of, ("effect", "transition"), " -> ")

    @cached_property
    def colon(self) -> str:
        # Most spaces before a colon only align it, so one example without settles the matter.
        colons = list(islice(self._examples(self._sign_of, ("condition",)), _EXAMPLES))
        return _commonest([colon for colon in colons if colon[0] == ":"] or colons, ": ")

    @cached_property
    def interrupting(self) -> str:
        return self._usual(lambda node: node.children[1].kind, ("interrupting",), "true")

    def is_one_line(self, *kinds: str) -> bool:
        """Whether such blocks keep to one line. Each kind counts only if those before it have no example."""
        for kind in kinds:
            if examples := list(islice(self._examples(self._is_one_line, (kind,)), _EXAMPLES)):
                return _commonest(examples, False)
        return False

    def uses_block(self, kind: str) -> bool:
        """Whether a section with one item has braces. With no such example, whether any section has."""
        anywhere = self._usual(lambda node: node.is_block and kind != "effects", (kind,), False)
        return self._usual(lambda node: node.is_block if len(node.nodes()) == 1 else None, (kind,), anywhere)

    def padding_of(self, node: Node) -> str | None:
        body = body_of(node)
        if not self._is_one_line(node):
            return None
        return "" if body[0].end == body[1].start else " "

    def _is_one_line(self, node: Node) -> bool | None:
        body = body_of(node)
        return self._trivia.is_one_line(body[0].start, node.end) if len(body) > 2 else None

    def _indent_of(self, node: Node) -> str | None:
        body = body_of(node)
        if len(body) < 3 or not self._trivia.starts_line(body[1].start):
            return None
        outer, inner = self._trivia.indentation(node.start), self._trivia.indentation(body[1].start)
        return inner[len(outer) :] if inner.startswith(outer) else None

    def _before_brace(self, node: Node) -> str | None:
        if self._is_one_line(node) is not False:
            return None
        brace = body_of(node)[0].start
        if self._trivia.starts_line(brace):
            return OWN_LINE
        return "" if self._trivia.code_before(brace) == brace else " "

    def _sign_of(self, node: Node) -> str:
        left, sign, right = node.children
        return " " * (left.end < sign.start) + sign.kind + " " * (sign.end < right.start)

    def _usual(self, read: Callable[[Node], _T | None], kinds: tuple[str, ...] | None, default: _T) -> _T:
        return _commonest(islice(self._examples(read, kinds), _EXAMPLES), default)

    def _examples(self, read: Callable[[Node], _T | None], kinds: tuple[str, ...] | None) -> Iterator[_T]:
        tree = self._trivia.tree
        for index in self._pieces:
            if index not in self._nodes:
                piece = tree.pieces[index]
                is_usable = not piece.errors and piece.node.kind in ("resource", "event", "skill")
                self._nodes[index] = [*_walk(shifted(piece.node, tree.starts[index]))] if is_usable else []
            for node in self._nodes[index]:
                if (kinds is None or node.kind in kinds) and (example := read(node)) is not None:
                    yield example


def _commonest(examples: Iterable[_T], default: _T) -> _T:
    counts = Counter(examples)
    return max(counts, key=counts.__getitem__, default=default)


def _walk(node: Node) -> Iterator[Node]:
    yield node
    for child in node.nodes():
        yield from _walk(child)

"""A file as a row of tokens and comments, each with what the grammar says of its place."""

from dataclasses import dataclass
from operator import attrgetter

from skillset_ls.languages.skillset.syntax.tree import Node, Token, Tree
from skillset_ls.syntax.tree import COMMENT
from skillset_ls.text.spans import LINE_END

INDENT = 4
WIDTH = 100

_NO_SPACE_BEFORE = frozenset({":", ",", ")", "<", ">"})
_NO_SPACE_AFTER = frozenset({"(", "<"})
_CHAINS = frozenset({"implication", "disjunction", "conjunction"})


@dataclass(slots=True)
class Word:
    kind: str
    text: str
    start: int
    gap: str = ""
    """The white space before it in the original."""
    starts_item: bool = False
    """It begins a declaration, or one of the things between a pair of braces."""
    chain: "Chain | None" = None
    """On an operator: the formula that it joins."""

    # What comes before it in the result.
    breaks: int = 0
    spaces: int = 1
    indent: int = 0

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def is_comment(self) -> bool:
        return self.kind == COMMENT

    @property
    def original_breaks(self) -> int:
        """2 stands for any number of blank lines."""
        return 0 if self.gap in ("", " ") else min(len(LINE_END.findall(self.gap)), 2)

    @property
    def has_several_lines(self) -> bool:
        return "\n" in self.text or "\r" in self.text


@dataclass(frozen=True, slots=True)
class Chain:
    """Operands joined by one kind of operator, as in `a and b and c`. Offsets are the file's."""

    start: int
    end: int
    depth: int
    """How many chains lie around it."""


def words_of(tree: Tree) -> list[Word]:
    """The tree must have no fault."""
    words: list[Word] = []
    for base, piece in tree:
        own = _tokens(piece.node, base)
        if own and own[0].kind != "}":
            own[0].starts_item = True
        own += (Word(COMMENT, comment.text, base + comment.start) for comment in piece.comments)
        words += sorted(own, key=attrgetter("start"))
    previous = None
    for word in words:
        word.gap = tree.text[previous.end if previous else 0 : word.start]
        if previous and not (previous.is_comment or word.is_comment):
            word.spaces = int(word.kind not in _NO_SPACE_BEFORE and previous.kind not in _NO_SPACE_AFTER)
        previous = word
    return words


def _tokens(root: Node, base: int) -> list[Word]:
    words: list[Word] = []
    item_starts: set[int] = set()
    pending: list[tuple[Node | Token, Chain | None, int]] = [(root, None, 0)]
    while pending:  # Formulas can be too deep for recursion.
        node, chain, depth = pending.pop()
        if isinstance(node, Token):
            starts_item = node.start in item_starts
            words.append(Word(node.kind, node.text, base + node.start, starts_item=starts_item, chain=chain))
            continue
        kinds = [child.kind for child in node.children]
        if "{" in kinds:
            item_starts.update(c.start for c in node.children[kinds.index("{") + 1 :] if c.kind != "}")
        chain = Chain(base + node.start, base + node.end, depth) if node.kind in _CHAINS else None
        pending += ((child, chain, depth + bool(chain)) for child in reversed(node.children))
    return words

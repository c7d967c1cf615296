"""Adds items to the sections of one declaration, in the shape and order that upstream parsers insist on."""

from collections.abc import Sequence

from skillset_ls.languages.skillset.editing.fragments import Block, Fragment, prefixed
from skillset_ls.languages.skillset.editing.layout_style import LayoutStyle
from skillset_ls.languages.skillset.editing.nodes import body_of, keyword_of
from skillset_ls.languages.skillset.editing.placement import Placement
from skillset_ls.languages.skillset.editing.trivia import Trivia
from skillset_ls.languages.skillset.syntax.tree import Node
from skillset_ls.text.spans import Edit


class Sections:
    def __init__(self, trivia: Trivia, offset: int) -> None:
        self.style = LayoutStyle(trivia, offset)
        self._trivia = trivia
        self._placement = Placement(trivia, self.style)
        self._edits: list[Edit] = []
        self._insertions: dict[int, tuple[Node, int, list[Fragment]]] = {}
        """By the end of what they follow, since fragments at one place are laid out together."""

    def edits(self) -> list[Edit]:
        return [*self._edits, *(self._placement.insert(*each) for each in self._insertions.values())]

    def add_section(self, parent: Node, section: Fragment, after: Sequence[str]) -> None:
        """Adds it behind the last section with one of the keywords `after`, or else first."""
        places = [index for index, child in enumerate(body_of(parent)) if keyword_of(child) in after]
        self._insert(parent, max(places, default=0), [section])

    def extend(self, parent: Node, keyword: str, items: Sequence[Fragment]) -> bool:
        """Adds items behind those with the same keyword. False if there is no such section."""
        body = body_of(parent)
        places = [index for index, child in enumerate(body) if keyword_of(child) == keyword]
        if not places:
            return False
        last = body[places[-1]]
        assert isinstance(last, Node)
        if last.is_block:
            self._insert(last, len(body_of(last)) - 2, items)
        elif keyword in ("effect", "start") and len(places) == 1:
            self._edits += self._placement.make_block(parent, last, items)
        else:
            self._insert(parent, places[-1], [prefixed(keyword, item) for item in items])
        return True

    def effects(self, keyword: str, items: Sequence[Fragment]) -> Fragment:
        """A new `effect` or `start` section."""
        kind = "start" if keyword == "start" else "effects"
        if len(items) == 1 and not self.style.uses_block(kind):
            return prefixed(keyword, items[0])
        return Block(keyword, items, self.style.is_one_line(kind))

    def pair(self, left: str, sign: str, right: str, siblings: Sequence[Node]) -> str:
        """`a -> B` or `name: formula`, with the sign beneath those of its siblings if they are aligned."""
        widths = {node.children[1].start - node.start for node in siblings}
        is_aligned = (
            len(widths) == 1
            and len({len(node.name.text) for node in siblings}) > 1
            and not self._trivia.is_one_line(siblings[0].start, siblings[-1].start)
        )
        width = min(widths) - sign.startswith(" ") if is_aligned else 0
        return left.ljust(width) + sign + right

    def _insert(self, parent: Node, index: int, fragments: Sequence[Fragment]) -> None:
        self._insertions.setdefault(body_of(parent)[index].end, (parent, index, []))[2].extend(fragments)

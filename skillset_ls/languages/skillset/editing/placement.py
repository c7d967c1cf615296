"""Puts phrases among the text that is there.

A phrase always goes after something: a sibling or the opening brace. That way, comments above a clause stay
with it.
"""

from collections.abc import Sequence

from skillset_ls.languages.skillset.editing.layout_style import OWN_LINE, LayoutStyle
from skillset_ls.languages.skillset.editing.nodes import body_of
from skillset_ls.languages.skillset.editing.phrases import Phrase, inline, lines
from skillset_ls.languages.skillset.editing.surface import Surface
from skillset_ls.languages.skillset.syntax.tree import Node
from skillset_ls.text.spans import Edit, Span


class Placement:
    def __init__(self, surface: Surface, habits: LayoutStyle) -> None:
        self._surface = surface
        self._habits = habits

    def insert(self, parent: Node, index: int, phrases: Sequence[Phrase]) -> Edit:
        """Puts the phrases after `body_of(parent)[index]`."""
        surface, body = self._surface, body_of(parent)
        if len(body) == 2:
            return self._fill(parent, phrases)
        anchor, following = body[index : index + 2]
        neighbour = anchor if index else following
        end = surface.end_of_line(anchor.end)
        if end is None and following.kind == "}":
            end = anchor.end
        has_own_line = surface.starts_line(neighbour.start)
        # On the same line, the phrase would come between the anchor and its comment.
        is_commented = bool(surface.text[anchor.end : end or anchor.end].strip())
        if end is None or not (has_own_line or is_commented):
            text = inline(phrases, self._padding(parent))
            if not index and not surface.text[anchor.end : following.start].strip(" \t"):
                return Edit.insertion(following.start, f"{text} ")
            return Edit.insertion(anchor.end, f" {text}")
        indentation, blank = surface.indentation(neighbour.start), self._blank_line(parent, index)
        if not has_own_line:
            indentation += self._habits.indent
        texts = [self._lines([phrase], indentation, end) for phrase in phrases]
        return Edit.insertion(end, "".join(blank + text if index else text + blank for text in texts))

    def make_block(self, parent: Node, section: Node, phrases: Sequence[Phrase]) -> list[Edit]:
        """Turns `effect a -> B` into a block that also holds the phrases."""
        surface, habits = self._surface, self._habits
        keyword, item = section.children
        end = surface.end_of_line(item.end)
        gap = Span(keyword.end, item.start)
        is_plain = not surface.text[gap.start : gap.end].strip(" \t")
        if end is None or not surface.starts_line(keyword.start) or habits.is_one_line(section.kind):
            padding = self._padding(parent)
            closing = Edit.insertion(item.end, f" {inline(phrases, padding)}{padding}}}")
            return [Edit.insertion(item.start, f"{{{padding}"), closing]
        outer = surface.line_end(end) + surface.indentation(keyword.start)
        brace = (outer if habits.before_brace == OWN_LINE else habits.before_brace) + "{"
        inner = surface.indentation(keyword.start) + habits.indent
        if is_plain:
            opening = Edit(gap, brace + outer + habits.indent)
        else:
            opening = Edit.insertion(keyword.end, brace)
            inner = surface.indentation(item.start) if surface.starts_line(item.start) else inner
        return [opening, Edit.insertion(end, f"{self._lines(phrases, inner, end)}{outer}}}")]

    def _fill(self, parent: Node, phrases: Sequence[Phrase]) -> Edit:
        surface, habits = self._surface, self._habits
        opening, closing = body_of(parent)
        outer = surface.indentation(opening.start)
        if (end := surface.end_of_line(opening.end)) is not None:
            return Edit.insertion(end, self._lines(phrases, outer + habits.indent, end))
        inside = Span(opening.end, closing.start)
        if surface.text[inside.start : inside.end].strip():
            return Edit.insertion(opening.end, f" {inline(phrases, ' ')}")
        # Empty braces say nothing about style, so the other blocks of their kind decide.
        has_own_line = surface.end_of_text_in_line(closing.start) == closing.end and not any(
            sign in surface.text[surface.line_start(parent.start) : parent.start] for sign in "{}"
        )
        if has_own_line and not habits.is_one_line(parent.kind, "ending", "invariant", "event"):
            text = self._lines(phrases, outer + habits.indent, opening.end)
            return Edit(inside, text + surface.line_end(opening.end) + outer)
        padding = " " if inside.start < inside.end else habits.padding
        return Edit(inside, padding + inline(phrases, padding) + padding)

    def _lines(self, phrases: Sequence[Phrase], indentation: str, offset: int) -> str:
        start = self._surface.line_end(offset) + indentation
        return "".join(start + line for phrase in phrases for line in lines(phrase, self._habits))

    def _padding(self, parent: Node) -> str:
        own = self._habits.padding_of(parent)
        return self._habits.padding if own is None else own

    def _blank_line(self, parent: Node, index: int) -> str:
        """A line end if the neighbours are set apart by blank lines."""
        items = body_of(parent)[1:-1]
        before = max(index - 2, 0)
        if len(items) > 1 and self._surface.has_blank_line(items[before].end, items[before + 1].start):
            return self._surface.line_end(parent.start)
        return ""

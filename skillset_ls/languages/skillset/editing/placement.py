"""Puts fragments among the text that is there.

A fragment always goes after something: a sibling or the opening brace. That way, comments above a clause stay
with it.
"""

from collections.abc import Sequence

from skillset_ls.languages.skillset.editing.fragments import Fragment, inline, lines
from skillset_ls.languages.skillset.editing.layout_style import OWN_LINE, LayoutStyle
from skillset_ls.languages.skillset.editing.nodes import body_of
from skillset_ls.languages.skillset.editing.trivia import Trivia
from skillset_ls.languages.skillset.syntax.tree import Node
from skillset_ls.text.spans import Edit, Span


class Placement:
    def __init__(self, trivia: Trivia, style: LayoutStyle) -> None:
        self._trivia = trivia
        self._style = style

    def insert(self, parent: Node, index: int, fragments: Sequence[Fragment]) -> Edit:
        """Puts the fragments after `body_of(parent)[index]`."""
        trivia, body = self._trivia, body_of(parent)
        if len(body) == 2:
            return self._fill(parent, fragments)
        anchor, following = body[index : index + 2]
        neighbour = anchor if index else following
        end = trivia.end_of_line(anchor.end)
        if end is None and following.kind == "}":
            end = anchor.end
        has_own_line = trivia.starts_line(neighbour.start)
        # On the same line, the fragment would come between the anchor and its comment.
        is_commented = bool(trivia.text[anchor.end : end or anchor.end].strip())
        if end is None or not (has_own_line or is_commented):
            text = inline(fragments, self._padding(parent))
            if not index and not trivia.text[anchor.end : following.start].strip(" \t"):
                return Edit.insertion(following.start, f"{text} ")
            return Edit.insertion(anchor.end, f" {text}")
        indentation, blank = trivia.indentation(neighbour.start), self._blank_line(parent, index)
        if not has_own_line:
            indentation += self._style.indent
        texts = [self._lines([fragment], indentation, end) for fragment in fragments]
        return Edit.insertion(end, "".join(blank + text if index else text + blank for text in texts))

    def make_block(self, parent: Node, section: Node, fragments: Sequence[Fragment]) -> list[Edit]:
        """Turns `effect a -> B` into a block that also holds the fragments."""
        trivia, style = self._trivia, self._style
        keyword, item = section.children
        end = trivia.end_of_line(item.end)
        gap = Span(keyword.end, item.start)
        is_plain = not trivia.text[gap.start : gap.end].strip(" \t")
        if end is None or not trivia.starts_line(keyword.start) or style.is_one_line(section.kind):
            padding = self._padding(parent)
            closing = Edit.insertion(item.end, f" {inline(fragments, padding)}{padding}}}")
            return [Edit.insertion(item.start, f"{{{padding}"), closing]
        outer = trivia.line_end(end) + trivia.indentation(keyword.start)
        brace = (outer if style.before_brace == OWN_LINE else style.before_brace) + "{"
        inner = trivia.indentation(keyword.start) + style.indent
        if is_plain:
            opening = Edit(gap, brace + outer + style.indent)
        else:
            opening = Edit.insertion(keyword.end, brace)
            inner = trivia.indentation(item.start) if trivia.starts_line(item.start) else inner
        return [opening, Edit.insertion(end, f"{self._lines(fragments, inner, end)}{outer}}}")]

    def _fill(self, parent: Node, fragments: Sequence[Fragment]) -> Edit:
        trivia, style = self._trivia, self._style
        opening, closing = body_of(parent)
        outer = trivia.indentation(opening.start)
        if (end := trivia.end_of_line(opening.end)) is not None:
            return Edit.insertion(end, self._lines(fragments, outer + style.indent, end))
        inside = Span(opening.end, closing.start)
        if trivia.text[inside.start : inside.end].strip():
            return Edit.insertion(opening.end, f" {inline(fragments, ' ')}")
        # Empty braces say nothing about style, so the other blocks of their kind decide.
        has_own_line = trivia.end_of_text_in_line(closing.start) == closing.end and not any(
            sign in trivia.text[trivia.line_start(parent.start) : parent.start] for sign in "{}"
        )
        if has_own_line and not style.is_one_line(parent.kind, "ending", "invariant", "event"):
            text = self._lines(fragments, outer + style.indent, opening.end)
            return Edit(inside, text + trivia.line_end(opening.end) + outer)
        padding = " " if inside.start < inside.end else style.padding
        return Edit(inside, padding + inline(fragments, padding) + padding)

    def _lines(self, fragments: Sequence[Fragment], indentation: str, offset: int) -> str:
        start = self._trivia.line_end(offset) + indentation
        return "".join(start + line for fragment in fragments for line in lines(fragment, self._style))

    def _padding(self, parent: Node) -> str:
        own = self._style.padding_of(parent)
        return self._style.padding if own is None else own

    def _blank_line(self, parent: Node, index: int) -> str:
        """A line end if the neighbours are set apart by blank lines."""
        items = body_of(parent)[1:-1]
        before = max(index - 2, 0)
        if len(items) > 1 and self._trivia.has_blank_line(items[before].end, items[before + 1].start):
            return self._trivia.line_end(parent.start)
        return ""

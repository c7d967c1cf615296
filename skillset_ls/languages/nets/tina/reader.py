"""Overlays the declarations of a `.net` text. The comments `@page` and `@final` add what the format lacks."""

import re
from bisect import bisect_left

from skillset_ls.diagnostics.rules import UNKNOWN_NAME
from skillset_ls.language.petri_net.located import LocatedNet, Site
from skillset_ls.languages.nets.draft import ArcKind, Comment, Draft, Node
from skillset_ls.languages.nets.problems import Problems, quote
from skillset_ls.languages.nets.tina.syntax import declarations, scan
from skillset_ls.petri.net import Interval, PagePath
from skillset_ls.syntax.tree import NAME, Token
from skillset_ls.syntax.tree import Node as SyntaxNode
from skillset_ls.text.spans import Span

_FACTORS = {suffix: 1000**power for power, suffix in enumerate("KMGTPE", 1)}
_KINDS: dict[str, ArcKind] = {"*": "in", "?": "test", "?-": "inhibitor"}
_MARKER = re.compile(r"\s*@(page|final)(?!\S)")
_DEEPEST_PAGE = 50


def read_tina(text: str, problems: Problems) -> tuple[list[LocatedNet], list[Comment]]:
    reader = _Reader(text, problems)
    comments: list[Comment] = []
    found = list(declarations(text, comments, problems))
    marked = [(comment, marker) for comment in comments if (marker := _MARKER.match(comment.body))]
    pages = [(c, reader.page(_words(c, marker), c.span)) for c, marker in marked if marker[1] == "page"]
    starts = [comment.span.start for comment, _ in pages]
    for tree, extent in found:
        index = bisect_left(starts, extent.start)
        reader.declare(tree, extent, pages[index - 1][1] if index else ())
    for comment, marker in marked:
        if marker[1] == "final":
            reader.final(_words(comment, marker))
    if not found:
        if not problems.count:
            problems.malformed("The file holds no net: it declares no place and no transition.", Span(0, 0))
        return [], comments
    return [reader.finished(found[0][0].own_tokens[0].span)], comments


def _words(comment: Comment, marker: re.Match[str]) -> list[Token]:
    return list(scan(comment.body[marker.end() :], [], comment.offset + marker.end()))


class _Reader:
    def __init__(self, text: str, problems: Problems) -> None:
        self._problems = problems
        self._draft = Draft(problems, Site(Span(0, 0), Span(0, len(text)), "net"))
        self._nodes: dict[tuple[bool, str], Node] = {}
        self._declared: set[Node] = set()
        self._extent = Span(0, 0)
        self._page: PagePath = ()
        self._name: Token | None = None

    def finished(self, first_word: Span) -> LocatedNet:
        site = self._draft.site
        span, label = (self._name.span, self._name.text) if self._name else (first_word, "")
        self._draft.site = Site(span, site.extent, label or site.label)
        return self._draft.finished()

    def declare(self, tree: SyntaxNode, extent: Span, page: PagePath) -> None:
        self._extent, self._page = extent, page
        if tree.kind == "net":
            self._name = tree.own_tokens[1]
        elif tree.kind == "priority":
            left, right = ([self._node(name, False) for name in side.own_tokens] for side in tree.nodes())
            higher, lower = (left, right) if tree.own_tokens[1].kind == ">" else (right, left)
            self._draft.priorities.append((higher, lower, extent))
        elif tree.kind in ("place", "transition"):
            node = self._node(tree.own_tokens[1], tree.kind == "place", declares=True)
            for part in tree.nodes():
                if part.kind == "interval":
                    self._interval(node, part.own_tokens)
                elif part.kind == "marking":
                    count = part.own_tokens[1]
                    total = node.tokens + self._count(count, "The number of tokens")
                    node.tokens = self._problems.limited(total, count.span)
                elif part.kind == "arcs":
                    for side, is_input in zip(part.nodes(), (not node.is_place, node.is_place), strict=True):
                        for arc in side.nodes():
                            self._arc(node, arc.own_tokens, is_input)

    def page(self, words: list[Token], comment: Span) -> PagePath:
        if len(words) > _DEEPEST_PAGE:
            self._problems.refuse(f"Pages nested more than {_DEEPEST_PAGE} deep", comment)
            return ()
        path: PagePath = ()
        for word in words:
            path = (*path, word.text)
            self._draft.pages.setdefault(path, Site(word.span, comment, word.text))
        return path

    def final(self, words: list[Token]) -> None:
        marking: dict[Node, int] = {}
        words.reverse()
        while words:
            name, tokens = words.pop(), 1
            if len(words) > 1 and words[-1].kind == "*":
                words.pop()
                tokens = self._count(words.pop(), "The number of tokens")
            if name.kind == NAME and (place := self._nodes.get((True, name.text))):
                place.mentions.append(name.span)
                marking[place] = marking.get(place, 0) + tokens
            else:
                message = f"The final marking names {quote(name.text)}, which is no place."
                self._problems.error(UNKNOWN_NAME, message, name.span)
        self._draft.final_markings.append(marking)

    def _node(self, name: Token, is_place: bool, *, declares: bool = False) -> Node:
        node = self._nodes.get((is_place, name.text))
        if node is None:
            node = Node(name.text, name.text, is_place, name.span, name.span, self._page)
            self._nodes[is_place, name.text] = node
            self._draft.nodes.append(node)
        elif declares and node not in self._declared:
            node.mentions.append(node.span)
        else:
            node.mentions.append(name.span)
        if declares and node not in self._declared:
            self._declared.add(node)
            node.span, node.extent, node.page = name.span, self._extent, self._page
        return node

    def _arc(self, node: Node, tokens: list[Token], is_input: bool) -> None:
        other = self._node(tokens[0], not node.is_place)
        place, transition = (node, other) if node.is_place else (other, node)
        span = Span(tokens[0].span.start, tokens[-1].span.end)
        sign, weight = (tokens[1].kind, self._count(tokens[2], "A weight")) if tokens[1:] else ("*", 1)
        if sign not in _KINDS:
            self._problems.refuse("Stopwatch arcs", span)
        elif is_input or sign == "*":
            self._draft.connect(place, transition, _KINDS[sign] if is_input else "out", weight, span)
        else:
            self._problems.malformed("A test or inhibitor arc must lead from a place to a transition.", span)

    def _interval(self, node: Node, tokens: list[Token]) -> None:
        opening, first, _, second, closing = tokens
        span = Span(opening.span.start, closing.span.end)
        earlier = self._problems.count
        low = self._problems.number(first.text, first.span, "A bound")
        high = None if second.text == "w" else self._problems.number(second.text, second.span, "A bound")
        if high is None and closing.kind == "]":
            self._problems.malformed("Infinity is never reached: write 'w[', not 'w]'.", span)
        if self._problems.count == earlier:
            self._draft.restrict(node, Interval(low, high, opening.kind == "]", closing.kind == "["), span)

    def _count(self, token: Token, what: str) -> int:
        if token.text[:-1].isdigit() and (factor := _FACTORS.get(token.text[-1])):
            return self._problems.number(token.text[:-1], token.span, what, factor)
        return self._problems.number(token.text, token.span, what)

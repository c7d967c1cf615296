"""Overlays the declarations of a `.net` text. Comments add what the format lacks, such as pages."""

from bisect import bisect_left
from collections.abc import Iterator

from skillset_ls.language.petri_net.located import Site
from skillset_ls.languages.nets.directives import apply_directives, directives_in
from skillset_ls.languages.nets.draft import ArcKind, Comment, Directive, Draft, Node
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.languages.nets.tina.syntax import declarations, read_count, scan
from skillset_ls.petri.net import Interval, PagePath
from skillset_ls.syntax.tree import Node as SyntaxNode
from skillset_ls.syntax.tree import Token
from skillset_ls.text.spans import Span

NO_NET = "The file holds no net: it declares no place and no transition."
_KINDS: dict[str, ArcKind] = {
    "*": "in",
    "?": "test",
    "?-": "inhibitor",
    "!": "stopwatch",
    "!-": "stopwatch-inhibitor",
}
_DEEPEST_PAGE = 50


def read_tina(text: str, problems: Problems, comments: list[Comment]) -> Iterator[Draft]:
    reader = _Reader(text, problems)
    found = list(declarations(text, comments, problems))
    directives = directives_in(comments, problems, pages=True)
    pages = [(each.comment, reader.page(each)) for each in directives if each.name == "page"]
    starts = [comment.start for comment, _ in pages]
    for tree, extent in found:
        index = bisect_left(starts, extent.start)
        reader.declare(tree, extent, pages[index - 1][1] if index else ())
    apply_directives(reader.draft, directives)
    if found:
        yield reader.named(found[0][0].own_tokens[0].span)
    elif not problems.count:
        problems.malformed(NO_NET, Span(0, 0))


def connect(draft: Draft, source: Node, target: Node, sign: str, weight: int, span: Span) -> None:
    """Adds an arc of the kind that Tina writes with `sign`."""
    if source.is_place:
        draft.connect(source, target, _KINDS[sign], weight, span)
    elif sign == "*":
        draft.connect(target, source, "out", weight, span)
    else:
        kind = "stopwatch" if "!" in sign else "test or inhibitor"
        draft.problems.malformed(f"A {kind} arc must lead from a place to a transition.", span)


class _Reader:
    def __init__(self, text: str, problems: Problems) -> None:
        self._problems = problems
        self.draft = Draft(problems, Site(Span(0, 0), Span(0, len(text)), "net"), earlier_errors=0)
        self._nodes: dict[tuple[bool, str], Node] = {}
        self._declared: set[Node] = set()
        self._extent = Span(0, 0)
        self._page: PagePath = ()
        self._name: Token | None = None

    def named(self, first_word: Span) -> Draft:
        site = self.draft.site
        span, label = (self._name.span, self._name.text) if self._name else (first_word, "")
        self.draft.site = Site(span, site.extent, label or site.label)
        return self.draft

    def declare(self, tree: SyntaxNode, extent: Span, page: PagePath) -> None:
        self._extent, self._page = extent, page
        if tree.kind == "net":
            self._name = tree.own_tokens[1]
        elif tree.kind == "priority":
            left, right = ([self._node(name, False) for name in side.own_tokens] for side in tree.nodes())
            higher, lower = (left, right) if tree.own_tokens[1].kind == ">" else (right, left)
            self.draft.priorities.append((higher, lower, extent))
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

    def page(self, directive: Directive) -> PagePath:
        words, comment = list(scan(directive.argument, [], directive.span.end)), directive.comment
        if len(words) > _DEEPEST_PAGE:
            self._problems.refuse(f"Pages nested more than {_DEEPEST_PAGE} deep", comment)
            return ()
        path: PagePath = ()
        for word in words:
            path = (*path, word.text)
            self.draft.pages.setdefault(path, Site(word.span, comment, word.text))
        return path

    def _node(self, name: Token, is_place: bool, *, declares: bool = False) -> Node:
        node = self._nodes.get((is_place, name.text))
        if node is None:
            node = Node(name.text, name.text, is_place, name.span, name.span, self._page)
            self._nodes[is_place, name.text] = node
            self.draft.nodes.append(node)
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
        source, target = (place, transition) if is_input else (transition, place)
        connect(self.draft, source, target, sign, weight, span)

    def _interval(self, node: Node, tokens: list[Token]) -> None:
        opening, first, _, second, closing = tokens
        span = Span(opening.span.start, closing.span.end)
        earlier = self._problems.count
        low = self._problems.number(first.text, first.span, "A bound")
        high = None if second.text == "w" else self._problems.number(second.text, second.span, "A bound")
        if high is None and closing.kind == "]":
            self._problems.malformed("Infinity is never reached: write 'w[', not 'w]'.", span)
        if self._problems.count == earlier:
            interval = Interval(low, high, opening.kind == "]", closing.kind == "[")
            self.draft.restrict(node, interval, span, (first.span, second.span))

    def _count(self, token: Token, what: str) -> int:
        return read_count(token.text, token.span, what, self._problems)

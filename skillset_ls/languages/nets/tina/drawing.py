"""Reads `.ndr`, the format in which Tina's editor saves a drawing. It has one declaration on each line."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Related
from skillset_ls.diagnostics.rules import DUPLICATE_NAME, UNKNOWN_NAME
from skillset_ls.language.petri_net.located import Point, Site
from skillset_ls.languages.nets.directives import apply_directives, directives_in
from skillset_ls.languages.nets.draft import Comment, Draft, Node, point
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.languages.nets.tina.reader import NO_NET, connect
from skillset_ls.languages.nets.tina.syntax import read_count, unbraced
from skillset_ls.petri.net import Interval
from skillset_ls.text.english import quote
from skillset_ls.text.spans import Span

_WORD = re.compile(r"\{[^{}\\]*(?:\\.[^{}\\]*)*\}|#[^\r\n]*|[\r\n]|\S+", re.DOTALL)
_WEIGHT = re.compile(r"([?!]-?)?(.*)", re.DOTALL)
_SHAPES = {
    "p": ("p X Y NAME TOKENS ANCHOR", (6, 8)),
    "t": ("t X Y NAME LOW HIGH ANCHOR", (7, 10)),
    "e": ("e FROM TO WEIGHT ANCHOR", (5, 9)),
    "n": ("n X Y NAME 1 {TEXT}", (6,)),
    "h": ("h NAME", (2, 3, 4)),
}
"""By its first word, how a line is written, and how many words it may have."""


class _Word(NamedTuple):
    text: str
    """The word without the braces that may quote it."""
    span: Span


def read_drawing(text: str, problems: Problems, comments: list[Comment]) -> Iterator[Draft]:
    lines = [line for line in _lines(text, comments) if _is_well_formed(line, problems)]
    if not lines:
        if not problems.count:
            problems.malformed(NO_NET, Span(0, 0))
        return
    names = [line[1] for line in lines if line[0].text == "h"]
    span, name = (names[-1].span, names[-1].text) if names else (lines[0][0].span, "")
    reader = _Reader(Draft(problems, Site(span, Span(0, len(text)), name or "net"), earlier_errors=0))
    for line in lines:
        if line[0].text in ("p", "t"):
            reader.node(line)
    for line in lines:
        if line[0].text == "e":
            reader.edge(line)
    apply_directives(reader.draft, directives_in(comments, problems))
    yield reader.draft


def _lines(text: str, comments: list[Comment]) -> Iterator[list[_Word]]:
    line: list[_Word] = []
    for match in _WORD.finditer(f"{text}\n"):
        word, span = match.group(), Span(*match.span())
        if word[0] == "#":
            comments.append(Comment(word[1:], span.start + 1, span))
        elif word not in "\r\n":
            line.append(_Word(unbraced(word) if word[-1] == "}" else word, span))
        elif line:
            yield line
            line = []


def _is_well_formed(line: Sequence[_Word], problems: Problems) -> bool:
    keyword = line[0]
    if keyword.text not in _SHAPES:
        problems.malformed(
            f"A line starts with p, t, e, n or h, not with {quote(keyword.text)}.", keyword.span
        )
        return False
    shape, lengths = _SHAPES[keyword.text]
    if len(line) not in lengths:
        fault = "ends too early" if len(line) < min(lengths) else "has the wrong number of words"
        problems.malformed(f"The line {fault}. Write it as '{shape}'.", _extent(line))
    return len(line) in lengths


def _extent(line: Sequence[_Word]) -> Span:
    return Span(line[0].span.start, line[-1].span.end)


class _Reader:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self._problems = draft.problems
        self._nodes: dict[str, Node] = {}

    def node(self, line: Sequence[_Word]) -> None:
        keyword, x, y, name, *rest = line
        if first := self._nodes.get(name.text):
            related = Related("It is first used here.", first.span)
            self._problems.error(
                DUPLICATE_NAME, f"The name {quote(name.text)} is used twice.", name.span, related
            )
            return
        node = self._nodes[name.text] = Node(
            name.text, name.text, keyword.text == "p", name.span, _extent(line)
        )
        self.draft.nodes.append(node)
        node.position = point(x.text, y.text)
        if not node.position:
            self._problems.malformed("The position must be two numbers.", _extent([x, y]))
        elif node.is_place:
            node.tokens = read_count(rest[0].text, rest[0].span, "The number of tokens", self._problems)
        else:
            # A transition with a label has an anchor before its bounds.
            self._interval(node, *(rest[:2] if len(rest) == 3 else rest[1:3]))

    def edge(self, line: Sequence[_Word]) -> None:
        is_curved, span = len(line) == 9, _extent(line)
        source, target = self._named(line[1]), self._named(line[4 if is_curved else 2])
        if not (source and target):
            return
        if source.is_place and target.is_place:
            both = f"two places, {quote(source.label)} and {quote(target.label)}"
            self._problems.malformed(f"The arc joins {both}. It must join a place and a transition.", span)
        elif not (source.is_place or target.is_place):
            self.draft.priorities.append(([source], [target], span))
        elif match := _WEIGHT.fullmatch(line[-2].text):
            weight = read_count(match[2], line[-2].span, "A weight", self._problems)
            connect(self.draft, source, target, match[1] or "*", weight, span)
            if is_curved:
                handles = _handle(source, *line[2:4]), _handle(target, *line[5:7])
                self.draft.bends[source, target] = tuple(filter(None, handles))

    def _named(self, name: _Word) -> Node | None:
        if node := self._nodes.get(name.text):
            node.mentions.append(name.span)
        else:
            message = f"The edge names {quote(name.text)}, which is no place or transition."
            self._problems.error(UNKNOWN_NAME, message, name.span)
        return node

    def _interval(self, node: Node, first: _Word, second: _Word) -> None:
        earlier = self._problems.count
        low, excludes_low = self._bound(first)
        high, excludes_high = (None, False) if second.text == "w" else self._bound(second)
        if self._problems.count == earlier:
            self.draft.restrict(
                node,
                Interval(low, high, excludes_low, excludes_high),
                _extent([first, second]),
                (first.span, second.span),
            )

    def _bound(self, word: _Word) -> tuple[int, bool]:
        """The time, and whether it is excluded: `-k` stands for an open bound at k - 1."""
        number = self._problems.number(word.text.removeprefix("-"), word.span, "A bound")
        return (number - 1, True) if word.text.startswith("-") and number else (number, False)


def _handle(node: Node, angle: _Word, radius: _Word) -> Point | None:
    """The point that a curve leaves a node towards. The angle is in turns, anticlockwise."""
    if not (node.position and (polar := point(angle.text, radius.text))):
        return None
    radians, length = polar[0] % 1 * math.tau, polar[1]
    return Point(node.position.x + length * math.cos(radians), node.position.y - length * math.sin(radians))

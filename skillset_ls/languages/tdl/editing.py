"""Edits to constraints that keep the comments and the layout around them."""

import re
from bisect import bisect_left
from typing import NamedTuple

from skillset_ls.languages.tdl.syntax.keywords import RESERVED
from skillset_ls.languages.tdl.syntax.tree import Node, Tree
from skillset_ls.text.spans import Edit, Span

_BLANKS = " \t"
_LINE_END = re.compile(r"\r\n|\r|\n")
_WORD = re.compile(r"\w+")


class SiteSyntax(NamedTuple):
    """Where a site is written."""

    offset: int
    """Of its declaration, from which the other fields count."""
    span: Span
    statement: Node
    constraint: Node | None = None
    is_alone: bool = False
    """The statement is the whole body of another, with no braces."""


def removing(tree: Tree, place: SiteSyntax) -> tuple[Edit, ...]:
    """A block's last constraint becomes `parallel`, since the block still groups its spawns."""
    statement, offset = place.statement, place.offset
    if statement.kind == "constrain":
        span = statement.span.shifted(offset)
        return (Edit(span, "{ }"),) if place.is_alone else _erasing(tree, [statement], offset)
    constraint, listed = place.constraint, statement.child("constraints")
    if constraint is None or listed is None:
        return ()
    items = listed.children
    index = items.index(constraint)
    if len(items) > 1:
        is_last = index == len(items) - 1
        doomed = items[index - 1 :] if is_last else items[index : index + 2]
        gap = (
            Span(items[index - 2].end, constraint.end)
            if is_last
            else Span(constraint.start, items[index + 2].start)
        )
    elif statement.kind == "with":
        return (Edit(constraint.span.shifted(offset), _cased("parallel", statement)),)
    else:
        doomed = (*statement.all("with"), constraint)
        gap = Span(statement.children[statement.children.index(listed) - len(doomed)].end, constraint.end)
    gap = gap.shifted(offset)
    return _erasing(tree, list(doomed), offset) if _trivia_in(tree, gap) else (Edit(gap, ""),)


def retargeting(place: SiteSyntax, name: str) -> tuple[Edit, ...]:
    """`name` replaces the reference with its indexes. No edits if the constraint can have none."""
    constraint = place.constraint
    if constraint is None:
        return ()
    if reference := next((node for node in constraint.walk() if node.kind == "reference"), None):
        return (Edit(reference.span.shifted(place.offset), name),)
    return (
        (Edit.insertion(place.offset + constraint.end, f" {name}"),)
        if constraint.kind == "sequential"
        else ()
    )


def adding(place: SiteSyntax, constraint: str) -> tuple[Edit, ...]:
    """Only a spawn or a `with` block can take a constraint; any other place gives no edits."""
    statement = place.statement
    if statement.kind not in ("spawn", "with") or place.span.start != statement.start:
        return ()
    if listed := statement.child("constraints"):
        return (Edit.insertion(place.offset + listed.end, _cased(f", {constraint}", statement)),)
    return (
        Edit.insertion(place.offset + statement.children[1].end, _cased(f" with {constraint}", statement)),
    )


def _cased(text: str, statement: Node) -> str:
    """Keywords in capitals, where the statement has its own so."""
    if not statement.children[0].text.isupper():
        return text
    return _WORD.sub(lambda word: word[0].upper() if word[0] in RESERVED | {"for"} else word[0], text)


def _trivia_in(tree: Tree, span: Span) -> list[Span]:
    return sorted(
        each
        for spans in (tree.comments, tree.directives)
        for each in spans[bisect_left(spans, (span.start,)) : bisect_left(spans, (span.end,))]
    )


def _erasing(tree: Tree, nodes: list[Node], offset: int) -> tuple[Edit, ...]:
    """Removes neighbouring nodes, but not the comments among them, nor the line ends that those need."""
    text = tree.text
    whole = Span(nodes[0].start, nodes[-1].end).shifted(offset)
    bounds = [
        whole.start,
        *(bound for span in _trivia_in(tree, whole) for bound in (span.start, span.end)),
        whole.end,
    ]
    edits: list[Edit] = []
    for start, end in zip(bounds[::2], bounds[1::2], strict=True):
        code = text[start:end]
        if code.strip():
            start += len(code) - len(code.lstrip())
            edits.append(Edit(_with_spacing(text, start, start + len(code.strip())), ""))
    return tuple(edits)


def _with_spacing(text: str, start: int, end: int) -> Span:
    left, right = start, end
    while left and text[left - 1] in _BLANKS:
        left -= 1
    while right < len(text) and text[right] in _BLANKS:
        right += 1
    if left and text[left - 1] not in "\r\n":
        return Span(left, end)
    line_end = _LINE_END.match(text, right)
    return Span(left, line_end.end()) if line_end else Span(start, right)

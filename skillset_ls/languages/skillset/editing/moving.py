"""Moves a declaration, with the comments that belong to it."""

from skillset_ls.languages.skillset.editing.nodes import declaration_at
from skillset_ls.languages.skillset.editing.trivia import Trivia
from skillset_ls.languages.skillset.syntax.tree import Node, Tree
from skillset_ls.text.spans import Edit, Span


def moving_before(tree: Tree, name: Span, earlier_name: Span) -> tuple[Edit, ...]:
    """Nothing if only one of the two lies in a block, where it has no keyword of its own."""
    trivia, text = Trivia(tree), tree.text
    node, earlier = declaration_at(tree, name.start), declaration_at(tree, earlier_name.start)
    if (node.start == name.start) != (earlier.start == earlier_name.start):
        return ()
    start, end = _start_of_comments(node, trivia), trivia.end_of_line(node.end)
    target = _start_of_comments(earlier, trivia)
    gap_start = len(text[:start].rstrip())
    if end is None or not trivia.starts_line(start):
        end = node.end
    gap = " "
    if trivia.starts_line(target) or end != node.end or start != node.start:
        gap = trivia.line_end(target) * (1 + trivia.has_blank_line(gap_start, start)) + trivia.indentation(
            target
        )
    # Code that follows on the line must not end up in the comment that ends the line before.
    keeps_gap = trivia.end_of_line(end) is None
    return Edit.insertion(target, text[start:end] + gap), Edit(
        Span(start if keeps_gap else gap_start, end), ""
    )


def _start_of_comments(node: Node, trivia: Trivia) -> int:
    """Of those on the lines right above, or else of the node."""
    start = node.start
    while (end := len(trivia.text[:start].rstrip())) and (comment := trivia.comment_at(end - 1)):
        if not trivia.starts_line(comment.start) or trivia.has_blank_line(end, start):
            break
        start = comment.start
    return start

"""Folds for braces, block comments and runs of line comments."""

import re
from collections.abc import Iterator

from skillset_ls.language.navigation import Fold
from skillset_ls.languages.skillset.editing.surface import Surface
from skillset_ls.languages.skillset.syntax.tree import Tree
from skillset_ls.text.spans import Span

_ONE_LINE_END = re.compile(r"(?>\r\n|\r|\n)[^\S\r\n]*")


def folds(tree: Tree) -> list[Fold]:
    return [*_blocks(tree), *_comments(tree)]


def _blocks(tree: Tree) -> Iterator[Fold]:
    """Each starts at the word before its brace, and leaves the closing brace in view."""
    opened: list[int] = []
    before = 0
    for start, piece in tree:
        for token in piece.node.tokens():
            if token.kind == "{":
                opened.append(before)
            elif token.kind == "}" and opened:
                first, end = opened.pop(), start + token.start
                while end > first and tree.text[end - 1].isspace():
                    end -= 1
                yield Fold(Span(first, end))
            before = start + token.end


def _comments(tree: Tree) -> Iterator[Fold]:
    surface = Surface(tree)
    for start, piece in tree:
        runs: list[Span] = []
        for comment in piece.comments:
            span = comment.span.shifted(start)
            if comment.text.startswith("/*"):
                yield Fold(span, is_comment=True)
            elif runs and _ONE_LINE_END.fullmatch(tree.text, runs[-1].end, span.start):
                runs[-1] = Span(runs[-1].start, span.end)
            elif not tree.text[surface.line_start(span.start) : span.start].strip():
                runs.append(span)
        yield from (Fold(run, is_comment=True) for run in runs)

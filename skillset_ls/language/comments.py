"""What an editor needs to know about comments, in any language."""

import re
from collections.abc import Iterable, Iterator

from skillset_ls.language.directives import MARKER, read_directives
from skillset_ls.text.spans import Span

_OPENING = re.compile(r"//|/\*|#|")
_ONE_LINE_END = re.compile(r"(?:\r\n|\r(?!\n)|\n)[^\S\r\n]*")


def allow_directives(comment: str, offset: int) -> Iterator[Span]:
    """Each `@allow` that has an effect, with its codes. The comment starts at `offset`."""
    if MARKER in comment and (opening := _OPENING.match(comment)):
        directives = read_directives(comment[opening.end() :].removesuffix("*/"), offset + opening.end())
        yield from (directive.span for directive in directives if directive.codes)


def comment_runs(text: str, comments: Iterable[Span]) -> list[Span]:
    """Each block comment, and each run of lines that hold only a line comment."""
    runs: list[Span] = []
    is_open = False
    for comment in comments:
        is_block = text.startswith("/*", comment.start)
        if is_open and not is_block and _ONE_LINE_END.fullmatch(text, runs[-1].end, comment.start):
            runs[-1] = Span(runs[-1].start, comment.end)
        else:
            runs.append(comment)
            is_open = not is_block and _starts_line(text, comment.start)
    return runs


def is_in_comment(text: str, comment: Span, offset: int) -> bool:
    """A cursor at the end of a line comment, or of an unclosed block comment, is still in it."""
    if offset != comment.end:
        return comment.start < offset < comment.end
    return not (text.startswith("/*", comment.start) and text.endswith("*/", comment.start + 2, offset))


def _starts_line(text: str, offset: int) -> bool:
    while offset and text[offset - 1] in " \t\ufeff":
        offset -= 1
    return not offset or text[offset - 1] in "\r\n"

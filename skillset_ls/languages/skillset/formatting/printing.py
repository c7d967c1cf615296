"""Turns laid-out words into text, and places the comments at the ends of lines."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from skillset_ls.languages.skillset.formatting.alignment import Cell, align
from skillset_ls.languages.skillset.formatting.words import Word
from skillset_ls.text.spans import LINE_END, LineIndex, line_end_of

_BYTE_ORDER_MARK = "\ufeff"


def printed(words: list[Word], original: str) -> str:
    parts = [_BYTE_ORDER_MARK if original.startswith(_BYTE_ORDER_MARK) else ""]
    if not words:
        return parts[0]
    _place_comments(_lines(words), LineIndex(original))
    line_end = line_end_of(original)
    for word in words:
        if word.breaks:
            line_end = _line_end_in(word.gap, line_end)
            parts += (line_end * word.breaks, " " * word.indent, word.text)
        else:
            parts += (" " * word.spaces, word.text)
    return "".join([*parts, _line_end_in(original[words[-1].end :], line_end)])


def _line_end_in(gap: str, default: str) -> str:
    """Each line keeps its own line end, since a file may mix LF and CRLF."""
    match = LINE_END.search(gap)
    return match.group() if match else default


def _lines(words: list[Word]) -> list[list[Word]]:
    starts = [index for index, word in enumerate(words) if word.breaks or not index]
    return [words[start:stop] for start, stop in pairwise([*starts, len(words)])]


def _place_comments(lines: list[list[Word]], original: LineIndex) -> None:
    def original_column(word: Word) -> int:
        line, column = original.position(word.start)
        return len(original.line_text(line)[: column - 1].expandtabs(4))

    for is_commented, group in groupby(_code_lines(lines), key=_has_trailing_comment):
        if is_commented:
            align([Cell(line[-1], original_column(line[-1]), _last_column(line)) for line in group])
    # A `//` comment right beneath a trailing one goes on with it.
    above: list[Word] | None = None
    for line in lines:
        first = line[0]
        if (
            above
            and first.text.startswith("//")
            and first.original_breaks == 1
            and original_column(first) == original_column(above[-1])
        ):
            first.indent = _last_column(above)
        else:
            above = line if _has_trailing_comment(line) else None


def _code_lines(lines: list[list[Word]]) -> Iterator[list[Word]]:
    """The lines that hold code, with an empty list for each blank line."""
    for line in lines:
        if line[0].breaks > 1:
            yield []
        if len(line) > 1 or not line[0].is_comment:
            yield line


def _has_trailing_comment(line: list[Word]) -> bool:
    return len(line) > 1 and line[-1].text.startswith("//") and not any(w.has_several_lines for w in line)


def _last_column(line: list[Word]) -> int:
    return line[0].indent + sum(len(before.text) + word.spaces for before, word in pairwise(line))

"""Source lines with carets beneath a range."""

from collections.abc import Iterator

from skillset_ls.api import Range
from skillset_ls.cli.terminal import BLUE, Style, width
from skillset_ls.text.spans import LineIndex

_MAX_LINES = 4
_MAX_CHARACTERS = 120
_CONTEXT_BEFORE = 40
"""How many characters of a long line are kept before the range."""
_TAB = " " * 4
_CUT = "..."


def snippet(lines: LineIndex, where: Range, gutter: int, colour: str, style: Style) -> Iterator[str]:
    first, last = where.start.line, where.end.line
    if last > first and where.end.column == 1:
        last -= 1
    numbers: list[int | None] = [first, first + 1, None, last]
    if last - first < _MAX_LINES:
        numbers = list(range(first, last + 1))
    for number in numbers:
        if number is None:
            yield style.paint(_CUT, BLUE)
            continue
        line = lines.line_text(number)
        start = where.start.column - 1 if number == first else len(line) - len(line.lstrip())
        end = where.end.column - 1 if number == where.end.line else len(line.rstrip())
        before, marked, after = (
            style.safe(part.replace("\t", _TAB)) for part in _window(line, start, max(start, end))
        )
        yield f"{style.paint(f'{number:>{gutter}} |', BLUE)} {before}{marked}{after}".rstrip()
        if marked or number == first:
            carets = style.paint("^" * max(1, width(marked)), colour)
            yield f"{style.paint(' ' * gutter + ' |', BLUE)} {' ' * width(before)}{carets}"


def _window(line: str, start: int, end: int) -> tuple[str, str, str]:
    """The text before, in and after the range, of which a long line keeps only the part near `start`."""
    left = max(0, min(start - _CONTEXT_BEFORE, len(line) - _MAX_CHARACTERS))
    right = left + _MAX_CHARACTERS
    before = (_CUT if left else "") + line[left:start]
    after = line[end:right] + (_CUT if right < len(line) else "")
    return before, line[start : min(end, right)], after

"""Ada's literals and aggregates."""

import re
import textwrap
from collections.abc import Iterable, Sequence

WIDTH = 100
_LONGEST_STRING = 60


def duration(nanoseconds: int) -> str:
    seconds, rest = divmod(nanoseconds, 10**9)
    return f"{seconds}.{f'{rest:09}'.rstrip('0') or 0}"


def string(data: bytes) -> str:
    """An expression for any bytes from the blank up, in lines of a length that compilers accept."""
    pieces = [
        f"Character'Val ({piece[0]})" if piece[0] > 126 else '"' + piece.decode().replace('"', '""') + '"'
        for piece in re.findall(rb"[ -~]{1,%d}|." % _LONGEST_STRING, data, re.DOTALL)
    ]
    if not pieces or not pieces[0].startswith('"'):
        pieces.insert(0, '""')
    return "\n& ".join(pieces)


def aggregate(items: Iterable[str], column: int = 5) -> str:
    """In parentheses that open in the column, an item to a line."""
    inner = textwrap.indent(",\n".join(items), " " * (column + 1))
    return f"{' ' * column}({inner.lstrip()})"


def positional(items: Sequence[str], filler: str = "") -> list[str]:
    """The items of an array indexed from 1. Ada names a lone item, and gives an empty array a value too."""
    return list(items) if len(items) > 1 else [f"1 => {items[0]}" if items else f"1 .. 0 => {filler}"]


def comment(text: str, column: int) -> str:
    prefix = f"{' ' * column}--  "
    return textwrap.fill(text, WIDTH, initial_indent=prefix, subsequent_indent=prefix)


def indented(lines: Iterable[str], levels: int = 1) -> list[str]:
    return [textwrap.indent(line, "   " * levels) for line in lines]

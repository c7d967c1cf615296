"""Colour, and text that is safe to show on a terminal."""

import os
import unicodedata
from dataclasses import dataclass
from typing import TextIO

from skillset_ls.backports import Self

BOLD = "1"
RED = "1;31"
GREEN = "1;32"
YELLOW = "1;33"
BLUE = "1;34"
CYAN = "1;36"

# Controls, format characters (which can reorder a line), surrogates, and line and paragraph separators.
_UNSAFE = {"Cc", "Cf", "Cs", "Zl", "Zp"}


@dataclass(frozen=True, slots=True)
class Style:
    colour: bool = False
    encoding: str = "utf-8"

    @classmethod
    def of(cls, stream: TextIO) -> Self:
        wanted = bool(os.environ.get("FORCE_COLOR")) or is_terminal(stream)
        return cls(wanted and not os.environ.get("NO_COLOR"), stream.encoding or "utf-8")

    def paint(self, text: str, colour: str) -> str:
        return f"\x1b[{colour}m{text}\x1b[0m" if self.colour and text else text

    def safe(self, text: str) -> str:
        """One line, with an escape for each character that the stream would obey or cannot show."""
        if text.isascii() and text.isprintable():
            return text
        escaped = "".join(ascii(c)[1:-1] if unicodedata.category(c) in _UNSAFE else c for c in text)
        return escaped.encode(self.encoding, "backslashreplace").decode(self.encoding)


def is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def width(text: str) -> int:
    """How many cells a safe text takes."""
    return len(text) if text.isascii() else sum(map(_cells, text))


def _cells(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1

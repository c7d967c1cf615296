"""Spans, positions and edits. Offsets count the characters of the text as decoded, line ends included."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

# Not str.splitlines: editors do not break lines at a form feed or U+2028.
LINE_END = re.compile(r"\r\n|\r|\n")


@dataclass(frozen=True)
class SourceFile:
    """A file that a document leads to, with the text that was read, so that its spans never go stale."""

    path: Path
    """The file's absolute path."""
    text: str = field(repr=False)
    is_new: bool = False
    """The file does not exist yet, and an edit to it creates it."""

    @cached_property
    def lines(self) -> "LineIndex":
        return LineIndex(self.text)


class Span(NamedTuple):
    start: int
    end: int
    file: SourceFile | None = None
    """None for the document that is being analysed."""

    @property
    def path(self) -> Path | None:
        return self.file.path if self.file else None

    @property
    def sort_key(self) -> tuple[str, int, int]:
        """Orders spans of several files. Those of one file can be compared directly."""
        return str(self.file.path) if self.file else "", self.start, self.end

    def shifted(self, by: int) -> "Span":
        return Span(self.start + by, self.end + by, self.file)

    def in_file(self, file: SourceFile | None) -> "Span":
        return Span(self.start, self.end, file)

    def covers(self, other: "Span") -> bool:
        return self.start <= other.start and other.end <= self.end and self.file == other.file

    def touches(self, offset: int) -> bool:
        """Whether a cursor is in the span or at either end of it."""
        return self.start <= offset <= self.end

    def of(self, text: str) -> str:
        """What the span covers: in its own file if it has one, and otherwise in the document's `text`."""
        return (self.file.text if self.file else text)[self.start : self.end]


class Position(NamedTuple):
    """Both start at 1, and columns count characters."""

    line: int
    column: int


class Edit(NamedTuple):
    span: Span
    new_text: str

    @classmethod
    def insertion(cls, offset: int, text: str, file: SourceFile | None = None) -> "Edit":
        return cls(Span(offset, offset, file), text)


class LineIndex:
    """Converts between offsets and positions."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._starts = [0, *(match.end() for match in LINE_END.finditer(text))]

    def __len__(self) -> int:
        return len(self._starts)

    def position(self, offset: int) -> Position:
        line = bisect_right(self._starts, offset)
        return Position(line, offset - self._starts[line - 1] + 1)

    def line_start(self, line: int) -> int:
        return self._starts[line - 1]

    def line_text(self, line: int) -> str:
        """The line without its line end."""
        end = self._starts[line] if line < len(self._starts) else len(self.text)
        return self.text[self._starts[line - 1] : end].rstrip("\r\n")


def line_end_of(text: str) -> str:
    match = LINE_END.search(text)
    return match.group() if match else "\n"


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Applies edits that all refer to `text`. Insertions at one offset keep their order."""
    parts: list[str] = []
    done = 0
    for edit in sorted(edits, key=lambda edit: edit.span.sort_key):
        if edit.span.start < done:
            raise ValueError(f"edits overlap at offset {edit.span.start}")
        parts += (text[done : edit.span.start], edit.new_text)
        done = edit.span.end
    return "".join([*parts, text[done:]])


def composed(first: Iterable[Edit], second: Iterable[Edit], result: str) -> tuple[Edit, ...]:
    """The edits that do what `first` and then `second` do to one text, which is to give `result`."""
    # Each change as it lies in the text between the two, with how much it adds in each of them.
    changes = [(span.start, span.end, 0, len(new) - (span.end - span.start)) for span, new in second]
    shift = 0
    for span, new in sorted(first, key=lambda edit: edit.span.sort_key):
        growth = len(new) - (span.end - span.start)
        changes.append((span.start + shift, span.start + shift + len(new), growth, 0))
        shift += growth
    edits: list[Edit] = []
    reached = -1
    old_start = new_start = by_first = by_second = 0
    for start, end, first_growth, second_growth in sorted(changes):
        if start > reached:
            old_start, new_start = start - by_first, start + by_second
        else:
            edits.pop()
        reached, by_first, by_second = max(reached, end), by_first + first_growth, by_second + second_growth
        edits.append(Edit(Span(old_start, reached - by_first), result[new_start : reached + by_second]))
    return tuple(edits)

"""A document's text, with the protocol's positions in it.

pygls's own documents break lines at form feeds and U+2028, which editors do not.
"""

from bisect import bisect_right

from lsprotocol import types

from skillset_ls.text.spans import LINE_END, Edit, LineIndex, Span

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
"""Each position encoding's codec, and the bytes in the unit that its columns count."""


class Text:
    """Never changes: an edit gives a new one."""

    def __init__(self, value: str, encoding: str, line_starts: list[int] | None = None) -> None:
        self.value = value
        self._encoding = encoding
        self._codec, self._unit = _CODECS[encoding]
        self._starts = line_starts or _line_starts(value)

    def position(self, offset: int) -> types.Position:
        line = bisect_right(self._starts, offset) - 1
        before = self.value[self._starts[line] : offset]
        return types.Position(
            line, len(before) if before.isascii() else len(self._encode(before)) // self._unit
        )

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))

    def offset(self, position: types.Position) -> int:
        """A position past the end of its line means that end, and one inside a character means its start."""
        if position.line >= len(self._starts):
            return len(self.value)
        start = self._starts[position.line]
        before = self.value[start : self._start_of(position.line + 1)].rstrip("\r\n")[: position.character]
        if before.isascii():
            return start + len(before)
        size = position.character * self._unit
        return start + bisect_right(
            range(len(before)), size, key=lambda last: len(self._encode(before[: last + 1]))
        )

    def span(self, range_: types.Range) -> Span:
        start, end = sorted([self.offset(range_.start), self.offset(range_.end)])
        return Span(start, end)

    def edited(self, edit: Edit) -> "Text":
        """Scans only the lines around the edit, which may join or part a CR and an LF on either side."""
        start, end, _ = edit.span
        value = self.value[:start] + edit.new_text + self.value[end:]
        growth = len(value) - len(self.value)
        first = max(bisect_right(self._starts, start) - 2, 0)
        after = bisect_right(self._starts, end)
        scanned = _line_starts(value[self._starts[first] : self._start_of(after) + growth])
        starts = [
            *self._starts[:first],
            *(self._starts[first] + offset for offset in scanned),
            *[offset + growth for offset in self._starts[after + 1 :]],
        ]
        return Text(value, self._encoding, starts)

    def _start_of(self, line: int) -> int:
        return self._starts[line] if line < len(self._starts) else len(self.value)

    def _encode(self, text: str) -> bytes:
        return text.encode(self._codec, "surrogatepass")


def lines_of(text: str) -> list[str]:
    return LINE_END.split(text)


def _line_starts(text: str) -> list[int]:
    lines = LineIndex(text)
    return [lines.line_start(line) for line in range(1, len(lines) + 1)]


def range_json(range_: types.Range, uri: str | None = None) -> dict[str, object]:
    """For the answers to the server's own requests, which have no types in the protocol."""
    ends = {"start": range_.start, "end": range_.end}
    fields: dict[str, object] = {
        end: {"line": at.line, "character": at.character} for end, at in ends.items()
    }
    return fields | {"uri": uri} if uri else fields

"""The lines, spaces and comments around the code. All offsets are the file's."""

import re
from bisect import bisect_right

from skillset_ls.language.directives import MARKER
from skillset_ls.languages.skillset.syntax.tree import Tree
from skillset_ls.text.spans import LINE_END, Span, line_end_of

_SPACE = re.compile(r"[\s\ufeff]*")
_SPACE_IN_LINE = re.compile(r"[^\S\r\n]*")
_BLANK_LINE = re.compile(r"(?:\r\n|\r(?!\n)|\n)[^\S\r\n]*[\r\n]")


class Trivia:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.text = tree.text

    def comment_at(self, offset: int) -> Span | None:
        start, piece = self.tree.piece_at(offset)
        index = bisect_right(piece.comments, offset - start, key=lambda comment: comment.start)
        if index and offset - start < piece.comments[index - 1].end:
            return piece.comments[index - 1].span.shifted(start)
        return None

    def code_after(self, offset: int) -> int:
        """Where the next token starts, or the end of the text."""
        while comment := self.comment_at(offset := self._skip(_SPACE, offset)):
            offset = comment.end
        return offset

    def code_before(self, offset: int) -> int:
        """Where the previous token ends, or 0."""
        while offset:
            if comment := self.comment_at(offset - 1):
                offset = comment.start
            elif self.text[offset - 1].isspace() or self.text[offset - 1] == "\ufeff":
                offset -= 1
            else:
                break
        return offset

    def line_start(self, offset: int) -> int:
        start = self.text.rfind("\n", 0, offset) + 1
        return max(start, self.text.rfind("\r", start, offset) + 1)

    def indentation(self, offset: int) -> str:
        """The indentation of the offset's line."""
        start = self.line_start(offset)
        return self.text[start : self._skip(_SPACE_IN_LINE, start)]

    def line_end(self, offset: int) -> str:
        """The next line end, since a file may mix LF and CRLF."""
        match = LINE_END.search(self.text, offset)
        return match.group() if match else line_end_of(self.text)

    def is_one_line(self, start: int, end: int) -> bool:
        return not LINE_END.search(self.text, start, end)

    def has_blank_line(self, start: int, end: int) -> bool:
        """Blank lines inside comments do not count."""
        blanks = _BLANK_LINE.finditer(self.text, start, end)
        return any(not self.comment_at(blank.start()) for blank in blanks)

    def starts_line(self, offset: int) -> bool:
        """Whether no code comes before it on its line."""
        before = self.code_before(offset)
        return not before or not self.is_one_line(before, offset)

    def end_of_line(self, offset: int) -> int | None:
        """The offset past the comments that trail this one. None if code follows them."""
        last = None
        while comment := self.comment_at(offset := self._skip(_SPACE_IN_LINE, offset)):
            offset, last = comment.end, comment
        if self.text[offset : offset + 1] not in "\r\n":
            return None
        while last and (last := self._continuation(last, offset)):
            offset = last.end
        return offset

    def end_of_text_in_line(self, offset: int) -> int:
        match = LINE_END.search(self.text, offset)
        return offset + len(self.text[offset : match.start() if match else None].rstrip())

    def column(self, offset: int) -> int:
        return offset - self.line_start(offset)

    def _continuation(self, comment: Span, line_end: int) -> Span | None:
        """A `//` comment right beneath a trailing one goes on with it."""
        start = self._skip(_SPACE_IN_LINE, line_end + len(self.line_end(line_end)))
        is_beneath = self.text.startswith("//", start) and self._width(start) == self._width(comment.start)
        if is_beneath and not self.text[start + 2 : start + 40].lstrip().startswith(MARKER):
            return self.comment_at(start)
        return None

    def _width(self, offset: int) -> int:
        return len(self.text[self.line_start(offset) : offset].expandtabs(4))

    def _skip(self, pattern: re.Pattern[str], offset: int) -> int:
        match = pattern.match(self.text, offset)
        return match.end() if match else offset

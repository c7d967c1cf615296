"""Decides where lines break, and how far each is indented."""

from skillset_ls.languages.skillset.formatting.alignment import align_signs
from skillset_ls.languages.skillset.formatting.allow_comments import AllowComments
from skillset_ls.languages.skillset.formatting.words import INDENT, WIDTH, Word
from skillset_ls.languages.skillset.formatting.wrapping import wrap_formulas


def lay_out(words: list[Word], allows: AllowComments) -> None:
    _Blocks(words, allows).lay_out_items(0, len(words), 0)
    if words:
        words[0].breaks = words[0].spaces = 0
    align_signs(words)
    wrap_formulas(words)


class _Blocks:
    def __init__(self, words: list[Word], allows: AllowComments) -> None:
        self._words = words
        self._allows = allows
        self._closing_of: dict[int, int] = {}
        unclosed = []
        for index, word in enumerate(words):
            if word.kind == "{":
                unclosed.append(index)
            elif word.kind == "}":
                self._closing_of[unclosed.pop()] = index
        self._hugging = allows.hugging_braces({end: start for start, end in self._closing_of.items()})

    def lay_out_items(self, start: int, stop: int, indent: int) -> None:
        """Gives a line to each item in the range, which is a file or the inside of a block."""
        words = self._words
        index = start
        while index < stop:
            word = words[index]
            word.breaks, word.indent = word.original_breaks, indent
            if word.is_comment:
                index += 1
            else:
                first = self._with_leading_comments(index)
                words[first].breaks = max(words[first].breaks, 1)
                index = self._lay_out_item(index, stop, indent)

    def _with_leading_comments(self, index: int) -> int:
        """In `a /* note */ b`, the note goes with b."""
        while index and not self._words[index].breaks:
            before = self._words[index - 1]
            if not before.is_comment or before.has_several_lines or self._allows.must_trail(index - 1):
                break
            index -= 1
        return index

    def _lay_out_item(self, first: int, stop: int, indent: int) -> int:
        """Returns the index after its last token."""
        words = self._words
        last = first
        for index in range(first + 1, stop):
            if words[index].starts_item:
                break
            if not words[index].is_comment:
                last = index
                if words[index].kind == "{":
                    break
        for index in range(first + 1, last + 1):
            word, before = words[index], words[index - 1]
            word.indent = indent if word.kind == "{" else indent + INDENT
            if word.is_comment or before.is_comment:
                word.breaks = min(word.original_breaks, 2 if before.is_comment else 1)
        if words[last].kind != "{":
            return last + 1
        closing = self._closing_of[last]
        if not self._keeps_one_line(first, last, closing, indent):
            self._open_up(last, closing, indent)
        return closing + 1

    def _keeps_one_line(self, first: int, opening: int, closing: int, indent: int) -> bool:
        words = self._words
        if closing == opening + 1:
            return True
        if closing in self._hugging or words[first].kind == "skillset":
            return False
        width = indent - words[first].spaces
        for index in range(first, closing + 1):
            word = words[index]
            width += word.spaces + len(word.text)
            if width > WIDTH or (index > opening and (word.original_breaks or word.has_several_lines)):
                return False
        return True

    def _open_up(self, opening: int, closing: int, indent: int) -> None:
        words = self._words
        self.lay_out_items(opening + 1, closing, indent + INDENT)
        words[opening + 1].breaks = min(words[opening + 1].breaks, 1)
        words[closing].breaks, words[closing].indent = int(closing not in self._hugging), indent

"""Tells whether two texts differ only in layout and plain comments, and maps positions between them."""

from collections.abc import Sequence
from functools import cached_property

from skillset_ls.language.equivalence import respaced
from skillset_ls.languages.tdl.syntax.lexer import lex
from skillset_ls.languages.tdl.verifier import Verifier
from skillset_ls.text.spans import Edit, Span


class Meaning:
    def __init__(self, verifier: Verifier) -> None:
        document = verifier.document
        self._tree = document.tree
        self.models = [(task.model, task.sound) for task in (*document.tasks, *document.imported)]
        self.allowed = verifier.suppressions.allowed

    @cached_property
    def letters(self) -> str:
        """Far cheaper than `words`, and differs after most keystrokes."""
        text, comments = self._tree.text, self._tree.comments
        starts, ends = [0, *(each.end for each in comments)], [*(each.start for each in comments), len(text)]
        return "".join("".join(text[start:end] for start, end in zip(starts, ends, strict=True)).split())

    @cached_property
    def spans(self) -> list[Span]:
        tokens, _, directives = lex(self._tree.text)
        return sorted([*(token.span for token in tokens), *directives])

    @cached_property
    def words(self) -> list[str]:
        return [self._tree.text[start:end].rstrip() for start, end in self.spans]


class WordRelocation:
    def __init__(self, old: Sequence[Span], new: Sequence[Span]) -> None:
        self._old, self._new = old, new

    def span(self, span: Span) -> Span:
        start = respaced(span.start, self._old, self._new, is_end=False)
        end = respaced(span.end, self._old, self._new, is_end=True)
        return Span(start, max(start, end))

    def edit(self, edit: Edit) -> Edit | None:
        """Fixes follow the layout, and are quick to verify again."""
        return None


def relocation(old: Meaning, new: Meaning) -> WordRelocation | None:
    if old.letters != new.letters or old.models != new.models or old.words != new.words:
        return None
    moves = WordRelocation(old.spans, new.spans)
    allowed = {code: [moves.span(span) for span in spans] for code, spans in old.allowed.items()}
    return moves if allowed == new.allowed else None

"""Navigation in skillsets. It reads the syntax tree, so it works in a file with errors.

It overrides the answers about names, since its index looks only into the pieces that a question needs.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from skillset_ls.language.directives import FAIRNESS_MARKER, PROPERTY_MARKER
from skillset_ls.language.navigation import (
    Completion,
    Completions,
    Kind,
    Navigation,
    Reference,
    SemanticToken,
    Symbol,
)
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.navigation import completion, rename, semantic_tokens, symbols
from skillset_ls.languages.skillset.navigation.index import Index, IndexCache
from skillset_ls.text.spans import Span

_CHECK = Completion(PROPERTY_MARKER, Kind.DIRECTIVE, PROPERTY_MARKER, "States a property to verify.")
_FAIR = Completion(FAIRNESS_MARKER, Kind.DIRECTIVE, FAIRNESS_MARKER, "States what is true again and again.")


class SkillsetNavigation(Navigation):
    markers = (*Navigation.markers, _CHECK, _FAIR)

    def __init__(self, document: Document, cache: IndexCache | None = None) -> None:
        super().__init__(document.text)
        self._document = document
        self._index = Index(document.tree, {} if cache is None else cache)
        self._is_foreign = document.resolution is None
        """The file has no skillset. It may be Ragel, or the first letters of a new file."""

    @cached_property
    def comments(self) -> list[Span]:
        pieces = () if self._is_foreign else self._document.tree
        return [comment.span.shifted(start) for start, piece in pieces for comment in piece.comments]

    def completions(self, offset: int) -> Completions:
        return completion.completions(self, self._document, self._index, offset)

    def references(self, offset: int) -> Sequence[Reference]:
        mentions = self._index.same_as(here) if (here := self._index.at(offset)) else []
        return [Reference(each.span, each.occurrence.role) for each in mentions]

    highlights = references

    def prepare_rename(self, offset: int) -> Span | None:
        return rename.prepare(self, self._index, offset)

    def is_keyword(self, word: str) -> bool:
        return rename.is_keyword(self._document, word)

    def spans_to_rename(self, offset: int, new_name: str) -> Sequence[Span]:
        return rename.spans_to_rename(self, self._index, offset, new_name)

    def declarations(self) -> Iterable[Symbol]:
        return () if self._is_foreign else symbols.declarations(self._index)

    def blocks(self) -> Iterator[Span]:
        """Each starts at the word before its brace, and leaves the closing brace in view."""
        opened: list[int] = []
        before = 0
        for start, piece in () if self._is_foreign else self._document.tree:
            for token in piece.node.tokens():
                if token.kind == "{":
                    opened.append(before)
                elif token.kind == "}" and opened:
                    first, end = opened.pop(), start + token.start
                    while end > first and self.text[end - 1].isspace():
                        end -= 1
                    yield Span(first, end)
                before = start + token.end

    def semantic_tokens(self, span: Span) -> Sequence[SemanticToken]:
        return [] if self._is_foreign else semantic_tokens.semantic_tokens(self._index, span)

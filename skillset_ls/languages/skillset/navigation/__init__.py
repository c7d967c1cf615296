"""Skillsets behind the navigation protocol. It reads the syntax tree, so it works in a file with errors."""

from collections.abc import Sequence

from skillset_ls.language.navigation import (
    Completions,
    Fold,
    Navigation,
    Reference,
    Role,
    SemanticToken,
    Symbol,
)
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.navigation import completion, folding, rename, semantic_tokens, symbols
from skillset_ls.languages.skillset.navigation.index import Index, Indexed
from skillset_ls.text.spans import Span

__all__ = ["navigation_of"]


def navigation_of(document: Document, known: Indexed | None = None) -> Navigation:
    return _SkillsetNavigation(document, {} if known is None else known)


class _SkillsetNavigation(Navigation):
    def __init__(self, document: Document, known: Indexed) -> None:
        self._document = document
        self._index = Index(document.tree, known)
        self._is_foreign = document.resolution is None
        """The file has no skillset. It may be Ragel, or the first letters of a new file."""

    def completions(self, offset: int) -> Completions:
        return completion.completions(self._document, self._index, offset)

    def definitions(self, offset: int) -> Sequence[Span]:
        return [each.span for each in self.references(offset) if each.role is Role.DECLARATION]

    def references(self, offset: int) -> Sequence[Reference]:
        place = self._index.at(offset)
        places = self._index.same_as(place) if place else []
        return [Reference(each.span, each.occurrence.role) for each in places]

    def highlights(self, offset: int) -> Sequence[Reference]:
        return self.references(offset)

    def prepare_rename(self, offset: int) -> Span | None:
        return rename.renamable(self._index, offset)

    def rename(self, offset: int, new_name: str) -> Sequence[Span]:
        return rename.rename(self._document, self._index, offset, new_name)

    def symbols(self) -> Sequence[Symbol]:
        return [] if self._is_foreign else symbols.symbols(self._index)

    def folds(self) -> Sequence[Fold]:
        return [] if self._is_foreign else folding.folds(self._document.tree)

    def semantic_tokens(self, span: Span) -> Sequence[SemanticToken]:
        return [] if self._is_foreign else semantic_tokens.semantic_tokens(self._index, span)

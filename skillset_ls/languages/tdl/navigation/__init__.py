"""Answers an editor's questions about the names and the shape of a TDL text."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from skillset_ls.language.navigation import (
    Call,
    Completions,
    Fold,
    Navigation,
    Reference,
    Role,
    SemanticToken,
    Symbol,
)
from skillset_ls.languages.tdl.document import Document
from skillset_ls.languages.tdl.navigation import renaming
from skillset_ls.languages.tdl.navigation.completion import completions_at
from skillset_ls.languages.tdl.navigation.folds import folds_of
from skillset_ls.languages.tdl.navigation.index import Index, in_file, location_of
from skillset_ls.languages.tdl.navigation.semantic_tokens import colours_of
from skillset_ls.languages.tdl.navigation.symbols import outline_of, symbol_of
from skillset_ls.languages.tdl.resolve.declarations import Declaration
from skillset_ls.languages.tdl.resolve.uses import Use
from skillset_ls.text.spans import SourceFile, Span


def navigation_of(document: Document) -> Navigation:
    return _Navigation(document)


class _Navigation(Navigation):
    def __init__(self, document: Document) -> None:
        self._document = document

    @cached_property
    def _index(self) -> Index:
        return Index(self._document)

    def completions(self, offset: int) -> Completions:
        return completions_at(self._document, offset)

    def definitions(self, offset: int) -> Sequence[Span]:
        for span, path in self._document.resolution.files.imports.items():
            if span.start <= offset <= span.end:
                return [Span(0, 0, self._document.files.sources.get(path) or SourceFile(path, ""))]
        use = self._index.use_at(offset)
        if use is None:
            return []
        if use.spawn:
            return [use.spawn]
        if use.name.kind == "label":
            return [location_of(each) for each in self._index.own(use) if each.role == "declaration"]
        return [in_file(each.name_span, each.file) for each in self._index.declarations(use)]

    def references(self, offset: int) -> Sequence[Reference]:
        use = self._index.use_at(offset)
        return [_reference(each) for each in self._index.everywhere(use).uses] if use else []

    def highlights(self, offset: int) -> Sequence[Reference]:
        use = self._index.use_at(offset)
        return [_reference(each) for each in self._index.own(use)] if use else []

    def prepare_rename(self, offset: int) -> Span | None:
        use = self._index.use_at(offset)
        if use:
            renaming.check_renamable(self._index, use)
        return use.span if use else None

    def rename(self, offset: int, new_name: str) -> Sequence[Span]:
        return renaming.places(self._index, self._index.use_at(offset), new_name)

    def symbols(self) -> Sequence[Symbol]:
        return outline_of(self._document)

    def folds(self) -> Sequence[Fold]:
        return [] if self._document.is_foreign else list(folds_of(self._document.tree))

    def semantic_tokens(self, span: Span) -> Sequence[SemanticToken]:
        return [each for each in self._colours if each.span.start < span.end and span.start < each.span.end]

    @cached_property
    def _colours(self) -> list[SemanticToken]:
        return [] if self._document.is_foreign else colours_of(self._document.tree, self._index.in_order)

    def prepare_call_hierarchy(self, offset: int) -> Sequence[Symbol]:
        use = self._index.use_at(offset)
        if use and use.name.kind == "task":
            return [symbol_of(declaration) for declaration in self._index.declarations(use)]
        return [symbol_of(function) for function in self._declared_at(offset) if function.kind == "function"]

    def incoming_calls(self, offset: int) -> Sequence[Call]:
        use = self._index.use_at(offset)
        if use is None or use.name.kind != "task":
            return []
        meant = {declaration.signature for declaration in self._index.declarations(use)}
        return _calls(
            (each.within, location_of(each))
            for each in self._index.everywhere(use).uses
            if each.role == "start" and any(target.signature in meant for target in each.targets)
        )

    def outgoing_calls(self, offset: int) -> Sequence[Call]:
        callers = self._declared_at(offset)
        # What a task's Resumes spawn, it spawns.
        paths = {caller.path for caller in callers if caller.is_task}
        return _calls(
            (target, use.span)
            for use in self._index.in_order
            if use.role == "start"
            if use.within in callers or (use.within.kind == "resume" and use.within.path in paths)
            for target in use.targets
        )

    def _declared_at(self, offset: int) -> list[Declaration]:
        own = self._document.resolution.files.all[0].declarations
        return [
            each for each in own if each.path[-1] and each.name_span.start <= offset <= each.name_span.end
        ]


def _reference(use: Use) -> Reference:
    return Reference(location_of(use), Role.DECLARATION if use.role == "declaration" else Role.READ)


def _calls(sites: Iterable[tuple[Declaration, Span]]) -> list[Call]:
    by_other: dict[Declaration, list[Span]] = defaultdict(list)
    for other, span in sites:
        by_other[other].append(span)
    return [Call(symbol_of(other), tuple(spans)) for other, spans in by_other.items()]

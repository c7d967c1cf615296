"""Answers an editor's questions about the names and the shape of a TDL text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from skillset_ls.language.comments import is_in_comment
from skillset_ls.language.navigation import Call, Completions, Navigation, Occurrence, Reference, Role, Symbol
from skillset_ls.languages.tdl.document import Document
from skillset_ls.languages.tdl.navigation import rename
from skillset_ls.languages.tdl.navigation.completion import completions_at
from skillset_ls.languages.tdl.navigation.folds import blocks_of
from skillset_ls.languages.tdl.navigation.index import Index, span_of
from skillset_ls.languages.tdl.navigation.symbols import KINDS, outline_of, symbol_of
from skillset_ls.languages.tdl.resolve.declarations import Declaration
from skillset_ls.languages.tdl.resolve.uses import Use
from skillset_ls.languages.tdl.syntax.keywords import CONTROL
from skillset_ls.text.spans import SourceFile, Span


class TdlNavigation(Navigation):
    def __init__(self, document: Document) -> None:
        super().__init__(document.text, () if document.is_foreign else document.tree.comments)
        self._document = document

    @cached_property
    def _index(self) -> Index:
        return Index(self._document)

    def occurrences(self) -> Iterator[Occurrence]:
        """Only the document's own. `references` searches the other files."""
        for use in self._index.in_order:
            yield Occurrence(use.span, use.name, KINDS[use.name.kind], _role(use))

    def keyword_spans(self) -> Iterator[Span]:
        """A TextMate grammar cannot tell TDL's keywords from C++ names, but the parser can."""
        for piece, span, _ in () if self._document.is_foreign else self._document.tree.pieces:
            for node in piece.node.walk():
                for child in node.children:
                    is_cpp = child.kind in CONTROL and node.kind != "disable"
                    if (child.kind.islower() and not is_cpp) or child.kind == "LEAD":
                        yield from (token.span.shifted(span.start) for token in child.tokens)

    def completions(self, offset: int) -> Completions:
        tree = self._document.tree
        for span in (*tree.comments, *tree.directives, *(named.span for named in tree.imports)):
            if is_in_comment(self.text, span, offset):
                return self.directive_completions(self.text[span.start : offset], offset)
        return completions_at(self._document, self.typed_word(offset))

    def definitions(self, offset: int) -> Sequence[Span]:
        for span, path in self._document.resolution.files.imports.items():
            if span.touches(offset):
                return [Span(0, 0, self._document.files.sources.get(path) or SourceFile(path, ""))]
        use = self._index.use_at(offset)
        if use and use.spawn:
            return [use.spawn]
        if use is None or use.name.kind == "label":
            return super().definitions(offset)
        return [each.name_span for each in self._index.declarations(use)]

    def references(self, offset: int) -> Sequence[Reference]:
        uses = self._index.search(use).uses if (use := self._index.use_at(offset)) else []
        return [Reference(span_of(each), _role(each)) for each in uses]

    def prepare_rename(self, offset: int) -> Span | None:
        if use := self._index.use_at(offset):
            rename.prepare(self._index, use)
        return use.span if use else None

    def is_keyword(self, word: str) -> bool:
        return rename.is_keyword(word)

    def spans_to_rename(self, offset: int, new_name: str) -> Sequence[Span]:
        use = self._index.use_at(offset)
        assert use
        return rename.spans_to_rename(self._index, use, new_name)

    def symbols(self) -> Sequence[Symbol]:
        return outline_of(self._document)

    def blocks(self) -> Iterable[Span]:
        return () if self._document.is_foreign else blocks_of(self._document.tree)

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
            (each.within, span_of(each))
            for each in self._index.search(use).uses
            if each.role == "start" and any(target.signature in meant for target in each.targets)
        )

    def outgoing_calls(self, offset: int) -> Sequence[Call]:
        callers = self._declared_at(offset)
        # A spawn in one of a task's Resumes counts as that task's.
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
        return [each for each in own if each.path[-1] and each.name_span.touches(offset)]


def _role(use: Use) -> Role:
    return Role.DECLARATION if use.role == "declaration" else Role.READ


def _calls(sites: Iterable[tuple[Declaration, Span]]) -> list[Call]:
    by_other: dict[Declaration, list[Span]] = defaultdict(list)
    for other, span in sites:
        by_other[other].append(span)
    return [Call(symbol_of(other), tuple(spans)) for other, spans in by_other.items()]

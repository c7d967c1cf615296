"""Answers an editor's questions about the names and the shape of a `.gen` file."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from skillset_ls.language.comments import is_in_comment
from skillset_ls.language.navigation import (
    Completion,
    Completions,
    Kind,
    Navigation,
    Occurrence,
    RenameRefused,
    Role,
    SemanticToken,
    Symbol,
)
from skillset_ls.languages.genom.completion import code_completions, scenario_completions
from skillset_ls.languages.genom.model import ALL_SERVICES, ETHER, START, STOP
from skillset_ls.languages.genom.resolve.resolution import Resolution
from skillset_ls.languages.genom.resolve.scenario import EXAMPLES, directives
from skillset_ls.languages.genom.resolve.symbols import Declaration
from skillset_ls.languages.genom.syntax.lexer import GRAMMAR, RESERVED
from skillset_ls.languages.genom.syntax.source import Source
from skillset_ls.syntax.tree import NAME
from skillset_ls.text.spans import Span

_SPECIAL_NAMES = frozenset([ETHER, "pause", ALL_SERVICES])


class GenomNavigation(Navigation):
    keywords = RESERVED | _SPECIAL_NAMES
    markers = (
        *(Completion(marker, Kind.DIRECTIVE, marker, example) for marker, example in EXAMPLES.items()),
        *Navigation.markers,
    )

    def __init__(self, source: Source, resolution: Resolution, *, has_errors: bool) -> None:
        super().__init__(source.text, source.comments, has_errors=has_errors)
        self._source, self._resolution = source, resolution

    def occurrences(self) -> Iterator[Occurrence]:
        """Macros come last, so that a cursor on one finds it rather than a name in its expansion."""
        yield from self._resolution.context.occurrences
        preprocessed = self._source.preprocessed
        definitions = {name.span for name in preprocessed.macros}
        macros = {text: Declaration(text, "macro", span) for text, span in reversed(preprocessed.macros)}
        for lexemes in preprocessed.lexemes.values() if macros else ():
            for lexeme in lexemes:
                if macro := macros.get(lexeme.text):
                    role = Role.DECLARATION if lexeme.span in definitions else Role.READ
                    yield Occurrence(lexeme.span, macro, macro.kind, role)

    def declarations(self) -> Iterable[Symbol]:
        return dict.fromkeys(self._resolution.context.outline)

    def definitions(self, offset: int) -> Sequence[Span]:
        for name, file in self._source.preprocessed.includes:
            if file and not name.span.file and name.span.touches(offset):
                return [Span(0, 0, file)]
        return super().definitions(offset)

    def prepare_rename(self, offset: int) -> Span | None:
        here = self.occurrence_at(offset)
        key = here.key if here else None
        if isinstance(key, Declaration) and key.category == "state" and key.name in (START, STOP):
            raise RenameRefused(f"GenoM3 gives '{key.name}' its meaning, so it cannot be renamed.")
        return super().prepare_rename(offset)

    def completions(self, offset: int) -> Completions:
        for comment in self.comments:
            if is_in_comment(self.text, comment, offset):
                before = self.text[comment.start : offset]
                found = scenario_completions(self._resolution.system, before, offset)
                return found or self.directive_completions(before, offset)
        return code_completions(self._source, self._resolution, self.typed_word(offset))

    def keyword_spans(self) -> Iterator[Span]:
        """Only the parser can tell a keyword from a name that is spelt the same."""
        for token in self._source.tree.tokens():
            is_keyword = token.kind in GRAMMAR.keywords or (
                token.kind == NAME and token.text in _SPECIAL_NAMES
            )
            if is_keyword and token.text and not token.file:
                yield token.span

    def semantic_tokens(self, span: Span) -> Sequence[SemanticToken]:
        markers = (each for each in self._marker_spans if each.start < span.end and span.start < each.end)
        tokens = [*super().semantic_tokens(span), *(SemanticToken(each, Kind.DIRECTIVE) for each in markers)]
        return sorted(tokens, key=lambda token: token.span.start)

    @cached_property
    def _marker_spans(self) -> list[Span]:
        found = (marker for comment in self.comments for marker, _ in directives(comment, self.text))
        return [marker.span for marker in found if marker.text in EXAMPLES]

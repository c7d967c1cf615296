"""What an editor asks about the names and the shape of a text. None of it needs a state space."""

import re
from bisect import bisect_right
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from skillset_ls.diagnostics.rules import BAD_DIRECTIVE, RULES
from skillset_ls.language.comments import allow_directives, comment_runs, is_in_comment
from skillset_ls.language.directives import MARKER, can_be_allowed
from skillset_ls.text.spans import LineIndex, Span

_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_WORD_OR_STRING = re.compile(r'\w+|"(?:[^"\\\r\n]|\\.)*"?')
_DECORATION = r"[ \t*/!#]*"
_MARKER_BEGUN = re.compile(rf"{_DECORATION}(@\w*)")
_CODES_BEGUN = re.compile(rf"{_DECORATION}{MARKER}[ \t]+((?:[\w-]+[ \t]*,[ \t]*)*)([\w-]*)")


class Kind(Enum):
    """What a name or a token is, in terms that fit every language. It decides icons and colours."""

    MODEL = auto()
    TYPE = auto()
    PARAMETER = auto()
    DATA = auto()
    RESOURCE = auto()
    STATE = auto()
    EVENT = auto()
    TASK = auto()
    """What runs: a skill, a goal, a command."""
    CLAUSE = auto()
    KEYWORD = auto()
    OPERATOR = auto()
    NUMBER = auto()
    STRING = auto()
    COMMENT = auto()
    DIRECTIVE = auto()
    """A marker such as `@allow`, or a finding code after it."""
    SNIPPET = auto()


class Role(Enum):
    DECLARATION = auto()
    READ = auto()
    WRITE = auto()


class Reference(NamedTuple):
    span: Span
    role: Role


class Occurrence(NamedTuple):
    """One place where a name is written, in any file."""

    span: Span
    key: Hashable
    """Equal for all the occurrences of one symbol."""
    kind: Kind
    role: Role
    namespace: Hashable = None
    """A rename is refused if the new name is declared in the same namespace."""


class Symbol(NamedTuple):
    """An entry of the outline. Its name is never empty."""

    name: str
    kind: Kind
    detail: str
    """The language's own word for it, or its type."""
    name_span: Span
    extent: Span
    """The whole declaration. It covers the name and the children."""
    children: tuple["Symbol", ...] = ()


class Call(NamedTuple):
    other: Symbol
    """The caller of an incoming call; the callee of an outgoing one."""
    sites: tuple[Span, ...]
    """Where the call is written, in the caller's file."""


class Completion(NamedTuple):
    label: str
    kind: Kind
    text: str
    """What to insert, with the file's own indentation and line ends."""
    detail: str = ""
    snippet: str | None = None
    """The same with `${1:placeholders}` and `$0`, a tab for each level, and no indentation of its own."""
    keyword: str | None = None
    """What is typed to get a template, if its label says more."""


class Completions(NamedTuple):
    span: Span
    """The typed part of the word, which an item replaces. It ends at the cursor."""
    items: Sequence[Completion] = ()
    """The likeliest first. The editor filters them by the typed part."""
    is_closed: bool = False
    """One of the items has to come next, so they are worth showing unasked."""


class Fold(NamedTuple):
    span: Span
    """From the line that stays visible to the last line that is hidden."""
    is_comment: bool = False


class SemanticToken(NamedTuple):
    """Unlike in LSP, it may cross lines."""

    span: Span
    kind: Kind
    role: Role | None = None


class RenameRefused(Exception):
    """Its text tells the user why a rename cannot be done."""


class Navigation:
    """Answers for one version of a text, which may be half typed. Any thread may ask.

    A language supplies `occurrences`, `declarations` and `keywords`, and overrides any answer that it can
    better. An offset is a cursor, from 0 to the text's length. At either end of a name it is on that name.
    """

    keywords: Collection[str] = ()
    markers: Sequence[Completion] = (
        Completion(MARKER, Kind.DIRECTIVE, MARKER, "Marks a finding as intended."),
    )
    """The directives that a comment can begin with."""

    def __init__(self, text: str, comments: Sequence[Span] = (), *, has_errors: bool = False) -> None:
        """The comments are in text order. An error may hide a use of a name, so it prevents renames."""
        self.text = text
        self._comments = comments
        self._has_errors = has_errors

    # What a language supplies.

    def occurrences(self) -> Iterable[Occurrence]:
        """In any order. Those that mean no declaration, such as a misspelt name, may be left out."""
        return ()

    def declarations(self) -> Iterable[Symbol]:
        """In any order, and without children: the outline nests them by their extents."""
        return ()

    # Names.

    def occurrence_at(self, offset: int) -> Occurrence | None:
        count = bisect_right(self._own, offset, key=lambda each: each.span.start)
        return self._own[count - 1] if count and self._own[count - 1].span.touches(offset) else None

    def references(self, offset: int) -> Sequence[Reference]:
        """With the declaration, in every file."""
        return self._references(offset, self._all)

    def highlights(self, offset: int) -> Sequence[Reference]:
        """The references in this text. It is asked whenever the cursor moves."""
        return self._references(offset, self._own)

    def definitions(self, offset: int) -> Sequence[Span]:
        return [span for span, role in self.references(offset) if role is Role.DECLARATION]

    def prepare_rename(self, offset: int) -> Span | None:
        """The name at the cursor, if there is one. Raises `RenameRefused` if no new name would do."""
        if (here := self.occurrence_at(offset)) is None:
            return None
        name, spans = here.span.of(self.text), {span for span, _ in self.references(offset)}
        if self._has_errors:
            raise RenameRefused(f"Correct the errors first. They may hide a use of '{name}'.")
        if not self.definitions(offset):
            raise RenameRefused(f"'{name}' is not declared, so it cannot be renamed.")
        if any(span.of(self.text) != name for span in spans) or not _NAME.fullmatch(name):
            raise RenameRefused(f"'{name}' is not written the same way everywhere, so it cannot be renamed.")
        if any(each.span in spans and each.key != here.key for each in self._all):
            raise RenameRefused(f"One use of '{name}' stands for several things, so it cannot be renamed.")
        return here.span

    def rename(self, offset: int, new_name: str) -> Sequence[Span]:
        """Every place at which to write the new name. Raises `RenameRefused`."""
        if (span := self.prepare_rename(offset)) is None:
            raise RenameRefused("There is no name here to rename.")
        if new_name == span.of(self.text):
            return []
        if not _NAME.fullmatch(new_name):
            fault = f"{new_name[:40]!r} is not a valid name" if new_name else "The new name is empty"
            raise RenameRefused(f"{fault}. Use ASCII letters, digits and '_', with no digit first.")
        if self.is_keyword(new_name):
            raise RenameRefused(f"'{new_name}' is a keyword, and could be read as one. Choose another name.")
        return self.spans_to_rename(offset, new_name)

    def is_keyword(self, word: str) -> bool:
        return word in self.keywords

    def spans_to_rename(self, offset: int, new_name: str) -> Sequence[Span]:
        """The last step of `rename`, for a well-formed name. Raises `RenameRefused` if that is taken."""
        here = self.occurrence_at(offset)
        for span, _, _, role, namespace in self._all:
            is_rival = here and namespace == here.namespace and span.of(self.text) == new_name
            if is_rival and role is Role.DECLARATION:
                raise RenameRefused(f"'{new_name}' is already declared, {self.where(span)}.")
        return [span for span, _ in self.references(offset)]

    def where(self, span: Span) -> str:
        line = (span.file.lines if span.file else LineIndex(self.text)).position(span.start).line
        return f"on line {line}" + (f" of '{span.path.name}'" if span.path else "")

    def completions(self, offset: int) -> Completions:
        for comment in self.comments:
            if is_in_comment(self.text, comment, offset):
                return self.directive_completions(self.text[comment.start : offset], offset)
        here = self.occurrence_at(offset)
        declared = (each for each in self._all if each.role is Role.DECLARATION and each != here)
        kinds = {each.span.of(self.text): each.kind for each in declared}
        words = [*kinds.items(), *((word, Kind.KEYWORD) for word in sorted(self.keywords))]
        return Completions(self.typed_word(offset), [Completion(word, kind, word) for word, kind in words])

    def typed_word(self, offset: int) -> Span:
        """The part of a word that comes before the cursor."""
        start = offset
        while start and (self.text[start - 1].isalnum() or self.text[start - 1] == "_"):
            start -= 1
        return Span(start, offset)

    def directive_completions(self, comment: str, offset: int) -> Completions:
        """Markers and finding codes. `comment` is the part of a comment that comes before the cursor."""
        line = re.split(r"[\r\n]", comment)[-1]
        if match := _MARKER_BEGUN.fullmatch(line):
            return Completions(Span(offset - len(match[1]), offset), self.markers, is_closed=True)
        if match := _CODES_BEGUN.fullmatch(line):
            taken = {BAD_DIRECTIVE.code, *match[1].replace(",", " ").split()}
            codes = [code for code in RULES if can_be_allowed(code) and code not in taken]
            items = [Completion(code, Kind.DIRECTIVE, code, RULES[code].meaning) for code in codes]
            return Completions(Span(offset - len(match[2]), offset), items, is_closed=True)
        return Completions(Span(offset, offset))

    # The shape of the text.

    def symbols(self) -> Sequence[Symbol]:
        """The outline, in text order."""
        pending = [symbol for symbol in self.declarations() if not symbol.extent.file]
        pending.sort(key=lambda each: (-each.extent.start, each.extent.end, -each.name_span.start))

        def inside(extent: Span | None) -> Iterator[Symbol]:
            """Two names of one declaration, as in `long a, b`, are siblings."""
            while pending and (
                not extent or (extent.covers(pending[-1].extent) and extent != pending[-1].extent)
            ):
                symbol = pending.pop()
                yield symbol._replace(children=tuple(inside(symbol.extent)))

        return list(inside(None))

    def folds(self) -> Sequence[Fold]:
        """In any order. Those that keep to one line are ignored."""
        runs = comment_runs(self.text, self.comments)
        return [*map(Fold, self.blocks()), *(Fold(run, is_comment=True) for run in runs)]

    def blocks(self) -> Iterable[Span]:
        """The code that can be folded. A closing brace stays in view."""
        for start, end, _ in (symbol.extent for symbol in self.declarations() if not symbol.extent.file):
            yield Span(start, start + len(self.text[start:end].rstrip("; \t").removesuffix("}").rstrip()))

    def semantic_tokens(self, span: Span) -> Sequence[SemanticToken]:
        """Those that overlap the span, in text order. None overlaps another."""
        return [each for each in self._tokens if each.span.start < span.end and span.start < each.span.end]

    def keyword_spans(self) -> Iterable[Span]:
        """Outside comments and strings. Where a keyword is an occurrence too, it is coloured as a name."""
        edges = [0, *(at for comment in self.comments for at in comment[:2]), len(self.text)]
        for start, end in zip(edges[::2], edges[1::2], strict=True):
            words = _WORD_OR_STRING.finditer(self.text, start, end)
            yield from (Span(*word.span()) for word in words if self.is_keyword(word[0]))

    # Calls.

    def prepare_call_hierarchy(self, offset: int) -> Sequence[Symbol]:
        """The declarations of the name at the cursor, if it can call or be called."""
        return ()

    def incoming_calls(self, offset: int) -> Sequence[Call]:
        """The offset is at the name of a symbol that `prepare_call_hierarchy` gave."""
        return ()

    def outgoing_calls(self, offset: int) -> Sequence[Call]:
        return ()

    @cached_property
    def comments(self) -> list[Span]:
        return [comment for comment in self._comments if not comment.file]

    @cached_property
    def _all(self) -> list[Occurrence]:
        return sorted(self.occurrences(), key=lambda each: each.span.sort_key)

    @cached_property
    def _own(self) -> list[Occurrence]:
        return [each for each in self._all if not each.span.file]

    def _references(self, offset: int, among: Iterable[Occurrence]) -> list[Reference]:
        """One for each span, though a file that is included twice gives its spans twice."""
        here = self.occurrence_at(offset)
        roles = {each.span: each.role for each in among if each.key == here.key} if here else {}
        return [Reference(span, role) for span, role in roles.items()]

    @cached_property
    def _tokens(self) -> list[SemanticToken]:
        found = {span: SemanticToken(span, Kind.KEYWORD) for span in self.keyword_spans()}
        found |= {each.span: SemanticToken(each.span, each.kind, each.role) for each in self._own}
        for comment in self.comments:
            directives = allow_directives(comment.of(self.text), comment.start)
            found |= {span: SemanticToken(span, Kind.DIRECTIVE) for span in directives}
        tokens: list[SemanticToken] = []
        for span in sorted(found):
            if not tokens or tokens[-1].span.end <= span.start:
                tokens.append(found[span])
        return tokens

"""Segments a file into declarations by its brackets, looking into classes and namespaces."""

from typing import NamedTuple

from skillset_ls.languages.tdl.syntax.brackets import match_brackets, never_closed
from skillset_ls.languages.tdl.syntax.keywords import KINDS, LEADS, SETTINGS, keyword_of
from skillset_ls.languages.tdl.syntax.tree import MAX_DEPTH, Token
from skillset_ls.syntax.tree import ParseError
from skillset_ls.text.spans import LineIndex, Span

_FIRST_WORDS = KINDS | LEADS | {"extern"}
_SCOPES = frozenset({"class", "struct", "union", "namespace"})
_ATTRIBUTES = frozenset({"__attribute__", "__declspec", "alignas"})
_BEFORE_TYPES = frozenset({"::", ".", "->", ",", "<", "=", "const", "inline", "friend", "typedef", *_SCOPES})
_MOST_LEADS = 8


class Segment(NamedTuple):
    span: Span
    is_tdl: bool
    scope: tuple[str, ...]


class _Head(NamedTuple):
    kind: str
    after_name: int
    is_certain: bool
    """True if the head cannot be that of a C++ variable's declaration."""


class Outline:
    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.segments: list[Segment] = []
        self.scopes: list[Span] = []
        self.errors: list[ParseError] = []
        self._tokens = tokens
        self._lines = LineIndex(text)
        self._partners = match_brackets(tokens).partners
        self._opened: list[tuple[Token, tuple[str, ...]]] = []
        self._floor = 0  # The segments before this one lie beyond the brace of a scope.
        index = 0
        while index < len(tokens):
            index = self._closing(index) if tokens[index].kind == "}" else self._declaration(index)
        if self._opened and not self.errors:
            self.errors.append(never_closed(self._opened[-1][0]))

    @property
    def _scope(self) -> tuple[str, ...]:
        return self._opened[-1][1] if self._opened else ()

    def _closing(self, index: int) -> int:
        brace = self._tokens[index]
        if self._opened:
            self.scopes.append(Span(self._opened.pop()[0].start, brace.end))
            self._floor = len(self.segments)
            return index + 1
        # A body was closed too early, and what followed it belongs to it.
        segment = Segment(brace.span, False, ())
        while len(self.segments) > self._floor:
            segment = self.segments.pop()
            if segment.is_tdl or self._column(segment.span.start) == 1:
                break
        self.segments.append(segment._replace(span=Span(segment.span.start, brace.end)))
        return index + 1

    def _declaration(self, first: int) -> int:
        tokens = self._tokens
        head = self._head(first)
        braces = parentheses = 0
        index = head.after_name if head else first
        while index < len(tokens):
            token = tokens[index]
            kind = token.kind
            if kind == "word":
                may_begin = index > first and token.text.lower() in _FIRST_WORDS
                if may_begin and self._interrupts(first, head, index, is_inside=bool(braces or parentheses)):
                    break
            elif kind == "{":
                is_outermost = not (head or braces or parentheses)
                if is_outermost and (names := self._scope_names(first, index)) is not None:
                    self._open(token, names)
                    return index + 1
                braces += 1
            elif kind == "}":
                if not braces:
                    break
                braces -= 1
                if not braces and not parentheses and not (head and self._is_initialiser(index)):
                    index += 1
                    break
            elif not braces:
                parentheses = max(0, parentheses + (kind == "(") - (kind == ")"))
                if kind == ";" and not parentheses:
                    index += 1
                    break
            index += 1
        if tokens[first].kind != ";":
            self.segments.append(
                Segment(Span(tokens[first].start, tokens[index - 1].end), bool(head), self._scope)
            )
        return index

    def _is_initialiser(self, closer: int) -> bool:
        """Whether the brace ends an initialiser, as in `with persistent int a[] = {1, 2} {`."""
        return self._kind(closer + 1) in ("{", ",")

    def _open(self, brace: Token, names: tuple[str, ...]) -> None:
        scope = (*self._scope, *names)
        if len(scope) > MAX_DEPTH and not self.errors:
            message = f"Classes and namespaces are nested more deeply than the limit of {MAX_DEPTH}."
            self.errors.append(ParseError(message, brace.span))
        self._opened.append((brace, scope[:MAX_DEPTH]))
        self._floor = len(self.segments)

    def _interrupts(self, first: int, own: _Head | None, index: int, *, is_inside: bool) -> bool:
        """Whether a TDL declaration begins here, though the one before has not ended."""
        head = self._head(index)
        if head is None or self._tokens[index - 1].text in _BEFORE_TYPES:
            return False
        if is_inside:
            is_outdented = self._column(self._tokens[index].start) <= self._column(self._tokens[first].start)
            return head.is_certain and is_outdented
        return not (own and head.kind == "handler") or head.is_certain

    def _head(self, index: int) -> _Head | None:
        is_extern = False
        for _ in range(_MOST_LEADS):
            if self._word(index) not in LEADS and self._word(index) != "extern":
                break
            is_extern |= self._word(index) == "extern"
            index += 1
        if self._word(index) == "exception" and self._word(index + 1) == "handler" and self._word(index + 2):
            index += 1
        kind = self._word(index)
        if kind not in KINDS or not self._word(index + 1):
            return None
        index += 2
        while self._kind(index) == "::" and self._word(index + 1):
            index += 2
        if self._kind(index) != "(":
            lacks_parameters = self._kind(index) in "{)" or self._word(index) in ("with", "handles")
            return _Head(kind, index, False) if lacks_parameters else None
        after = self._partners.get(index, index) + 1
        has_body = self._kind(after) == "{" and kind != "handler"
        return _Head(kind, index, is_extern or has_body or self._word(after) in SETTINGS)

    def _scope_names(self, first: int, brace: int) -> tuple[str, ...] | None:
        """None unless the brace opens a class, a namespace or an `extern "C"` block."""
        tokens = self._tokens
        if brace - first >= 2 and self._word(brace - 2) == "extern" and tokens[brace - 1].kind == "string":
            return ()
        names: list[str] | None = None
        is_named = False
        index = first
        while index < brace:
            token = tokens[index]
            if token.text in _ATTRIBUTES:
                index = self._partners.get(index + 1, index)
            elif token.text in _SCOPES and (index == first or tokens[index - 1].text != "enum"):
                names, is_named = [], False
            elif token.kind in ("(", "=", "bad"):
                if token.kind == "bad":
                    return None
                names, index = None, self._partners.get(index, index)
            elif token.kind in (":", "<"):
                is_named = True
            elif names is not None and token.kind == "word" and not is_named and token.text != "final":
                if tokens[index - 1].kind != "::":
                    names.clear()
                names.append(token.text)
            index += 1
        return None if names is None else tuple(names)

    def _kind(self, index: int) -> str:
        return self._tokens[index].kind if index < len(self._tokens) else "end"

    def _word(self, index: int) -> str:
        return keyword_of(self._tokens[index].text) if self._kind(index) == "word" else ""

    def _column(self, offset: int) -> int:
        return self._lines.position(offset).column

"""Completion. The parser reads the statement up to the cursor, and says what could come next."""

from collections.abc import Iterable, Iterator, Sequence, Set

from skillset_ls.language.navigation import Completion, Completions, Kind
from skillset_ls.languages.tdl.document import Document
from skillset_ls.languages.tdl.navigation.symbols import KINDS, symbol_of
from skillset_ls.languages.tdl.resolve.compiler_checks import ON_DEFINITIONS
from skillset_ls.languages.tdl.resolve.declarations import Declaration
from skillset_ls.languages.tdl.syntax.brackets import match_brackets
from skillset_ls.languages.tdl.syntax.keywords import KINDS as KIND_WORDS
from skillset_ls.languages.tdl.syntax.keywords import keyword_of
from skillset_ls.languages.tdl.syntax.lexer import lex
from skillset_ls.languages.tdl.syntax.parser import is_tdl
from skillset_ls.languages.tdl.syntax.scanner import Scanner
from skillset_ls.languages.tdl.syntax.statements import StatementParser
from skillset_ls.languages.tdl.syntax.tree import PlacedPiece, Token
from skillset_ls.text.spans import Span

_CONSTRAINTS = {
    "serial": "Start when the previous subtask, or a named one, is complete",
    "wait": "Stop this body until the subtask is complete",
    "parallel": "No ordering",
    "sequential execution": "Execute after another subtask; a Goal may expand before",
    "sequential expansion": "Expand after another Goal has",
    "sequential handling": "Start when another subtask's body has ended",
    "disable until": "Start at an event or a time of day",
    "disable for": "Start after a delay",
    "terminate at": "End at an event or a time of day",
    "terminate in": "End after a delay",
    "activate at": "Run a Monitor once, at an event or a time of day",
    "activate in": "Run a Monitor once, after a delay",
    "expand first": "Expand fully before executing",
    "delay expansion": "Expand only when execution may start",
    "exception handler": "Attach a handler",
    "on terminate": "Run a task if this one is terminated",
    "period": "The time between a Monitor's activations",
    "maximum activate": "End after this many activations",
    "maximum trigger": "End after this many triggers",
    "handles": "The exception that this handler is for",
}
_DECLARATIONS = {
    "Goal": "Goal ${1:name}($2)\n{\n\t$0\n}",
    "Command": "Command ${1:name}($2)\n{\n\t$0\n}",
    "Monitor": "Monitor ${1:name}($2) with period ${3:1.0}, maximum trigger ${4:1}\n{\n\t$0\n}",
    "Exception": "Exception ${1:Name}($2);",
    "Exception Handler": "Exception Handler ${1:name}($2) handles ${3:Name}\n{\n\t$0\n}",
    "Resume": "Resume ${1:name}($2)\n{\n\t$0\n}",
    "extern": None,
}
_STATEMENTS = {
    "spawn": None,
    "with": "with (${1:serial}) {\n\t$0\n}",
    "SUCCESS": None,
    "FAIL": None,
    "POSTPONE": None,
}
_UNOFFERED = frozenset({"self", "parent", "planning", "achievement"})
_BODY = "Goal g() { "


def completions_at(document: Document, span: Span) -> Completions:
    """`span` is the typed part of a word, outside comments."""
    text, tree, start = document.text, document.tree, span.start
    if document.is_foreign and tree.pieces[-1].span != span:
        return Completions(span)
    placed = tree.piece_before(start - 1)
    if placed is None or (placed.span.end <= start and _is_closed(text[placed.span.start : placed.span.end])):
        return Completions(span, list(_keywords(_DECLARATIONS)))
    return _Context(document, placed, span).completions()


def _is_closed(declaration: str) -> bool:
    kinds = [token.kind for token in lex(declaration).tokens]
    return kinds[-1] in ";}" and kinds.count("{") <= kinds.count("}")


def _keywords(snippets: dict[str, str | None]) -> Iterator[Completion]:
    return (Completion(word, Kind.KEYWORD, word, "", snippet) for word, snippet in snippets.items())


class _Context:
    def __init__(self, document: Document, placed: PlacedPiece, span: Span) -> None:
        self._names = document.resolution.names
        self._choices = document.resolution.choices.get(placed.span.start, [])
        self._is_task = is_tdl(placed.piece)
        self._span = span
        self._source = document.text[placed.span.start : span.start]
        self._tokens = lex(self._source).tokens
        self._in_head = not any(token.kind == "{" for token in self._tokens)
        boundary = max((n for n, token in enumerate(self._tokens) if token.kind in ";{}"), default=-1)
        self._statement = self._tokens[boundary + 1 :]
        self._words = [keyword_of(token.text) for token in self._statement]

    def completions(self) -> Completions:
        if self._words[-1:] == ["exception"] and len(self._words) > 1:
            return Completions(self._span, [self._keyword("handler")], is_closed=True)
        expected = self._expected()
        items = [] if self._tokens and self._tokens[-1].kind == "bad" else list(self._items(expected))
        is_closed = bool(items) and not expected & {"CODE", "TIME", "EXPRESSION", ";", ")", "{"}
        return Completions(self._span, items, is_closed)

    def _expected(self) -> Set[str]:
        tokens, words = self._statement, self._words
        if self._in_head:
            return _expected_after(self._source) if self._is_task or words == ["resume"] else set()
        if "spawn" in words:
            return _expected_after(self._source[tokens[words.index("spawn")].start :])
        unclosed = match_brackets(tokens).unmatched
        opened = [index for index in unclosed if tokens[index].kind in "(["]
        if not opened and (not tokens or words[-1] in (")", ":", "else", "do")):
            return {"CODE"}
        if not self._is_task:
            return set()
        if opened:
            first = opened[-1] - 1
        else:
            first = max((n + 1 for n, word in enumerate(words) if word in (")", "else")), default=0)
        rest = _BODY + self._source[tokens[max(first, 0)].start :]
        is_subject = not opened and words[-1] in (words[first], "]") and tokens[first].text in self._choices
        return _expected_after(rest, "wait" if is_subject else "completed")

    def _items(self, expected: Set[str]) -> Iterator[Completion]:
        last = self._words[-1] if self._words else ""
        if "CODE" in expected:
            yield from _keywords(_STATEMENTS if self._is_task else {"spawn": None})
            yield from self._references() if self._is_task else ()
        elif "serial" in expected:
            yield from [self._keyword("with")] if "with" in expected else ()
            yield from self._constraints()
        elif last in ("fail", "handles") or (last == ":" and "SCOPED" in expected):
            yield from _declared(each[0] for each in self._names.exceptions.by_path.values())
        elif "CALLEE" in expected or (last == "resume" and "SCOPED" in expected):
            tasks = (each[0] for each in self._names.tasks.by_path.values())
            yield from _declared(
                d for d in tasks if last == "resume" or (d.kind == "handler") == (last == "handler")
            )
        else:
            yield from self._references() if "TARGET" in expected else ()
            words = sorted(word for word in expected - _UNOFFERED if word.islower())
            yield from map(self._keyword, words)

    def _constraints(self) -> Iterator[Completion]:
        kinds = [word for word in self._words if word in KIND_WORDS and word != "exception"]
        allowed = ON_DEFINITIONS.get(kinds[0]) if self._in_head and kinds else None
        in_block = not self._in_head and "spawn" not in self._words and "with" in self._words
        for text, meaning in _CONSTRAINTS.items():
            word = text if text == "on terminate" else text.removeprefix("exception ").split()[0]
            if allowed is None:
                fits = word != "handles" and not (in_block and word in ("wait", "handler", "on terminate"))
            else:
                fits = word in allowed
            if fits:
                yield self._keyword(text, meaning)

    def _references(self) -> Iterator[Completion]:
        own = self._statement[0].text if self._words[1:2] == [":"] else None
        for name in self._choices:
            if name != own:
                kind = "task" if name in self._names.tasks.by_word else "label"
                yield Completion(name, KINDS[kind], name, "spawned here" if kind == "task" else "label")

    def _keyword(self, text: str, meaning: str = "") -> Completion:
        """The keyword is inserted in capitals if the statement uses them."""
        is_capitals = _has_capitals(self._statement)
        return Completion(text, Kind.KEYWORD, text.upper() if is_capitals else text, meaning)


def _has_capitals(tokens: Sequence[Token]) -> bool:
    return any(token.text in ("SPAWN", "WITH") for token in tokens)


def _declared(declarations: Iterable[Declaration]) -> Iterator[Completion]:
    return (Completion(name, kind, name, detail) for name, kind, detail, *_ in map(symbol_of, declarations))


def _expected_after(source: str, stand_in: str = "completed") -> Set[str]:
    """The scanner looks one word ahead, so a stand-in takes the place of the one being typed."""
    text = f"{source}\n{stand_in}"
    tokens = lex(text).tokens
    return StatementParser(text, Scanner(tokens, match_brackets(tokens).partners)).expected_at_last_token()

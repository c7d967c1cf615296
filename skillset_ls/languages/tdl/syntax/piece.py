"""Parses one declaration, from its own text alone."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from skillset_ls.languages.tdl.syntax.brackets import Brackets, bracket_error, match_brackets
from skillset_ls.languages.tdl.syntax.calls import calls_in, library_words, name_start
from skillset_ls.languages.tdl.syntax.keywords import CONTROL
from skillset_ls.languages.tdl.syntax.lexer import lex
from skillset_ls.languages.tdl.syntax.messages import MISPLACED_SPAWN, bad_token_error
from skillset_ls.languages.tdl.syntax.scanner import Scanner
from skillset_ls.languages.tdl.syntax.statements import StatementParser
from skillset_ls.languages.tdl.syntax.tree import Node, Piece, Token
from skillset_ls.syntax.spelling import is_slip_of
from skillset_ls.syntax.tree import ParseError
from skillset_ls.text.english import quote

_NOT_FUNCTIONS = CONTROL | {"throw", "noexcept", "decltype", "catch", "__attribute__"}
_MAX_ERRORS = 20


def parse_piece(text: str, is_tdl: bool) -> Piece:
    tokens = [token for token in lex(text).tokens if token.kind != "using"]
    brackets = match_brackets(tokens)
    if is_tdl:
        parser = StatementParser(text, Scanner(tokens, brackets.partners))
        node = parser.declaration()
        errors = parser.errors or _buried_spawns(node, tokens)
    else:
        node, errors = _function(text, tokens, brackets)
    # An open string or bracket upsets all that follows it, so it is the only error worth telling.
    cause = next((bad_token_error(token) for token in tokens if token.kind == "bad"), None)
    if cause := cause or bracket_error(text, tokens, brackets):
        errors = [cause]
    return Piece(node, tuple(errors), library_words(tokens))


def _spawn_indexes(tokens: Sequence[Token]) -> list[int]:
    return [
        index
        for index, token in enumerate(tokens[:-1])
        if len(token.text) == len("spawn") and token.text.lower() == "spawn"
        if tokens[index + 1].kind == "word" and (not index or tokens[index - 1].kind not in (".", "->", "::"))
    ]


def _buried_spawns(node: Node, tokens: Sequence[Token]) -> list[ParseError]:
    """Reports a spawn in a lambda or in a macro's arguments, which the model would lack."""
    parsed = {each.start for each in node.walk() if each.kind == "spawn"}
    buried = [tokens[index] for index in _spawn_indexes(tokens) if tokens[index].start not in parsed]
    message = "A task cannot spawn inside an expression or a lambda. Make the spawn a statement of its own."
    return [ParseError(message, token.span) for token in buried[:1]]


def _function(text: str, tokens: list[Token], brackets: Brackets) -> tuple[Node, list[ParseError]]:
    """Of plain C++, only the name, the spawns and the calls are kept."""
    brace = next((index for index, token in enumerate(tokens) if token.kind == "{"), len(tokens))
    name = _function_name(tokens, brackets, brace) if brace < len(tokens) else None
    if name and (error := _misspelt_kind(tokens, name)):
        return Node("other", 0, len(text), (name,)), [error]
    spawns: list[Node] = []
    errors: list[ParseError] = []
    scanner = Scanner(tokens, brackets.partners)
    for index in _spawn_indexes(tokens):
        if index < brace:
            return Node("other", 0, len(text)), [ParseError(MISPLACED_SPAWN, tokens[index].span)]
        if index >= scanner.index and len(errors) < _MAX_ERRORS:
            scanner.rewind(index)
            parser = StatementParser(text, scanner)
            spawns += filter(None, [parser.spawn()])
            errors += parser.errors
    starts = [spawn.start for spawn in spawns]
    calls = tuple(
        call
        for call in calls_in(tokens[brace:])
        if not (count := bisect_right(starts, call.word.start)) or spawns[count - 1].end <= call.word.start
    )
    children = (name, *spawns) if name else tuple(spawns)
    kind = "function" if name or spawns or calls else "other"
    return Node(kind, 0, len(text), children, (), calls), errors


def _function_name(tokens: Sequence[Token], brackets: Brackets, brace: int) -> Node | None:
    last = None
    index = 1
    while index < brace and not (last is not None and tokens[index].kind == ":"):
        before = tokens[index - 1]
        is_lambda = tokens[index].kind == "=" and tokens[index + 1].kind == "["
        if (tokens[index].kind == "(" or is_lambda) and before.kind == "word":
            last = last if before.text in _NOT_FUNCTIONS else index - 1
        index = brackets.partners.get(index, index) + 1
    if last is None:
        return None
    words = tuple(tokens[name_start(tokens, last) : last + 1])
    return Node("SCOPED", words[0].start, words[-1].end, (), words)


def _misspelt_kind(tokens: Sequence[Token], name: Node) -> ParseError | None:
    """`Gaol f() { ... }` would go unchecked as a C++ function, but a real one would return a value."""
    words = [token for token in tokens[:3] if token.start < name.start]
    if not words or (words[1:] and words[0].text.lower() != "exception"):
        return None
    if any(a.text in ("return", "throw") and b.kind != ";" for a, b in pairwise(tokens)):
        return None
    word = words[-1]
    for kind in ("Goal", "Command", "Monitor", "Resume", "Handler"):
        if is_slip_of(word.text, kind):
            return ParseError(f"{quote(word.text)} is no kind of task. Did you mean '{kind}'?", word.span)
    return None

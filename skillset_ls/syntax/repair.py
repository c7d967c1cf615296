"""Chooses how to get past a syntax error.

Small repairs at and before the error race each other over the tokens that follow. The one that gets
furthest wins, and among equals the likeliest slip. If none gets far, text is skipped instead.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from skillset_ls.syntax.automaton import Stack
from skillset_ls.syntax.lexer import TokenStream
from skillset_ls.syntax.spelling import closest
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import BAD, NAME

# These distances count tokens.
LOOK_BACK = 300  # A wrong brace can be this far before the error that it causes,
_NEAR = 3  # and any other slip this far.
_PLAUSIBLE = 3
_CONVINCING = 16
_HORIZON = 300
MAX_SKIP = 5000


class Repair(NamedTuple):
    at: int
    """The index of the token at which the repair applies."""
    skip: int
    insert: tuple[str, ...]
    is_slip: bool = False
    """The language knows this mistake, and has no doubt of the repair."""


class _Candidate(NamedTuple):
    cost: float
    repair: Repair


_Candidates = dict[Stack, _Candidate]
"""Repairs that lead to one stack have one future, so only the cheapest is kept."""


def intended(text: str, stack: Stack) -> str | None:
    """The expected keyword or sign that `text` is a slip for."""
    grammar, slips = stack.grammar, stack.grammar.slips.get(text)
    if slips is not None and not slips:
        return None
    usual = next((kind for kind in slips or () if kind in stack.expected), None)
    return usual or closest(text, (k for k in stack.expected if k in grammar.keywords and k != text))


def find_repair(stream: TokenStream, first: int, stacks: Sequence[Stack]) -> Repair | None:
    """`stacks` has the stack before each token from `first` to the error. None if no repair helps."""
    error = first + len(stacks) - 1
    entries: dict[int, list[tuple[Stack, _Candidate]]] = {}
    for cost, repair in _small_repairs(stream, first, stacks):
        if stack := stack_after(stacks[repair.at - first], repair.insert):
            entries.setdefault(repair.at + repair.skip, []).append((stack, _Candidate(cost, repair)))
    reached, best = _race(stream, entries, error)
    # A repair that held for a whole line has more likely met a second mistake than gone wrong.
    lines = sum(
        stream.indentation(index) is not None for index in range(error + 1, min(reached, error + _CONVINCING))
    )
    if reached >= error + _CONVINCING or (lines >= 2 and reached > error + 2 * _PLAUSIBLE):
        return best
    skipped_to, skipping = _skip(stream, error, stacks[-1])
    return best if reached > error + _PLAUSIBLE and reached >= skipped_to else skipping


def stack_after(stack: Stack, kinds: Sequence[str]) -> Stack | None:
    for kind in kinds:
        move = stack.move(kind)
        if move is None:
            return None
        stack = move.target
    return stack


def _completions(stack: Stack) -> Iterator[tuple[tuple[str, ...], Stack]]:
    """Ever longer runs of tokens that finish what is open, each with the stack that it leads to."""
    kinds: tuple[str, ...] = ()
    for move in stack.completion:
        kinds = (*kinds, move.kind)
        yield kinds, move.target


def _keyword_penalty(kind: str, read_as: str) -> float:
    """A keyword may be a name, but near an error it more likely is not."""
    return 2 if kind != read_as else 0


def _small_repairs(
    stream: TokenStream, first: int, stacks: Sequence[Stack]
) -> Iterator[tuple[float, Repair]]:
    error = first + len(stacks) - 1
    openers: list[int | None] = []  # The indentation of the line of each open brace.
    opened_on: list[int] = []
    line: int | None = None
    line_number = 0
    penalty = 0.0
    for index, stack in enumerate(stacks, first):
        kind = stream.token(index).kind
        indent = stream.indentation(index)
        opener = openers[-1] if openers else None
        base = penalty + (error - index) / 1000
        move = stack.read(kind, stream.token(index + 1).kind)
        is_doubtful = move is not None and move.kind != kind

        # Indentation shows which of several braces is the missing or the extra one.
        if indent is not None and opener is not None and indent + (kind == "}") <= opener:
            yield penalty + 2 + (index - first) / 1000, Repair(index, 0, ("}",))
        else:
            yield base + 3.2, Repair(index, 0, ("}",))
        is_indented = indent is not None and line is not None and indent > line
        yield base + (2 if is_indented else 3.1), Repair(index, 0, ("{",))
        if kind == "}":
            if indent is None:
                cost = 3 if openers and opened_on[-1] == line_number else 2.3
            else:
                cost = 4 if indent == opener else 2.5
            yield base + cost, Repair(index, 1, ())
        elif kind == "{":
            yield base + 3.3, Repair(index, 1, ())

        if index >= error - _NEAR:
            for cost, repair in _token_repairs(stream, index, stack):
                yield base + cost, repair
        ends_line = indent is not None or kind in ("}", END)
        if index == error or (index >= error - _NEAR and (is_doubtful or ends_line)):
            for kinds, _ in _completions(stack):
                yield base + (3.4 if ends_line else 5) + len(kinds) / 10, Repair(index, 0, kinds)

        penalty += _keyword_penalty(kind, move.kind) if move else 0
        line = line if indent is None else indent
        line_number += indent is not None
        if kind == "{":
            openers.append(line)
            opened_on.append(line_number)
        elif kind == "}" and openers:
            del openers[-1], opened_on[-1]


def _token_repairs(stream: TokenStream, index: int, stack: Stack) -> Iterator[tuple[float, Repair]]:
    token = stream.token(index)
    expected = [kind for kind in stack.expected if kind != END]
    for kind in expected:
        if kind not in ("{", "}"):
            yield (
                4.6 if kind in stack.grammar.keywords else 3.6 if kind == NAME else 3,
                Repair(index, 0, (kind,)),
            )
    if token.kind == END:
        return
    if token.kind not in ("{", "}"):
        is_word = token.kind == NAME or token.kind in stack.grammar.keywords
        is_doubled = index > 0 and stream.token(index - 1).text == token.text
        is_doubled = is_doubled and stream.indentation(index) is None
        yield 4.5 if is_word and not is_doubled else 2, Repair(index, 1, ())
    likely = intended(token.text, stack)
    for kind in expected:
        is_likely = kind == likely or (kind == NAME and token.kind == BAD and token.text[0].isalnum())
        yield 1 if is_likely else 5.5 if kind == NAME else 6, Repair(index, 1, (kind,))


def _race(
    stream: TokenStream, entries: dict[int, list[tuple[Stack, _Candidate]]], error: int
) -> tuple[int, Repair | None]:
    """The token at which the winner fails, and the winner. `entries` holds those that join at each token."""
    alive: _Candidates = {}
    for index in range(min(entries, default=error), error + _HORIZON):
        for stack, candidate in entries.get(index, ()):
            _enter(alive, stack, candidate)
        if len(alive) == 1 and index >= error + _CONVINCING:
            break
        kind, following = stream.token(index).kind, stream.token(index + 1).kind
        ahead: _Candidates = {}
        for stack, candidate in alive.items():
            if move := stack.read(kind, following):
                penalty = _keyword_penalty(kind, move.kind)
                _enter(
                    ahead,
                    move.target,
                    _Candidate(candidate.cost + penalty, candidate.repair) if penalty else candidate,
                )
        if not ahead and (index > error or kind == END):
            return index, min(alive.values()).repair if alive else None
        alive = ahead
        if kind == END:
            break
    return error + _HORIZON, min(alive.values()).repair


def _enter(alive: _Candidates, stack: Stack, candidate: _Candidate) -> None:
    if stack not in alive or candidate < alive[stack]:
        alive[stack] = candidate


def _skip(stream: TokenStream, error: int, stack: Stack) -> tuple[int, Repair | None]:
    """Skips as little as it can, finishing what is open as far as needed. Also gives how far that gets."""
    options = [((), stack), *_completions(stack)]
    depth = 0
    fallback: tuple[int, Repair | None] = (error, None)
    for index in range(error, error + MAX_SKIP):
        kind = stream.token(index).kind
        if fallback[1] and index > fallback[0] + _PLAUSIBLE:
            break
        # Skipped braces go with their contents, unless a declaration shows that they are never closed.
        restarts = kind in stack.grammar.restarts and stream.indentation(index) is not None
        if not depth or kind == END or restarts:
            candidates = [
                (after, _Candidate(len(kinds), Repair(error, index - error, kinds)))
                for kinds, after in options
                if _is_plausible(stream, index, after)
            ]
            if candidates:
                reached, repair = _race(stream, {index: candidates}, index)
                if reached >= index + _CONVINCING:
                    return reached, repair
                fallback = fallback if fallback[1] else (reached, repair)
        depth = max(0, depth + (kind == "{") - (kind == "}"))
    return fallback


def _is_plausible(stream: TokenStream, start: int, stack: Stack) -> bool:
    for index in range(start, start + _PLAUSIBLE):
        kind = stream.token(index).kind
        move = stack.read(kind, stream.token(index + 1).kind)
        if move is None or kind == END:
            return kind == END and (move is not None or index > start)
        stack = move.target
    return True

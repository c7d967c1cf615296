"""Chooses how to get past a syntax error.

Small repairs at and before the error race each other over the tokens that follow. The one that gets
furthest wins, and among equals the likeliest slip. If none gets far, text is skipped instead.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from skillset_ls.languages.skillset.syntax.automaton import Stack, keywords
from skillset_ls.languages.skillset.syntax.lexer import BAD, Lexer
from skillset_ls.languages.skillset.syntax.spelling import closest
from skillset_ls.languages.skillset.syntax.tree import DECLARATIONS, NAME
from skillset_ls.syntax.tables import END

# All in tokens.
LOOK_BACK = 300  # A wrong brace can be this far before the error that it causes,
_NEAR = 3  # and any other slip this far.
_PLAUSIBLE = 3
_CONVINCING = 16
_HORIZON = 300
_MAX_SKIP = 5000

_HABITS = {
    "=": ("==", "->", ":"),
    "===": ("==",),
    "is": ("==",),
    "==": ("->",),
    "=>": ("->",),
    ":=": ("->",),
    "<-": ("->",),
    "-->": ("->",),
    "-": ("->",),
    ">": ("->",),
    "->": ("=>",),
    "==>": ("=>",),
    "implies": ("=>",),
    "<>": ("!=",),
    "!==": ("!=",),
    "=!": ("!=",),
    "&&": ("and",),
    "&": ("and",),
    "||": ("or",),
    "|": ("or",),
    "!": ("not", "!="),
    "~": ("not",),
    ";": (":",),
    "s": ("sec",),
    "seconds": ("sec",),
}
# Taking the first of these that fits, again and again, finishes any file.
_FINISHERS = (
    *(END, "}", ")", ">", "true", ":", "{", "->", "=="),
    *("guard", "state", "initial", "transition", "period", "DECIMAL", NAME),
)
_FORMULA_SIGNS = frozenset({"(", ")", "not", "and", "or", "=>", "==", "!=", "true", "false"})
_RESTARTS = frozenset({*DECLARATIONS, "skillset"})


class Repair(NamedTuple):
    at: int
    """The index of the token at which it applies."""
    skip: int
    insert: tuple[str, ...]


class _Runner(NamedTuple):
    cost: float
    repair: Repair


_Field = dict[Stack, _Runner]
"""Repairs that lead to one stack have one future, so only the cheapest is kept."""


def meant(text: str, expected: Sequence[str]) -> str | None:
    """The expected keyword or sign that `text` is a slip for."""
    habit = next((kind for kind in _HABITS.get(text, ()) if kind in expected), None)
    if text == "skill":
        return None  # Out of place, but no slip for `skillset`.
    return habit or closest(text, (kind for kind in expected if kind.islower() and kind != text))


def find_repair(lexer: Lexer, first: int, stacks: Sequence[Stack]) -> Repair | None:
    """`stacks` are those before each token from `first` to the error. None if nothing more can be read."""
    error = first + len(stacks) - 1
    entries: dict[int, list[tuple[Stack, _Runner]]] = {}
    for cost, repair in _small_repairs(lexer, first, stacks):
        if stack := _after(stacks[repair.at - first], repair.insert):
            entries.setdefault(repair.at + repair.skip, []).append((stack, _Runner(cost, repair)))
    reached, best = _race(lexer, entries, error)
    # A repair that held for a whole line has more likely met a second mistake than gone wrong.
    lines = sum(
        lexer.indentation(index) is not None for index in range(error + 1, min(reached, error + _CONVINCING))
    )
    if reached >= error + _CONVINCING or (lines >= 2 and reached > error + 2 * _PLAUSIBLE):
        return best
    skipped_to, skipping = _skip(lexer, error, stacks[-1])
    return best if reached > error + _PLAUSIBLE and reached >= skipped_to else skipping


def drop_formula(lexer: Lexer, start: int) -> Repair | None:
    """Replaces the formula that begins at `start`."""
    for index in range(start, start + _MAX_SKIP):
        before, kind, after = (lexer.token(index + step).kind for step in (-1, 0, 1))
        is_compared = kind != END and not {before, after}.isdisjoint(("==", "!="))
        if kind not in _FORMULA_SIGNS and not is_compared:
            return Repair(start, index - start, ("true",))
    return None


def _after(stack: Stack, kinds: Sequence[str]) -> Stack | None:
    for kind in kinds:
        move = stack.move(kind)
        if move is None:
            return None
        stack = move.target
    return stack


def _completions(stack: Stack) -> Iterator[tuple[tuple[str, ...], Stack]]:
    """Ever longer runs of tokens that finish what is open, each with the stack that it leads to."""
    kinds: tuple[str, ...] = ()
    while (move := next(filter(None, map(stack.move, _FINISHERS)))).kind != END:
        kinds, stack = (*kinds, move.kind), move.target
        yield kinds, stack


def _keyword_penalty(kind: str, read_as: str) -> float:
    """A keyword may be a name, but near an error it more likely is not."""
    return 2 if kind != read_as else 0


def _small_repairs(lexer: Lexer, first: int, stacks: Sequence[Stack]) -> Iterator[tuple[float, Repair]]:
    error = first + len(stacks) - 1
    openers: list[int | None] = []  # The indentation of the line of each open brace.
    opened_on: list[int] = []
    line: int | None = None
    line_number = 0
    penalty = 0.0
    for index, stack in enumerate(stacks, first):
        kind = lexer.token(index).kind
        indent = lexer.indentation(index)
        opener = openers[-1] if openers else None
        base = penalty + (error - index) / 1000
        move = stack.read(kind, lexer.token(index + 1).kind)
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
            for cost, repair in _token_repairs(lexer, index, stack):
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


def _token_repairs(lexer: Lexer, index: int, stack: Stack) -> Iterator[tuple[float, Repair]]:
    token = lexer.token(index)
    expected = [kind for kind in stack.expected if kind != END]
    for kind in expected:
        if kind not in ("{", "}"):
            yield 4.6 if kind in keywords() else 3.6 if kind == NAME else 3, Repair(index, 0, (kind,))
    if token.kind == END:
        return
    if token.kind not in ("{", "}"):
        is_word = token.kind == NAME or token.kind in keywords()
        is_doubled = index > 0 and lexer.token(index - 1).text == token.text
        is_doubled = is_doubled and lexer.indentation(index) is None
        yield 4.5 if is_word and not is_doubled else 2, Repair(index, 1, ())
    likely = meant(token.text, expected)
    for kind in expected:
        is_likely = kind == likely or (kind == NAME and token.kind == BAD and token.text[0].isalnum())
        yield 1 if is_likely else 5.5 if kind == NAME else 6, Repair(index, 1, (kind,))


def _race(
    lexer: Lexer, entries: dict[int, list[tuple[Stack, _Runner]]], error: int
) -> tuple[int, Repair | None]:
    """The winner, and the token at which it fails. `entries` holds the runners that join at each token."""
    field: _Field = {}
    for index in range(min(entries, default=error), error + _HORIZON):
        for stack, runner in entries.get(index, ()):
            _enter(field, stack, runner)
        if len(field) == 1 and index >= error + _CONVINCING:
            break
        kind, following = lexer.token(index).kind, lexer.token(index + 1).kind
        ahead: _Field = {}
        for stack, runner in field.items():
            if move := stack.read(kind, following):
                penalty = _keyword_penalty(kind, move.kind)
                _enter(
                    ahead, move.target, _Runner(runner.cost + penalty, runner.repair) if penalty else runner
                )
        if not ahead and (index > error or kind == END):
            return index, min(field.values()).repair if field else None
        field = ahead
        if kind == END:
            break
    return error + _HORIZON, min(field.values()).repair


def _enter(field: _Field, stack: Stack, runner: _Runner) -> None:
    if stack not in field or runner < field[stack]:
        field[stack] = runner


def _skip(lexer: Lexer, error: int, stack: Stack) -> tuple[int, Repair | None]:
    """Skips as little as it can, finishing what is open as far as needed. Also gives how far that gets."""
    options = [((), stack), *_completions(stack)]
    depth = 0
    fallback: tuple[int, Repair | None] = (error, None)
    for index in range(error, error + _MAX_SKIP):
        kind = lexer.token(index).kind
        if fallback[1] and index > fallback[0] + _PLAUSIBLE:
            break
        # Skipped braces go with their contents, unless a declaration shows that they are never closed.
        if not depth or kind == END or (kind in _RESTARTS and lexer.indentation(index) is not None):
            runners = [
                (after, _Runner(len(kinds), Repair(error, index - error, kinds)))
                for kinds, after in options
                if _is_plausible(lexer, index, after)
            ]
            if runners:
                reached, repair = _race(lexer, {index: runners}, index)
                if reached >= index + _CONVINCING:
                    return reached, repair
                fallback = fallback if fallback[1] else (reached, repair)
        depth = max(0, depth + (kind == "{") - (kind == "}"))
    return fallback


def _is_plausible(lexer: Lexer, start: int, stack: Stack) -> bool:
    for index in range(start, start + _PLAUSIBLE):
        kind = lexer.token(index).kind
        move = stack.read(kind, lexer.token(index + 1).kind)
        if move is None or kind == END:
            return kind == END and (move is not None or index > start)
        stack = move.target
    return True

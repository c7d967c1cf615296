"""Runs Lark's LALR tables.

Stacks are immutable and shared, and each remembers its moves. So a token costs one dictionary lookup,
and error recovery can try many repairs side by side.
"""

from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from skillset_ls.languages.skillset.syntax.tree import MAX_FORMULA_DEPTH, NAME, PIECES
from skillset_ls.syntax.tables import END, Production, load_tables

# More than any formula within the limit needs.
MAX_STACK_DEPTH = 3 * MAX_FORMULA_DEPTH + 40
_MAX_REMEMBERED_STACKS = 20_000
_ONLY_AFTER_NAMES = frozenset({":", "==", "!=", "->"})


class Move(NamedTuple):
    """What reading one token does."""

    kind: str
    target: "Stack"
    reductions: tuple[Production, ...]
    """Those that build the tree, up to the end of the piece."""
    cut: "Stack | None"
    """If a piece ends before the token, the stack at that point."""


class Stack:
    def __init__(self, automaton: "Automaton", state: int, below: "Stack | None") -> None:
        self.automaton = automaton
        self.state = state
        self.below = below or self
        self.depth: int = below.depth + 1 if below else 0
        self.moves: dict[str, Move | None] = {}
        self._above: dict[int, Stack] = {}
        automaton.stack_count += 1

    def pushed(self, state: int) -> "Stack":
        if state not in self._above:
            self._above[state] = Stack(self.automaton, state, self)
        return self._above[state]

    @cached_property
    def states(self) -> tuple[int, ...]:
        return (*self.below.states, self.state) if self.depth else ()

    @cached_property
    def expected(self) -> tuple[str, ...]:
        return tuple(kind for kind in sorted(self.automaton.tables.actions[self.state]) if self.move(kind))

    def move(self, kind: str) -> Move | None:
        if kind not in self.moves:
            self.moves[kind] = self._find_move(kind)
        return self.moves[kind]

    def read(self, kind: str, following: str) -> Move | None:
        """Like `move`, but a keyword is a name where it does not fit, or where what follows shows it."""
        move = self.move(kind)
        if (move is None or following in _ONLY_AFTER_NAMES) and kind in keywords():
            return self.move(NAME) or move
        return move

    def _find_move(self, kind: str) -> Move | None:
        tables = self.automaton.tables
        stack, cut = self, None
        reductions: list[Production] = []
        while (action := tables.actions[stack.state].get(kind)) is not None:
            if action >= 0:
                return Move(kind, stack.pushed(action), tuple(reductions), cut)
            production = tables.productions[~action]
            for _ in range(production.size):
                stack = stack.below
            stack = stack.pushed(tables.gotos[stack.state][production.symbol])
            if cut is None and (production.label or production.size > 1):
                reductions.append(production)
            if production.label in PIECES:
                cut = stack
            if kind == END and stack.state == tables.accept:
                return Move(kind, stack, tuple(reductions), cut)
        return None


class Automaton:
    def __init__(self) -> None:
        self.tables = load_tables(Path(__file__).with_name("skillset.lark"))
        self.stack_count = 0
        self.bottom = Stack(self, self.tables.start, None)


@cache
def _automaton() -> Automaton:
    return Automaton()


@cache
def keywords() -> frozenset[str]:
    return frozenset(
        kind
        for row in load_tables(Path(__file__).with_name("skillset.lark")).actions
        for kind in row
        if kind.islower()
    )


def stack_of(states: tuple[int, ...]) -> Stack:
    if _automaton().stack_count > _MAX_REMEMBERED_STACKS:
        _automaton.cache_clear()
    stack = _automaton().bottom
    for state in states:
        stack = stack.pushed(state)
    return stack

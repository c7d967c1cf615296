"""The LALR driver.

Stacks are immutable and shared, and each remembers its moves. So a token costs one dictionary lookup,
and error recovery can try many repairs side by side.
"""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from heapq import heappop, heappush
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from skillset_ls.syntax.tables import END, Production, Tables, load_tables
from skillset_ls.syntax.tree import NAME, Node, Token

_MAX_REMEMBERED_STACKS = 20_000


@dataclass(eq=False)
class Grammar:
    """A Lark grammar, and what the parser needs beside it. Its tables are loaded on first use."""

    source: Path
    start: str = "file"
    reserved: Container[str] | None = None
    """The keywords that can never be read as a NAME. By default that is all of them."""
    after_names: Container[str] = ()
    """Signs that only follow a name, and so show that an unreserved keyword before them is one."""
    slips: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """What people write for a terminal, as in `{"&&": ["and"]}`. An empty entry is a slip for nothing."""
    restarts: Container[str] = ()
    """Keywords that begin a declaration. Recovery may resume at one even inside braces that it skips."""
    pieces: Container[str] = ()
    """The rules that are parsed one at a time, if the language reparses incrementally."""
    max_depth: int = 400
    """The deepest stack that is read on from."""

    @cached_property
    def tables(self) -> Tables:
        return load_tables(self.source, self.start)

    @cached_property
    def keywords(self) -> frozenset[str]:
        return frozenset(literal for literal in self.tables.literals if literal[0].isalpha())

    def stack(self, states: Iterable[int] = ()) -> "Stack":
        if not hasattr(self, "_bottom") or self.stack_count > _MAX_REMEMBERED_STACKS:
            self.stack_count: int = 0
            self._bottom = Stack(self, self.tables.start, None)
        stack = self._bottom
        for state in states:
            stack = stack.pushed(state)
        return stack

    def read_all(self, kinds: Iterable[str]) -> tuple[list["Move"], "Stack"]:
        """The move of each terminal up to the first that does not fit, and the stack that they lead to."""
        moves, stack = [], self.stack()
        for kind in kinds:
            if stack.is_too_deep or (move := stack.move(kind)) is None:
                break
            moves.append(move)
            stack = move.target
        return moves, stack


class Move(NamedTuple):
    """What reading one token does."""

    kind: str
    target: "Stack"
    reductions: tuple[Production, ...]
    """The reductions before the token that build the tree, up to the end of the piece."""
    cut: "Stack | None"
    """If a piece ends before the token, the stack at that point."""


class Stack:
    def __init__(self, grammar: Grammar, state: int, below: "Stack | None") -> None:
        self.grammar = grammar
        self.state = state
        self.below = below or self
        self.depth: int = below.depth + 1 if below else 0
        self.is_too_deep = self.depth > grammar.max_depth
        self.actions = grammar.tables.actions[state]
        self._moves: dict[str, Move | None] = {}
        self._above: dict[int, Stack] = {}
        grammar.stack_count += 1

    def pushed(self, state: int) -> "Stack":
        if state not in self._above:
            self._above[state] = Stack(self.grammar, state, self)
        return self._above[state]

    @cached_property
    def states(self) -> tuple[int, ...]:
        return (*self.below.states, self.state) if self.depth else ()

    @cached_property
    def expected(self) -> tuple[str, ...]:
        """The terminals that fit here. `actions` may have more, which fail only after some reductions."""
        return tuple(kind for kind in sorted(self.actions) if self.move(kind))

    @cached_property
    def completion(self) -> tuple["Move", ...]:
        """The shortest text that finishes all that is open, found by Dijkstra's search."""
        tables, order, seen = self.grammar.tables, count(), set()
        pending: list[tuple[int, int, Stack, list[str]]] = [(0, next(order), self, [])]
        while pending[0][2].state != tables.accept:
            length, _, stack, kinds = heappop(pending)
            for size, symbol, rest in () if stack in seen else tables.exits[stack.state]:
                longer = length + len("".join(rest))
                heappush(pending, (longer, next(order), stack._reduced(size, symbol), kinds + rest))
            seen.add(stack)
        moves: list[Move] = []
        for kind in pending[0][3]:
            if not (move := (moves[-1].target if moves else self).move(kind)):
                break  # Lark settled a conflict against this reading.
            moves.append(move)
        return tuple(moves)

    def move(self, kind: str) -> Move | None:
        if kind not in self._moves:
            self._moves[kind] = self._find_move(kind)
        return self._moves[kind]

    def read(self, kind: str, following: str) -> Move | None:
        """Like `move`, but an unreserved keyword is a name if it does not fit, or what follows shows it."""
        move, grammar = self._moves.get(kind) or self.move(kind), self.grammar
        if (move is None or following in grammar.after_names) and kind in grammar.keywords:
            return move if grammar.reserved is None or kind in grammar.reserved else self.move(NAME) or move
        return move

    def _reduced(self, size: int, symbol: str) -> "Stack":
        stack = self
        for _ in range(size):
            stack = stack.below
        return stack.pushed(self.grammar.tables.gotos[stack.state][symbol])

    def _find_move(self, kind: str) -> Move | None:
        tables = self.grammar.tables
        stack, cut = self, None
        reductions: list[Production] = []
        while (action := stack.actions.get(kind)) is not None:
            if action >= 0:
                return Move(kind, stack.pushed(action), tuple(reductions), cut)
            production = tables.productions[~action]
            stack = stack._reduced(production.size, production.symbol)
            if cut is None and (production.label or production.size != 1):
                reductions.append(production)
            if production.label in self.grammar.pieces:
                cut = stack
            if kind == END and stack.state == tables.accept:
                return Move(kind, stack, tuple(reductions), cut)
        return None


def reduce(values: list[Any], move: Move, make_node: Callable[[str, list[Any]], object]) -> None:
    """`values` has an entry for each state: a token, a node, or a list of those for a rule with no node."""
    for _, size, label in move.reductions:
        start = len(values) - size
        # Extending the first list in place keeps a long left-recursive run linear.
        children = values[start] if size else []
        if type(children) is not list:
            children = [children]
        for value in values[start + 1 :]:
            if type(value) is list:
                children += value
            else:
                children.append(value)
        values[start:] = [make_node(label, children) if label else children]


def build_tree(tokens: Sequence[Token], moves: Sequence[Move]) -> Node:
    """`moves` has the move of each token, and then that of the token which follows them."""
    token = Token(END, 0, 0, "")

    def make_node(kind: str, children: list[Node | Token]) -> Node:
        if not children:
            return Node(kind, token.end, token.end, (), token.file)
        first, last = children[0], children[-1]
        if first.start == first.end or first.file is not last.file:
            first = next((c for c in children if isinstance(c, Token) or c.children), first)
            last = next(child for child in reversed(children) if child.file is first.file)
        # Bypassing the named tuple's constructor, which is written in Python, speeds up the whole parse.
        return tuple.__new__(Node, (kind, first.start, last.end, tuple(children), first.file))

    values: list[Any] = []
    for move, following in zip(moves, [*tokens, token], strict=True):
        if move.reductions:
            reduce(values, move, make_node)
        values.append(token := following)
    root: Node = values[0]
    return root

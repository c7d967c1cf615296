"""Parses the terminals of one declaration. After an error it goes on with the next statement."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast

from skillset_ls.languages.tdl.syntax import messages
from skillset_ls.languages.tdl.syntax.scanner import Scanner
from skillset_ls.languages.tdl.syntax.tree import MAX_DEPTH, Node
from skillset_ls.syntax.automaton import Grammar, reduce
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import ParseError

_GRAMMAR = Grammar(Path(__file__).with_name("tdl.lark"), max_depth=8 * MAX_DEPTH - 1)
_MAX_ERRORS = 20
_CONTROL = frozenset({"if", "switch", "loop", "with"})


class StatementParser:
    def __init__(self, text: str, scanner: Scanner) -> None:
        self.errors: list[ParseError] = []
        self._text = text
        self._scanner = scanner
        self._stack = _GRAMMAR.stack()
        self._values: list[Any] = []
        self._recent: list[Node] = []
        self._is_too_deep = False

    def declaration(self) -> Node:
        """After a mistake that cannot be passed, gives a `broken` node of what was read."""
        quiet_until = -1
        while True:
            index = self._scanner.index
            terminal = self._scanner.read(self._stack.actions)
            if self._feed(terminal):
                if self._is_too_deep:
                    self.errors = [ParseError(messages.TOO_DEEP, terminal.span)]
                    return self._broken()
                if terminal.kind == END:
                    return cast(Node, self._values[0])
                continue
            error, lacks_semicolon = self._error(terminal)
            if index > quiet_until and not (self.errors and terminal.kind in ("catch", END)):
                self.errors.append(error)
            self._scanner.rewind(index)
            if len(self.errors) >= _MAX_ERRORS or not self._recover(terminal, lacks_semicolon):
                return self._broken()
            quiet_until = self._scanner.index

    def spawn(self) -> Node | None:
        """Parses one spawn among C++ that is not parsed."""
        while True:
            terminal = self._scanner.read(self._stack.actions)
            if not self._feed(terminal):
                self.errors.append(self._error(terminal)[0])
                return None
            if terminal.kind == ";":
                self._feed(Node(END, terminal.end, terminal.end))
                return cast(Node, self._values[0])

    def expected_at_last_token(self) -> set[str]:
        """The terminals that could replace the last token. None could after an error, or within C++."""
        scanner, last = self._scanner, len(self._scanner.tokens) - 1
        while scanner.index < last or scanner.is_within_word:
            terminal = scanner.read(self._stack.actions)
            is_unclosed = terminal.kind in ("GROUP", "INDEX") and len(terminal.tokens) == 1
            if scanner.index > last or is_unclosed or not self._feed(terminal):
                return set()
        return set(self._stack.expected)

    def _feed(self, terminal: Node) -> bool:
        """False, with nothing changed, if the terminal does not fit."""
        if (move := self._stack.move(terminal.kind)) is None:
            return False
        reduce(self._values, move, self._node)
        self._stack = move.target
        self._values.append(terminal)
        if terminal.kind != END:
            self._recent.append(terminal)
        self._is_too_deep |= self._stack.is_too_deep
        return True

    def _node(self, kind: str, children: list[Node]) -> Node:
        depth = 0
        if kind in _CONTROL:
            depth = 1 + max(child.depth - (child.kind == "block") for child in children)
        elif kind in ("block", "labelled"):
            depth = (kind == "block") + max(child.depth for child in children)
        self._is_too_deep |= depth > MAX_DEPTH + 1
        return Node(kind, children[0].start, children[-1].end, tuple(children), (), (), depth)

    def _error(self, found: Node) -> tuple[ParseError, bool]:
        """The error, and whether all that is wrong is a missing `;`."""
        return messages.explain(self._text, self._recent, found, set(self._stack.expected))

    def _recover(self, found: Node, lacks_semicolon: bool) -> bool:
        if lacks_semicolon:
            return self._feed(Node(";", self._recent[-1].end, self._recent[-1].end))
        if found.kind == END:
            return self._feed(Node("}", found.end, found.end))
        depth, start = self._stack.depth, found.start
        is_between_statements = self._stack.move("CODE")
        while not is_between_statements and self._stack.actions.get("ERROR", -1) < 0:
            if not self._values:
                return False
            self._stack, dropped = self._stack.below, self._values.pop()
            start = (dropped[0] if type(dropped) is list else dropped).start
        has_dropped = self._stack.depth < depth
        is_head = not self._stack.move("CODE")
        end = self._skip(must_advance=not has_dropped and found.kind not in "{}", is_head=is_head)
        self._feed(Node("ERROR", start, max(start, end)))
        if is_head:
            return bool(self._stack.move("{")) and self._scanner.kind(self._scanner.index) == "{"
        return bool(self._stack.move("CODE"))

    def _skip(self, *, must_advance: bool, is_head: bool) -> int:
        """Skips to the end of the statement or the next brace. Gives the offset reached."""
        scanner = self._scanner
        index = scanner.index
        while (kind := scanner.kind(index)) not in (END, "{", "}"):
            if scanner.word(index) == "spawn" and not is_head and not must_advance:
                break
            index, must_advance = scanner.after(index), False
            if kind == ";" and not is_head:
                break
        scanner.rewind(index)
        return scanner.tokens[index - 1].end

    def _broken(self) -> Node:
        tokens = self._scanner.tokens
        return Node("broken", tokens[0].start, tokens[-1].end, tuple(_head(self._recent)))


def _head(terminals: Sequence[Node]) -> Sequence[Node]:
    """The terminals up to the parameters, so that a broken declaration still declares its name."""
    return terminals[: next((n + 1 for n, node in enumerate(terminals) if node.kind == "GROUP"), None)]

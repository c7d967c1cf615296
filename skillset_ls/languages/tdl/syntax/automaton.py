"""Runs Lark's LALR tables over one declaration. After an error it goes on with the next statement."""

from collections.abc import Sequence
from pathlib import Path

from skillset_ls.languages.tdl.syntax import messages
from skillset_ls.languages.tdl.syntax.scanner import Scanner
from skillset_ls.languages.tdl.syntax.tree import MAX_DEPTH, Fault, Node
from skillset_ls.syntax.tables import END, load_tables

_MAX_STACK = 8 * MAX_DEPTH
_MAX_FAULTS = 20
_CONTROL = frozenset({"if", "switch", "loop", "with"})


class Automaton:
    def __init__(self, text: str, scanner: Scanner) -> None:
        self.faults: list[Fault] = []
        self._text = text
        self._scanner = scanner
        self._tables = load_tables(Path(__file__).with_name("tdl.lark"))
        self._states = [self._tables.start]
        self._values: list[list[Node]] = [[]]
        self._recent: list[Node] = []
        self._is_too_deep = False

    def declaration(self) -> Node:
        """With a mistake that cannot be passed, it is a `broken` node of what was read."""
        quiet_until = -1
        while True:
            index = self._scanner.index
            terminal = self._scanner.read(self._tables.actions[self._states[-1]])
            if self._accepts(terminal.kind):
                self._feed(terminal)
                if self._is_too_deep:
                    self.faults = [Fault(messages.TOO_DEEP, terminal.span)]
                    return self._broken()
                if terminal.kind == END:
                    return self._values[-1][0]
                continue
            fault, lacks_semicolon = self._fault(terminal)
            if index > quiet_until and not (self.faults and terminal.kind in ("catch", END)):
                self.faults.append(fault)
            self._scanner.rewind(index)
            if len(self.faults) >= _MAX_FAULTS or not self._recover(terminal, lacks_semicolon):
                return self._broken()
            quiet_until = self._scanner.index

    def spawn(self) -> Node | None:
        """One statement among C++ that is not parsed."""
        while True:
            terminal = self._scanner.read(self._tables.actions[self._states[-1]])
            if not self._accepts(terminal.kind):
                self.faults.append(self._fault(terminal)[0])
                return None
            self._feed(terminal)
            if terminal.kind == ";":
                self._feed(Node(END, terminal.end, terminal.end))
                return self._values[-1][0]

    def expected_at_last_token(self) -> set[str]:
        """The terminals that could stand in its place. None could after an error, or within C++."""
        scanner, last = self._scanner, len(self._scanner.tokens) - 1
        while scanner.index < last or scanner.is_within_word:
            terminal = scanner.read(self._tables.actions[self._states[-1]])
            is_unclosed = terminal.kind in ("GROUP", "INDEX") and len(terminal.tokens) == 1
            if scanner.index > last or is_unclosed or not self._accepts(terminal.kind):
                return set()
            self._feed(terminal)
        return self._expected()

    def _expected(self) -> set[str]:
        return {kind for kind in self._tables.actions[self._states[-1]] if self._accepts(kind)}

    def _accepts(self, kind: str) -> bool:
        """The tables may reduce before they find an error, which would spoil the recovery."""
        tables, states = self._tables, self._states
        height, state = len(states), states[-1]
        above: list[int] = []
        while (action := tables.actions[state].get(kind)) is not None:
            if action >= 0:
                return True
            symbol, size, _ = tables.productions[~action]
            height -= max(0, size - len(above))
            del above[max(0, len(above) - size) :]
            state = tables.gotos[above[-1] if above else states[height - 1]][symbol]
            above.append(state)
            if kind == END and state == tables.accept:
                return True
        return False

    def _feed(self, terminal: Node) -> None:
        tables, states, values = self._tables, self._states, self._values
        while (action := tables.actions[states[-1]][terminal.kind]) < 0:
            symbol, size, label = tables.productions[~action]
            nodes = values[-size]
            for more in values[len(values) - size + 1 :]:
                nodes += more
            del states[-size:], values[-size:]
            states.append(tables.gotos[states[-1]][symbol])
            values.append([self._node(label, nodes)] if label else nodes)
            if terminal.kind == END and states[-1] == tables.accept:
                return
        states.append(action)
        values.append([terminal])
        self._recent.append(terminal)
        self._is_too_deep |= len(states) > _MAX_STACK

    def _node(self, kind: str, children: list[Node]) -> Node:
        depth = 0
        if kind in _CONTROL:
            depth = 1 + max(child.depth - (child.kind == "block") for child in children)
        elif kind in ("block", "labelled"):
            depth = (kind == "block") + max(child.depth for child in children)
        self._is_too_deep |= depth > MAX_DEPTH + 1
        return Node(kind, children[0].start, children[-1].end, tuple(children), (), (), depth)

    def _fault(self, found: Node) -> tuple[Fault, bool]:
        """Also whether all that is wrong is a missing `;`."""
        return messages.explain(self._text, self._recent, found, self._expected())

    def _recover(self, found: Node, lacks_semicolon: bool) -> bool:
        if lacks_semicolon:
            self._feed(Node(";", self._recent[-1].end, self._recent[-1].end))
            return True
        if found.kind == END:
            can_close = self._accepts("}")
            if can_close:
                self._feed(Node("}", found.end, found.end))
            return can_close
        height, start = len(self._states), found.start
        is_between_statements = self._accepts("CODE")
        while (
            not is_between_statements and self._tables.actions[self._states[height - 1]].get("ERROR", -1) < 0
        ):
            height -= 1
            if not height:
                return False
            start = self._values[height][0].start if self._values[height] else start
        has_dropped = height < len(self._states)
        del self._states[height:], self._values[height:]
        is_head = not self._accepts("CODE")
        end = self._skip(must_advance=not has_dropped and found.kind not in "{}", is_head=is_head)
        self._feed(Node("ERROR", start, max(start, end)))
        return self._accepts("{" if is_head else "CODE") and (not is_head or self._is_at("{"))

    def _is_at(self, kind: str) -> bool:
        return self._scanner.kind(self._scanner.index) == kind

    def _skip(self, *, must_advance: bool, is_head: bool) -> int:
        """To the end of the statement or the next brace. Gives the offset reached."""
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
    """Up to the parameters, so that a broken declaration still declares its name."""
    return terminals[: next((n + 1 for n, node in enumerate(terminals) if node.kind == "GROUP"), None)]

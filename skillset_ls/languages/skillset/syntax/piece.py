"""Parses one piece. The result depends only on the parser's states and on the text that was reached."""

from typing import Any

from skillset_ls.languages.skillset.syntax.automaton import MAX_STACK_DEPTH, Move, Stack, stack_of
from skillset_ls.languages.skillset.syntax.lexer import Lexer
from skillset_ls.languages.skillset.syntax.messages import explain
from skillset_ls.languages.skillset.syntax.repair import LOOK_BACK, Repair, drop_formula, find_repair
from skillset_ls.languages.skillset.syntax.tree import (
    FILE_END,
    TOO_DEEP,
    Checkpoint,
    Fault,
    Node,
    Piece,
    Token,
)
from skillset_ls.syntax.tables import END
from skillset_ls.text.spans import Span

TOO_MANY = "There are too many syntax errors, so the rest of the file was not read."

_MAX_FAULTS = 40
# In tokens. An error this soon after a piece may be the fault of a brace inside it.
_CONFIRMATION = 5
# An error this soon after a repair is taken for the same mistake.
_ECHO = 4


def parse_piece(text: str, start: int, states: tuple[int, ...]) -> tuple[Piece, Checkpoint]:
    return _PieceParser(text, start, states).parse()


def unread(length: int, faults: tuple[Fault, ...], message: str, span: Span) -> Piece:
    """The last piece of a file that the parser gave up on."""
    fault = Fault(message, span, Span(0, length), endless=True)
    return Piece(Node(FILE_END, length, length, ()), length, faults=(*faults, fault))


class _PieceParser:
    def __init__(self, text: str, start: int, states: tuple[int, ...]) -> None:
        self.lexer = Lexer(text, start)
        self.rest = len(text) - start
        self.entry = stack_of(states)
        # The tokens as repaired, and the move that each made.
        self.tokens: list[Token] = []
        self.moves: list[Move] = []
        self.next = 0
        self.since_repair = 0
        """The lexer's first token after the last repair. No later repair goes back past it."""
        self.size: int | None = None
        """How many of `tokens` are in the piece, once its end was seen."""
        self.repairs: list[tuple[int, Fault, list[Token]]] = []
        """Each with its place in `tokens`, and what it skipped."""

    def parse(self) -> tuple[Piece, Checkpoint]:
        while not self._advance():
            is_too_deep = self._stack(len(self.moves)).depth > MAX_STACK_DEPTH
            repair = self._drop_formula() if is_too_deep else self._find_repair()
            if self.size is not None and (repair is None or self._place(repair) > self.size):
                break  # The error is the next piece's.
            if repair is None or len(self.repairs) >= _MAX_FAULTS:
                return self._give_up(is_too_deep), self._checkpoint((), self.rest + 1)
            self._apply(repair, is_too_deep)
        return self._finish()

    def _advance(self) -> bool:
        """Reads on until the piece's end is confirmed. False at an error."""
        token_at, tokens, moves = self.lexer.token, self.tokens, self.moves
        stack = self._stack(len(moves))
        token = token_at(self.next)
        while self.size is None or len(moves) < self.size + _CONFIRMATION:
            following = token_at(self.next + 1)
            move = stack.read(token.kind, following.kind)
            if move is None or stack.depth > MAX_STACK_DEPTH:
                return False
            if move.cut and self.size is None:
                self.size = len(moves)
            tokens.append(token if move.kind == token.kind else token._replace(kind=move.kind))
            moves.append(move)
            if token.kind == END:
                break
            self.next += 1
            stack, token = move.target, following
        return True

    def _stack(self, place: int) -> Stack:
        return self.moves[place - 1].target if place else self.entry

    def _place(self, repair: Repair) -> int:
        return len(self.moves) - (self.next - repair.at)

    def _find_repair(self) -> Repair | None:
        back = min(LOOK_BACK, self.next - self.since_repair)
        stacks = [self._stack(place) for place in range(len(self.moves) - back, len(self.moves) + 1)]
        return find_repair(self.lexer, self.next - back, stacks)

    def _drop_formula(self) -> Repair | None:
        for back in range(self.next - self.since_repair):
            if self.tokens[-1 - back].kind in ("guard", ":", "postcondition"):
                return drop_formula(self.lexer, self.next - back)
        return None

    def _apply(self, repair: Repair, is_too_deep: bool) -> None:
        place = self._place(repair)
        del self.tokens[place:], self.moves[place:]
        if self.size is not None and self.size >= place:
            self.size = None
        skipped = self.lexer.tokens[repair.at : repair.at + repair.skip]
        if skipped:
            extent = Span(skipped[0].start, skipped[-1].end)
        else:
            end = self.lexer.tokens[repair.at - 1].end if repair.at else 0
            extent = Span(end, end)
        message, span, related = explain(repair, self.lexer, self._stack(place), self.tokens)
        if is_too_deep:
            message = TOO_DEEP
        elif self.repairs and repair.at - self.since_repair < _ECHO:
            message = ""
        self.repairs.append((place, Fault(message, span, extent, related), skipped))
        for kind in repair.insert:
            move = self._stack(len(self.moves)).move(kind)
            assert move
            if move.cut and self.size is None:
                self.size = len(self.moves)
            self.tokens.append(Token(kind, extent.start, extent.start, ""))
            self.moves.append(move)
        self.next = self.since_repair = repair.at + repair.skip

    def _give_up(self, is_too_deep: bool) -> Piece:
        found = self.lexer.token(self.next)
        if is_too_deep:
            message = f"{TOO_DEEP} The rest of the file was not read."
        elif len(self.repairs) >= _MAX_FAULTS:
            message = TOO_MANY
        else:
            stack = self._stack(len(self.moves))
            message, _, _ = explain(Repair(self.next, 2, ()), self.lexer, stack, self.tokens)
            message += " The rest of the file could not be read."
        return unread(self.rest, tuple(fault for _, fault, _ in self.repairs), message, found.span)

    def _finish(self) -> tuple[Piece, Checkpoint]:
        if self.size is None:
            repairs, after = self.repairs, self.entry
            node = Node(FILE_END, self.rest, self.rest, ())
        else:
            repairs = [repair for repair in self.repairs if repair[0] < self.size]
            after = self.moves[self.size].cut or self.entry
            node = _build(self.tokens[: self.size], self.moves[1 : self.size + 1])
        faults = [fault for _, fault, _ in repairs]
        length = max([node.end, *(fault.extent.end for fault in faults)])
        comment = self.lexer.unclosed_comment
        if comment and faults and length <= comment.start < self._next_start(length):
            length = comment.end  # It hides the token whose absence was the fault.
        if comment and comment.start < length:
            faults = self._with_unclosed(comment, faults)
        comments = tuple(comment for comment in self.lexer.comments if comment.start < length)
        skipped = tuple(token for _, _, tokens in repairs for token in tokens)
        piece = Piece(node, length, comments, skipped, tuple(faults))
        return piece, self._checkpoint(after.states, self.lexer.reach)

    def _with_unclosed(self, comment: Token, faults: list[Fault]) -> list[Fault]:
        """Puts the comment's fault ahead of those that the comment may have caused."""
        last_end = max((token.end for token in self.lexer.tokens if token.end <= comment.start), default=0)
        earlier = sum(fault.extent.start < last_end for fault in faults)
        span = Span(comment.start, comment.start + 2)
        unclosed = Fault("This comment is never closed. Expected '*/'.", span, comment.span, endless=True)
        return [*faults[:earlier], unclosed, *faults[earlier:]]

    def _next_start(self, offset: int) -> int:
        return next((token.start for token in self.lexer.tokens if token.start >= offset), self.rest)

    def _checkpoint(self, after: tuple[int, ...], reach: int) -> Checkpoint:
        return Checkpoint(self.entry.states, after, reach)


def _build(tokens: list[Token], moves: list[Move]) -> Node:
    """Each token comes with the move of the token after it, which holds the reductions that it ends."""
    values: list[Any] = []  # Tokens, nodes, and lists of those for the rules that have no node.
    for token, move in zip(tokens, moves, strict=True):
        values.append(token)
        for _, size, label in move.reductions:
            # Extending the first list in place keeps a long left-recursive run linear.
            first = values[-size]
            children = first if type(first) is list else [first]
            for value in values[len(values) - size + 1 :]:
                if type(value) is list:
                    children += value
                else:
                    children.append(value)
            values[-size:] = [
                Node(label, children[0].start, children[-1].end, tuple(children)) if label else children
            ]
    node: Node = values[0]
    return node

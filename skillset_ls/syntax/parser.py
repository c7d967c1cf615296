"""The parser that never fails: it repairs each error, and reads on."""

from collections.abc import Iterable
from typing import NamedTuple

from skillset_ls.syntax.automaton import Grammar, Move, Stack, build_tree
from skillset_ls.syntax.lexer import TokenStream
from skillset_ls.syntax.messages import ErrorMessages
from skillset_ls.syntax.repair import LOOK_BACK, Repair, find_repair
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import Node, ParseError, Token
from skillset_ls.text.spans import Span

TOO_MANY = "There are too many syntax errors, so the rest of the file was not read."

_MAX_REPAIRS = 40
# An error within this many tokens after a piece may be the fault of a brace inside it.
_CONFIRMATION = 5
# An error within this many tokens after a repair is taken for the same mistake.
_SAME_MISTAKE = 4


def parse(
    grammar: Grammar, stream: TokenStream, messages: type[ErrorMessages] = ErrorMessages
) -> tuple[Node, list[ParseError]]:
    """The tree of a whole file. Where the parser gives up, made-up tokens finish what is open."""
    parser = Parser(grammar.stack(), stream, messages)
    last = parser.run()
    errors = [applied.error for applied in parser.repairs]
    if last:
        errors.append(last)
        while moves := parser.stack.completion:
            parser.make_up([move.kind for move in moves], last.span)
        parser.make_up([END], last.span)
    return build_tree(parser.tokens[:-1], parser.moves), errors


class AppliedRepair(NamedTuple):
    place: int
    """The index of the repair among the repaired tokens."""
    error: ParseError
    skipped: list[Token]


class Parser:
    """Reads up to the end of the file, or of the first piece if the grammar has pieces."""

    def __init__(self, entry: Stack, stream: TokenStream, messages: type[ErrorMessages]) -> None:
        self.entry = entry
        self.stream = stream
        self.messages = messages
        # The tokens as repaired, and the move that each made.
        self.tokens: list[Token] = []
        self.moves: list[Move] = []
        self.next = 0
        self.since_repair = 0
        """The stream's first token after the last repair. No later repair goes back past it."""
        self.size: int | None = None
        """How many of `tokens` are in the piece, once its end was seen."""
        self.repairs: list[AppliedRepair] = []

    @property
    def stack(self) -> Stack:
        return self._stack_at(len(self.moves))

    def run(self) -> ParseError | None:
        """Gives the error at which the parser gave up, if it did."""
        while not self._advance():
            repair = self.repair_nesting() if self.stack.is_too_deep else self._find_repair()
            if self.size is not None and (repair is None or self._place(repair) > self.size):
                break  # The error belongs to the next piece.
            if repair is None or len(self.repairs) >= _MAX_REPAIRS:
                return ParseError(self._reason_to_give_up(), self.stream.token(self.next).span, endless=True)
            self._apply(repair)
        return None

    def repair_nesting(self) -> Repair | None:
        """A language may override this to get past text that is nested too deeply."""
        return None

    def repair_slip(self) -> Repair | None:
        """A language may override this to mend the mistakes that it knows, with no search."""
        return None

    def make_up(self, kinds: Iterable[str], at: Span) -> None:
        for kind in kinds:
            move = self.stack.move(kind)
            assert move
            if move.cut and self.size is None:
                self.size = len(self.moves)
            self.tokens.append(Token(kind, at.start, at.start, "", at.file))
            self.moves.append(move)

    def _advance(self) -> bool:
        """Reads on until the end is confirmed. False at an error."""
        token_at, tokens, moves = self.stream.token, self.tokens, self.moves
        stack, token = self.stack, token_at(self.next)
        while self.size is None or len(moves) < self.size + _CONFIRMATION:
            following = token_at(self.next + 1)
            move = stack.read(token.kind, following.kind)
            if move is None or stack.is_too_deep:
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

    def _stack_at(self, place: int) -> Stack:
        return self.moves[place - 1].target if place else self.entry

    def _place(self, repair: Repair) -> int:
        return len(self.moves) - (self.next - repair.at)

    def _find_repair(self) -> Repair | None:
        if slip := self.repair_slip():
            return slip
        back = min(LOOK_BACK, self.next - self.since_repair)
        stacks = [self._stack_at(place) for place in range(len(self.moves) - back, len(self.moves) + 1)]
        return find_repair(self.stream, self.next - back, stacks)

    def _apply(self, repair: Repair) -> None:
        is_too_deep, place = self.stack.is_too_deep, self._place(repair)
        del self.tokens[place:], self.moves[place:]
        if self.size is not None and self.size >= place:
            self.size = None
        error = self.messages(self.stream, self.stack, self.tokens, repair).error()
        follows_guess = self.repairs and not self.repairs[-1].error.is_slip
        if is_too_deep or (follows_guess and repair.at - self.since_repair < _SAME_MISTAKE):
            error = error._replace(message=self.messages.TOO_DEEP if is_too_deep else "", suggestion=None)
        else:
            error = error._replace(is_slip=repair.is_slip)
        if skipped := self.stream.tokens[repair.at : repair.at + repair.skip]:
            last = next(token for token in reversed(skipped) if token.file is skipped[0].file)
            extent = Span(skipped[0].start, last.end, last.file)
        else:
            last = self.stream.tokens[repair.at - 1] if repair.at else Token(END, 0, 0, "")
            extent = Span(last.end, last.end, last.file)
        self.repairs.append(AppliedRepair(place, error._replace(extent=extent), skipped))
        self.make_up(repair.insert, extent)
        self.next = self.since_repair = repair.at + repair.skip

    def _reason_to_give_up(self) -> str:
        if self.stack.is_too_deep:
            return f"{self.messages.TOO_DEEP} The rest of the file was not read."
        if len(self.repairs) >= _MAX_REPAIRS:
            return TOO_MANY
        error = self.messages(self.stream, self.stack, self.tokens, Repair(self.next, 2, ())).error()
        return f"{error.message} The rest of the file could not be read."

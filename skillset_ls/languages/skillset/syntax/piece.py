"""Parses one piece. The result depends only on the parser's states and on the text that was reached."""

from skillset_ls.languages.skillset.syntax.grammar import GRAMMAR
from skillset_ls.languages.skillset.syntax.lexer import Lexer
from skillset_ls.languages.skillset.syntax.messages import SkillsetMessages
from skillset_ls.languages.skillset.syntax.slips import slip_at
from skillset_ls.languages.skillset.syntax.tree import FILE_END, Checkpoint, Piece
from skillset_ls.syntax.automaton import build_tree
from skillset_ls.syntax.parser import Parser
from skillset_ls.syntax.repair import MAX_SKIP, Repair
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import Node, ParseError, Token
from skillset_ls.text.spans import Span

_FORMULA_SIGNS = frozenset({"(", ")", "not", "and", "or", "=>", "==", "!=", "true", "false"})


def parse_piece(text: str, start: int, states: tuple[int, ...]) -> tuple[Piece, Checkpoint]:
    parser = _PieceParser(text, start, states)
    if last := parser.run():
        piece = unread(parser.rest, [applied.error for applied in parser.repairs], last)
        return piece, Checkpoint(states, (), parser.rest + 1)
    piece, after = parser.finish()
    return piece, Checkpoint(states, after, parser.lexer.reach)


def unread(length: int, errors: list[ParseError], last: ParseError) -> Piece:
    """The last piece of a file that the parser gave up on."""
    last = last._replace(extent=Span(0, length), endless=True)
    return Piece(Node(FILE_END, length, length, ()), length, errors=(*errors, last))


class _PieceParser(Parser):
    def __init__(self, text: str, start: int, states: tuple[int, ...]) -> None:
        self.lexer = Lexer(text, start)
        self.rest = len(text) - start
        super().__init__(GRAMMAR.stack(states), self.lexer, SkillsetMessages)

    def repair_slip(self) -> Repair | None:
        return slip_at(self.lexer, self.next, self.stack)

    def repair_nesting(self) -> Repair | None:
        """Replaces the formula that is being read by `true`."""
        for back in range(self.next - self.since_repair):
            if self.tokens[-1 - back].kind in ("guard", ":", "postcondition"):
                break
        else:
            return None
        start = self.next - back
        for index in range(start, start + MAX_SKIP):
            before, kind, after = (self.lexer.token(index + step).kind for step in (-1, 0, 1))
            is_compared = kind != END and not {before, after}.isdisjoint(("==", "!="))
            if kind not in _FORMULA_SIGNS and not is_compared:
                return Repair(start, index - start, ("true",))
        return None

    def finish(self) -> tuple[Piece, tuple[int, ...]]:
        """The piece, and the parser's states after it."""
        if self.size is None:
            repairs, after = self.repairs, self.entry
            node = Node(FILE_END, self.rest, self.rest, ())
        else:
            repairs = [repair for repair in self.repairs if repair.place < self.size]
            after = self.moves[self.size].cut or self.entry
            first = self.moves[0]._replace(reductions=())  # Those belong to the previous piece.
            node = build_tree(self.tokens[: self.size], [first, *self.moves[1 : self.size + 1]])
        errors = [error for _, error, _ in repairs]
        length = max([node.end, *(error.extent.end for error in errors)])
        comment = self.lexer.unclosed_comment
        if comment and errors and length <= comment.start < self._next_start(length):
            length = comment.end  # It hides the token whose absence was the error.
        if comment and comment.start < length:
            errors = self._with_unclosed(comment, errors)
        comments = tuple(comment for comment in self.lexer.comments if comment.start < length)
        skipped = tuple(token for _, _, tokens in repairs for token in tokens)
        return Piece(node, length, comments, skipped, tuple(errors)), after.states

    def _with_unclosed(self, comment: Token, errors: list[ParseError]) -> list[ParseError]:
        """Puts the comment's error ahead of those that the comment may have caused."""
        last_end = max((token.end for token in self.lexer.tokens if token.end <= comment.start), default=0)
        earlier = sum(error.extent.start < last_end for error in errors)
        span = Span(comment.start, comment.start + 2)
        unclosed = ParseError(
            "This comment is never closed. Expected '*/'.", span, extent=comment.span, endless=True
        )
        return [*errors[:earlier], unclosed, *errors[earlier:]]

    def _next_start(self, offset: int) -> int:
        return next((token.start for token in self.lexer.tokens if token.start >= offset), self.rest)

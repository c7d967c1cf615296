"""What the grammar allows at a cursor.

The tree cannot tell: the parser has repaired the very gap that the user is about to fill. So the text
before the cursor is read again, with as few of the parser's repairs as it needs. Where two mistakes lie
close, the parser skips both and all between, so there the broken clauses are dropped instead.
"""

from collections.abc import Iterator
from typing import NamedTuple

from skillset_ls.languages.skillset.navigation.index import Index
from skillset_ls.languages.skillset.syntax.grammar import GRAMMAR
from skillset_ls.languages.skillset.syntax.lexer import Lexer
from skillset_ls.languages.skillset.syntax.tree import NAME, Token, Tree
from skillset_ls.syntax.automaton import Stack
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import BAD

_MAX_BACK = 8
"""The most faulty pieces that are read again, and the most repairs that are tried."""


class Context(NamedTuple):
    piece: int
    """The number of a piece in the cursor's skillset."""
    tokens: list[Token]
    """Those before the cursor, from the start of a declaration or further back. Ignore their offsets."""
    stack: Stack | None = None
    """None if the text before the cursor makes no sense."""
    opener: str = ""
    """The kind of the token before the innermost open brace."""
    comment: str | None = None
    """If the cursor is in a comment, the part before it."""


class _ParserState(NamedTuple):
    stack: Stack
    opener: str
    token: Token | None
    brace: int = 0
    """The index of the step of the innermost open brace, or 0 if that came before them all."""


def context_at(index: Index, offset: int) -> Context:
    tree, last = index.tree, index.number_at(max(offset - 1, 0))
    # The piece before may go on, as `data x: T` does with `period`.
    first = max(last - 1, 0)
    while first > max(last - _MAX_BACK, 0) and tree.pieces[first].errors:
        first -= 1
    origin = tree.starts[first]
    lexer, typed = Lexer(tree.text, origin), list[Token]()
    while (token := lexer.token(len(typed))).kind != END and origin + token.start < offset:
        typed.append(token)
    for comment in lexer.comments:
        is_open = comment.text.startswith("//") or not comment.text[2:].endswith("*/")
        if comment.start < offset - origin < comment.end + is_open:
            return Context(last, typed, comment=tree.text[origin + comment.start : offset])
    if typed and offset - origin < typed[-1].end + (typed[-1].kind in (BAD, "DECIMAL")):
        return Context(last, [])  # In a sign, a number or a `# note`.
    start = _ParserState(GRAMMAR.stack(tree.checkpoints[first].before), _block_around(tree, first), None)
    for tokens in _readings(tree, range(first, last + 1), typed):
        steps = [start]
        if _read(steps, tokens, 0) == len(tokens):
            return _context(last, steps)
    steps = [start]
    if _recover(steps, typed):
        return _context(last, steps)
    gap = tree.text[origin + typed[-1].end : offset]
    if typed[-1].kind in ("==", "!=", "->") or not ("\n" in gap or "\r" in gap):
        return Context(last, typed)
    _back_to(steps, "}")  # A new line most likely begins a new clause.
    return _context(last, steps)


def _context(piece: int, steps: list[_ParserState]) -> Context:
    return Context(piece, [step.token for step in steps if step.token], steps[-1].stack, steps[-1].opener)


def _readings(tree: Tree, numbers: range, typed: list[Token]) -> Iterator[list[Token]]:
    """The tokens as typed, and then with one more of the parser's repairs each time, up to a large one."""
    yield typed
    pieces = [(tree.starts[number] - tree.starts[numbers[0]], tree.pieces[number]) for number in numbers]
    extents = sorted({error.extent.shifted(start) for start, piece in pieces for error in piece.errors})
    repaired = [(start + token.end, token) for start, piece in pieces for token in piece.node.tokens()]
    for extent in extents[:_MAX_BACK]:
        rest = [token for token in typed if token.start >= extent.end]
        if not rest or sum(extent.covers(token.span) for token in typed) > 1:
            return
        yield [token for end, token in repaired if end <= extent.end] + rest


def _read(steps: list[_ParserState], tokens: list[Token], first: int) -> int:
    """Adds a step for each token from `first` on, and gives the index of the one that does not fit."""
    for at in range(first, len(tokens)):
        token, (stack, opener, before, brace) = tokens[at], steps[-1]
        move = stack.read(token.kind, tokens[at + 1].kind if at + 1 < len(tokens) else NAME)
        if move is None or stack.is_too_deep:
            return at
        if token.kind == "{":
            opener, brace = before.kind if before else "", len(steps)
        elif token.kind == "}":
            opener, brace = (steps[brace - 1].opener, steps[brace - 1].brace) if brace else ("", 0)
        steps.append(_ParserState(move.target, opener, token._replace(kind=move.kind), brace))
    return len(tokens)


def _recover(steps: list[_ParserState], tokens: list[Token]) -> bool:
    """Drops each broken clause, and goes on at the next keyword or brace. False if the last is broken."""
    at = _read(steps, tokens, 0)
    while at < len(tokens):
        kind = tokens[at].kind
        if kind == "}" and (brace := steps[-1].brace):
            del steps[brace:]
            _back_to(steps, "}")
            at = _read(steps, tokens, at + 1)
        elif (kind == "}" or kind.islower()) and _back_to(steps, kind):
            at = max(_read(steps, tokens, at), at + 1)
        else:
            rest = (
                n for n in range(at + 1, len(tokens)) if tokens[n].kind == "}" or tokens[n].kind.islower()
            )
            if (at := next(rest, 0)) == 0:
                return False
    return True


def _back_to(steps: list[_ParserState], kind: str) -> bool:
    """Undoes as few steps as it takes for such a token to fit, and reopens no block."""
    at = len(steps) - 1
    while at >= 0 and not steps[at].stack.move(kind):
        token = steps[at].token
        at = (steps[at - 1].brace if token and token.kind == "}" else at) - 1
    if at >= 0:
        del steps[at + 1 :]
    return at >= 0


def _block_around(tree: Tree, number: int) -> str:
    for piece in reversed(tree.pieces[:number]):
        if piece.node.kind == "block_head":
            return piece.node.children[0].kind
        if piece.node.kind in ("block_end", "skillset_head"):
            break
    return ""

"""Parses a file piece by piece, keeping the pieces of an earlier version that an edit cannot have changed."""

from bisect import bisect_left
from itertools import accumulate

from skillset_ls.languages.skillset.syntax.lexer import Lexer
from skillset_ls.languages.skillset.syntax.piece import parse_piece, unread
from skillset_ls.languages.skillset.syntax.tree import FILE_END, Checkpoint, Piece, Tree
from skillset_ls.syntax.parser import TOO_MANY
from skillset_ls.syntax.tree import ParseError

MAX_ERRORS = 100
"""Recovery is slow next to parsing, so the parser gives up after this many repairs."""

_NOTHING = Tree("", (), (), ())


def parse(text: str, previous: Tree | None = None) -> Tree:
    """Gives the same tree with `previous` as without."""
    old = previous or _NOTHING
    prefix, suffix = _common_ends(old.text, text)
    growth = len(text) - len(old.text)
    # The last piece is never kept, since it can depend on how many errors came before it.
    last = max(len(old.pieces) - 1, 0)
    kept = next((i for i in range(last) if old.starts[i] + old.checkpoints[i].reach > prefix), last)
    pieces, checkpoints = list(old.pieces[:kept]), list(old.checkpoints[:kept])
    position = old.starts[kept] if kept else 0
    cost = sum([_repair_cost(piece) for piece in pieces if piece.errors])
    changed = range(kept, bisect_left(old.starts, len(old.text) - suffix, hi=last))
    replaced = {old.text[old.starts[i] : old.starts[i + 1]]: old.pieces[i] for i in changed}

    while not pieces or pieces[-1].node.kind != FILE_END:
        states = checkpoints[-1].after if checkpoints else ()
        if cost >= MAX_ERRORS:
            error = ParseError(TOO_MANY, Lexer(text, position).token(0).span)
            pieces.append(unread(len(text) - position, [], error))
            checkpoints.append(Checkpoint(states, (), len(text) - position + 1))
            break
        first = _reusable(old, position - growth, states) if position >= len(text) - suffix else last
        if first < last:
            end = first
            while end < last and cost < MAX_ERRORS:
                cost += _repair_cost(old.pieces[end]) if old.pieces[end].errors else 0
                end += 1
            pieces += old.pieces[first:end]
            checkpoints += old.checkpoints[first:end]
            position = old.starts[end] + growth
        else:
            piece, checkpoint = parse_piece(text, position, states)
            pieces.append(_keep_identity(replaced.get(text[position : position + piece.length]), piece))
            checkpoints.append(checkpoint)
            position += piece.length
            cost += _repair_cost(piece)
    starts = accumulate([piece.length for piece in pieces[:-1]], initial=0)
    return Tree(text, tuple(pieces), tuple(starts), tuple(checkpoints))


def _repair_cost(piece: Piece) -> int:
    """The number of a piece's repairs, where a long skip counts as several."""
    return len(piece.errors) + len(piece.skipped) // 500


def _reusable(old: Tree, start: int, states: tuple[int, ...]) -> int:
    """The index of the old piece that began at `start` in these states; past the end if none did."""
    index = bisect_left(old.starts, start)
    if index < len(old.starts) and old.starts[index] == start and old.checkpoints[index].before == states:
        return index
    return len(old.starts)


def _keep_identity(old: Piece | None, new: Piece) -> Piece:
    """Later stages recognise an unchanged piece by its identity."""
    return old if old is not None and old == new else new


def _common_ends(a: str, b: str) -> tuple[int, int]:
    """The lengths of the common prefix and of the common suffix after it. Bisection keeps the work in C."""
    shorter = min(len(a), len(b))
    prefix, most = 0, shorter
    while prefix < most:
        middle = (prefix + most + 1) // 2
        prefix, most = (middle, most) if b.startswith(a[prefix:middle], prefix) else (prefix, middle - 1)
    suffix, most = 0, shorter - prefix
    while suffix < most:
        middle = (suffix + most + 1) // 2
        is_common = b.startswith(a[len(a) - middle : len(a) - suffix], len(b) - middle)
        suffix, most = (middle, most) if is_common else (suffix, middle - 1)
    return prefix, suffix

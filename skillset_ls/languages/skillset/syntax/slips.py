"""Recognises the habits of other languages: `=` for `==`, `&&`, a `;` at the end of a line, a `#` comment.

They come in numbers, and often side by side, where the general search for a repair would skip them all.
"""

from collections.abc import Callable, Iterator
from itertools import count

from skillset_ls.languages.skillset.syntax.grammar import GRAMMAR
from skillset_ls.syntax.automaton import Stack
from skillset_ls.syntax.lexer import TokenStream
from skillset_ls.syntax.repair import Repair, intended, stack_after
from skillset_ls.syntax.spelling import is_typo
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import NAME, Token

SEPARATORS = (",", ";")
# The grammar's other slips leave a doubt: `A <- B` may be a transition either way.
_PLAIN_SIGNS = frozenset(
    {"=", "==", "===", ":=", "=>", "==>", "->", "-->", "!", "~", "!==", "<>", "&&", "&", "||", "|", ";", "is"}
)
_LISTS = ("effect", "start", "input", "output", "message", "precondition")
_CONFIRMATION = 4
"""So many tokens have to fit after a slip, other slips aside."""
_MOST_IN_A_ROW = 12


def is_hash_comment(token: Token) -> bool:
    return token.text.startswith("#")


def slip_at(stream: TokenStream, index: int, stack: Stack) -> Repair | None:
    """The repair of a token that does not fit, if it is a known slip and what follows bears that out."""
    return _confirmed(stream, index, stack, _CONFIRMATION, _MOST_IN_A_ROW)


def _confirmed(stream: TokenStream, index: int, stack: Stack, tokens: int, slips: int) -> Repair | None:
    for repair in _repairs(stream, index, stack) if slips else ():
        after = stack_after(stack, repair.insert)
        if after and _reads_on(stream, index + repair.skip, after, tokens, slips - 1):
            return repair._replace(is_slip=True)
    return None


def _reads_on(stream: TokenStream, start: int, stack: Stack, tokens: int, slips: int) -> bool:
    for read, index in enumerate(range(start, start + tokens)):
        kind = stream.token(index).kind
        move = stack.read(kind, stream.token(index + 1).kind)
        if move is None:
            return _confirmed(stream, index, stack, tokens - read, slips) is not None
        if kind == END:
            break
        stack = move.target
    return True


def _repairs(stream: TokenStream, index: int, stack: Stack) -> Iterator[Repair]:
    token, following = stream.token(index), stream.token(index + 1)
    if is_hash_comment(token):
        yield Repair(index, _run(stream, index, is_hash_comment), ())
    elif token.text in SEPARATORS:
        yield Repair(index, _run(stream, index, lambda each: each.text in SEPARATORS), ())
        if token.text == "," and (keyword := _open_section(stream, index)):
            yield Repair(index, 1, (keyword,))
    elif (
        stack.expected == ("initial",) and token.kind in ("transition", "}") and _lacks_initial(stream, index)
    ):
        yield Repair(index, 0, ("initial", NAME, *(("transition", "all") if token.kind == "}" else ())))
    meant = intended(token.text, stack)
    if meant and (token.text in _PLAIN_SIGNS or (token.kind == NAME and is_typo(token.text, meant))):
        yield Repair(index, 1, (meant,))
    follows_keyword = index > 0 and stream.token(index - 1).kind in GRAMMAR.keywords
    if token.text in ("=", ":") and (follows_keyword or following.kind == "{"):
        yield Repair(index, 1, ())


def _run(stream: TokenStream, index: int, belongs: Callable[[Token], bool]) -> int:
    return next(length for length in count(1) if not belongs(stream.token(index + length)))


def _open_section(stream: TokenStream, index: int) -> str | None:
    """The keyword of the section without braces that ends before the token."""
    kinds = (stream.token(earlier).kind for earlier in reversed(range(index)))
    kind = next((kind for kind in kinds if kind in ("{", "}", "guard", "postcondition", *_LISTS)), None)
    return kind if kind in _LISTS else None


def _lacks_initial(stream: TokenStream, index: int) -> bool:
    """If it comes later in the resource, it is only out of place."""
    depth = 0
    while depth >= 0 and (kind := stream.token(index).kind) not in (END, "initial", "state"):
        depth += (kind == "{") - (kind == "}")
        index += 1
    return kind != "initial"

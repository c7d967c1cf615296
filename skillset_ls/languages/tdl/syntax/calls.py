"""Finds what a stretch of C++ calls."""

from collections.abc import Sequence

from skillset_ls.languages.tdl.syntax.brackets import CLOSERS, OPENERS
from skillset_ls.languages.tdl.syntax.keywords import CONTROL, OPERATORS
from skillset_ls.languages.tdl.syntax.tree import CallExpression, Token
from skillset_ls.text.spans import Span

_CONDITIONAL = frozenset({"&&", "||", "?", "{", "and", "or"})
_NO_NAMES = CONTROL | OPERATORS | {"throw"}
_NO_TYPES = _NO_NAMES - {"new"}
_LIBRARY = ("TDL_", "TCM_", "_TDL_")


def calls_in(tokens: Sequence[Token]) -> tuple[CallExpression, ...]:
    """The calls in the order of evaluation: arguments come before their call."""
    calls = []
    opened: list[list[int]] = []  # The index of each open bracket, and the commas in it so far.
    conditional_from = len(tokens)
    for index, token in enumerate(tokens):
        kind = token.kind
        if token.text in _CONDITIONAL and index < conditional_from:
            conditional_from = index
        if kind in CLOSERS:
            opened.append([index, 0])
        elif kind == "," and opened:
            opened[-1][1] += 1
        elif kind in OPENERS and opened:
            first, commas = opened.pop()
            word = tokens[first - 1]
            if kind == ")" and first and word.kind == "word" and word.text not in _NO_NAMES:
                calls.append(_call(tokens, first, index, commas, conditional_from < first))
    return tuple(calls)


def library_words(tokens: Sequence[Token]) -> tuple[Token, ...]:
    return tuple(token for token in tokens if token.text.startswith(_LIBRARY))


def name_start(tokens: Sequence[Token], last: int) -> int:
    """Where the scoped name that ends at `last` begins."""
    while last > 1 and tokens[last - 1].kind == "::" and tokens[last - 2].kind == "word":
        if tokens[last - 2].text in _NO_NAMES:
            break
        last -= 2
    return last


def _call(
    tokens: Sequence[Token], opener: int, closer: int, commas: int, is_conditional: bool
) -> CallExpression:
    start = name_start(tokens, opener - 1)
    before = tokens[start - 1] if start else None
    last = tokens[closer - 1]
    return CallExpression(
        name="".join([token.text for token in tokens[start:opener]]),
        word=tokens[opener - 1].span,
        extent=Span(tokens[start].start, tokens[closer].end),
        arity=0 if closer == opener + 1 else commas + 1,
        has_receiver=before is not None and before.kind in (".", "->"),
        is_conditional=is_conditional,
        declared_as=before if before and before.kind == "word" and before.text not in _NO_TYPES else None,
        last_argument=last if last.kind == "word" and tokens[closer - 2].kind in "(," else None,
    )

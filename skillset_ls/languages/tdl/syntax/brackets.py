"""Matches brackets, and names the likeliest culprit when they do not match."""

from collections.abc import Sequence
from typing import NamedTuple

from skillset_ls.languages.tdl.syntax.tree import Token
from skillset_ls.syntax.tree import ParseError
from skillset_ls.text.spans import LineIndex

CLOSERS = {"(": ")", "[": "]", "{": "}"}
OPENERS = {closer: opener for opener, closer in CLOSERS.items()}


class Brackets(NamedTuple):
    partners: dict[int, int]
    """From the index of each opening bracket that is closed, to that of its partner."""
    unmatched: list[int]


def match_brackets(tokens: Sequence[Token]) -> Brackets:
    partners: dict[int, int] = {}
    unmatched: list[int] = []
    opened: list[int] = []
    for index, token in enumerate(tokens):
        kind = token.kind
        if kind in CLOSERS:
            opened.append(index)
        elif kind in OPENERS:
            while kind == "}" and opened and tokens[opened[-1]].kind != "{":
                unmatched.append(opened.pop())
            if opened and tokens[opened[-1]].kind == OPENERS[kind]:
                partners[opened.pop()] = index
            else:
                unmatched.append(index)
    return Brackets(partners, unmatched + opened[::-1])


def bracket_error(text: str, tokens: Sequence[Token], brackets: Brackets) -> ParseError | None:
    if not brackets.unmatched:
        return None
    token = tokens[brackets.unmatched[0]]
    if token.kind in "{}":
        token = _by_indentation(text, tokens, brackets, token)
    if token.kind in CLOSERS:
        return never_closed(token)
    message = f"This '{token.kind}' closes nothing. Remove it, or add the missing '{OPENERS[token.kind]}'."
    return ParseError(message, token.span)


def never_closed(token: Token) -> ParseError:
    return ParseError(
        f"This '{token.kind}' is never closed. Add the missing '{CLOSERS[token.kind]}'.", token.span
    )


def _by_indentation(text: str, tokens: Sequence[Token], brackets: Brackets, spare: Token) -> Token:
    """Counting blames the outermost brace. The first pair that is out of line is nearer to the mistake."""
    lines = LineIndex(text)
    rows = (lines.line_text(line).expandtabs() for line in range(1, len(lines) + 1))
    indents = [0, *(len(row) - len(row.lstrip()) for row in rows)]
    for first, last in brackets.partners.items():
        opener, closer = tokens[first], tokens[last]
        if opener.kind == "{":
            top, bottom = lines.position(opener.start).line, lines.position(closer.start).line
            begins_line = lines.position(tokens[last - 1].start).line < bottom
            if spare.kind == "{" and begins_line and indents[bottom] < indents[top]:
                return opener
            if spare.kind == "}" and begins_line and indents[bottom] > indents[top]:
                return closer
    return spare

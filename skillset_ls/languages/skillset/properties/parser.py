"""Parses one property with the tables of property.lark. It stops at the first mistake."""

from collections.abc import Sequence
from pathlib import Path

from skillset_ls.languages.skillset.properties.comments import COMPARISONS, KEYWORDS, PLAIN, Check
from skillset_ls.languages.skillset.syntax.grammar import GRAMMAR
from skillset_ls.languages.skillset.syntax.tree import NAME, TOO_DEEP, Node, Token
from skillset_ls.syntax.automaton import Grammar, build_tree
from skillset_ls.syntax.messages import quote
from skillset_ls.syntax.spelling import is_typo
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import ParseError
from skillset_ls.text.english import listed

_GRAMMAR = Grammar(Path(__file__).with_name("property.lark"), "property", max_depth=2 * GRAMMAR.max_depth)
_MEANT = {"&&": "and", "&": "and", "||": "or", "|": "or", "!": "not", "->": "=>", "=": "=="}
_LINEAR = {"G": "'AG' (on every run) or 'EG'", "F": "'AF' (on every run) or 'EF'", "X": "'AX' or 'EX'"}
_EMPTY = "'@check' needs a property after it, as in '@check always reachable running(go)'."


def parsed(check: Check) -> Node | ParseError:
    if not check.tokens:
        return ParseError(_EMPTY, check.marker)
    moves, stack = _GRAMMAR.read_all([*(token.kind for token in check.tokens), END])
    if stack.is_too_deep:
        return ParseError(TOO_DEEP, check.tokens[0].span)
    if len(moves) <= len(check.tokens):
        return _mistake(check.tokens, len(moves))
    return build_tree(check.tokens, moves).nodes()[0]


def expected_after(tokens: Sequence[Token]) -> list[str]:
    """The kinds of token that can follow. None can follow a mistake."""
    moves, stack = _GRAMMAR.read_all(token.kind for token in tokens)
    kinds = (NAME, *KEYWORDS, *COMPARISONS, "=>", "(", ")", "[", "]", END)
    return [kind for kind in kinds if len(moves) == len(tokens) and stack.move(kind)]


def _mistake(tokens: Sequence[Token], at: int) -> ParseError:
    expected, last = expected_after(tokens[:at]), tokens[max(at - 1, 0)]
    found = tokens[at] if at < len(tokens) else None
    if found and (meant := _MEANT.get(found.text)) in expected:
        return ParseError(f"Write '{meant}' in place of {quote(found.text)}.", found.span)
    if "==" in expected:
        if last.text in _LINEAR:
            return ParseError(f"CTL has no '{last.text}' by itself. Write {_LINEAR[last.text]}.", last.span)
        if guess := _keyword_like(last, expected_after(tokens[: at - 1])):
            return guess
        hint = "A condition reads 'resource == State' or 'running(skill)'."
        return ParseError(f"Expected '==' or '!=' after {quote(last.text)}. {hint}", last.span)
    if not found:
        return ParseError(f"Expected {_wanted(expected, last)} after {quote(last.text)}.", last.span)
    if found.kind in PLAIN:
        return ParseError(
            f"'{found.text}' can only begin a property. Inside one, use 'AG' or 'EF'.", found.span
        )
    return _keyword_like(found, expected) or ParseError(
        f"Expected {_wanted(expected, last)}, but found {quote(found.text)}.", found.span
    )


def _keyword_like(token: Token, expected: list[str]) -> ParseError | None:
    words = (word for word in expected if word in KEYWORDS and token.kind == NAME)
    guess = next((word for word in words if is_typo(token.text, word)), None)
    message = f"{quote(token.text)} is no keyword. Did you mean '{guess}'?"
    return ParseError(message, token.span, guess) if guess else None


def _wanted(expected: list[str], last: Token) -> str:
    if "not" in expected:
        return "a condition such as 'resource == State' or 'running(skill)'"
    if expected == [NAME]:
        return "a state name" if last.kind in COMPARISONS else "a skill name"
    return listed(("the end of the property" if kind == END else f"'{kind}'" for kind in expected), "or")

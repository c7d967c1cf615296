"""Parses one property with the tables of property.lark. It stops at the first mistake."""

from collections.abc import Sequence
from pathlib import Path

from skillset_ls.language.properties.dialect import (
    COMPARISONS,
    KEYWORDS,
    LINEAR_PREFIXES,
    NUMBER,
    PLACE,
    PLAIN,
    PREFIXES,
    RELATION,
    Dialect,
    is_linear,
)
from skillset_ls.syntax.automaton import Grammar, build_tree
from skillset_ls.syntax.spelling import is_typo
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import MAX_FORMULA_DEPTH, NAME, TOO_DEEP, Node, ParseError, Token
from skillset_ls.text.english import listed, quote
from skillset_ls.text.spans import Span

_GRAMMAR = Grammar(
    Path(__file__).with_name("property.lark"), "property", max_depth=6 * MAX_FORMULA_DEPTH + 80
)
_MEANT = {"&&": "and", "&": "and", "||": "or", "|": "or", "!": "not", "->": "=>", "=": "=="}
_LINEAR = {"G": "'AG' (on every run) or 'EG'", "F": "'AF' (on every run) or 'EF'", "X": "'AX' or 'EX'"}
_WORDS = {END: "the end of the property", RELATION: "a comparison", NUMBER: "a number"}


def parsed(tokens: Sequence[Token], marker: Span, dialect: Dialect) -> Node | ParseError:
    if not tokens:
        return ParseError(f"'@check' needs a property after it, as in '@check {dialect.example}'.", marker)
    moves, stack = _GRAMMAR.read_all([*(token.kind for token in tokens), END])
    if stack.is_too_deep:
        return ParseError(TOO_DEEP, tokens[0].span)
    if len(moves) <= len(tokens):
        return _mistake(tokens, len(moves), dialect)
    return build_tree(tokens, moves).nodes()[0]


def expected_after(tokens: Sequence[Token], dialect: Dialect) -> list[str]:
    """The kinds of token that can follow. None can follow a mistake."""
    moves, stack = _GRAMMAR.read_all(token.kind for token in tokens)
    kinds = (*dialect.kinds, *KEYWORDS, "=>", "(", ")", "[", "]", END)
    # The grammar lets the two logics mix, so that `meaning.py` can say why they must not.
    foreign = (*PREFIXES, "A", "E") if is_linear(tokens) else LINEAR_PREFIXES + ("U",) * bool(stack.move(")"))
    return [kind for kind in kinds if len(moves) == len(tokens) and kind not in foreign and stack.move(kind)]


def _mistake(tokens: Sequence[Token], at: int, dialect: Dialect) -> ParseError:
    expected, last = expected_after(tokens[:at], dialect), tokens[max(at - 1, 0)]
    found = tokens[at] if at < len(tokens) else None
    if (
        found
        and (meant := _MEANT.get(found.text))
        and (meant in expected or (meant in COMPARISONS and RELATION in expected))
    ):
        return ParseError(f"Write '{meant}' in place of {quote(found.text)}.", found.span)
    if "==" in expected or (RELATION in expected and found and found.kind in (PLACE, "(")):
        if last.text in _LINEAR:
            remedy = f"Write {_LINEAR[last.text]}, or begin the property with 'ltl'."
            return ParseError(f"CTL has no '{last.text}' by itself. {remedy}", last.span)
        if guess := _keyword_like(last, expected_after(tokens[: at - 1], dialect)):
            return guess
    if "==" in expected:
        hint = f"A condition reads {dialect.conditions}."
        return ParseError(f"Expected '==' or '!=' after {quote(last.text)}. {hint}", last.span)
    if not found:
        return ParseError(f"Expected {_wanted(expected, last, dialect)} after {quote(last.text)}.", last.span)
    if found.kind in PLAIN:
        inside = "'G' or 'F'" if is_linear(tokens) else "'AG' or 'EF'"
        return ParseError(f"'{found.text}' can only begin a property. Inside one, use {inside}.", found.span)
    if found.kind == "U" and is_linear(tokens) and "and" in expected:
        return ParseError("Each 'U' needs parentheses of its own: '(p U q)'.", found.span)
    if found.kind == "leads" and "and" in expected:
        return ParseError("'leads to' joins two conditions, and is a whole property by itself.", found.span)
    return _keyword_like(found, expected) or ParseError(
        f"Expected {_wanted(expected, last, dialect)}, but found {quote(found.text)}.", found.span
    )


def _keyword_like(token: Token, expected: list[str]) -> ParseError | None:
    words = (word for word in expected if word in _GRAMMAR.keywords and token.kind in (NAME, PLACE))
    guess = next((word for word in words if is_typo(token.text, word)), None)
    message = f"{quote(token.text)} is no keyword. Did you mean '{guess}'?"
    return ParseError(message, token.span, guess) if guess else None


def _wanted(expected: list[str], last: Token, dialect: Dialect) -> str:
    if "not" in expected:
        return f"a condition such as {dialect.conditions}"
    if expected == [NAME]:
        return dialect.name_after.get(last.kind, "a name")
    return listed((_WORDS.get(kind, f"'{kind}'") for kind in expected), "or", most=6)
